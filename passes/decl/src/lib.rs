//! Pass 4: declaration analysis.
//!
//! Reads .ir3 and writes .ir4. Type syntax becomes entries of the type table, with sizes and
//! offsets, and each use of a name is given what was declared about it. No expression is looked
//! into: where a name takes its type from one, that is left to pass 5.

mod components;
mod constants;
mod routines;
mod types;

use ir_formats::formats::{Access, Layout, Role, ir3::Op as In, ir4::Op as Out};
use ir_formats::languages::{Rules, Standard};
use ir_formats::tables::{Column, Parameter, Scope, Shape, Types};
use ir_formats::{Input, Name, Output, Record, Result, Span, Spelling, Streams, Type};
use rustc_hash::FxHashMap;

use components::Owner;
use constants::Constant;
use routines::Heading;

/// Reads .ir3 and writes .ir4.
pub fn run(input: Input, output: Output) -> Result<()> {
    let streams = Streams::open(input, output)?;
    let mut pass = Pass { rules: streams.rules(), streams, state: State::default() };
    while let Some(record) = pass.streams.read()? {
        pass.record(record)?;
    }
    if !pass.state.types.is_empty() || !pass.state.owners.is_empty() {
        return Err(pass.streams.malformed("a declaration is never completed"));
    }
    pass.streams.finish()
}

struct Pass<'a> {
    streams: Streams<'a, In, Out>,
    rules: &'static Rules,
    state: State,
}

#[derive(Default)]
struct State {
    /// By name.
    meanings: Column<Meaning>,

    /// The types that are complete and not yet used, and the one that was used last.
    types: Vec<Type>,
    latest_type: Type,
    /// The fields so far of each open record type.
    records: Vec<Vec<(Spelling, Type)>>,
    /// The open recursive types.
    references: Vec<(Name, Type)>,
    enumerators: Vec<Name>,
    constants: Vec<(Constant, Span)>,

    /// The open signatures, the one that ended last, and those whose bodies are to come.
    signatures: Vec<Heading>,
    latest_heading: Option<Heading>,
    headings: FxHashMap<Name, Heading>,

    /// The open bodies and components.
    owners: Vec<Owner>,
    /// The role of the next declaration.
    role: Option<Role>,
}

/// What was declared about a name.
#[derive(Clone, Copy, Default)]
enum Meaning {
    #[default]
    Undeclared,
    Type(Type),
    Variable(Type, Access),
    Constant(Constant),
    /// Its type is that of an expression.
    Inferred,
    Routine(Type),
    StandardRoutine(Type),
}

impl Pass<'_> {
    #[inline(always)]
    fn record(&mut self, Record { op, span }: Record<In>) -> Result<()> {
        match op {
            In::Phrase(phrase) => self.streams.emit(phrase, span),
            In::Control(control) => self.streams.emit(control, span),
            In::Use { name } => self.use_name(name, span)?,

            In::TypeSyntax(syntax) => self.type_syntax(syntax, span)?,
            In::TypeUse { name } => self.use_type(name, span)?,
            In::TypeDefinition { name } => self.type_definition(name, span)?,
            In::Constant { name } => {
                self.declare(name, Meaning::Inferred, Out::Constant { name }, span)
            }
            In::Variable { name } => self.variable(name, span)?,
            In::Parameter { mode, name } => self.parameter(mode, name, span)?,
            In::Routine { name } => self.routine(name, span)?,
            In::Body { name, ending } => self.body(name, ending, span)?,
            In::EndBody => self.end_body(span)?,

            // Triangle needs none of the rest.
            In::InitializedVariable { name } => self.initialize(name, Access::ReadWrite, span)?,
            In::ReadOnlyVariable { name } => self.initialize(name, Access::ReadOnly, span)?,
            In::DynamicArray { name } => self.dynamic_array(name, span)?,
            In::ForConstant { name } => {
                self.declare(name, Meaning::Inferred, Out::ForConstant { name }, span)
            }
            In::With { name } => self.declare(name, Meaning::Inferred, Out::With { name }, span),
            In::Manifest { name } => self.manifest(name, span)?,
            In::Enumerator { name } => self.state.enumerators.push(name),
            In::RecursiveType { name } => self.recursive_type(name, span)?,
            In::Component { kind, initial } => self.component(kind, initial, span)?,
        }
        Ok(())
    }

    fn use_name(&mut self, name: Name, span: Span) -> Result<()> {
        let record = match self.meaning(name, span)? {
            Meaning::Variable(ty, access) => Out::UseVariable { name, ty, access },
            Meaning::Inferred => Out::UseInferred { name },
            Meaning::Routine(signature) => Out::UseRoutine { name, signature },
            Meaning::StandardRoutine(signature) => Out::UseStandard { name, signature },
            Meaning::Constant(Constant::Ordinal(ty, value)) => Out::UseKnown { name, ty, value },
            Meaning::Constant(Constant::Literal(literal)) => literal.into(),
            Meaning::Type(_) | Meaning::Undeclared => {
                return Err(self.streams.malformed("this is no constant, variable or routine"));
            }
        };
        self.streams.emit(record, span);
        Ok(())
    }

    fn declare(&mut self, name: Name, meaning: Meaning, record: impl Into<Out>, span: Span) {
        self.state.meanings[name.index()] = meaning;
        self.streams.emit(record, span);
    }

    fn variable(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        let record = self.member(name, ty).unwrap_or(Layout::Variable { name, ty });
        self.declare(name, Meaning::Variable(ty, Access::ReadWrite), record, span);
        Ok(())
    }

    fn initialize(&mut self, name: Name, access: Access, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        self.declare(name, Meaning::Variable(ty, access), Out::Initialize { name, ty }, span);
        Ok(())
    }

    fn dynamic_array(&mut self, name: Name, span: Span) -> Result<()> {
        let element = self.pop_type()?;
        let ty = self.streams.intern(Shape::DynamicArray { element }, span)?;
        self.declare(
            name,
            Meaning::Variable(ty, Access::ReadWrite),
            Out::DynamicArray { name, ty },
            span,
        );
        Ok(())
    }

    #[inline]
    fn meaning(&mut self, name: Name, span: Span) -> Result<Meaning> {
        if let Meaning::Undeclared = self.state.meanings[name.index()] {
            self.state.meanings[name.index()] = self.standard(name, span)?;
        }
        Ok(self.state.meanings[name.index()])
    }

    /// No record declares a standard name: the language's rules say what it is.
    fn standard(&mut self, name: Name, span: Span) -> Result<Meaning> {
        let tables = self.streams.tables();
        let standard = self.rules.standard(tables.spell(name));
        Ok(match standard.filter(|_| tables.name(name).scope == Scope::STANDARD) {
            None => return Err(self.streams.lacks("the declaration of its name")),
            Some(Standard::Type(ty)) => Meaning::Type(ty),
            Some(Standard::Constant(ty, value)) => Meaning::Constant(Constant::Ordinal(ty, value)),
            Some(Standard::Maxint) => {
                let maxint = self.streams.header().machine.maxint();
                Meaning::Constant(Constant::Ordinal(Type::INTEGER, maxint))
            }
            Some(Standard::Routine(parameters, result, _)) => {
                let parameters =
                    parameters.iter().map(|&(mode, ty)| Parameter { mode, ty }).collect();
                Meaning::StandardRoutine(
                    self.streams.intern(Shape::Routine { parameters, result }, span)?,
                )
            }
            Some(Standard::Generic(_)) => Meaning::StandardRoutine(Type::POISON),
        })
    }

    fn table(&self) -> &Types {
        &self.streams.tables().types
    }

    fn describe(&self, ty: Type) -> String {
        self.streams.tables().describe(ty)
    }
}
