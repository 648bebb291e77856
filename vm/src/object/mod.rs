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

use ir_formats::formats::code::Instruction;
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
}

/// Loads an object file of any layout. Messages will call it `name`.
pub fn read(bytes: &[u8], name: &str) -> Result<Program, Error> {
    let layout = Layout::of(bytes);
    let words = bytes.chunks_exact(layout.size());
    match (words.len(), words.remainder().len()) {
        (0, 0) => return Err(Error::Empty),
        (_, 0) => {}
        (address, bytes) => return Err(Error::CutShort { layout, address, bytes }),
    }
    let instructions = words.enumerate().map(|(address, word)| {
        let instruction = layout.decode(word).and_then(Fields::instruction);
        instruction.map_err(|reason| Error::BadInstruction { layout, address, reason })
    });
    let header = Header {
        language: Language::Triangle,
        machine: Machine::Book,
        optimize: false,
        source_name: name.to_owned(),
        text: String::new(),
    };
    Ok(Program::new(header, instructions.collect::<Result<_, _>>()?, Vec::new()))
}

/// An object file in the layout of the book's interpreter, [`Layout::Wide`].
pub fn write(instructions: &[Instruction]) -> Result<Vec<u8>, Error> {
    let layout = Layout::Wide;
    let mut bytes = Vec::with_capacity(instructions.len() * layout.size());
    for (address, &instruction) in instructions.iter().enumerate() {
        let fields @ Fields { op, r, n, d } = Fields::of(instruction);
        // What we would refuse to read, we do not write.
        fields.instruction().map_err(|reason| Error::BadInstruction { layout, address, reason })?;
        bytes.extend([op, r, n, d].map(i32::to_be_bytes).as_flattened());
    }
    Ok(bytes)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Empty => write!(f, "the file is empty"),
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
