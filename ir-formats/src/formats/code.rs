//! .code, the output of pass 7: TAM instructions, then the tables of routines and variables.
//!
//! The instructions have the book's numbers and fields, and their addresses count from 0, where
//! the run starts. The span of each is the line table.

use std::fmt;
use std::str::FromStr;

use crate::{Name, Primitive, Type};

operators! {
    #[derive(Copy)]
    pub enum Op includes Instruction {
        /// The instructions from `start` up to `end` are a routine whose frame has this static
        /// level. Name 0, at level 0, is the program.
        Routine { name: Name, signature: Type, level: u32, start: u32, end: u32 } = 32,
        /// While the routine is from `start` up to `end`, a name has this offset in its frame; if
        /// `indirect`, its address has.
        Local { name: Name, ty: Type, offset: i32, indirect: bool, start: u32, end: u32 } = 33,
        /// A name has this offset in a component, which its routines see at this static level.
        /// If `indirect`, the word there holds its address plus 1.
        Member { name: Name, ty: Type, level: u32, offset: i32, indirect: bool } = 34,
    }
}

operators! {
    #[derive(Copy, Eq)]
    pub enum Instruction {
        /// Pushes the n words at `d[r]`.
        Load { n: u32, d: i32, r: Register } = 0,
        /// Pushes the address `d[r]`.
        Loada { d: i32, r: Register } = 1,
        /// Pops an address and pushes the n words there.
        Loadi { n: u32 } = 2,
        /// Pushes d.
        Loadl { d: i32 } = 3,
        /// Pops n words into `d[r]`.
        Store { n: u32, d: i32, r: Register } = 4,
        /// Pops an address, then n words into it.
        Storei { n: u32 } = 5,
        /// Calls the routine at `d[r]`, with the static link in register n.
        Call { n: Register, d: i32, r: Register } = 6,
        /// Pops a closure and calls it. The routine takes and gives that many words.
        Calli { takes: u32, gives: u32 } = 7,
        /// Returns n words of result in place of d words of arguments.
        Return { n: u32, d: u32 } = 8,
        /// Pushes d zeros.
        Push { d: u32 } = 10,
        /// Removes the d words under the top n.
        Pop { n: u32, d: u32 } = 11,
        /// Jumps to `d[r]`.
        Jump { d: i32, r: Register } = 12,
        /// Pops a code address and jumps to it.
        Jumpi = 13,
        /// Pops a word, and jumps to `d[r]` if it is n.
        Jumpif { n: i32, d: i32, r: Register } = 14,
        /// Stops the run.
        Halt = 15,
        /// Calls a primitive: short for `call SB d PB`.
        Primitive { primitive: Primitive } = 16,
    }
}

/// The words at the base of a frame: static link, dynamic link and return address.
pub const LINK_WORDS: u32 = 3;

number! {
    /// The book's sixteen registers. Number 16 is L7, 17 is L8, and so on without end.
    pub struct Register: Register;
}

impl Register {
    pub const CB: Register = Register(0);
    pub const CT: Register = Register(1);
    pub const PB: Register = Register(2);
    pub const PT: Register = Register(3);
    pub const SB: Register = Register(4);
    pub const ST: Register = Register(5);
    pub const HB: Register = Register(6);
    pub const HT: Register = Register(7);
    pub const LB: Register = Register(8);
    pub const CP: Register = Register(15);

    const NAMES: [&str; 9] = ["CB", "CT", "PB", "PT", "SB", "ST", "HB", "HT", "LB"];

    /// The base of the frame that is this many static links away: LB, L1, L2 and so on.
    #[inline]
    pub fn frame(links: u32) -> Register {
        Register(links.saturating_add(if links <= 6 { 8 } else { 9 }))
    }

    /// The inverse of [`Register::frame`].
    #[inline]
    pub fn links(self) -> Option<u32> {
        match self.0 {
            8..=14 => Some(self.0 - 8),
            16.. => Some(self.0 - 9),
            _ => None,
        }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (Register::NAMES.get(self.index()), self.links()) {
            (Some(name), _) => f.pad(name),
            (None, Some(links)) => f.pad(&format!("L{links}")),
            (None, None) => f.pad("CP"),
        }
    }
}

impl FromStr for Register {
    type Err = ();

    fn from_str(word: &str) -> Result<Register, ()> {
        match Register::NAMES.iter().position(|&name| name == word) {
            Some(number) => Ok(Register(number as u32)),
            None if word == "CP" => Ok(Register::CP),
            None => word.strip_prefix('L').ok_or(())?.parse().map(Register::frame).or(Err(())),
        }
    }
}
