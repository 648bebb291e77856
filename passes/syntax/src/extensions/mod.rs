//! The other languages: a grammar for each, and what several of them share.
//!
//! A function's comment gives its rule, and after `=>` the records that it writes.

mod concurrent_pascal;
mod epl;
pub mod extended_triangle;
mod minitriangle;
mod parva;

mod climbing;
mod output;
mod pascal_family;
mod phrases;
pub mod tokens;

use ir_formats::Language;
pub use tokens::{Pragmas, State, accept};

use crate::recovery::{Grammar, triangle};

pub fn grammar_of(language: Language) -> &'static Grammar {
    match language {
        Language::Triangle => &triangle::GRAMMAR,
        Language::TriangleExtended => &extended_triangle::GRAMMAR,
        Language::Minitriangle => &minitriangle::GRAMMAR,
        Language::Parva => &parva::GRAMMAR,
        Language::ConcurrentPascal => &concurrent_pascal::GRAMMAR,
        Language::Epl => &epl::GRAMMAR,
    }
}
