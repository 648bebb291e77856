//! Where a value can stand for one of another type. In Triangle none can.

use ir_formats::languages::Rules;
use ir_formats::tables::{Shape, Types};
use ir_formats::{Primitive, Result, Type};

use super::heap;
use crate::operands::Operand;
use crate::recovery::Purpose;
use crate::{Checker, Out};

/// Makes a value fit a type, if the language has a way.
pub fn convert(
    checker: &mut Checker,
    value: &mut Operand,
    expected: Type,
    purpose: Purpose,
) -> Result<bool> {
    if value.is_open() {
        return heap::allocate_record(checker, value, expected, purpose);
    }
    widen(checker, value, expected);
    Ok(fits(checker.types(), checker.rules, value.ty, expected))
}

pub fn fits(types: &Types, rules: &Rules, found: Type, expected: Type) -> bool {
    is_one_of(types, found, expected) || widening(rules, found, expected).is_some()
}

/// Whether a value of one type is also a value of the other, just as it is.
fn is_one_of(types: &Types, found: Type, expected: Type) -> bool {
    match (found, types.shape(expected)) {
        (Type::NULL, Shape::Reference | Shape::HeapArray { .. }) => true,
        (Type::EMPTY_SET, Shape::Set { .. }) => true,
        _ => types.same(found, expected),
    }
}

/// The type that values of these two types both have.
pub fn common_type(types: &Types, one: Type, other: Type) -> Option<Type> {
    if is_one_of(types, other, one) {
        Some(one)
    } else if is_one_of(types, one, other) {
        Some(other)
    } else {
        None
    }
}

fn widening(rules: &Rules, found: Type, expected: Type) -> Option<Primitive> {
    let (from, to, primitive) = rules.widening?;
    (from == found && to == expected).then_some(primitive)
}

/// Converts a value, if its type widens to the expected one.
pub fn widen(checker: &mut Checker, value: &mut Operand, expected: Type) {
    match widening(checker.rules, value.ty, expected) {
        None | Some(Primitive::Id) => {}
        Some(primitive) => checker.append(value, Out::Apply { primitive, count: 1 }),
    }
}
