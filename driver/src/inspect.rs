//! Explains the state of a machine in the terms of the source, for the debugger and the page.
//!
//! Input: a program's tables, and a machine that stands between two instructions.
//! Output: its activations, and what each word of one is for.
//! Neither input is trusted: the slots of an activation cover its words, each exactly once,
//! whatever the tables and the links say.

use std::ops::Range;

use ir_formats::formats::code::{Instruction, LINK_WORDS};
use ir_formats::source::{Source, cut};
use ir_formats::tables::NameKind;
use ir_formats::{Name, Type};
use septet_vm::{Frame, Local, Program, Tam};

/// How many characters of a name are shown.
const NAME_WIDTH: usize = 60;

pub struct Inspector<'a> {
    pub program: &'a Program,
    /// An object file has none.
    pub source: Option<Source<'a>>,
    /// In the order of their first addresses, so that those of one routine stand together.
    locals: Vec<&'a Local>,
}

/// A routine that has been called and has not returned, or the main program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Activation {
    /// Its next instruction, or the call in which it waits.
    pub address: u32,
    /// What LB is while it runs.
    pub base: u32,
    /// From its arguments up to ST, or up to the arguments of the routine that it has called.
    pub words: Range<u32>,
    /// The main program has none.
    pub links: Option<Links>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Links {
    pub static_link: i32,
    pub dynamic_link: i32,
    pub return_address: i32,
}

/// Some words of an activation that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    pub words: Range<u32>,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Argument(Variable),
    StaticLink,
    DynamicLink,
    ReturnAddress,
    Local(Variable),
    /// Words without a name: operands, arguments of a coming call, the limits of a loop.
    Temporary,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub ty: String,
    /// On one line, and cut if it is long.
    pub value: String,
    /// Where the value is, if the slot only holds its address.
    pub refers_to: Option<i64>,
}

impl<'a> Inspector<'a> {
    pub fn new(program: &'a Program) -> Self {
        let text = &program.header.text;
        let mut locals: Vec<_> = program.locals.iter().collect();
        locals.sort_by_key(|local| local.code.start);
        Inspector { program, source: (!text.is_empty()).then(|| Source::new(text)), locals }
    }

    /// The source line of the instruction at this address.
    pub fn line(&self, address: u32) -> Option<usize> {
        let span = self.program.span(address).filter(|span| span.end > 0)?;
        Some(self.source.as_ref()?.line_of(span.start))
    }

    /// What to call the routine that holds this address.
    pub fn routine_name(&self, address: u32) -> String {
        self.quoted_routine_name(address, "")
    }

    /// The same, with quotes around it if it is a name from the source.
    pub fn quoted_routine_name(&self, address: u32, quote: &str) -> String {
        match self.program.routine_at(address).map(|routine| routine.name) {
            None if self.program.routines.is_empty() => "the code".to_owned(),
            None | Some(Name::NONE) => "the main program".to_owned(),
            Some(name) if self.program.tables.spell(name).is_empty() => {
                "an initial statement".to_owned()
            }
            Some(name) => format!("{quote}{}{quote}", self.spell(name)),
        }
    }

    pub fn spell(&self, name: Name) -> String {
        match self.program.tables.name(name).kind {
            NameKind::With => "with".to_owned(),
            _ if self.program.tables.spell(name).is_empty() => "(unnamed)".to_owned(),
            _ => cut(self.program.tables.spell(name), NAME_WIDTH).into_owned(),
        }
    }

    /// The name that the program gives a type, or else the type written out.
    pub fn type_name(&self, ty: Type) -> String {
        let tables = &self.program.tables;
        tables.types.name(ty).map_or_else(|| tables.describe(ty), |name| self.spell(name))
    }

    /// The parameters and locals that the routine has while it is at this address.
    pub fn locals_at(&self, address: u32) -> impl DoubleEndedIterator<Item = &'a Local> {
        let code = self.program.routine_at(address).map_or(0..0, |routine| routine.code.clone());
        let [first, end] = [code.start, code.end]
            .map(|bound| self.locals.partition_point(|local| local.code.start < bound));
        // Arguments are there even while the routine waits at a gate, and a variable is still
        // there while the instruction that removes it is next.
        let next = self.program.instructions.get(address as usize);
        let removes = matches!(next, Some(Instruction::Pop { .. } | Instruction::Return { .. }));
        let is_live = move |Local { offset, code, .. }: &&Local| {
            *offset < 0 || code.contains(&address) || removes && code.end == address
        };
        self.locals[first..end].iter().copied().filter(is_live)
    }

    /// The activations of a process, the latest first.
    pub fn activations(&self, tam: &Tam, process: u32) -> impl Iterator<Item = Activation> {
        let mut callee_start = u32::MAX;
        tam.frames_of(process).map(move |frame| {
            let Frame { address, base, top, .. } = frame;
            let end = top.min(callee_start).min(tam.data().len() as u32);
            callee_start = base.saturating_sub(self.argument_words(&frame)).min(end);
            let links = tam.data().get(base as usize..end as usize).and_then(<[i32]>::first_chunk);
            let links = links.filter(|_| frame.linked).map(
                |&[static_link, dynamic_link, return_address]| Links {
                    static_link,
                    dynamic_link,
                    return_address,
                },
            );
            Activation { address, base, words: callee_start..end, links }
        })
    }

    /// Code without tables does not say, so its arguments count as the caller's words.
    fn argument_words(&self, frame: &Frame) -> u32 {
        let routine = self.program.routine_at(frame.address).filter(|_| frame.linked);
        let words = routine.map(|it| self.program.tables.types.argument_words(it.signature));
        words.unwrap_or(0).try_into().unwrap_or(u32::MAX)
    }

    /// What the words of an activation are for, from the lowest address up.
    pub fn slots(&self, tam: &Tam, activation: &Activation) -> Vec<Slot> {
        let Activation { address, base, ref words, links } = *activation;
        let links = links.map(|_| [Role::StaticLink, Role::DynamicLink, Role::ReturnAddress]);
        let links = links.into_iter().flatten().zip(base..base.saturating_add(LINK_WORDS));
        let mut named: Vec<_> = links.map(|(role, at)| Slot { words: at..at + 1, role }).collect();
        named.extend(self.locals_at(address).filter_map(|local| self.slot(tam, base, local)));
        named.sort_by_key(|slot| slot.words.start);

        let mut slots = Vec::new();
        let mut next = words.start;
        let gap = |words: Range<u32>| {
            (!words.is_empty()).then_some(Slot { words, role: Role::Temporary })
        };
        for slot in named {
            if next <= slot.words.start && slot.words.end <= words.end {
                slots.extend(gap(next..slot.words.start));
                next = slot.words.end;
                slots.push(slot);
            }
        }
        slots.extend(gap(next..words.end));
        slots
    }

    fn slot(&self, tam: &Tam, base: u32, local: &Local) -> Option<Slot> {
        let start = base.checked_add_signed(local.offset)?;
        let size = if local.indirect { 1 } else { self.program.tables.types.size(local.ty) };
        let address = address_of(tam, base, local)?;
        let variable = Variable {
            name: self.spell(local.name),
            ty: self.type_name(local.ty),
            value: tam.show_at(address, local.ty),
            refers_to: local.indirect.then_some(address),
        };
        let role = if local.offset < 0 { Role::Argument(variable) } else { Role::Local(variable) };
        Some(Slot { words: start..start.checked_add(size)?, role })
    }
}

/// The word at a data address.
pub fn word(tam: &Tam, address: i64) -> Option<i64> {
    tam.data().get(usize::try_from(address).ok()?).map(|&word| word.into())
}

/// Where the value of a local is, in the frame that has this base.
pub fn address_of(tam: &Tam, base: u32, local: &Local) -> Option<i64> {
    let slot = i64::from(base) + i64::from(local.offset);
    if local.indirect { word(tam, slot) } else { Some(slot) }
}
