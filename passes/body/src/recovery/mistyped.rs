//! Variables that seem to be declared with the wrong type.
//!
//! After `var done: Integer` and `done := false`, the condition `\ done` is wrong too, but for the
//! same cause. It gets no message, and the assignment loses its fix, which would only uncover it.

use ir_formats::{Name, Span, Type, limits};

use super::Purpose;
use crate::Checker;
use crate::operands::Operand;

#[derive(Default)]
pub struct Mistyped {
    variables: Vec<Variable>,
}

struct Variable {
    name: Name,
    /// The type of a value that could not be assigned to it, and where that value is.
    meant: Type,
    value: Span,
}

/// Reports a value that does not have the expected type, and makes it poison.
pub fn mismatch(checker: &mut Checker, value: &mut Operand, expected: Type, purpose: Purpose) {
    excuse(checker, value, expected);
    if let Purpose::Assignment(target, name) = purpose
        && is_name(checker, target, name)
        && !value.is_poison()
        && checker.mistyped.variables.len() < limits::LISTED_ERRORS
    {
        checker.mistyped.variables.push(Variable { name, meant: value.ty, value: value.span });
    }
    let error = checker.wording().mismatch(value, expected, purpose);
    checker.reject(value, error);
}

/// If this is a variable that was given a value of the wanted type, hides the error that follows.
pub fn excuse(checker: &mut Checker, operand: &Operand, wanted: Type) {
    let mut variables = checker.mistyped.variables.iter();
    let cause = variables.find(|it| it.meant == wanted && is_name(checker, operand.span, it.name));
    if let Some(&Variable { value, .. }) = cause {
        checker.streams.doubt(operand.span, Some(value));
    }
}

/// A value no longer knows the name that it was fetched from, so this goes by the text.
fn is_name(checker: &Checker, phrase: Span, name: Name) -> bool {
    phrase.text(&checker.streams.header().text) == checker.streams.tables().spell(name)
}
