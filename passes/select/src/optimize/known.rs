//! What is known about a value before the run. Under `-O0` that is always nothing.

use ir_formats::Result;

use crate::Pass;
use crate::values::{Operand, Operands};

/// What is known about a value of one word, or about the value in a place.
#[derive(Clone, Copy)]
pub enum Known {
    Nothing,
    /// The whole code of such a value is one `loadl`, which can be taken back.
    Literal(i32),
    Between(i32, i32),
}

impl Known {
    /// The least and the greatest that the value can be.
    fn range(self) -> Option<(i32, i32)> {
        match self {
            Known::Nothing => None,
            Known::Literal(value) => Some((value, value)),
            Known::Between(least, most) => Some((least, most)),
        }
    }

    /// Whether the value is sure to lie from `low` to `high`.
    pub fn within(self, low: i32, high: i32) -> bool {
        self.range().is_some_and(|(least, most)| low <= least && most <= high)
    }

    /// What is known about a counter that runs from this value up to `last`.
    pub fn up_to(self, last: Known) -> Known {
        match (self.range(), last.range()) {
            (Some((least, _)), Some((_, most))) => Known::Between(least, most),
            _ => Known::Nothing,
        }
    }
}

/// The operand that has `depth` others above it.
pub fn peek(operands: &Operands, depth: usize) -> Option<&Operand> {
    operands.stack[operands.floor..].iter().nth_back(depth)
}

/// What is known about that operand, if it is a value of one word.
pub fn peek_known(operands: &Operands, depth: usize) -> Known {
    match peek(operands, depth) {
        Some(&Operand::Value { words: 1, known }) => known,
        _ => Known::Nothing,
    }
}

/// Takes a value of one word.
pub fn pop_known(pass: &mut Pass) -> Result<Known> {
    match pass.operands.pop() {
        Some(Operand::Value { words: 1, known }) => Ok(known),
        _ => Err(pass.lacks_words(1)),
    }
}
