//! Concurrent Pascal's processes. It has no recursion, so the stack that a process can ever need
//! is known when its `init` is translated.

use ir_formats::formats::code::LINK_WORDS;
use ir_formats::tables::Column;
use ir_formats::{Name, Primitive, Result, Type};

use super::components::entry_closure;
use crate::code::Code;
use crate::{Out, Pass};

#[derive(Default)]
pub struct Processes {
    /// By name: the words of stack that a routine needs, with those of the routines it calls.
    needs: Column<i64>,
    any_started: bool,
}

impl Processes {
    /// The frame of the routine that is called lies on top of the stack as it is now.
    pub fn count_call(&self, routine: Name, code: &mut Code) {
        code.peak = code.peak.max(code.height.saturating_add(self.needs[routine.index()]));
    }

    pub(super) fn count_routine(&mut self, routine: Name, code: &Code) {
        self.needs[routine.index()] = code.peak.max(LINK_WORDS.into());
    }

    /// The processes outlive the program that has started them, and they are among its variables.
    pub fn keep_variables(&self, code: &mut Code) {
        while self.any_started
            && matches!(code.last(), Some(Out::Pop { .. } | Out::EndLocals { .. }))
        {
            code.retract();
        }
    }
}

pub fn start(pass: &mut Pass, name: Name, signature: Type) -> Result<()> {
    let takes = pass.pop_arguments(signature)?.takes;
    let bottom = entry_closure(pass, name, takes)?;
    let stack = pass.extensions.processes.needs[name.index()].saturating_add(takes.into());
    pass.code.emit(Out::Loadl { d: i32::try_from(stack).unwrap_or(i32::MAX) });
    pass.code.primitive_with(takes as i32, Primitive::Start);
    pass.code.height -= i64::from(takes);
    pass.code.pop_to(bottom, 0);
    pass.extensions.processes.any_started = true;
    Ok(())
}
