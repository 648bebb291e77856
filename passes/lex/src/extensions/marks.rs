//! Operators, punctuation and the marks that open comments, found by the longest match.

use std::cmp::Reverse;

use ir_formats::formats::ir1::Symbol;

use super::Lexicon;
use crate::recovery::Comment;

#[derive(Clone, Copy)]
pub enum Meaning {
    Symbol(Symbol),
    /// Another language's way to write this symbol.
    Habit(Symbol),
    Comment(Comment),
}

/// A lexicon's marks, arranged by their first byte.
pub struct Marks {
    /// The longest first.
    starting_with: [Vec<(&'static str, Meaning)>; 256],
    in_operator: [bool; 256],
}

impl Marks {
    pub fn new(lexicon: &Lexicon) -> Marks {
        let mut all = Vec::new();
        all.extend(lexicon.style.comments.iter().map(|&it| (it.open, Meaning::Comment(it))));
        all.extend(lexicon.marks.iter().map(|&symbol| (symbol.text(), Meaning::Symbol(symbol))));
        all.extend(lexicon.synonyms.iter().map(|&(text, symbol)| (text, Meaning::Symbol(symbol))));
        all.extend(lexicon.habits.iter().map(|&(text, symbol)| (text, Meaning::Habit(symbol))));
        all.sort_by_key(|(text, _)| Reverse(text.len()));

        let mut starting_with = [const { Vec::new() }; 256];
        for (text, meaning) in all {
            starting_with[usize::from(text.as_bytes()[0])].push((text, meaning));
        }
        let mut in_operator = [false; 256];
        for byte in lexicon.operator_characters.bytes() {
            in_operator[usize::from(byte)] = true;
        }
        Marks { starting_with, in_operator }
    }

    /// The length and the meaning of the mark that `text` starts with. A symbol that is only the
    /// start of a run of operator characters is none.
    pub fn longest(&self, text: &[u8]) -> Option<(usize, Meaning)> {
        let is_operator = |at: usize| text.get(at).is_some_and(|&byte| self.is_operator(byte));
        for &(mark, meaning) in &self.starting_with[usize::from(*text.first()?)] {
            let is_next = mark.len() == 1 || text.starts_with(mark.as_bytes());
            let runs_on =
                matches!(meaning, Meaning::Symbol(_)) && is_operator(0) && is_operator(mark.len());
            if is_next && !runs_on {
                return Some((mark.len(), meaning));
            }
        }
        None
    }

    pub fn is_operator(&self, byte: u8) -> bool {
        self.in_operator[usize::from(byte)]
    }
}
