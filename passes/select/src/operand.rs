//! Operands: a value is on the stack, and a place is only described until it is used.

use ir_formats::Result;
use ir_formats::formats::code::Register;

use crate::Pass;

#[derive(Clone, Copy)]
pub enum Operand {
    Value(Value),
    Place(Place),
}

#[derive(Clone, Copy)]
pub struct Value {
    pub words: u32,
    pub known: Known,
}

/// What is known before the run about a value of one word.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Known {
    #[default]
    Nothing,
    /// Its whole code is one `loadl`, which can be taken back. Only when optimizing.
    Literal(i32),
    Between(i32, i32),
}

/// The address `base + offset`, plus the word at `computed` if there is one.
#[derive(Clone, Copy)]
pub struct Place {
    pub base: Base,
    pub offset: i32,
    /// Where in the frame the part of the address lies that is computed at run time.
    pub computed: Option<i32>,
    /// What is known about the value there.
    pub known: Known,
}

#[derive(Clone, Copy)]
pub enum Base {
    /// The frame at this static level.
    Frame { level: u32 },
    /// The address that a word of a frame holds. A component's parameter holds it plus 1.
    Pointer { level: u32, slot: i32, permanent: bool },
    /// Address 0: the computed part is a whole address.
    Zero,
    /// A constant that has been folded away, and has no address.
    Nowhere,
}

impl Place {
    pub fn at(base: Base, offset: i32) -> Place {
        Place { base, offset, computed: None, known: Known::Nothing }
    }

    /// The place of a name that has this offset in a frame or, if `indirect`, whose address has.
    pub fn of_name(level: u32, offset: i32, indirect: bool, permanent: bool) -> Place {
        match indirect {
            false => Place::at(Base::Frame { level }, offset),
            true => Place::at(Base::Pointer { level, slot: offset, permanent }, 0),
        }
    }
}

impl Known {
    /// Whether the value is sure to lie from `low` to `high`.
    pub fn within(self, low: i32, high: i32) -> bool {
        match self {
            Known::Nothing => false,
            Known::Literal(value) => low <= value && value <= high,
            Known::Between(least, most) => low <= least && most <= high,
        }
    }
}

impl Pass<'_> {
    /// The register that holds the base of the frame at this level: the book's display.
    #[inline]
    pub fn register(&self, level: u32) -> Register {
        if level == 0 {
            Register::SB
        } else {
            Register::frame(self.state.level.saturating_sub(level))
        }
    }

    #[inline]
    pub fn push_value(&mut self, words: u32, known: Known) {
        self.state.operands.push(Operand::Value(Value { words, known }));
    }

    #[inline]
    pub fn push_place(&mut self, place: Place) {
        self.state.operands.push(Operand::Place(place));
    }

    #[inline]
    fn pop(&mut self) -> Option<Operand> {
        if self.state.operands.len() > self.state.floor { self.state.operands.pop() } else { None }
    }

    #[inline]
    pub fn pop_value(&mut self) -> Result<Value> {
        match self.pop() {
            Some(Operand::Value(value)) => Ok(value),
            _ => Err(self.streams.lacks("a value")),
        }
    }

    /// A value of exactly this size.
    #[inline]
    pub fn pop_words(&mut self, words: u32) -> Result<Known> {
        match self.pop() {
            Some(Operand::Value(value)) if value.words == words => Ok(value.known),
            _ => Err(self.lacks_words(words.into())),
        }
    }

    /// Gives the total size of the last `count` values.
    #[inline]
    pub fn pop_values(&mut self, count: usize) -> Result<u32> {
        (0..count).try_fold(0, |words: u32, _| Ok(words.saturating_add(self.pop_value()?.words)))
    }

    #[inline]
    pub fn pop_place(&mut self) -> Result<Place> {
        match self.pop() {
            Some(Operand::Place(place)) => Ok(place),
            _ => Err(self.streams.lacks("a place")),
        }
    }

    #[cold]
    pub fn lacks_words(&self, words: u64) -> ir_formats::StreamError {
        self.streams.lacks(&format!("{words} word{} of value", if words == 1 { "" } else { "s" }))
    }
}
