//! Keeps the data small: what occurs often is written once, and referred to by its number.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

/// Distinct items, numbered as they first come. It is written as a list of them.
pub struct Numbering<T>(FxHashMap<T, u32>);

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering(FxHashMap::default())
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
        items.sort_unstable_by_key(|&(_, number)| number);
        to.collect_seq(items.into_iter().map(|(item, _)| item))
    }
}
