//! What stands at the head of every stream: Hartmann's interpass record.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// The choices made for this compilation, and the source, so that a file needs nothing beside it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    pub language: Language,
    pub machine: Machine,
    /// False under `-O0`.
    pub optimize: bool,
    pub source_name: String,
    /// The decoded source, in which every line ends with LF alone.
    pub text: String,
}

// A file holds the position of a variant, so both lists are only ever appended to.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ValueEnum)]
pub enum Language {
    Triangle,
    TriangleExtended,
    Minitriangle,
    ConcurrentPascal,
    Parva,
    Epl,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
pub enum Machine {
    /// 32-bit words
    #[default]
    Standard,
    /// The book's 16-bit words, with every check
    Classic,
    /// Classic, restricted to what an object file can hold
    Book,
}

impl Machine {
    /// The greatest integer, which is also the greatest address.
    pub const fn maxint(self) -> i32 {
        match self {
            Machine::Standard => i32::MAX,
            Machine::Classic | Machine::Book => i16::MAX as i32,
        }
    }
}

/// A pass, and the stream that it writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Lex = 1,
    Syntax,
    Name,
    Decl,
    Body,
    Select,
    Assemble,
}

impl Stage {
    pub const ALL: [Stage; 7] = {
        use Stage::*;
        [Lex, Syntax, Name, Decl, Body, Select, Assemble]
    };

    pub fn from_number(number: u8) -> Option<Stage> {
        Stage::ALL.into_iter().find(|&stage| stage as u8 == number)
    }

    /// The name of the pass.
    pub fn pass(self) -> &'static str {
        ["lex", "syntax", "name", "decl", "body", "select", "assemble"][self as usize - 1]
    }

    /// The extension of the stream's file.
    pub fn extension(self) -> &'static str {
        ["ir1", "ir2", "ir3", "ir4", "ir5", "ir6", "code"][self as usize - 1]
    }
}
