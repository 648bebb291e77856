//! Sizes and offsets, in words. An integer, a character and a truth value take one each.
//!
//! Each function that makes a type *interns* it: it gives the old type of that shape if the table
//! has one. So in Triangle two types are equivalent exactly when their indices are equal.

use ir_formats::tables::{Field, Parameter, Shape, Types};
use ir_formats::{Result, Span, Spelling, Type};

use crate::Streams;

/// The elements lie side by side, so element i starts i times their size from the start.
pub fn array(streams: &mut Streams, length: u32, element: Type, span: Span) -> Result<Type> {
    let size = u64::from(length) * u64::from(streams.tables().types.size(element));
    Types::intern(streams, Shape::array(length, element), size, span)
}

/// Each field starts where the one before it ends.
pub fn record(streams: &mut Streams, declared: &[(Spelling, Type)], span: Span) -> Result<Type> {
    let mut fields = Vec::new();
    let mut size = 0;
    for &(spelling, ty) in declared {
        // A record whose offsets do not fit is too large, and is never entered.
        let offset = u32::try_from(size).unwrap_or(u32::MAX);
        fields.push(Field { spelling, ty, offset });
        size += u64::from(streams.tables().types.size(ty));
    }
    Types::intern(streams, Shape::Record { fields }, size, span)
}

/// A routine is passed as a closure: its static link and the address of its code.
pub fn routine(
    streams: &mut Streams,
    parameters: Vec<Parameter>,
    result: Type,
    span: Span,
) -> Result<Type> {
    const CLOSURE_SIZE: u64 = 2;
    Types::intern(streams, Shape::Routine { parameters, result }, CLOSURE_SIZE, span)
}

/// The offset of each parameter from the frame, and the size of them all.
///
/// The caller has pushed the arguments from left to right, so they lie just under the frame, and
/// the offsets are negative. A variable is passed as its address, which is one word.
pub fn parameters(
    types: &Types,
    parameters: impl DoubleEndedIterator<Item = Parameter>,
) -> (Vec<i64>, u64) {
    let mut offsets = Vec::new();
    let mut size = 0;
    for Parameter { mode, ty } in parameters.rev() {
        size += if mode.by_reference() { 1 } else { i64::from(types.size(ty)) };
        offsets.push(-size);
    }
    offsets.reverse();
    (offsets, size as u64)
}
