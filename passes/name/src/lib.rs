//! Pass 3: name analysis.
//!
//! Reads .ir2, in which an identifier is a spelling, and writes .ir3, in which it is the name
//! that the scope rules say it means. Every declaration makes a new name. An identifier that
//! means nothing becomes `missing`, so the later passes never meet an undeclared name.
//!
//! `scopes` is the identification table; `declarations` fills it and `uses` consults it.
//! `recovery` words the messages, and `extensions` serves the other languages.

mod declarations;
mod extensions;
mod recovery;
mod scopes;
mod uses;

use ir_formats::formats::{Control, Phrase, TypeSyntax, ir2::Op as In, ir3::Op as Out};
use ir_formats::languages::Rules;
use ir_formats::tables::{Column, NameKind};
use ir_formats::{Input, Name, Output, Record, Result, Span, Spelling};
use rustc_hash::FxHashMap;

use extensions::Extensions;
use recovery::{Undeclared, Unused};
use scopes::{Closed, Opener, Scopes};

type Streams<'a> = ir_formats::Streams<'a, In, Out>;

/// Reads .ir2 and writes .ir3.
pub fn run(input: Input, output: Output) -> Result<()> {
    let mut resolver = Resolver::new(Streams::open(input, output)?);
    if extensions::pascal::is_needed(resolver.streams.header().language) {
        return extensions::pascal::run(resolver);
    }
    let mut extensions = Extensions::default();
    resolver.streams.leave_unchanged::<Phrase>();
    while let Some(Record { op, span }) = resolver.streams.read_changed()? {
        if let Some(resolved) = resolver.resolve(op, span, &mut extensions)? {
            resolver.streams.emit(resolved, span);
        }
    }
    resolver.finish()
}

struct Resolver<'a> {
    streams: Streams<'a>,
    rules: &'static Rules,
    scopes: Scopes,
    /// By spelling: the standard names that have been used.
    standard: Column<Option<Name>>,
    /// The parameters of the signature that ended last.
    signature: Option<Closed>,
    /// The fields so far of each open record type.
    records: Vec<FxHashMap<Spelling, Span>>,
    undeclared: Undeclared,
    unused: Unused,
}

impl<'a> Resolver<'a> {
    fn new(streams: Streams<'a>) -> Self {
        Resolver {
            rules: streams.rules(),
            streams,
            scopes: Scopes::new(),
            standard: Column::default(),
            signature: None,
            records: Vec::new(),
            undeclared: Undeclared::default(),
            unused: Unused::default(),
        }
    }

    /// The record to write in place of this one, if there is any.
    #[inline(always)] // Saves a call for each record.
    fn resolve(&mut self, op: In, span: Span, extensions: &mut Extensions) -> Result<Option<Out>> {
        let resolved = match op {
            In::Phrase(phrase) => phrase.into(),
            In::Control(control) => self.control(control, span)?,
            In::TypeSyntax(syntax) => self.type_syntax(syntax, span)?,

            In::Use { spelling } => self.use_name(spelling, span)?,
            In::TypeUse { spelling } => self.use_type(spelling, span)?,

            In::Constant { spelling } => {
                Out::Constant { name: self.declare(spelling, NameKind::Constant, span)? }
            }
            In::Variable { spelling } => {
                Out::Variable { name: self.declare(spelling, NameKind::Variable, span)? }
            }
            In::TypeDefinition { spelling } => {
                Out::TypeDefinition { name: self.declare(spelling, NameKind::Type, span)? }
            }
            In::Parameter { mode, spelling } => {
                Out::Parameter { mode, name: self.declare(spelling, NameKind::Parameter, span)? }
            }
            In::Routine { spelling } => Out::Routine { name: self.routine(spelling, span)? },
            In::Body { ending } => Out::Body { name: self.body()?, ending },
            In::EndBody => {
                self.end_scope(Opener::Body, span)?;
                Out::EndBody
            }
            In::Unknown { spelling } => {
                self.undeclared.broken_declaration(&mut self.scopes, spelling);
                return Ok(None);
            }
            // Returning its result as it is would send every record through memory.
            _ => match extensions.resolve(self, op, span)? {
                Some(resolved) => resolved,
                None => return Ok(None),
            },
        };
        Ok(Some(resolved))
    }

    fn control(&mut self, control: Control, span: Span) -> Result<Out> {
        match control {
            Control::Block => self.scopes.open(Opener::Block),
            Control::EndBlock | Control::EndValueBlock => self.end_scope(Opener::Block, span)?,
            _ => {}
        }
        Ok(control.into())
    }

    fn type_syntax(&mut self, syntax: TypeSyntax, span: Span) -> Result<Out> {
        match syntax {
            TypeSyntax::RecordType => self.records.push(FxHashMap::default()),
            TypeSyntax::FieldType { spelling } => return self.field(spelling, span),
            TypeSyntax::EndRecordType => {
                self.streams.pop(&mut self.records, "`record-type`")?;
            }
            TypeSyntax::Signature => self.scopes.open(Opener::Signature),
            TypeSyntax::Returns => self.scopes.innermost.returns = true,
            TypeSyntax::EndSignature => self.signature = Some(self.close(Opener::Signature)?),
            _ => {}
        }
        Ok(syntax.into())
    }

    fn finish(mut self) -> Result<()> {
        if self.close(Opener::Program).is_err() {
            return Err(self.streams.malformed("a scope never ends"));
        }
        self.undeclared.report(&mut self.streams);
        self.streams.finish()
    }
}
