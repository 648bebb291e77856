//! The program's tables, sorted so that no question about one name or one word reads them all.

use std::collections::{BTreeMap, HashMap};

use ir_formats::formats::code::Instruction;
use ir_formats::tables::{Scope, Shape};
use ir_formats::{Name, Span, Stage, Type};

use crate::{Local, Program};

/// What a name is, with its place in that list of the program.
#[derive(Clone, Copy)]
pub enum Storage {
    Constant(usize),
    Member(usize),
    Local(usize),
}

#[derive(Default)]
pub struct Index {
    pub storage: HashMap<Name, Storage>,
    /// By their spellings in lower case.
    pub names: HashMap<String, Vec<Name>>,
    /// The outermost scopes have none, nor has a signature without a body.
    pub extents: HashMap<Scope, Span>,
    /// The parameters and variables of each component type, as places in `Program::members`.
    pub members: HashMap<Type, Vec<usize>>,
    /// The locals of each routine, by the routine's first address.
    locals: HashMap<u32, Vec<usize>>,
    /// Those that take room, by that address and their offset. They take turns in one place, and
    /// are listed in the order of their turns.
    places: BTreeMap<(u32, i32), Vec<usize>>,
    /// Names and their sizes, by static level, offset, and the start of their scope.
    operands: BTreeMap<(u32, i32, u32), (Name, u32, Span)>,
    /// Component types and their extents, by the level of their routines and their start.
    components: BTreeMap<(u32, u32), (Span, Type)>,
}

impl Index {
    pub fn new(program: &Program) -> Index {
        let mut index = Index::default();
        index.extents.extend(program.scopes.iter().map(|entry| (entry.scope, entry.span)));
        for name in program.tables.names() {
            let spelling = program.tables.spell(name).to_ascii_lowercase();
            index.names.entry(spelling).or_default().push(name);
        }
        for (at, constant) in program.constants.iter().enumerate() {
            index.storage.entry(constant.name).or_insert(Storage::Constant(at));
        }
        for (at, member) in program.members.iter().enumerate() {
            index.storage.entry(member.name).or_insert(Storage::Member(at));
            let size = if member.indirect { 1 } else { program.tables.types.size(member.ty) };
            index.add_operand(program, member.name, member.level, member.offset, size);
        }
        index.add_locals(program);
        index.add_components(program);
        index
    }

    fn add_locals(&mut self, program: &Program) {
        let mut in_order: Vec<_> = program.locals.iter().enumerate().collect();
        in_order.sort_by_key(|(_, local)| local.code.start);
        for (at, local) in in_order {
            self.storage.entry(local.name).or_insert(Storage::Local(at));
            let Some(routine) = program.routine_at(local.code.start) else { continue };
            self.locals.entry(routine.code.start).or_default().push(at);
            let size = size_of(program, local);
            if size > 0 {
                self.places.entry((routine.code.start, local.offset)).or_default().push(at);
                self.add_operand(program, local.name, routine.level, local.offset, size);
            }
        }
    }

    fn add_operand(&mut self, program: &Program, name: Name, level: u32, offset: i32, size: u32) {
        let extent = self.extents.get(&program.tables.name(name).scope);
        let extent = extent.copied().unwrap_or(Span::new(0, u32::MAX));
        self.operands.insert((level, offset, extent.start), (name, size, extent));
    }

    fn add_components(&mut self, program: &Program) {
        let types = &program.tables.types;
        let routines: HashMap<_, _> = program.routines.iter().map(|it| (it.name, it)).collect();
        for ty in (0..types.next(Stage::Decl).0).map(Type) {
            let Shape::Component { initial, members, .. } = types.shape(ty) else { continue };
            let held = members.iter().filter_map(|member| match self.storage.get(&member.name) {
                Some(&Storage::Member(at)) => Some(at),
                _ => None,
            });
            self.members.insert(ty, held.collect());
            // The routine that `init` calls spans the whole declaration.
            if let Some(routine) = routines.get(initial) {
                self.components.insert((routine.level, routine.span.start), (routine.span, ty));
            }
        }
    }

    /// The component type whose routine holds this address.
    pub fn component_at(&self, program: &Program, address: u32) -> Option<Type> {
        let routine = program.routine_at(address)?;
        let earlier = (routine.level, 0)..=(routine.level, routine.span.start);
        let (_, &(extent, ty)) = self.components.range(earlier).next_back()?;
        extent.contains(routine.span).then_some(ty)
    }

    /// The variable that holds an offset of a static level, as seen from a place in the source.
    pub fn name_at(&self, level: u32, offset: i32, here: Span) -> Option<Name> {
        let mut below = self.operands.range((level, i32::MIN, 0)..=(level, offset, u32::MAX));
        let (&(_, start, _), _) = below.next_back()?;
        let mut opened = self.operands.range((level, start, 0)..=(level, start, here.start));
        let (_, &(name, size, extent)) = opened.next_back()?;
        (extent.contains(here) && offset.abs_diff(start) < size).then_some(name)
    }

    /// The parameters and locals that a routine has while it is at this address.
    pub fn live<'a>(
        &'a self,
        program: &'a Program,
        address: u32,
    ) -> impl DoubleEndedIterator<Item = &'a Local> {
        let all = program.routine_at(address).and_then(|it| self.locals.get(&it.code.start));
        let all = all.into_iter().flatten().map(|&at| &program.locals[at]);
        all.filter(move |local| is_live(program, local, address))
    }

    /// Of those, the last that starts at or below an offset.
    pub fn live_below<'a>(
        &'a self,
        program: &'a Program,
        address: u32,
        offset: i32,
    ) -> Option<&'a Local> {
        self.live_within(program, address, i32::MIN, offset).next_back()
    }

    /// Those that start from one offset to another, in the order of their offsets.
    pub fn live_within<'a>(
        &'a self,
        program: &'a Program,
        address: u32,
        first: i32,
        last: i32,
    ) -> impl DoubleEndedIterator<Item = &'a Local> {
        let routine = program.routine_at(address).filter(|_| first <= last);
        let places = routine.into_iter().flat_map(move |routine| {
            self.places.range((routine.code.start, first)..=(routine.code.start, last))
        });
        places.filter_map(move |(_, turns)| {
            let begun = turns.partition_point(|&at| program.locals[at].code.start <= address);
            let latest = &program.locals[turns[begun.saturating_sub(1)]];
            is_live(program, latest, address).then_some(latest)
        })
    }
}

/// The words that a local takes in its frame.
pub fn size_of(program: &Program, local: &Local) -> u32 {
    if local.indirect { 1 } else { program.tables.types.size(local.ty) }
}

/// Arguments are there even while the routine waits at a gate, and a variable is still there
/// while the instruction that removes it is next.
pub fn is_live(program: &Program, local: &Local, address: u32) -> bool {
    let next = program.instructions.get(address as usize);
    let removes = matches!(next, Some(Instruction::Pop { .. } | Instruction::Return { .. }));
    local.offset < 0 || local.code.contains(&address) || removes && local.code.end == address
}
