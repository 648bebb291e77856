//! Mistakes in characters and tokens: what to say, what to go on with, and how to mend them.
//!
//! The scanners of all the languages call on this, and it sees them only as a [`Style`].

mod comments;
mod files;
mod mend;
mod numbers;
mod quotes;
mod strays;
mod triangle;
mod words;

use ir_formats::formats::ir1::Symbol;

pub use comments::{
    BRACES, Comment, DASHES, DOCSTRING, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES,
};
pub use files::clean_text;
pub use mend::mend;
pub use numbers::{integer_too_large, rejects_fraction, skip_exponent, skip_fraction};
pub use quotes::{Escapes, Quote, emit_character, quoted_character, quoted_text};
pub use triangle::{is_doubtful_character, triangle_literal};
pub use words::{Underscores, is_word_character, skip_word, word_may_go_on};

use crate::scanner::Scanner;

/// How a language is written, as far as that tells a mistake from what was meant.
#[derive(Clone, Copy)]
pub struct Style {
    pub comments: &'static [Comment],
    /// Comments of other languages. These are reported, and skipped.
    pub foreign_comments: &'static [Comment],
    pub underscores: Underscores,
}

pub struct Recovery {
    style: Style,
    /// All the reserved words and marks of the language.
    symbols: Vec<Symbol>,
    comments: comments::Memory,
    renamings: words::Renamings,
    /// How many opening brackets of another language have been reported and are not yet closed.
    foreign_brackets: usize,
    /// Whether a terminal's colour code has been reported.
    coloured: bool,
}

impl Recovery {
    pub fn new(style: Style, symbols: Vec<Symbol>) -> Self {
        Recovery {
            comments: comments::Memory::new(style.foreign_comments, &symbols),
            style,
            symbols,
            renamings: words::Renamings::default(),
            foreign_brackets: 0,
            coloured: false,
        }
    }
}

/// The name of the language, for messages.
fn title(scanner: &Scanner) -> &'static str {
    scanner.header.language.rules().title
}
