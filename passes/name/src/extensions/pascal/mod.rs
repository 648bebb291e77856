//! Concurrent Pascal, in which even a plain use of a name can mean something else: a field that
//! a `with` has opened, the result of a function, or a name behind the wall of a component.
//!
//! So it has a main loop of its own. That hands most records to the resolver, and looks at what
//! comes back before it is written.

mod bodies;
mod components;
mod outlines;
mod with;

use ir_formats::formats::{Control, Phrase, Role, TypeSyntax};
use ir_formats::tables::NameKind;
use ir_formats::{Language, Record, Result, Span, Spelling};

use super::Extensions;
use crate::recovery::messages;
use crate::{In, Out, Resolver};
use bodies::OpenBodies;
use components::Components;
use outlines::Outlines;
use with::OpenWiths;

pub fn is_needed(language: Language) -> bool {
    let more = language.more_rules();
    more.components || more.name_is_result || !language.rules().recursion
}

pub fn run(mut resolver: Resolver) -> Result<()> {
    let mut pascal = Pascal::default();
    while let Some(Record { op, span }) = pascal.read(&mut resolver)? {
        if let Some(resolved) = pascal.resolve(&mut resolver, op, span)? {
            pascal.note(&mut resolver, resolved);
            resolver.streams.emit(resolved, span);
        }
    }
    pascal.components.check_interfaces(&mut resolver.streams);
    resolver.finish()
}

#[derive(Default)]
struct Pascal {
    extensions: Extensions,
    /// A record that has been looked at and put back.
    ahead: Option<Record<In>>,
    /// Whether the next declaration is of an entry.
    entry_follows: bool,
    bodies: OpenBodies,
    components: Components,
    outlines: Outlines,
    withs: OpenWiths,
}

impl Pascal {
    fn read(&mut self, resolver: &mut Resolver) -> Result<Option<Record<In>>> {
        match self.ahead.take() {
            None => resolver.streams.read(),
            ahead => Ok(ahead),
        }
    }

    fn resolve(&mut self, resolver: &mut Resolver, op: In, span: Span) -> Result<Option<Out>> {
        let resolved = match op {
            In::Use { spelling } => self.use_name(resolver, spelling, span)?,
            In::TypeUse { spelling } => self.use_type(resolver, spelling, span)?,
            In::With => Out::With { name: self.withs.open(resolver, &self.outlines, span)? },
            In::Component { kind, spelling } => {
                Out::Component { kind, initial: self.components.open(resolver, spelling, span)? }
            }
            In::TypeSyntax(end @ TypeSyntax::EndComponent) => {
                self.components.close(resolver, span)?;
                end.into()
            }
            In::Interface { spelling } => {
                self.components.add_interface(spelling, span);
                return Ok(None);
            }
            _ => return resolver.resolve(op, span, &mut self.extensions),
        };
        Ok(Some(resolved))
    }

    /// Learns from a record that is about to be written.
    fn note(&mut self, resolver: &mut Resolver, resolved: Out) {
        match resolved {
            Out::TypeSyntax(TypeSyntax::Mark { role }) => self.entry_follows = role == Role::Entry,
            Out::Variable { name } | Out::Routine { name } if self.entry_follows => {
                self.entry_follows = false;
                self.components.add_entry(resolver.streams.tables(), name);
                self.outlines.add_field(resolver.streams.tables().name(name).spelling);
                // An entry is there for others to use.
                resolver.unused.note_use(name);
            }
            Out::Body { name, .. } => self.bodies.open(name),
            Out::EndBody => self.bodies.close(),
            Out::Control(Control::EndBlock) => self.withs.close_ended(resolver),
            _ => {}
        }
        self.outlines.observe(resolved);
    }

    fn use_name(&mut self, resolver: &mut Resolver, spelling: Spelling, span: Span) -> Result<Out> {
        if let Some(variable) = self.withs.find(&resolver.scopes, &self.outlines, spelling) {
            self.outlines.observe(Out::Use { name: variable });
            resolver.streams.emit(Out::Use { name: variable }, span);
            return Ok(Phrase::Field { spelling }.into());
        }
        let resolved = resolver.use_name(spelling, span)?;
        let Out::Use { name } = resolved else {
            let fields = self.withs.fields(&self.outlines);
            resolver.undeclared.guess_field(resolver.streams.tables(), span, fields);
            return Ok(resolved);
        };
        let in_own_body = self.bodies.is_open(name);
        if in_own_body
            && resolver.streams.tables().name(name).kind == NameKind::Function
            && resolver.streams.header().language.more_rules().name_is_result
            && self.is_assigned(resolver)?
        {
            return Ok(Phrase::Result.into());
        }
        let tables = resolver.streams.tables();
        let error = if in_own_body && !resolver.rules.recursion {
            bodies::recursion(&resolver.streams, name, span)
        } else if !self.components.allows(tables, name) {
            self.components.out_of_reach(tables, name, span)
        } else {
            return Ok(resolved);
        };
        resolver.streams.report(tables.with_declaration(error, name));
        Ok(Phrase::Missing.into())
    }

    /// Whether the name in hand stands before `:=`.
    fn is_assigned(&mut self, resolver: &mut Resolver) -> Result<bool> {
        self.ahead = resolver.streams.read()?;
        Ok(matches!(self.ahead, Some(Record { op: In::Phrase(Phrase::Target), .. })))
    }

    fn use_type(&mut self, resolver: &mut Resolver, spelling: Spelling, span: Span) -> Result<Out> {
        let Some(variable) = self.withs.find(&resolver.scopes, &self.outlines, spelling) else {
            return resolver.use_type(spelling, span);
        };
        let error = messages::not_a_type(resolver.streams.tables(), spelling, variable, span);
        resolver.streams.report(error);
        Ok(TypeSyntax::MissingType.into())
    }
}
