//! Constants that are known before the run, and the types made of them. Triangle has none but
//! the standard ones: its constants are expressions.

use ir_formats::codes::decl::{BAD_RANGE, LONG_ENUMERATION, NOT_A_CONSTANT};
use ir_formats::formats::Phrase;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Diagnostic, Fix, Name, Record, Result, Span, Type};

use super::{intern, reject};
use crate::names::Meaning::{self, Known, Literal};
use crate::{Analyzer, In, Streams};

#[derive(Default)]
pub struct Constants {
    /// Those that have been read and not yet used. Each is `Known` or a `Literal`.
    stack: Vec<(Meaning, Span)>,
    /// The values so far of the open enumeration.
    enumerators: Vec<Name>,
}

impl Constants {
    /// Static ::= static (Literal | use | missing)
    pub fn read_static(&mut self, analyzer: &mut Analyzer) -> Result<()> {
        use Phrase::{Boolean, Character, Integer, Missing, Null, Real, StringLiteral};
        let Some(Record { op, span }) = analyzer.streams.read()? else {
            return Err(analyzer.streams.malformed("`static` is the last record"));
        };
        let constant = match op {
            In::Phrase(Integer { value }) => Known(Type::INTEGER, value),
            In::Phrase(Character { value }) => Known(Type::CHARACTER, value as i32),
            In::Phrase(Boolean { value }) => Known(Type::BOOLEAN, value.into()),
            In::Phrase(literal @ (Real { .. } | StringLiteral { .. } | Null | Missing)) => {
                Literal(literal)
            }
            In::Use { name } => named_constant(analyzer, name, span)?,
            _ => {
                return Err(analyzer
                    .streams
                    .malformed("a literal or a `use` must follow `static`"));
            }
        };
        self.stack.push((constant, span));
        Ok(())
    }

    fn pop(&mut self, streams: &Streams) -> Result<(Meaning, Span)> {
        streams.pop(&mut self.stack, "a static constant")
    }

    /// Declaration ::= Static manifest
    pub fn manifest(&mut self, analyzer: &mut Analyzer, name: Name, span: Span) -> Result<()> {
        let (constant, _) = self.pop(&analyzer.streams)?;
        define(analyzer, name, constant, span)
    }

    /// Type ::= Static Static subrange-type
    pub fn subrange(&mut self, streams: &mut Streams, span: Span) -> Result<Type> {
        let (last, last_span) = self.pop(streams)?;
        let (first, first_span) = self.pop(streams)?;
        let tables = streams.tables();
        let error = match (first, last) {
            (Literal(Phrase::Missing), _) | (_, Literal(Phrase::Missing)) => {
                return Ok(Type::POISON);
            }
            (Known(base, low), Known(other, high)) if base == other => {
                if low <= high {
                    return intern(streams, Shape::Subrange { base, low, high }, span);
                }
                let [low, high] = [low, high].map(|bound| tables.describe_value(base, bound));
                let help = "write the lower bound first";
                let source = &streams.header().text;
                let fix = Fix::new(help)
                    .replace(first_span, last_span.text(source))
                    .replace(last_span, first_span.text(source));
                let error = Diagnostic::new(BAD_RANGE, span, "this range is empty")
                    .label(format!("{low} is above {high}"));
                streams.report_with_fixes(error.help(help).fix(fix));
                return Ok(Type::POISON);
            }
            (Known(base, _), Known(other, _)) => {
                Diagnostic::new(BAD_RANGE, last_span, "the bounds of a range must have one type")
                    .label(format!("this has type `{}`", tables.describe(other)))
                    .related(first_span, format!("this has type `{}`", tables.describe(base)))
            }
            _ => Diagnostic::new(BAD_RANGE, span, "the bounds of a range must be of an index type")
                .help("use integers, characters, truth values, or the values of an enumeration"),
        };
        Ok(reject(streams, error))
    }

    pub fn start_enumeration(&mut self) {
        self.enumerators.clear();
    }

    pub fn add_enumerator(&mut self, name: Name) {
        self.enumerators.push(name);
    }

    /// Type ::= enumeration-type enumerator* end-enumeration-type
    pub fn end_enumeration(&mut self, analyzer: &mut Analyzer, span: Span) -> Result<Type> {
        let values = std::mem::take(&mut self.enumerators);
        let (count, most) = (values.len(), Type::LAST_MEMBER as usize + 1);
        let ty = if count == 0 {
            Type::POISON
        } else if count <= most {
            intern(&mut analyzer.streams, Shape::Enumeration { values: values.clone() }, span)?
        } else {
            let message = format!("this enumeration has {count} values, and {most} is the most");
            reject(&mut analyzer.streams, Diagnostic::new(LONG_ENUMERATION, span, message))
        };
        for (name, value) in values.into_iter().zip(0..) {
            let span = analyzer.streams.tables().name(name).span;
            define(analyzer, name, Known(ty, value), span)?;
        }
        Ok(ty)
    }
}

fn named_constant(analyzer: &mut Analyzer, name: Name, span: Span) -> Result<Meaning> {
    if let constant @ (Known(..) | Literal(_)) = analyzer.meaning(name, span)? {
        return Ok(constant);
    }
    let tables = analyzer.streams.tables();
    let (text, noun) = (tables.spell(name), tables.name(name).kind.noun());
    let error =
        Diagnostic::new(NOT_A_CONSTANT, span, format!("`{text}` is {noun}, not a constant"))
            .label("this must be known before the run");
    analyzer.streams.report(tables.with_declaration(error, name));
    Ok(Literal(Phrase::Missing))
}

/// The constant takes no storage, so its value is entered in the tables for the debugger.
fn define(analyzer: &mut Analyzer, name: Name, constant: Meaning, span: Span) -> Result<()> {
    analyzer.meanings[name.index()] = constant;
    let streams = &mut analyzer.streams;
    let (ty, words) = match constant {
        Known(ty, value) => (ty, vec![value]),
        Literal(Phrase::Real { value }) => (Type::REAL, value.0.to_vec()),
        Literal(Phrase::Null) => (Type::NULL, vec![0]),
        Literal(Phrase::StringLiteral { string }) => {
            let words: Vec<_> =
                streams.tables().string(string).chars().map(|it| it as i32).collect();
            (intern(streams, Shape::string(words.len() as u32), span)?, words)
        }
        _ => return Ok(()),
    };
    streams.enter(Entry::ConstantValue { name, ty, words }, span)
}
