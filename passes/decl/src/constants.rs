//! Constants that are known before the run, and the types made of them. Triangle has none but
//! the standard ones: its constants are expressions.

use ir_formats::codes::decl::{BAD_RANGE, LONG_ENUMERATION, NOT_A_CONSTANT};
use ir_formats::formats::Phrase;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Diagnostic, Name, Record, Result, Span, Type};

use crate::{In, Meaning, Pass};

#[derive(Clone, Copy)]
pub enum Constant {
    Ordinal(Type, i32),
    /// Any other literal, which is written again wherever the constant is used.
    Literal(Phrase),
}

const POISON: Constant = Constant::Literal(Phrase::Missing);

impl Pass<'_> {
    /// Static ::= static (Literal | use | missing)
    pub fn static_constant(&mut self) -> Result<()> {
        use Phrase::{Boolean, Character, Integer, Missing, Null, Real, StringLiteral};
        let Some(Record { op, span }) = self.streams.read()? else {
            return Err(self.streams.malformed("`static` is the last record"));
        };
        let constant = match op {
            In::Phrase(Integer { value }) => Constant::Ordinal(Type::INTEGER, value),
            In::Phrase(Character { value }) => Constant::Ordinal(Type::CHARACTER, value as i32),
            In::Phrase(Boolean { value }) => Constant::Ordinal(Type::BOOLEAN, value.into()),
            In::Phrase(literal @ (Real { .. } | StringLiteral { .. } | Null | Missing)) => {
                Constant::Literal(literal)
            }
            In::Use { name } => self.named_constant(name, span)?,
            _ => return Err(self.streams.malformed("a literal or a `use` must follow `static`")),
        };
        self.state.constants.push((constant, span));
        Ok(())
    }

    fn named_constant(&mut self, name: Name, span: Span) -> Result<Constant> {
        if let Meaning::Constant(constant) = self.meaning(name, span)? {
            return Ok(constant);
        }
        let tables = self.streams.tables();
        let message = format!(
            "`{}` is {}, not a constant",
            tables.spell(name),
            tables.name(name).kind.noun()
        );
        let error = Diagnostic::new(NOT_A_CONSTANT, span, message)
            .label("this must be known before the run");
        self.streams.report(tables.with_declaration(error, name));
        Ok(POISON)
    }

    fn pop_constant(&mut self) -> Result<(Constant, Span)> {
        self.streams.pop(&mut self.state.constants, "a static constant")
    }

    pub fn manifest(&mut self, name: Name, span: Span) -> Result<()> {
        let (constant, _) = self.pop_constant()?;
        self.define(name, constant, span)
    }

    fn define(&mut self, name: Name, constant: Constant, span: Span) -> Result<()> {
        self.state.meanings[name.index()] = Meaning::Constant(constant);
        let (ty, words) = match constant {
            Constant::Ordinal(ty, value) => (ty, vec![value]),
            Constant::Literal(Phrase::Real { value }) => (Type::REAL, value.0.to_vec()),
            Constant::Literal(Phrase::Null) => (Type::NULL, vec![0]),
            Constant::Literal(Phrase::StringLiteral { string }) => {
                let words: Vec<i32> =
                    self.streams.tables().string(string).chars().map(|it| it as i32).collect();
                (self.streams.intern(Shape::string(words.len() as u32), span)?, words)
            }
            Constant::Literal(_) => return Ok(()),
        };
        self.streams.enter(Entry::ConstantValue { name, ty, words }, span)
    }

    pub fn subrange_type(&mut self, span: Span) -> Result<Type> {
        let ((last, last_span), (first, first_span)) = (self.pop_constant()?, self.pop_constant()?);
        let error = match (first, last) {
            (Constant::Literal(Phrase::Missing), _) | (_, Constant::Literal(Phrase::Missing)) => {
                return Ok(Type::POISON);
            }
            (Constant::Ordinal(base, low), Constant::Ordinal(other, high)) if base == other => {
                if low <= high {
                    return self.streams.intern(Shape::Subrange { base, low, high }, span);
                }
                let [low, high] =
                    [low, high].map(|bound| self.streams.tables().describe_value(base, bound));
                Diagnostic::new(BAD_RANGE, span, "this range is empty")
                    .label(format!("{low} is above {high}"))
                    .help("write the lower bound first")
            }
            (Constant::Ordinal(base, _), Constant::Ordinal(other, _)) => {
                Diagnostic::new(BAD_RANGE, last_span, "the bounds of a range must have one type")
                    .label(format!("this has type `{}`", self.describe(other)))
                    .related(first_span, format!("this has type `{}`", self.describe(base)))
            }
            _ => Diagnostic::new(BAD_RANGE, span, "the bounds of a range must be of an index type")
                .help("use integers, characters, truth values, or the values of an enumeration"),
        };
        Ok(self.reject_type(error))
    }

    pub fn enumeration_type(&mut self, span: Span) -> Result<Type> {
        let values = std::mem::take(&mut self.state.enumerators);
        let (count, most) = (values.len(), Type::LAST_MEMBER as usize + 1);
        let ty = match count {
            0 => Type::POISON,
            _ if count <= most => {
                self.streams.intern(Shape::Enumeration { values: values.clone() }, span)?
            }
            _ => {
                let message =
                    format!("this enumeration has {count} values, and {most} is the most");
                self.reject_type(Diagnostic::new(LONG_ENUMERATION, span, message))
            }
        };
        for (name, value) in values.into_iter().zip(0..) {
            self.define(name, Constant::Ordinal(ty, value), self.streams.tables().name(name).span)?;
        }
        Ok(ty)
    }
}
