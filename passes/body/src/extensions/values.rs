//! The values that Triangle lacks, and the places that have none.

use ir_formats::codes::body::TYPE_MISMATCH;
use ir_formats::formats::Access;
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Primitive, Result, Span, StringIndex, Type};

use crate::operands::{Form, Operand, Place};
use crate::recovery::Purpose;
use crate::{Checker, Out};

const MEMBERS_ALIKE: &str = "the members of a set must all have one index type";

/// Whether a value can be fetched from a place. In Triangle it always can.
pub fn is_readable(checker: &Checker, place: Place, ty: Type) -> bool {
    place.access != Access::WriteOnly
        && match checker.types().shape(ty) {
            Shape::Basic => ty != Type::QUEUE,
            Shape::DynamicArray { .. } => false,
            _ => checker.rules.whole_values && checker.types().is_passive(ty),
        }
}

/// Writes a record that gives a value.
pub fn give(checker: &mut Checker, op: impl Into<Out>, ty: Type, span: Span) {
    checker.emit(op, span);
    checker.push(ty, Form::Value, span);
}

pub fn string(checker: &mut Checker, string: StringIndex, span: Span) -> Result<()> {
    let length = checker.streams.tables().string(string).chars().count() as u32;
    let ty = checker.intern(Shape::string(length), span)?;
    give(checker, Out::Characters { string }, ty, span);
    Ok(())
}

pub fn empty_set(checker: &mut Checker, span: Span) {
    checker.emit(Out::Literal { value: 0 }, span);
    give(checker, Out::Resize { words: Type::SET_WORDS }, Type::EMPTY_SET, span);
}

/// Value ::= Value Value include
pub fn include(checker: &mut Checker, span: Span) -> Result<()> {
    let mut member = checker.pop_settled()?;
    let set = checker.pop()?;
    match *checker.types().shape(set.ty) {
        Shape::Set { member: ty } => {
            checker.expect(&mut member, ty, Purpose::Like(set.span, set.ty, MEMBERS_ALIKE))?;
        }
        _ => expect_ordinal(checker, &mut member, "a member of a set"),
    }
    let member = if set.is_poison() { Type::POISON } else { checker.types().class(member.ty) };
    let ty = checker.intern(Shape::Set { member }, span)?;
    give(checker, Out::Apply { primitive: Primitive::Include, count: 2 }, ty, set.span.to(span));
    Ok(())
}

/// Rejects a value whose type cannot be counted.
pub fn expect_ordinal(checker: &mut Checker, operand: &mut Operand, what: &str) {
    if checker.types().range(operand.ty).is_none() {
        let message = format!("{what} must have an index type");
        let error = Diagnostic::new(TYPE_MISMATCH, operand.span, message)
            .label(checker.wording().what_it_is(operand));
        checker.reject(operand, error);
    }
}

/// The records that check that the value before them lies between two bounds.
pub fn range_check(low: i32, high: i32) -> [Out; 3] {
    let check = Out::Apply { primitive: Primitive::CheckRange, count: 3 };
    [Out::Literal { value: low }, Out::Literal { value: high }, check]
}

/// The records, if any are needed, that check that the value before them is one of this type.
pub fn type_check(checker: &Checker, ty: Type) -> Vec<Out> {
    match checker.types().range(ty) {
        Some(range) if ty != Type::INTEGER => range_check(*range.start(), *range.end()).to_vec(),
        _ => Vec::new(),
    }
}
