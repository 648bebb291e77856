//! Object files, as the book's tools read and write them, and the book's notation for them.
//!
//! `layout` turns bytes into the four `fields` of an instruction, and those become an
//! [`Instruction`]. `notation` writes instructions as text, and `assembler` reads that text.
//! Whatever is read holds only the book's 15 instructions, 16 registers and 28 primitives.

mod assembler;
mod fields;
mod layout;
mod notation;

use std::{error, fmt};

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::{Header, Language, Machine};

use crate::Program;
pub use assembler::assemble;
use fields::Fields;
pub use layout::{Layout, is_binary};
pub use notation::{disassemble, notation};

/// Why bytes are no object file, or instructions cannot be put in one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    Empty,
    /// The last instruction, at this address, has only so many of its bytes.
    CutShort {
        layout: Layout,
        address: usize,
        bytes: usize,
    },
    BadInstruction {
        layout: Layout,
        address: usize,
        reason: String,
    },
    /// The bytes are not even the start of an object file.
    UnknownLayout,
}

/// Loads an object file of any layout. Messages will call it `name`.
pub fn read(bytes: &[u8], name: &str) -> Result<Program, Error> {
    read_as(Layout::of(bytes), bytes, name)
}

/// The same, for a file whose layout is known.
pub fn read_as(layout: Layout, bytes: &[u8], name: &str) -> Result<Program, Error> {
    let words = bytes.chunks_exact(layout.size());
    let (length, surplus) = (words.len(), words.remainder().len());
    let instructions = words.enumerate().map(|(address, word)| {
        let instruction = layout.decode(word).and_then(Fields::instruction);
        instruction.map_err(|reason| Error::BadInstruction { layout, address, reason })
    });
    let instructions = instructions.collect::<Result<Vec<_>, _>>();
    // A file that has only lost its end is sound as far as it goes, and does not start with a load.
    let is_sound = instructions.as_ref().is_ok_and(|all| {
        surplus == 0 || !matches!(all.first(), Some(Instruction::Load { r: Register::CB, .. }))
    });
    if bytes.is_empty() {
        return Err(Error::Empty);
    } else if !is_sound && Layout::shown_by(bytes).is_none() {
        return Err(Error::UnknownLayout);
    } else if surplus > 0 {
        return Err(Error::CutShort { layout, address: length, bytes: surplus });
    }
    let header = Header {
        language: Language::Triangle,
        machine: Machine::Book,
        optimize: false,
        source_name: name.to_owned(),
        text: String::new(),
    };
    Ok(Program::new(header, instructions?, Vec::new()))
}

/// An object file in the layout of the book's interpreter, [`Layout::Wide`].
pub fn write(instructions: &[Instruction]) -> Result<Vec<u8>, Error> {
    write_as(Layout::Wide, instructions)
}

/// An object file in any layout.
pub fn write_as(layout: Layout, instructions: &[Instruction]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(instructions.len() * layout.size());
    for (address, &instruction) in instructions.iter().enumerate() {
        let fields = Fields::of(instruction);
        // What we would refuse to read, we do not write.
        let word = fields.instruction().and_then(|_| layout.encode(fields));
        bytes.extend(word.map_err(|reason| Error::BadInstruction { layout, address, reason })?);
    }
    Ok(bytes)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Empty => write!(f, "the file is empty"),
            Error::UnknownLayout => {
                let known = Layout::ALL.map(Layout::name).join(", ");
                write!(f, "this is no object file in any layout that we know ({known})")
            }
            Error::CutShort { layout, address, bytes } => write!(
                f,
                "the object file is cut short: the instruction at address {address} has only \
                 {bytes} of its {} bytes (layout `{layout}`)",
                layout.size()
            ),
            Error::BadInstruction { layout, address, reason } => {
                write!(f, "bad instruction at address {address}: {reason} (layout `{layout}`)")
            }
        }
    }
}

impl error::Error for Error {}
