//! The message for a value of the wrong type.

use ir_formats::codes::body::TYPE_MISMATCH;
use ir_formats::tables::{Field, Shape};
use ir_formats::{Diagnostic, Language, Message, Name, Span, Type};

use super::Wording;
use crate::operands::Operand;

pub const ELEMENTS_ALIKE: &str = "the elements of an array must all have one type";
pub const BRANCHES_ALIKE: &str = "the two branches of a conditional expression must have one type";

/// Why a type is expected.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// The value is assigned to the place with this span, which starts with this name.
    Assignment(Span, Name),
    /// It is an argument of this routine, counted from 1.
    Argument(Name, usize),
    Condition,
    Subscript,
    /// It is the result of this function.
    Result(Name),
    /// It is the first value of this name.
    Initial(Name),
    Length,
    Bound,
    /// It must be like the phrase with this span and type, for this reason.
    Like(Span, Type, &'static str),
}

impl Wording<'_> {
    pub fn mismatch(&self, operand: &Operand, expected: Type, purpose: Purpose) -> Message {
        self.remedy(self.wrong_type(operand, expected, purpose).into(), operand, expected, purpose)
    }

    fn wrong_type(&self, operand: &Operand, expected: Type, purpose: Purpose) -> Diagnostic {
        let tables = self.tables;
        let (wanted, found) = (self.show_type(expected), self.show_type(operand.ty));
        let error = |message: String| {
            Diagnostic::new(TYPE_MISMATCH, operand.span, message)
                .label(format!("expected {wanted}, found {found}"))
        };
        let about = |name, message| tables.with_declaration(error(message), name);
        match purpose {
            Purpose::Assignment(target, name) => {
                about(name, format!("the value for {} has the wrong type", self.quote(target)))
            }
            Purpose::Argument(routine, number) => about(
                routine,
                format!("argument {number} of `{}` has the wrong type", tables.spell(routine)),
            ),
            Purpose::Condition => error(format!("a condition must have the type {wanted}")),
            Purpose::Subscript => error(format!("this subscript must have the type {wanted}")),
            Purpose::Result(function) => about(
                function,
                format!("the result of `{}` has the wrong type", tables.spell(function)),
            ),
            Purpose::Initial(name) => {
                about(name, format!("the value does not suit the type of `{}`", tables.spell(name)))
            }
            Purpose::Length => error(format!("the length of an array must have the type {wanted}")),
            Purpose::Bound => {
                error(format!("the bounds of this `for` must have the type {wanted}"))
            }
            Purpose::Like(other, ty, rule) => {
                error(rule.to_owned()).related(other, self.has_type(ty))
            }
        }
    }

    /// As `mismatch`, for a variable or routine that is passed, which no conversion can mend.
    pub fn exact_mismatch(&self, operand: &Operand, expected: Type, purpose: Purpose) -> Message {
        let error = Message::from(self.wrong_type(operand, expected, purpose));
        if !self.is_worth_a_search() {
            return error;
        }
        match self.difference(operand.ty, expected) {
            Some(difference) => error.help(difference),
            None if (operand.ty, expected) == (Type::INTEGER, Type::REAL) => error
                .help("a variable that is passed as one must have exactly the parameter's type"),
            None => self.other_routine(error, operand, purpose),
        }
    }

    pub fn unlike_branches(&self, branches: &[Operand], span: Span) -> Diagnostic {
        // The fault is in neither branch alone, so the message is placed at the start.
        let head = Span::new(span.start, branches[0].span.start.saturating_sub(1));
        let mut error = Diagnostic::new(TYPE_MISMATCH, head, BRANCHES_ALIKE);
        for branch in branches {
            error = error.related(branch.span, self.has_type(branch.ty));
        }
        error
    }

    fn has_type(&self, ty: Type) -> String {
        format!("this has the type {}", self.show_type(ty))
    }

    /// How to get from one type to the other, or else where they differ.
    pub fn advice(&self, found: Type, expected: Type) -> Option<String> {
        if !self.is_worth_a_search() {
            return None;
        }
        if found == Type::NULL {
            let rule = match self.language {
                Language::Parva => "only an array can be `null`",
                _ => "only a value of a `rec type` can be `nil`",
            };
            return Some(rule.to_owned());
        }
        // A record aggregate may stand for a new record on the heap.
        let expected = self.types.referent(expected).unwrap_or(expected);
        let classes = (self.types.class(found), self.types.class(expected));
        let conversion =
            self.rules.notation.conversions.iter().find(|&&(from, to, _)| (from, to) == classes);
        conversion.map(|&(_, _, how)| how.to_owned()).or_else(|| self.difference(found, expected))
    }

    /// Follows two array or record types down to the first point at which they differ.
    fn difference(&self, mut found: Type, mut expected: Type) -> Option<String> {
        let mut path = String::new();
        let what = loop {
            match (self.types.shape(found), self.types.shape(expected)) {
                _ if self.language == Language::Minitriangle
                    && self.is_transposed(found, expected) =>
                {
                    break "in `T[2][3]` the last length is the outermost: 3 rows of 2".to_owned();
                }
                (Shape::Array { length, .. }, Shape::Array { length: wanted, .. })
                    if length != wanted =>
                {
                    break format!("the length is {length}, where {wanted} is expected");
                }
                (Shape::Array { .. }, Shape::Array { .. })
                | (Shape::Record { .. }, Shape::Record { .. })
                    if !self.rules.structural_equivalence =>
                {
                    break "they come from different definitions; give the type one name, and use it for both".to_owned();
                }
                (&Shape::Array { element, .. }, &Shape::Array { element: wanted, .. }) => {
                    path += "[...]";
                    (found, expected) = (element, wanted);
                }
                (Shape::Record { fields }, Shape::Record { fields: wanted }) => {
                    if let Some(what) = self.difference_in_names(fields, wanted) {
                        break what;
                    }
                    let (field, wanted) =
                        fields.iter().zip(wanted).find(|(a, b)| !self.types.same(a.ty, b.ty))?;
                    path = format!("{path}.{}", self.tables.spelling(field.spelling));
                    (found, expected) = (field.ty, wanted.ty);
                }
                _ if path.is_empty() => return None,
                _ => {
                    break format!(
                        "it is {}, where {} is expected",
                        self.show_type(found),
                        self.show_type(expected)
                    );
                }
            }
            if path.len() > 80 {
                return Some("the types differ deep inside".to_owned());
            }
        };
        Some(match path.as_str() {
            "" => format!("the types differ: {what}"),
            _ => format!("the types differ at `{path}`: {what}"),
        })
    }

    /// Whether two arrays of arrays have the same two lengths, the other way round.
    fn is_transposed(&self, one: Type, other: Type) -> bool {
        let array = |ty| match *self.types.shape(ty) {
            Shape::Array { length, element, .. } => Some((length, element)),
            _ => None,
        };
        let lengths = |ty| array(ty).and_then(|(rows, row)| Some((rows, array(row)?.0)));
        matches!((lengths(one), lengths(other)), (Some((a, b)), Some(it)) if a != b && it == (b, a))
    }

    fn difference_in_names(&self, found: &[Field], expected: &[Field]) -> Option<String> {
        let text = |field: &Field| self.tables.spelling(field.spelling);
        let has =
            |fields: &[Field], one: &Field| fields.iter().any(|it| it.spelling == one.spelling);
        let at = found.iter().zip(expected).take_while(|(a, b)| a.spelling == b.spelling).count();
        Some(match (found.get(at), expected.get(at)) {
            (None, None) => return None,
            (Some(one), Some(other)) if has(expected, one) && has(found, other) => {
                format!(
                    "the order of fields counts, and `{}` comes before `{}`",
                    text(other),
                    text(one)
                )
            }
            (Some(one), Some(other)) if !has(expected, one) && !has(found, other) => {
                format!("field {} is `{}`, not `{}`", at + 1, text(one), text(other))
            }
            (_, Some(other)) if !has(found, other) => {
                format!("the field `{}` is missing", text(other))
            }
            (one, _) => format!("there should be no field `{}`", text(one?)),
        })
    }
}
