//! What an identifier means at the place where a frame stands, and where its value is.
//!
//! The scopes whose extent holds that place give the name, as they did in pass 3. The static links
//! then give the frame, as they do for the code itself.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use anyhow::{Context, Result, anyhow, bail};
use ir_formats::formats::code::Instruction;
use ir_formats::languages::Standard;
use ir_formats::source::cut;
use ir_formats::tables::{NameEntry, NameKind, Scope, nearest};
use ir_formats::{Language, Name, Span, Type};
use septet_vm::{Frame, Member};

use super::Debugger;
use super::paths::{Held, Value};
use crate::inspect::{Activation, Variable, address_of, word};

/// Where the body of a routine sees the declarations that follow it in its block.
const SEES_AHEAD: [Language; 2] = [Language::Minitriangle, Language::Epl];

impl<'a> Debugger<'a> {
    pub(super) fn value_of(&self, identifier: &str) -> Result<Value<'a>> {
        let here = self.selected()?;
        if let Some(field) = self.opened_field(identifier, &here) {
            return Ok(field);
        }
        let visible = self.visible(here.address);
        let meanings = visible.iter().filter(|&&name| self.is_called(name, identifier));
        // Until a declaration has been carried out, the name that it is going to hide still counts.
        let values: Vec<_> = meanings.map(|&name| self.locate(name, &here)).collect();
        let best = values.iter().position(Result::is_ok).unwrap_or(0);
        values.into_iter().nth(best).unwrap_or_else(|| {
            let tables = &self.inspector.program.tables;
            let elsewhere = tables.names().find(|&name| self.is_called(name, identifier));
            Err(match elsewhere.zip(self.inspector.source.as_ref()) {
                Some((name, source)) => {
                    let line = source.line_of(tables.name(name).span.start);
                    anyhow!("`{identifier}`, which line {line} declares, is not in scope here")
                }
                None => self.unknown("name", identifier, visible.into_iter()),
            })
        })
    }

    /// The names in scope at an address. Of two with one spelling, the first hides the second.
    fn visible(&self, address: u32) -> Vec<Name> {
        let program = self.inspector.program;
        let here = program.span(self.standpoint(address)).unwrap_or_default();
        let extents: HashMap<Scope, Span> =
            program.scopes.iter().map(|entry| (entry.scope, entry.span)).collect();
        let in_scope = |&name: &Name| match program.tables.name(name) {
            entry if extents.contains_key(&entry.scope) => extents[&entry.scope].contains(here),
            // Neither the outermost scopes have an extent, nor a signature without a body.
            entry => entry.kind != NameKind::Parameter,
        };
        let mut names: Vec<_> = program.tables.names().filter(in_scope).collect();
        names.sort_by_key(|&name| {
            let NameEntry { scope, span, .. } = *program.tables.name(name);
            let is_ahead = span.start > here.end && !SEES_AHEAD.contains(&program.header.language);
            (is_ahead, Reverse((scope.0, span)))
        });
        names
    }

    /// At the end of the run, the program's variables have been popped but not overwritten.
    fn standpoint(&self, address: u32) -> u32 {
        match self.inspector.program.instructions.get(..=address as usize) {
            Some([.., Instruction::Pop { .. }, Instruction::Halt]) => address - 1,
            _ => address,
        }
    }

    fn locate(&self, name: Name, here: &Activation) -> Result<Value<'a>> {
        let (program, tam) = (self.inspector.program, self.timeline.tam());
        if let Some(constant) = program.constants.iter().find(|it| it.name == name) {
            return Ok(Value { ty: constant.ty, held: Held::Constant(&constant.words) });
        }
        let spelt = self.inspector.spell(name);
        let out_of_reach = || format!("`{spelt}` cannot be reached from here");
        let level = program.routine_at(here.address).map_or(0, |routine| routine.level);
        if let Some(member) = program.members.iter().find(|it| it.name == name) {
            // The static link of a component's routine is the component.
            let links = here.links.filter(|_| level.checked_sub(1) == Some(member.level));
            let component = links.with_context(out_of_reach)?.static_link;
            return self.member(component.into(), name);
        }
        if let Some(local) = program.locals.iter().find(|it| it.name == name) {
            let owner = program.routine_at(local.code.start).map_or(0, |routine| routine.level);
            let live = self.enclosing_frame(here, level, owner).filter(|frame| {
                self.inspector.locals_at(self.standpoint(frame.address)).any(|it| it == local)
            });
            let frame = live.with_context(|| format!("`{spelt}` does not exist at this moment"))?;
            let address = address_of(tam, frame.base, local).with_context(out_of_reach)?;
            return Ok(Value { ty: local.ty, held: Held::At(address) });
        }
        let NameEntry { kind, scope, .. } = *program.tables.name(name);
        match program.header.language.rules().standard(&spelt).filter(|_| scope == Scope::STANDARD)
        {
            Some(Standard::Constant(ty, word)) => Ok(Value { ty, held: Held::Word(word) }),
            Some(Standard::Maxint) => {
                Ok(Value { ty: Type::INTEGER, held: Held::Word(program.header.machine.maxint()) })
            }
            _ => bail!("`{spelt}` is {}, and has no value to show", kind.noun()),
        }
    }

    /// The parameters and variables of the component whose routine this is.
    pub(super) fn members(&self, here: &Activation) -> Vec<Variable> {
        let visible: HashSet<_> = self.visible(here.address).into_iter().collect();
        let members = self.inspector.program.members.iter().filter(|it| visible.contains(&it.name));
        let variables = members.filter_map(|&Member { name, ty, .. }| {
            let value = self.show(self.locate(name, here).ok()?);
            let (name, ty) = (self.inspector.spell(name), self.inspector.type_name(ty));
            Some(Variable { name, ty, value, refers_to: None })
        });
        variables.collect()
    }

    /// The frame at static level `wanted`, as seen from one at `level`.
    fn enclosing_frame(&self, here: &Activation, level: u32, wanted: u32) -> Option<Frame> {
        let tam = self.timeline.tam();
        if wanted == 0 {
            return tam.frames_of(tam.processes().next()?.number).last();
        }
        let mut frames = tam.frames_of(self.process).skip(self.frame);
        let mut frame = frames.find(|frame| frame.base == here.base)?;
        for _ in 0..level.checked_sub(wanted)? {
            let static_link = word(tam, frame.base.into())?;
            frame = frames.find(|frame| i64::from(frame.base) == static_link)?;
        }
        Some(frame)
    }

    /// A parameter or variable of the component that is at this address.
    pub(super) fn member(&self, component: i64, name: Name) -> Result<Value<'a>> {
        let spelt = self.inspector.spell(name);
        let member = self.inspector.program.members.iter().find(|it| it.name == name);
        let member = member.with_context(|| format!("`{spelt}` has no value to show"))?;
        let mut address = component + i64::from(member.offset);
        if member.indirect {
            let link = word(self.timeline.tam(), address).filter(|&link| link > 0);
            address = link.with_context(|| format!("`{spelt}` has no value before `init`"))? - 1;
        }
        Ok(Value { ty: member.ty, held: Held::At(address) })
    }

    /// A field of a variable that Pascal's `with` has opened, the innermost first.
    fn opened_field(&self, identifier: &str, here: &Activation) -> Option<Value<'a>> {
        let tables = &self.inspector.program.tables;
        let locals = self.inspector.locals_at(here.address).rev();
        locals.filter(|local| tables.name(local.name).kind == NameKind::With).find_map(|local| {
            let held = Held::At(address_of(self.timeline.tam(), here.base, local)?);
            self.field(Value { ty: local.ty, held }, identifier).ok()
        })
    }

    pub(super) fn is_called(&self, name: Name, identifier: &str) -> bool {
        self.is_same(self.inspector.program.tables.spell(name), identifier)
    }

    pub(super) fn is_same(&self, one: &str, other: &str) -> bool {
        let rules = self.inspector.program.header.language.rules();
        one == other || !rules.case_sensitive && one.eq_ignore_ascii_case(other)
    }

    pub(super) fn unknown(
        &self,
        what: &str,
        identifier: &str,
        known: impl Iterator<Item = Name>,
    ) -> anyhow::Error {
        let near = nearest(identifier, known.map(|name| self.inspector.program.tables.spell(name)));
        let advice = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
        anyhow!("there is no {what} `{}`{advice}", cut(identifier, 40))
    }
}
