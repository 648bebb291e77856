//! Assignments that locate their targets before they evaluate the right side.

use ir_formats::{Result, Type};

use super::copy;
use crate::places::Location;
use crate::{Pass, optimize};

/// The computed parts of the places lie under the values, so each is copied to the top.
pub fn assign(pass: &mut Pass, count: u32) -> Result<()> {
    let mut values = Vec::new();
    let mut bottom = pass.code.height;
    for _ in 0..count {
        let words = pass.pop_value()?;
        bottom -= i64::from(words);
        values.push((words, bottom as i32));
    }
    let mut targets = Vec::new();
    for _ in 0..count {
        let target = pass.pop_place()?;
        bottom -= i64::from(target.computed.is_some());
        targets.push(target);
    }
    for (target, (words, slot)) in targets.into_iter().zip(values).rev() {
        if count > 1 {
            copy(&mut pass.code, words, slot);
        }
        if let Some(slot) = target.computed {
            copy(&mut pass.code, 1, slot);
        }
        store_in(pass, target, words)?;
    }
    pass.code.pop_to(bottom, 0);
    Ok(())
}

/// Stores the words on top of the stack, which are no operand.
pub fn store_in(pass: &mut Pass, target: Location, words: u32) -> Result<()> {
    pass.operands.push_value(words);
    pass.operands.push_place(target);
    pass.store()
}

/// Fetches from a copy of the place, so that the place stays to be assigned.
pub fn fetch_again(pass: &mut Pass, ty: Type) -> Result<()> {
    let target = pass.pop_place()?;
    pass.operands.push_place(target);
    if let Some(slot) = target.computed {
        copy(&mut pass.code, 1, slot);
    }
    pass.operands.push_place(target);
    if !optimize::fetch_known(pass, ty)? {
        pass.fetch(ty)?;
    }
    Ok(())
}
