//! What a small machine must be able to do.

use std::io;
use std::ops::Range;

use ir_formats::Failure;
use septet_vm_interface::Register;

use crate::Terminal;

/// The registers and the store of a machine. A clone is a snapshot.
pub trait Interpreter: Clone + 'static {
    /// What its assembler makes.
    type Program: Send + Sync;

    const NAME: &str;
    const STACK_GROWS_DOWN: bool;
    /// The words that a call puts into a frame, each with its offset from the frame's base.
    const LINKS: &[(i32, Link)];

    /// A machine that may use this many words.
    fn new(program: &Self::Program, memory: u32) -> Result<Self>;

    /// Executes one instruction. One that fails leaves the registers and the store as they were.
    fn step(&mut self, program: &Self::Program, terminal: &mut Terminal) -> Result<Flow>;

    // The rest only looks.

    /// The address of the next instruction.
    fn address(&self) -> u32;

    fn registers(&self) -> Vec<Register>;

    /// A double holds the words of all our machines exactly.
    fn word(&self, address: u32) -> Option<f64>;

    /// The addresses of the words in all the frames.
    fn stack(&self) -> Range<u32>;

    /// The address from which the offsets of the outermost variables count.
    fn main_base(&self) -> u32;

    /// An address as an instruction would give it, in the frame that has this base.
    fn address_in(&self, base: u32, address: u32) -> String;

    /// The latest arrays on the heap, each with the word that holds its length.
    fn heap(&self, _most: usize) -> Vec<Range<u32>> {
        Vec::new()
    }

    /// What a trace shows after each instruction.
    fn state(&self) -> String;

    /// About how many words of 32 bits a clone takes.
    fn size(&self) -> usize;
}

/// What an instruction has done to the flow of control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// It has gone on to the next instruction, or jumped.
    Next,
    /// It has called a routine, whose frame has this base.
    Call(u32),
    Return,
    Halt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Static,
    Dynamic,
    ReturnAddress,
    Other(&'static str),
}

pub type Result<T = ()> = std::result::Result<T, Box<Fault>>;

/// Why an instruction cannot be completed.
#[derive(Debug)]
pub enum Fault {
    /// The program fails. The text says what is wrong, with the values involved.
    Failure(Failure, String),
    /// The store is too small. The text says for what.
    Full(String),
    Unwritable(io::Error),
    Interrupted,
}

/// Returns a failure, with a text as for `format!`.
#[macro_export]
macro_rules! fail {
    ($failure:ident, $($text:tt)+) => {
        return Err(Box::new($crate::Fault::Failure(ir_formats::Failure::$failure, format!($($text)+))))
    };
}
