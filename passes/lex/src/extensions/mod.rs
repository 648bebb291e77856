//! The tokens of the other languages.
//!
//! Extended Triangle only reserves more words. Each of the rest has a file with its [`Lexicon`],
//! which directs the one [`Lexer`] that they share.

mod concurrent_pascal;
mod epl;
mod lexer;
mod marks;
mod minitriangle;
mod parva;

use ir_formats::Language;
use ir_formats::formats::ir1::Symbol::{self, *};

use crate::recovery::Style;
use crate::scanner::Scanner;
use crate::triangle;
use lexer::Lexer;

const EXTENDED_TRIANGLE: &[Symbol] = &[For, From, Nil, Rec, Repeat, Result, To, Until, Yield];

struct Lexicon {
    reserved: &'static [Symbol],
    /// Operators and punctuation.
    marks: &'static [Symbol],
    /// Other ways to write a symbol.
    synonyms: &'static [(&'static str, Symbol)],
    /// How other languages write a symbol. These are reported.
    habits: &'static [(&'static str, Symbol)],
    /// The longest run of these is one token.
    operator_characters: &'static str,
    reals: Reals,
    style: Style,
    /// A character that ends the text.
    end_mark: Option<char>,
    /// Scans a literal that starts with a quote of any kind.
    quoted: fn(&mut Lexer),
    /// Scans the whole text: [`Lexer::tokens`], unless the language has tokens like no other's.
    scan: fn(&mut Lexer),
}

/// What makes a number a real.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reals {
    Never,
    Fraction,
    FractionOrExponent,
}

fn lexicon(language: Language) -> Option<&'static Lexicon> {
    match language {
        Language::Triangle | Language::TriangleExtended => None,
        Language::Minitriangle => Some(&minitriangle::LEXICON),
        Language::ConcurrentPascal => Some(&concurrent_pascal::LEXICON),
        Language::Parva => Some(&parva::LEXICON),
        Language::Epl => Some(&epl::LEXICON),
    }
}

pub fn end_mark(language: Language) -> Option<char> {
    lexicon(language)?.end_mark
}

pub fn scan(scanner: &mut Scanner) {
    match lexicon(scanner.header.language) {
        Some(lexicon) => (lexicon.scan)(&mut Lexer::new(scanner, lexicon)),
        None => triangle::scan(scanner, &[triangle::RESERVED, EXTENDED_TRIANGLE].concat()),
    }
}

/// The words that a program of this language cannot use as names.
pub fn reserved_words(language: Language) -> Vec<&'static str> {
    let symbols = match lexicon(language) {
        Some(lexicon) => lexicon.reserved.to_vec(),
        None if language == Language::Triangle => triangle::RESERVED.to_vec(),
        None => [triangle::RESERVED, EXTENDED_TRIANGLE].concat(),
    };
    symbols.into_iter().map(Symbol::text).collect()
}

/// What opens each kind of comment, and what closes it unless the end of the line does.
pub fn comments(language: Language) -> Vec<(&'static str, Option<&'static str>)> {
    let style = lexicon(language).map_or(Style::TRIANGLE, |lexicon| lexicon.style);
    style.comments.iter().map(|comment| (comment.open, comment.close)).collect()
}
