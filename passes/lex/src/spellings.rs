//! The token for each word and operator that has been met.
//!
//! The reserved words are entered first, so one look in one table tells them from identifiers.

use ir_formats::Spelling;
use ir_formats::formats::ir1::{Op, Symbol};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Spellings<'a> {
    /// By the text as two numbers. Most words are this short, and numbers are quick to compare.
    short: FxHashMap<(u64, u64), Op>,
    long: FxHashMap<&'a [u8], Op>,
    count: u32,
}

impl<'a> Spellings<'a> {
    pub fn reserve(&mut self, symbols: &[Symbol]) {
        for &symbol in symbols {
            self.insert(symbol.text(), Op::Symbol { symbol });
        }
    }

    pub fn insert(&mut self, text: &'a str, token: Op) {
        match as_numbers(text.as_bytes()) {
            Some(numbers) => self.short.insert(numbers, token),
            None => self.long.insert(text.as_bytes(), token),
        };
    }

    pub fn find(&self, text: &str) -> Option<Op> {
        self.find_bytes(text.as_bytes())
    }

    #[inline(always)] // A call would cost as much as the look-up.
    pub fn find_bytes(&self, text: &[u8]) -> Option<Op> {
        match as_numbers(text) {
            Some(numbers) => self.short.get(&numbers).copied(),
            None => self.long.get(text).copied(),
        }
    }

    pub fn next_index(&mut self) -> Spelling {
        self.count += 1;
        Spelling(self.count)
    }
}

/// The bytes of a short text side by side. No word holds a zero byte, so no two give the same.
#[inline(always)] // Part of that look-up.
fn as_numbers(text: &[u8]) -> Option<(u64, u64)> {
    let four =
        |at: usize| text[at..].first_chunk().map_or(0, |&it| u64::from(u32::from_le_bytes(it)));
    let eight = |at: usize| four(at) | four(at + 4) << 32;
    match text.len() {
        ..4 => Some((text.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)), 0)),
        // The two halves overlap, with the same bytes in the same places.
        length @ 4..=8 => Some((four(0) | four(length - 4) << (8 * (length - 4)), 0)),
        length @ 9..=16 => Some((eight(0), eight(length - 8) >> (8 * (16 - length)))),
        _ => None,
    }
}
