//! The offsets of fields and of known subscripts are added to an address now, and need no code.

use ir_formats::tables::Shape;
use ir_formats::{Primitive, Result, Type};

use super::{Known, pop_known};
use crate::Pass;

pub fn field(pass: &mut Pass, offset: u32) -> Result<()> {
    let mut location = pass.pop_place()?;
    location.offset = location.offset.wrapping_add(offset as i32);
    pass.operands.push_place(location);
    Ok(())
}

/// Also leaves out a check that cannot fail, and a multiplication by 1.
pub fn index(pass: &mut Pass, ty: Type) -> Result<()> {
    let &Shape::Array { length, element, low, .. } = pass.streams.tables().types.shape(ty) else {
        return pass.index(ty);
    };
    let size = pass.size(element) as i32;
    let subscript = pop_known(pass)?;
    let is_safe = length > 0 && subscript.within(low, low.wrapping_add(length as i32 - 1));
    if is_safe && let Known::Literal(value) = subscript {
        pass.code.retract();
        return field(pass, ((value - low) * size) as u32);
    }
    let array = pass.pop_place()?;
    // The check also subtracts the lower bound.
    if !is_safe || low != 0 {
        pass.check_index(low, length);
    }
    if size != 1 {
        pass.code.primitive_with(size, Primitive::Mult);
    }
    pass.push_part_of(array);
    Ok(())
}
