//! How text reaches the script: each string once, and places in the source as JavaScript counts.

use std::collections::HashMap;
use std::hash::Hash;

use ir_formats::Span;
use serde::{Serialize, Serializer};

/// The start and end of a span, in UTF-16 units.
pub type Offsets = [u32; 2];

/// Distinct items, numbered as they first come. It is written as a list of them.
pub struct Numbering<T>(HashMap<T, u32>);

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering(HashMap::new())
    }
}

impl<T: Eq + Hash> Numbering<T> {
    pub fn number(&mut self, item: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(item).or_insert(next)
    }

    pub fn find(&self, item: &T) -> Option<u32> {
        self.0.get(item).copied()
    }
}

impl<T: Serialize> Serialize for Numbering<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut items = Vec::from_iter(&self.0);
        items.sort_by_key(|&(_, number)| number);
        to.collect_seq(items.into_iter().map(|(item, _)| item))
    }
}

#[derive(Serialize)]
#[serde(transparent)]
pub struct Texts {
    strings: Numbering<String>,
    /// For each character of the source beyond ASCII: where it ends, in bytes and in units.
    #[serde(skip)]
    wide_ends: Vec<(u32, u32)>,
    #[serde(skip)]
    bytes: u32,
}

impl Texts {
    pub fn new(source: &str) -> Texts {
        let (mut wide_ends, mut units) = (Vec::new(), 0);
        for (at, character) in source.char_indices() {
            units += character.len_utf16() as u32;
            if !character.is_ascii() {
                wide_ends.push(((at + character.len_utf8()) as u32, units));
            }
        }
        Texts { strings: Numbering::default(), wide_ends, bytes: source.len() as u32 }
    }

    pub fn index(&mut self, text: &str) -> u32 {
        self.strings.0.get(text).copied().unwrap_or_else(|| self.strings.number(text.to_owned()))
    }

    /// An edited stream may have any span, so it is kept within the source.
    pub fn offsets(&self, span: Span) -> Offsets {
        [span.start, span.end.max(span.start)].map(|offset| {
            let offset = offset.min(self.bytes);
            let before = self.wide_ends.partition_point(|&(end, _)| end <= offset);
            let (end, units) = self.wide_ends[..before].last().copied().unwrap_or_default();
            units + (offset - end)
        })
    }
}
