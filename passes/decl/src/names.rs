//! What was declared about each name, which is written out again at each of its uses.

use ir_formats::formats::{Access, Layout, Phrase};
use ir_formats::languages::Standard;
use ir_formats::tables::{Parameter, Scope};
use ir_formats::{Name, Result, Span, Type};

use crate::{Analyzer, Out, layout};

#[derive(Clone, Copy, Default)]
pub enum Meaning {
    #[default]
    Undeclared,
    Type(Type),
    Variable(Type, Access),
    /// Its type is that of an expression, as with every constant that a Triangle program declares.
    Inferred,
    /// A constant whose value is known, such as `maxint`.
    Known(Type, i32),
    /// A name for a literal, which is written in its place. Triangle has none.
    Literal(Phrase),
    Routine(Type),
    StandardRoutine(Type),
}

impl Analyzer<'_> {
    pub fn constant(&mut self, name: Name, span: Span) {
        self.meanings[name.index()] = Meaning::Inferred;
        self.streams.emit(Out::Constant { name }, span);
    }

    /// A variable gets its address in pass 6, which knows the height of the stack.
    pub fn variable(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        self.meanings[name.index()] = Meaning::Variable(ty, Access::ReadWrite);
        self.streams.emit(Layout::Variable { name, ty }, span);
        Ok(())
    }

    #[inline(always)] // A quarter of all records are uses.
    pub fn use_name(&mut self, name: Name, span: Span) -> Result<()> {
        let record = match self.meaning(name, span)? {
            Meaning::Variable(ty, access) => Out::UseVariable { name, ty, access },
            Meaning::Inferred => Out::UseInferred { name },
            Meaning::Known(ty, value) => Out::UseKnown { name, ty, value },
            Meaning::Literal(literal) => literal.into(),
            Meaning::Routine(signature) => Out::UseRoutine { name, signature },
            Meaning::StandardRoutine(signature) => Out::UseStandard { name, signature },
            Meaning::Type(_) | Meaning::Undeclared => {
                return Err(self.streams.malformed("this is no constant, variable or routine"));
            }
        };
        self.streams.emit(record, span);
        Ok(())
    }

    #[inline(always)] // The same.
    pub fn meaning(&mut self, name: Name, span: Span) -> Result<Meaning> {
        if let Meaning::Undeclared = self.meanings[name.index()] {
            self.meanings[name.index()] = self.standard_meaning(name, span)?;
        }
        Ok(self.meanings[name.index()])
    }

    /// No record declares a standard name: the language's rules say what it is.
    #[cold]
    fn standard_meaning(&mut self, name: Name, span: Span) -> Result<Meaning> {
        let tables = self.streams.tables();
        let standard = self.rules.standard(tables.spell(name));
        Ok(match standard.filter(|_| tables.name(name).scope == Scope::STANDARD) {
            None => return Err(self.streams.lacks("the declaration of its name")),
            Some(Standard::Type(ty)) => Meaning::Type(ty),
            Some(Standard::Constant(ty, value)) => Meaning::Known(ty, value),
            Some(Standard::Maxint) => {
                Meaning::Known(Type::INTEGER, self.streams.header().machine.maxint())
            }
            Some(Standard::Routine(parameters, result, _)) => {
                let parameters = parameters.iter().map(|&(mode, ty)| Parameter { mode, ty });
                let ty = layout::routine(&mut self.streams, parameters.collect(), result, span)?;
                Meaning::StandardRoutine(ty)
            }
            Some(Standard::Generic(_)) => Meaning::StandardRoutine(Type::POISON),
        })
    }
}
