//! Conditional jumps: a known condition needs no test, and a negated one no `not`.

use ir_formats::{Primitive, Result};

use super::{Known, pop_known};
use crate::{Label, Out, Pass};

/// Uses up the condition on top of the stack, and jumps if it has this truth value.
pub fn jump_if(pass: &mut Pass, mut truth: bool, label: Label) -> Result<()> {
    if let Known::Literal(value) = pop_known(pass)? {
        pass.code.retract();
        if (value != 0) == truth {
            pass.code.jump(label);
        }
        return Ok(());
    }
    while let Some(Out::Primitive { primitive: Primitive::Not }) = pass.code.last() {
        pass.code.retract();
        truth = !truth;
    }
    let paths_join = matches!(pass.code.last(), Some(Out::Label { .. }));
    pass.code.emit(Out::Jumpif { n: truth.into(), label });
    if paths_join {
        // A path on which the condition is known can then jump past the test.
        let past = pass.new_label();
        pass.code.define(past);
    }
    Ok(())
}
