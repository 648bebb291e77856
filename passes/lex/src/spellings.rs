//! The token for each word and operator that has been met.
//!
//! The reserved words are entered first, so one look in one table tells them from identifiers.

use ir_formats::Spelling;
use ir_formats::formats::ir1::{Op, Symbol};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Spellings<'a> {
    tokens: FxHashMap<&'a str, Op>,
    count: u32,
}

impl<'a> Spellings<'a> {
    pub fn reserve(&mut self, symbols: &[Symbol]) {
        for &symbol in symbols {
            self.insert(symbol.text(), Op::Symbol { symbol });
        }
    }

    pub fn insert(&mut self, text: &'a str, token: Op) {
        self.tokens.insert(text, token);
    }

    pub fn find(&self, text: &str) -> Option<Op> {
        self.tokens.get(text).copied()
    }

    pub fn next_index(&mut self) -> Spelling {
        self.count += 1;
        Spelling(self.count)
    }
}
