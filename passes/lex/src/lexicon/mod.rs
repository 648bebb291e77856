//! What the scanner needs to know about a language: one lexicon, in a file for each.

mod concurrent_pascal;
mod epl;
mod minitriangle;
mod parva;
mod triangle;

use ir_formats::Language;
use ir_formats::formats::ir1::Symbol;

use crate::scanner::Scanner;

pub struct Lexicon {
    /// The reserved words, and in a second list those that a dialect adds.
    pub reserved: &'static [&'static [Symbol]],
    /// Operators and punctuation.
    pub marks: &'static [Symbol],
    /// Other ways to write a symbol.
    pub synonyms: &'static [(&'static str, Symbol)],
    /// How other languages write a symbol. These are reported.
    pub habits: &'static [(&'static str, Symbol)],
    /// The longest run of these is one token.
    pub operator_characters: &'static str,
    pub underscores: Underscores,
    pub reals: Reals,
    pub comments: &'static [Comment],
    /// Comments of other languages. These are reported, and skipped.
    pub foreign_comments: &'static [Comment],
    /// A character that ends the text.
    pub end_mark: Option<char>,
    /// Scans a literal that starts with a quote of any kind.
    pub quoted: fn(&mut Scanner),
    /// Scans the whole text: [`Scanner::tokens`], unless the language has tokens like no other's.
    pub scan: fn(&mut Scanner),
}

/// Where an identifier may have an underscore.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Underscores {
    Nowhere,
    AfterLetter,
    Anywhere,
}

/// What makes a number a real.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reals {
    Never,
    Fraction,
    FractionOrExponent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Comment {
    pub open: &'static str,
    /// `None` if the comment runs to the end of its line.
    pub close: Option<&'static str>,
}

impl Comment {
    const fn line(open: &'static str) -> Comment {
        Comment { open, close: None }
    }

    const fn between(open: &'static str, close: &'static str) -> Comment {
        Comment { open, close: Some(close) }
    }
}

const SLASHES: Comment = Comment::line("//");
const DASHES: Comment = Comment::line("--");
const HASH: Comment = Comment::line("#");
const SLASH_STAR: Comment = Comment::between("/*", "*/");
const PARENTHESIS_STAR: Comment = Comment::between("(*", "*)");
const BRACES: Comment = Comment::between("{", "}");

pub fn of(language: Language) -> &'static Lexicon {
    match language {
        Language::Triangle => &triangle::LEXICON,
        Language::TriangleExtended => &triangle::EXTENDED_LEXICON,
        Language::Minitriangle => &minitriangle::LEXICON,
        Language::ConcurrentPascal => &concurrent_pascal::LEXICON,
        Language::Parva => &parva::LEXICON,
        Language::Epl => &epl::LEXICON,
    }
}

impl Lexicon {
    pub fn reserved_words(&self) -> impl Iterator<Item = Symbol> {
        self.reserved.iter().copied().flatten().copied()
    }

    pub fn mark(&self, text: &str) -> Option<Symbol> {
        self.marks.iter().copied().find(|symbol| symbol.text() == text)
    }

    pub fn has(&self, symbol: Symbol) -> bool {
        self.marks.contains(&symbol) || self.reserved_words().any(|word| word == symbol)
    }
}
