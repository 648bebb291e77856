//! Names for parts of the store, and the rule for when two of them may be the same words.
//!
//! The rule holds unless the program follows a wild or dangling address. Safety does not rest on it.

use crate::Location;

/// What an offset counts from. It does not change while a piece runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// LB
    Frame,
    /// SB
    Globals,
    /// L1, L2 and so on.
    Outer(u32),
    /// The address in an argument that is never changed, such as a `var` parameter.
    Via(i32),
}

/// The words of an area from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Words {
    pub area: Area,
    pub start: i64,
    pub end: i64,
}

/// A word or a real that an operation names outright, so that a register can stand in for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub area: Area,
    pub offset: i64,
    pub real: bool,
}

/// The words among which an access falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Words(Words),
    /// The elements of heap arrays.
    Heap,
    /// These slots, and all that is outside the frame.
    Anywhere(Words),
}

/// Where the words are that an operation loads or stores.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    Exact(Words),
    Computed(Location, Reach),
}

/// A block of up to this many words is moved as variables.
const SHORT: i64 = 4;

impl Words {
    pub fn new(area: Area, start: i64, n: u32) -> Words {
        Words { area, start, end: start + i64::from(n) }
    }

    pub fn overlaps(self, other: Words) -> bool {
        self.area == other.area && self.start.max(other.start) < self.end.min(other.end)
    }

    pub fn contains(self, other: Words) -> bool {
        self.area == other.area && self.start <= other.start && other.end <= self.end
    }

    pub fn hull(self, other: Words) -> Words {
        Words { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    /// Two areas may be one under two names, but none of the others lies in the newest frame.
    pub fn aliases(self, other: Words) -> bool {
        self.area != other.area && self.area != Area::Frame && other.area != Area::Frame
    }

    /// The variables that make up a short block.
    pub fn variables(self, has_reals: bool) -> Option<Vec<Variable>> {
        let variable = |offset, real| Variable { area: self.area, offset, real };
        match self.end - self.start {
            2 if has_reals => Some(vec![variable(self.start, true)]),
            ..=SHORT => Some((self.start..self.end).map(|it| variable(it, false)).collect()),
            _ => None,
        }
    }
}

impl Variable {
    pub fn slot(offset: i64) -> Variable {
        Variable { area: Area::Frame, offset, real: false }
    }

    pub fn words(self) -> Words {
        Words::new(self.area, self.offset, if self.real { 2 } else { 1 })
    }
}

impl Reach {
    pub fn touches(self, words: Words) -> bool {
        match self {
            Reach::Words(own) => own.overlaps(words) || own.aliases(words),
            Reach::Heap => matches!(words.area, Area::Via(_)),
            Reach::Anywhere(slots) => words.area != Area::Frame || slots.overlaps(words),
        }
    }
}

impl Spot {
    pub fn reach(self) -> Reach {
        match self {
            Spot::Exact(words) => Reach::Words(words),
            Spot::Computed(_, reach) => reach,
        }
    }
}
