//! The words that native code and the runtime share. Their addresses are compiled into the code.

use std::cell::Cell;

use septet_form::Effect;

use crate::Machine;

/// Each field is one machine word. A `usize` is an address in the host's memory, but for `at_gates`.
#[derive(Default)]
#[repr(C)]
pub struct Context {
    pub store: Cell<usize>,
    /// The end of the room for the running process's stack.
    pub ceiling: Cell<usize>,
    /// No routine is entered while the processor's stack pointer is below this.
    pub stack_limit: Cell<usize>,
    /// The free part of the output buffer, and the unread part of the input buffer.
    pub output: Window,
    pub input: Window,
    pub at_gates: Cell<usize>,
    /// The `Session` of `runtime.rs`.
    pub session: Cell<usize>,
    /// On leaving: the word `0[LB]`, the packed `Site`, and the fuel that was left.
    pub frame: Cell<usize>,
    pub site: Cell<u64>,
    pub fuel: Cell<u64>,
    /// The fuel that was given up for long blocks, and not used for steps.
    pub forgone: Cell<u64>,
}

#[derive(Default)]
#[repr(C)]
pub struct Window {
    pub next: Cell<usize>,
    pub end: Cell<usize>,
}

/// A row of the table that has one for each code address: the `shape` of the routine that has been
/// compiled for that address, and its code. Both are 0 if there is none.
pub type Callee = [u64; 2];

/// Routines of one shape are called in the same way.
pub fn shape(effect: Effect) -> u64 {
    (u64::from(effect.gives) << 32 | u64::from(effect.takes)) + 1
}

/// All that a compiler must know of the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub machine: Machine,
    /// The addresses of the `Context` and of the table of callees.
    pub context: usize,
    pub callees: usize,
}

/// Why native code has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Why {
    /// An interpreter is to go on.
    Resume = 1,
    /// The same, at the call of a routine that has not been compiled.
    Miss,
    /// A call or a backward jump has been made, and is still to be counted as a step.
    Step,
    /// The operation at this address fails. Of the latest frame, only its operands are up to date.
    Failure,
    /// The host has reported that a primitive failed.
    Reported,
}

/// Where native code has stopped, and why.
#[derive(Clone, Copy)]
pub struct Site {
    pub why: Why,
    pub address: u32,
    pub height: i32,
}

impl Site {
    /// As one word, which is never 0. An address has 31 bits, and a height 30.
    pub fn pack(self) -> u64 {
        u64::from(self.address) << 33 | (self.height as u64) << 3 | self.why as u64
    }

    pub fn unpack(word: u64) -> Site {
        let whys = [Why::Resume, Why::Miss, Why::Step, Why::Failure, Why::Reported];
        let (address, height) = ((word >> 33) as u32, (word >> 3) as i32 & ((1 << 30) - 1));
        Site { why: whys[(word & 7) as usize - 1], address, height }
    }
}
