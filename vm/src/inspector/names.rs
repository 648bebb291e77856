//! What an identifier means at the place where a frame stands, and where its value is.
//!
//! The scopes whose extent holds that place give the name, as they did in pass 3. The static links
//! then give the frame, as they do for the code itself.

use std::cmp::Reverse;
use std::collections::HashSet;

use ir_formats::formats::code::Instruction;
use ir_formats::languages::Standard;
use ir_formats::source::Source;
use ir_formats::tables::{NameEntry, NameKind, Scope};
use ir_formats::{Language, Name, Type};
use septet_vm_interface::{Code, Frame, Held, NoValue, Process, Value, Variable};

use super::View;
use super::index::{Storage, is_live};
use crate::Local;

/// Where the body of a routine sees the declarations that follow it in its block.
const SEES_AHEAD: [Language; 2] = [Language::Minitriangle, Language::Epl];

impl View<'_> {
    pub fn lookup(self, here: &Frame, identifier: &str) -> Result<Value, NoValue> {
        let program = &self.code.program;
        let tables = &program.tables;
        if program.routines.is_empty() {
            return Err(NoValue::without_tables());
        }
        let alike = self.code.index().names.get(&identifier.to_ascii_lowercase());
        let alike = alike.into_iter().flatten().copied();
        let mut called = alike.filter(|&it| self.code.is_same_name(tables.spell(it), identifier));

        // Until a declaration has been carried out, the name that it is going to hide still counts.
        let mut first_reason = None;
        for name in self.visible(here.address, called.clone()) {
            match self.locate(name, here) {
                Ok(value) => return Ok(value),
                Err(reason) => first_reason = first_reason.or(Some(reason)),
            }
        }
        Err(first_reason.unwrap_or_else(|| match called.next() {
            Some(name) if self.code.has_source() => {
                let line = Source::new(&program.header.text).line_of(tables.name(name).span.start);
                let reason =
                    format!("`{identifier}`, which line {line} declares, is not in scope here");
                NoValue::new(reason)
            }
            _ => {
                let visible = self.visible(here.address, tables.names());
                NoValue::unknown("name", identifier, visible.into_iter().map(|it| tables.spell(it)))
            }
        }))
    }

    /// The variables that Pascal's `with` has opened, the innermost first.
    pub fn opened(self, here: &Frame) -> Vec<Value> {
        let (program, index) = (&self.code.program, self.code.index());
        if program.header.language != Language::ConcurrentPascal {
            return Vec::new();
        }
        let locals = index.live(program, here.address).rev();
        let opened = locals.filter(|it| program.tables.name(it.name).kind == NameKind::With);
        opened.filter_map(|local| Some(self.local(here, local)?.value)).collect()
    }

    pub fn variables(self, frame: &Frame) -> Vec<Variable> {
        let mut locals: Vec<_> =
            self.code.index().live(&self.code.program, frame.address).collect();
        locals.sort_by_key(|local| local.offset);
        let mut variables: Vec<_> = locals.iter().filter_map(|it| self.local(frame, it)).collect();
        if let Some(component) = self.component(frame).and_then(|block| block.value) {
            variables
                .extend((0..component.parts.count()).filter_map(|at| self.part(&component, at)));
        }
        variables
    }

    /// From the innermost out, and without those that others hide.
    pub fn outer_variables(self, here: &Frame) -> Vec<Variable> {
        let (program, index) = (&self.code.program, self.code.index());
        // A component's routine sees no variable around the component.
        if index.component_at(program, here.address).is_some() {
            return Vec::new();
        }
        let own = index.live(program, here.address);
        let mut seen: HashSet<_> = own.map(|local| program.tables.spell(local.name)).collect();
        let mut variables = Vec::new();
        for frame in self.enclosing_frames(here).skip(1) {
            let live = index.live(program, frame.address).map(|local| local.name);
            let mut locals = Vec::new();
            for name in self.visible(here.address, live) {
                if let Some(&Storage::Local(at)) = index.storage.get(&name)
                    && !self.is_ahead(name, here.address)
                    && seen.insert(program.tables.spell(name))
                {
                    locals.push(&program.locals[at]);
                }
            }
            locals.sort_by_key(|local| local.offset);
            variables.extend(locals.into_iter().filter_map(|local| self.local(&frame, local)));
        }
        variables
    }

    /// Those of the names that are in scope at an address. Of two with one spelling, the first
    /// hides the second.
    fn visible(self, address: u32, names: impl Iterator<Item = Name>) -> Vec<Name> {
        let program = &self.code.program;
        let here = program.span(self.standpoint(address)).unwrap_or_default();
        let in_scope = |&name: &Name| {
            let entry = program.tables.name(name);
            match self.code.index().extents.get(&entry.scope) {
                Some(extent) => extent.contains(here),
                None => entry.kind != NameKind::Parameter,
            }
        };
        let mut names: Vec<_> = names.filter(in_scope).collect();
        names.sort_by_key(|&name| {
            let NameEntry { scope, span, .. } = *program.tables.name(name);
            (self.is_ahead(name, address), Reverse((scope.0, span)))
        });
        names
    }

    /// Whether a name is declared after this place, in a language where that puts it out of sight.
    fn is_ahead(self, name: Name, address: u32) -> bool {
        let program = &self.code.program;
        let here = program.span(self.standpoint(address)).unwrap_or_default();
        program.tables.name(name).span.start > here.end
            && !SEES_AHEAD.contains(&program.header.language)
    }

    /// At the end of the run, the program's variables have been popped but not overwritten.
    pub fn standpoint(self, address: u32) -> u32 {
        match self.code.program.instructions.get(..=address as usize) {
            Some([.., Instruction::Pop { .. }, Instruction::Halt]) => address - 1,
            _ => address,
        }
    }

    fn locate(self, name: Name, here: &Frame) -> Result<Value, NoValue> {
        let program = &self.code.program;
        let spelt = self.code.spell(name);
        let out_of_reach = || NoValue::new(format!("`{spelt}` cannot be reached from here"));
        match self.code.index().storage.get(&name) {
            Some(&Storage::Constant(index)) => {
                Ok(self.value(program.constants[index].ty, Held::Constant { index, offset: 0 }))
            }
            Some(&Storage::Member(at)) => {
                let member = &program.members[at];
                let is_own = self.code.level(here.address).checked_sub(1) == Some(member.level);
                let component = self.word(here.base.into()).filter(|_| is_own && here.is_called);
                let address = self.member_address(component.ok_or_else(out_of_reach)?, member);
                let absent = || NoValue::new(format!("`{spelt}` has no value before `init`"));
                Ok(self.value(member.ty, Held::At(address.ok_or_else(absent)?)))
            }
            Some(&Storage::Local(at)) => {
                let local = &program.locals[at];
                let absent = || NoValue::new(format!("`{spelt}` does not exist at this moment"));
                let frame = self.owner(local, here).ok_or_else(absent)?;
                let address = self.address_of(frame.base, local).ok_or_else(out_of_reach)?;
                Ok(self.value(local.ty, Held::At(address)))
            }
            None => self.standard(name),
        }
    }

    fn standard(self, name: Name) -> Result<Value, NoValue> {
        let header = &self.code.program.header;
        let spelt = self.code.spell(name);
        let NameEntry { kind, scope, .. } = *self.code.program.tables.name(name);
        match header.language.rules().standard(&spelt).filter(|_| scope == Scope::STANDARD) {
            Some(Standard::Constant(ty, word)) => Ok(self.value(ty, Held::Word(word))),
            Some(Standard::Maxint) => {
                Ok(self.value(Type::INTEGER, Held::Word(header.machine.maxint())))
            }
            _ => {
                Err(NoValue::new(format!("`{spelt}` is {}, and has no value to show", kind.noun())))
            }
        }
    }

    /// The frame that holds a local, as seen from another, if the local exists now.
    fn owner(self, local: &Local, here: &Frame) -> Option<Frame> {
        let program = &self.code.program;
        let routine = program.routine_at(local.code.start)?;
        let frame = match self.code.level(here.address).checked_sub(routine.level)? {
            0 => here.clone(),
            _ if routine.level == 0 => self.frames(Process::INITIAL).last()?,
            links => self.enclosing_frames(here).nth(links as usize)?,
        };
        let address = self.standpoint(frame.address);
        (routine.code.contains(&address) && is_live(program, local, address)).then_some(frame)
    }

    /// A frame, then those to which the static links lead, as far as the main program.
    fn enclosing_frames(self, here: &Frame) -> impl Iterator<Item = Frame> {
        let mut earlier = self.frames(here.process);
        std::iter::successors(Some(here.clone()), move |frame| {
            let level = self.code.level(frame.address).checked_sub(1)?;
            let link = self.word(frame.base.into())?;
            earlier.find(|it| i64::from(it.base) == link && self.code.level(it.address) == level)
        })
    }
}
