//! The stack of operands, and the templates for literals and operators.

use ir_formats::{Primitive, Result, StreamError};

use crate::optimize::Known;
use crate::places::Location;
use crate::{Out, Pass};

/// A value is on the machine's stack already. A place is only described until it is used.
#[derive(Clone, Copy)]
pub enum Operand {
    Value { words: u32, known: Known },
    Place(Location),
}

#[derive(Default)]
pub struct Operands {
    pub stack: Vec<Operand>,
    /// The operands under this many belong to an outer construct.
    pub floor: usize,
}

impl Operands {
    pub fn push_value(&mut self, words: u32) {
        self.stack.push(Operand::Value { words, known: Known::Nothing });
    }

    pub fn push_place(&mut self, location: Location) {
        self.stack.push(Operand::Place(location));
    }

    pub fn pop(&mut self) -> Option<Operand> {
        if self.stack.len() > self.floor { self.stack.pop() } else { None }
    }
}

impl Pass<'_> {
    /// `evaluate [n] = loadl n`
    pub fn literal(&mut self, value: i32) {
        self.code.emit(Out::Loadl { d: value });
        self.operands.push_value(1);
    }

    /// `evaluate [E1 op E2] = evaluate E1; evaluate E2; primitive op`
    pub fn apply(&mut self, primitive: Primitive, count: u32) -> Result<()> {
        if primitive.counted() == 2 && count == 2 {
            // `=` and `\=` compare two values of any size, which they are told last.
            let words = self.pop_value()?;
            self.pop_words(words)?;
            self.code.primitive_with(words as i32, primitive);
            self.code.height -= 2 * i64::from(words);
        } else if primitive.counted() != 0 || self.pop_values(count)? != primitive.takes() {
            return Err(self.lacks_words(primitive.takes()));
        } else if self.has_checks() || !matches!(primitive, Primitive::Chr | Primitive::CheckNull) {
            self.code.primitive(primitive);
        }
        if primitive.gives() > 0 {
            self.operands.push_value(primitive.gives());
        }
        Ok(())
    }

    /// The parts of a record or an array already lie side by side on the stack.
    pub fn aggregate(&mut self, count: u32) -> Result<()> {
        let words = self.pop_values(count)?;
        self.operands.push_value(words);
        Ok(())
    }

    /// Takes a value, and gives its size.
    pub fn pop_value(&mut self) -> Result<u32> {
        match self.operands.pop() {
            Some(Operand::Value { words, .. }) => Ok(words),
            _ => Err(self.streams.lacks("a value")),
        }
    }

    /// Takes `count` values, and gives their total size.
    pub fn pop_values(&mut self, count: u32) -> Result<u32> {
        let mut words: u32 = 0;
        for _ in 0..count {
            words = words.saturating_add(self.pop_value()?);
        }
        Ok(words)
    }

    /// Takes a value of exactly this size.
    pub fn pop_words(&mut self, size: u32) -> Result<()> {
        match self.operands.pop() {
            Some(Operand::Value { words, .. }) if words == size => Ok(()),
            _ => Err(self.lacks_words(size)),
        }
    }

    pub fn pop_place(&mut self) -> Result<Location> {
        match self.operands.pop() {
            Some(Operand::Place(location)) => Ok(location),
            _ => Err(self.streams.lacks("a place")),
        }
    }

    pub fn lacks_words(&self, words: u32) -> StreamError {
        self.streams.lacks(&format!("{words} word{} of value", if words == 1 { "" } else { "s" }))
    }
}
