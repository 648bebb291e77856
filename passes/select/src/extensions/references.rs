//! Addresses as values: references to the heap, and Pascal's `with`.

use ir_formats::{Name, Primitive, Result, Type};

use super::{OtherBase, copy};
use crate::places::{Base, Location};
use crate::{Out, Pass};

pub fn dereference(pass: &mut Pass) -> Result<()> {
    pass.pop_words(1)?;
    pass.push_part_of(Location::at(Base::Extension(OtherBase::Zero), 0));
    Ok(())
}

/// `storei` wants the address on top and takes it away, so both value and address are copied.
pub fn allocate(pass: &mut Pass) -> Result<()> {
    let n = pass.pop_value()?;
    let code = &mut pass.code;
    let bottom = code.height - i64::from(n);
    code.primitive_with(n as i32, Primitive::New);
    let address = code.slot_of_top(1);
    copy(code, n, bottom as i32);
    copy(code, 1, address);
    code.emit(Out::Storei { n });
    code.pop_to(bottom, 1);
    pass.operands.push_value(1);
    Ok(())
}

/// The address of the place stays on the stack, as that of a `var` parameter does.
pub fn with(pass: &mut Pass, name: Name, ty: Type) -> Result<()> {
    let location = pass.pop_place()?;
    pass.load_address(&location)?;
    pass.declare(name, ty, true)
}
