//! Typed values, which open part by part. A value describes one moment of a run.

use std::ops::Range;
use std::{error, fmt};

use ir_formats::source::cut;
use ir_formats::tables::nearest;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The name of its type, or else the type written out.
    pub ty: String,
    /// On one line, and cut with `...` if it is long.
    pub text: String,
    /// Where it lies. A constant lies nowhere.
    pub words: Option<Range<u32>>,
    /// For a reference that is not null, the address of its block on the heap.
    pub points_to: Option<u32>,
    /// Its number, if it is an integer, a truth value, a character or one of an enumeration.
    pub ordinal: Option<i64>,
    /// Its number, if it is a real.
    pub real: Option<f64>,
    /// The parts of a reference are those of what it refers to.
    pub parts: Parts,
    /// How the machine finds it again: the index of its type, and its place.
    pub key: (i32, Held),
}

impl Value {
    /// A value without parts.
    pub fn new(ty: String, text: String, key: (i32, Held)) -> Value {
        let (words, points_to, ordinal, real) = (None, None, None, None);
        Value { ty, text, words, points_to, ordinal, real, parts: Parts::None, key }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Held {
    /// In the data store.
    At(i64),
    /// In the table of constants.
    Constant { index: usize, offset: usize },
    /// A standard constant.
    Word(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parts {
    None,
    /// It is a null reference, which the language writes so.
    Null(&'static str),
    Fields {
        count: u32,
    },
    /// The first has the subscript `low`.
    Elements {
        low: i64,
        count: u32,
    },
}

impl Parts {
    pub fn count(self) -> u32 {
        match self {
            Parts::Fields { count } | Parts::Elements { count, .. } => count,
            Parts::None | Parts::Null(_) => 0,
        }
    }
}

/// A value with its name. An element is called by its subscript, such as `[3]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    pub name: String,
    pub value: Value,
    /// Where the value is, if the variable only holds its address, as a `var` parameter does.
    pub refers_to: Option<i64>,
}

impl Variable {
    pub fn new(name: String, value: Value) -> Variable {
        Variable { name, value, refers_to: None }
    }
}

/// Why a name or a part has no value, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoValue(pub String);

impl NoValue {
    pub fn new(reason: impl Into<String>) -> NoValue {
        NoValue(reason.into())
    }

    /// There is no such `what` (a name, a routine), but perhaps one that is spelt nearly so.
    pub fn unknown<'a>(
        what: &str,
        identifier: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> NoValue {
        let near = nearest(identifier, known);
        let advice = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
        NoValue(format!("there is no {what} `{}`{advice}", cut(identifier, 40)))
    }

    pub fn without_tables() -> NoValue {
        NoValue::new("this code has no table of names; `stack` shows its words")
    }
}

impl fmt::Display for NoValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for NoValue {}
