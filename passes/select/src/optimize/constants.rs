//! Constant folding: an operation on known values is done now, and a known constant needs no
//! storage.

use ir_formats::tables::Entry;
use ir_formats::{Name, Primitive, Result, Type, arithmetic};

use super::known::{Known, peek, peek_known};
use crate::blocks::Entity;
use crate::places::{Base, Location};
use crate::values::Operand;
use crate::{Out, Pass};

pub fn literal(pass: &mut Pass, value: i32) {
    pass.code.emit(Out::Loadl { d: value });
    pass.operands.stack.push(Operand::Value { words: 1, known: Known::Literal(value) });
}

/// Does the operation now, if its result is known. One that would fail is left to fail at run
/// time, at its place, and only if it is reached.
pub fn fold(pass: &mut Pass, primitive: Primitive, count: u32) -> bool {
    if count == 0 {
        return primitive == Primitive::Skip;
    }
    let Known::Literal(last) = peek_known(&pass.operands, 0) else { return false };
    let maxint = pass.streams.header().machine.maxint();
    let result = match (count, peek_known(&pass.operands, 1), primitive) {
        (1, ..) => arithmetic::unary(primitive, last, maxint),
        (2, Known::Literal(first), Primitive::Eq) => Some(Ok((first == last).into())),
        (2, Known::Literal(first), Primitive::Ne) => Some(Ok((first != last).into())),
        (2, Known::Literal(first), _) => arithmetic::binary(primitive, first, last, maxint),
        (3, Known::Literal(low), Primitive::CheckRange) => return drop_check(pass, low, last),
        _ => None,
    };
    let Some(Ok(value)) = result else { return false };
    drop_literals(pass, count);
    literal(pass, value);
    true
}

/// A check that cannot fail goes, with its two bounds.
fn drop_check(pass: &mut Pass, low: i32, high: i32) -> bool {
    let is_safe = peek_known(&pass.operands, 2).within(low, high);
    if is_safe {
        drop_literals(pass, 2);
    }
    is_safe
}

fn drop_literals(pass: &mut Pass, count: u32) {
    for _ in 0..count {
        pass.operands.pop();
        pass.code.retract();
    }
}

/// Declares a constant, if its value is known. The tables tell the debugger that value.
pub fn declare(pass: &mut Pass, name: Name, ty: Type) -> Result<bool> {
    let Known::Literal(value) = peek_known(&pass.operands, 0) else { return Ok(false) };
    pass.pop_words(pass.size(ty))?;
    pass.code.retract();
    let location = Location { known: Known::Literal(value), ..Location::at(Base::Nowhere, 0) };
    pass.entities[name.index()] = Some(Entity::Place(location));
    pass.streams.enter(Entry::ConstantValue { name, ty, words: vec![value] }, pass.code.span)?;
    Ok(true)
}

/// Fetches from a place, if something is known about the value there.
pub fn fetch_known(pass: &mut Pass, ty: Type) -> Result<bool> {
    let Some(&Operand::Place(Location { known, .. })) = peek(&pass.operands, 0) else {
        return Ok(false);
    };
    match known {
        Known::Nothing => return Ok(false),
        Known::Literal(value) => {
            pass.pop_place()?;
            literal(pass, value);
        }
        Known::Between(..) => {
            pass.fetch(ty)?;
            let words = pass.pop_value()?;
            pass.operands.stack.push(Operand::Value { words, known });
        }
    }
    Ok(true)
}
