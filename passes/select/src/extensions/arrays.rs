//! Arrays whose first index is not 0, and arrays whose length is worked out at run time.

use ir_formats::tables::Shape;
use ir_formats::{Name, Primitive, Result, Type};

use super::copy;
use crate::blocks::Construct;
use crate::code::Code;
use crate::{Out, Pass};

/// Checks the subscript on top of the stack, and subtracts `low` from it.
pub fn check_bounds(code: &mut Code, low: i32, length: u32) {
    code.emit(Out::Loadl { d: low });
    code.primitive_with(low.wrapping_add(length as i32 - 1), Primitive::CheckBounds);
}

/// The dynamic arrays of the open blocks. Each lies on the heap, and ends with its block.
#[derive(Default)]
pub struct DynamicArrays {
    live: Vec<DynamicArray>,
}

struct DynamicArray {
    /// How many constructs are open around its block.
    depth: usize,
    slot: i32,
    element_size: u32,
}

impl DynamicArrays {
    /// Frees the arrays of the block that has just ended, inside this many constructs.
    pub fn free(&mut self, code: &mut Code, depth: usize) {
        while let Some(array) = self.live.pop_if(|array| array.depth == depth) {
            copy(code, 1, array.slot);
            code.primitive_with(array.element_size as i32, Primitive::FreeArray);
        }
    }
}

/// A variable with a first value has the code of a constant. Every dynamic array is one.
pub fn initialize(pass: &mut Pass, name: Name, ty: Type) -> Result<()> {
    pass.constant(name, ty)?;
    if let &Shape::DynamicArray { element } = pass.streams.tables().types.shape(ty)
        && let Some(Construct::Block { .. }) = pass.innermost()
    {
        let array = DynamicArray {
            depth: pass.constructs.len() - 1,
            slot: pass.code.slot_of_top(1),
            element_size: pass.size(element),
        };
        pass.extensions.arrays.live.push(array);
    }
    Ok(())
}
