//! One thing in the picture of a machine: a register, a process, a frame, a word or a value.

use std::ops::Range;

use serde::Serialize;

/// Where a cell stands in the picture. The same variable has the same place from step to step.
pub type Place = u32;

/// `web/data.js` has the same type, and says what each role looks like.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Cell {
    pub(crate) role: &'static str,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) value: String,
    /// What explains the value: a type, or the frame that a link leads to.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) note: String,
    /// Its first data address, and the one after its last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) words: Option<(u32, u32)>,
    /// The data address that it points at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<i64>,
    /// The frame that it points at. The address alone does not say: two frames may have one base.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) frame: Option<Place>,
    /// How many fields or elements it has, whether or not they are in the picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) count: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) parts: Vec<Place>,
}

impl Cell {
    pub(crate) fn new(role: &'static str, name: impl Into<String>) -> Cell {
        Cell { role, name: name.into(), ..Cell::default() }
    }

    pub(crate) fn at(self, words: &Range<u32>) -> Cell {
        Cell { words: Some((words.start, words.end)), ..self }
    }

    /// Stands for things that are left out.
    pub(crate) fn gap(count: usize, things: &str) -> Cell {
        Cell::new("gap", format!("{count} more {things}"))
    }
}
