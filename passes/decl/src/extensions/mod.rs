//! What only the other languages need: more kinds of type and of declaration, and stricter rules
//! for signatures.

mod constants;
pub mod pascal;
mod signatures;
mod types;

use ir_formats::formats::{Access, TypeSyntax};
use ir_formats::tables::{Shape, Types};
use ir_formats::{Diagnostic, Result, Span, Type};

use crate::names::Meaning;
use crate::{Analyzer, In, Out, Streams};
use constants::Constants;
pub use signatures::{access, restrict_function, restrict_parameter};
use types::RecursiveTypes;

#[derive(Default)]
pub struct Extensions {
    constants: Constants,
    recursive_types: RecursiveTypes,
}

impl Extensions {
    /// Takes a record that Triangle does not have.
    pub fn analyze(&mut self, analyzer: &mut Analyzer, op: In, span: Span) -> Result<()> {
        let (name, meaning, record) = match op {
            In::InitializedVariable { name } => {
                let ty = analyzer.pop_type()?;
                (name, Meaning::Variable(ty, Access::ReadWrite), Out::Initialize { name, ty })
            }
            In::ReadOnlyVariable { name } => {
                let ty = analyzer.pop_type()?;
                (name, Meaning::Variable(ty, Access::ReadOnly), Out::Initialize { name, ty })
            }
            In::DynamicArray { name } => {
                let element = analyzer.pop_type()?;
                let ty = intern(&mut analyzer.streams, Shape::DynamicArray { element }, span)?;
                (name, Meaning::Variable(ty, Access::ReadWrite), Out::DynamicArray { name, ty })
            }
            In::ForConstant { name } => (name, Meaning::Inferred, Out::ForConstant { name }),
            In::With { name } => (name, Meaning::Inferred, Out::With { name }),
            In::Manifest { name } => return self.constants.manifest(analyzer, name, span),
            In::Enumerator { name } => {
                self.constants.add_enumerator(name);
                return Ok(());
            }
            In::RecursiveType { name } => return self.recursive_types.open(analyzer, name, span),
            In::TypeSyntax(syntax) => return self.type_syntax(analyzer, syntax, span),
            _ => return Err(no_components(&analyzer.streams)),
        };
        analyzer.meanings[name.index()] = meaning;
        analyzer.streams.emit(record, span);
        Ok(())
    }

    fn type_syntax(
        &mut self,
        analyzer: &mut Analyzer,
        syntax: TypeSyntax,
        span: Span,
    ) -> Result<()> {
        let ty = match syntax {
            TypeSyntax::StandardType { ty } => ty,
            TypeSyntax::SameType => analyzer.latest_type,
            TypeSyntax::HeapArrayType => types::heap_array(analyzer, span)?,
            TypeSyntax::IndexedArrayType => types::indexed_array(analyzer, span)?,
            TypeSyntax::SetType => types::set(analyzer, span)?,
            TypeSyntax::SubrangeType => self.constants.subrange(&mut analyzer.streams, span)?,
            TypeSyntax::EndEnumerationType => self.constants.end_enumeration(analyzer, span)?,
            _ => return self.part_of_type(analyzer, syntax, span),
        };
        analyzer.types.push(ty);
        Ok(())
    }

    /// The records that leave no type on the stack.
    fn part_of_type(
        &mut self,
        analyzer: &mut Analyzer,
        syntax: TypeSyntax,
        span: Span,
    ) -> Result<()> {
        match syntax {
            TypeSyntax::EndRecursiveType => self.recursive_types.close(analyzer, span)?,
            TypeSyntax::NewArray => {
                let ty = types::heap_array(analyzer, span)?;
                analyzer.streams.emit(Out::NewArray { ty }, span);
            }
            TypeSyntax::Static => self.constants.read_static(analyzer)?,
            TypeSyntax::EnumerationType => self.constants.start_enumeration(),
            _ => return Err(no_components(&analyzer.streams)),
        }
        Ok(())
    }
}

fn no_components(streams: &Streams) -> ir_formats::StreamError {
    streams.malformed(format!("{} has no components", streams.rules().title))
}

/// The type of this shape, with the size that the table asks of it.
fn intern(streams: &mut Streams, shape: Shape, span: Span) -> Result<Type> {
    let size = streams.tables().types.size_of(&shape);
    Types::intern(streams, shape, size, span)
}

/// Reports a type that cannot be, and gives poison in its place.
fn reject(streams: &mut Streams, error: Diagnostic) -> Type {
    streams.report(error);
    Type::POISON
}
