//! Pass 3: name analysis.
//!
//! Reads .ir2, in which an identifier is a spelling, and writes .ir3, in which it is the name
//! that the scope rules say it means. Every declaration makes a new name. An identifier that
//! means nothing becomes `missing`, so the later passes never meet an undeclared name.
//!
//! [`scopes`] is the identification table; [`declarations`] fills it and [`uses`] consults it.

mod components;
mod declarations;
mod outlines;
mod scopes;
mod undeclared;
mod uses;

use std::collections::VecDeque;

use ir_formats::formats::{Control, Role, TypeSyntax, ir2::Op as In, ir3::Op as Out};
use ir_formats::languages::Rules;
use ir_formats::tables::{Column, NameKind};
use ir_formats::{Input, Name, Output, Record, Result, Span, Spelling, Streams};
use rustc_hash::FxHashMap;

use components::Components;
use outlines::Outlines;
use scopes::{Closed, Opener, Scopes};
use undeclared::Undeclared;

/// Reads .ir2 and writes .ir3.
pub fn run(input: Input, output: Output) -> Result<()> {
    let streams = Streams::open(input, output)?;
    let mut pass = Pass { rules: streams.rules(), streams, state: State::default() };
    while let Some(record) = pass.read()? {
        pass.record(record)?;
    }
    pass.finish()
}

struct Pass<'a> {
    streams: Streams<'a, In, Out>,
    rules: &'static Rules,
    state: State,
}

#[derive(Default)]
struct State {
    /// A record that has been looked at and put back.
    ahead: Option<Record<In>>,
    scopes: Scopes,
    /// By name.
    facts: Column<Facts>,
    /// By spelling: the standard names that have been used.
    standard: Column<Option<Name>>,
    /// The parameters of the signature that ended last.
    signature: Option<Closed>,
    /// The fields so far of each open record type.
    records: Vec<FxHashMap<Spelling, Span>>,
    /// Variables that have been reserved and not yet revealed.
    reserved: VecDeque<Name>,
    undeclared: Undeclared,
    components: Components,
    outlines: Outlines,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    used: bool,
    progress: Progress,
}

/// How far the declaration of a routine has come.
#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    AwaitingBody,
    InBody,
    #[default]
    Complete,
}

impl Pass<'_> {
    #[inline(always)]
    fn record(&mut self, Record { op, span }: Record<In>) -> Result<()> {
        use NameKind::{Constant, Parameter, Type, Variable};
        let out = match op {
            In::Phrase(phrase) => phrase.into(),
            In::Control(control) => self.control(control, span)?,
            In::TypeSyntax(syntax) => self.type_syntax(syntax, span)?,

            In::Use { spelling } => self.use_name(spelling, span)?,
            In::TypeUse { spelling } => self.use_type(spelling, span)?,

            In::Constant { spelling } => {
                Out::Constant { name: self.declare(spelling, Constant, span)? }
            }
            In::Variable { spelling } => {
                Out::Variable { name: self.declare(spelling, Variable, span)? }
            }
            In::TypeDefinition { spelling } => {
                Out::TypeDefinition { name: self.declare(spelling, Type, span)? }
            }
            In::Parameter { mode, spelling } => {
                Out::Parameter { mode, name: self.declare(spelling, Parameter, span)? }
            }
            In::Routine { spelling } => Out::Routine { name: self.routine(spelling, span)? },
            In::Body { ending } => Out::Body { name: self.body()?, ending },
            In::EndBody => self.end_body(span)?,
            In::Unknown { spelling } => return self.unknown(spelling),

            // Triangle needs none of the rest.
            In::InitializedVariable { spelling } => {
                Out::InitializedVariable { name: self.declare(spelling, Variable, span)? }
            }
            In::ReadOnlyVariable { spelling } => {
                Out::ReadOnlyVariable { name: self.declare(spelling, Constant, span)? }
            }
            In::Manifest { spelling } => {
                Out::Manifest { name: self.declare(spelling, Constant, span)? }
            }
            In::DynamicArray { spelling } => {
                Out::DynamicArray { name: self.declare(spelling, Variable, span)? }
            }
            In::RecursiveType { spelling } => {
                Out::RecursiveType { name: self.declare(spelling, Type, span)? }
            }
            In::Enumerator { spelling } => {
                Out::Enumerator { name: self.declare(spelling, Constant, span)? }
            }
            In::ForConstant { spelling } => {
                Out::ForConstant { name: self.declare(spelling, Constant, span)? }
            }
            In::Reserve { spelling } => Out::Variable { name: self.reserve(spelling, span)? },
            In::With => Out::With { name: self.with(span)? },
            In::Component { kind, spelling } => {
                Out::Component { kind, initial: self.component(spelling, span)? }
            }
            In::Announce { spelling } => return self.announce(spelling, span),
            In::Reveal => return self.reveal(),
            In::Interface { spelling } => return self.interface(spelling, span),
            In::ListScope => return self.list_scope(span),
        };
        self.emit(out, span);
        Ok(())
    }

    fn control(&mut self, control: Control, span: Span) -> Result<Out> {
        match control {
            Control::Block => self.state.scopes.open(Opener::Block),
            Control::EndBlock | Control::EndValueBlock => self.end_scope(Opener::Block, span)?,
            _ => {}
        }
        Ok(control.into())
    }

    fn type_syntax(&mut self, syntax: TypeSyntax, span: Span) -> Result<Out> {
        match syntax {
            TypeSyntax::RecordType => self.state.records.push(FxHashMap::default()),
            TypeSyntax::FieldType { spelling } => return self.field(spelling, span),
            TypeSyntax::EndRecordType => {
                self.streams.pop(&mut self.state.records, "`record-type`")?;
            }
            TypeSyntax::Signature => self.state.scopes.open(Opener::Signature),
            TypeSyntax::Returns => self.state.scopes.innermost().returns = true,
            TypeSyntax::EndSignature => self.state.signature = Some(self.close(Opener::Signature)?),
            TypeSyntax::Mark { role } => self.state.components.marked = role == Role::Entry,
            TypeSyntax::EndComponent => self.end_component(span)?,
            _ => {}
        }
        Ok(syntax.into())
    }

    #[inline(always)]
    fn read(&mut self) -> Result<Option<Record<In>>> {
        match self.state.ahead.take() {
            None => self.streams.read(),
            ahead => Ok(ahead),
        }
    }

    #[inline(always)]
    fn emit(&mut self, op: Out, span: Span) {
        self.state.outlines.observe(op);
        self.streams.emit(op, span);
    }

    fn finish(mut self) -> Result<()> {
        self.close(Opener::Program).map_err(|_| self.streams.malformed("a scope never ends"))?;
        self.check_interfaces();
        self.report_undeclared();
        self.streams.finish()
    }
}
