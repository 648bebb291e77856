//! .ir6, the output of pass 6: the machine's instructions, with labels for code addresses.
//!
//! Each routine is written whole when it ends, so none lies inside another.

use super::code::Register;
use crate::{Name, Primitive, Type};

number! {
    /// A code address that pass 7 works out.
    pub struct Label: Label;
}

operators! {
    #[derive(Copy)]
    pub enum Op {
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
        /// Calls a routine, with the static link in a register.
        Call { link: Register, label: Label } = 6,
        /// Pops a closure and calls it. The routine takes and gives that many words.
        Calli { takes: u32, gives: u32 } = 7,
        /// Returns n words of result in place of d words of arguments.
        Return { n: u32, d: u32 } = 8,
        /// Pushes d zeros.
        Push { d: u32 } = 10,
        /// Removes the d words under the top n.
        Pop { n: u32, d: u32 } = 11,
        /// Jumps.
        Jump { label: Label } = 12,
        /// Pops a word, and jumps if it is n.
        Jumpif { n: i32, label: Label } = 14,
        /// Stops the run.
        Halt = 15,
        /// Calls a primitive.
        Primitive { primitive: Primitive } = 16,
        /// Pushes the code address of a label.
        LoadLabel { label: Label } = 17,
        /// Defines a label as the address of the next instruction.
        Label { label: Label } = 18,
        /// Starts the code of a routine whose frame has this static level. Name 0 is the program.
        Routine { name: Name, signature: Type, level: u32 } = 19 Opens,
        /// Ends the code of a routine.
        EndRoutine = 20 Closes,
        /// From here on, a name has this offset in the frame; if `indirect`, its address has.
        Local { name: Name, ty: Type, offset: i32, indirect: bool } = 21,
        /// The latest `count` locals are gone.
        EndLocals { count: u32 } = 22,
        /// A name has this offset in a component, which its routines see at this static level.
        /// If `indirect`, the word there holds its address plus 1.
        Member { name: Name, ty: Type, level: u32, offset: i32, indirect: bool } = 23,
    }
}
