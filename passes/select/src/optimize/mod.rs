//! All that `-O0` turns off.
//!
//! [`translate`] is offered each record before the plain templates are, and takes those for which
//! it has better code. [`Optimizer::finish_routine`] then tidies a routine's code as a whole.
//! Neither changes what a program prints, nor where it fails.

mod addresses;
mod conditions;
mod constants;
mod known;
mod loops;
mod peephole;

use ir_formats::formats::Control;
use ir_formats::{Record, Result};

use crate::code::{Code, effect};
use crate::{In, Out, Pass};

pub use conditions::jump_if;
pub use constants::fetch_known;
pub use known::{Known, pop_known};

#[derive(Default)]
pub struct Optimizer {
    tests: loops::LoopTests,
    peephole: peephole::Peephole,
}

impl Optimizer {
    pub fn finish_routine(&mut self, code: &mut Vec<Record<Out>>) {
        self.tests.insert_long_ones(code);
        self.peephole.improve(code);
    }
}

/// Gives `false` if the record is left to its plain template.
pub fn translate(pass: &mut Pass, op: In) -> Result<bool> {
    match op {
        In::Literal { value } => constants::literal(pass, value),
        In::Offset { words } => addresses::field(pass, words)?,
        In::Index { array } => addresses::index(pass, array)?,
        In::Control(Control::Loop) => loops::start(pass),

        In::Apply { primitive, count } => return Ok(constants::fold(pass, primitive, count)),
        In::Constant { name, ty } => return constants::declare(pass, name, ty),
        In::Fetch { ty } => return constants::fetch_known(pass, ty),
        In::Control(Control::While) => return loops::test(pass, true),
        In::Control(Control::Until) => return loops::test(pass, false),
        In::Control(Control::EndLoop) => return loops::end(pass),
        _ => return Ok(false),
    }
    Ok(true)
}

/// The plain templates never look back at what they have written.
impl Code {
    pub fn last(&self) -> Option<Out> {
        self.records.last().map(|record| record.op)
    }

    /// Takes back the last instruction.
    pub fn retract(&mut self) {
        if let Some(record) = self.records.pop() {
            self.height -= effect(record.op);
        }
    }
}
