//! The grammar of each stream from .ir2 to .ir6: the orders in which its records can come.
//!
//! The manual's page of grammars is made from these texts, and a test holds the passes to them.

use crate::Stage;

/// How to read a grammar, in Markdown.
pub const NOTATION: &str = include_str!("notation.md");

/// Joins files of rules, with an empty line between them.
macro_rules! rules {
    ($folder:literal: $first:literal $(, $later:literal)*) => {
        concat!(
            include_str!(concat!($folder, "/", $first, ".txt"))
            $(, "\n", include_str!(concat!($folder, "/", $later, ".txt")))*
        )
    };
}

/// The whole grammar of what this pass writes for a Triangle program.
/// Passes 1 and 7 have none: they write a list of tokens, and one of instructions.
pub fn triangle(stage: Stage) -> Option<&'static str> {
    match stage {
        Stage::Syntax => Some(rules!("triangle": "ir2", "types", "phrases")),
        Stage::Name => Some(rules!("triangle": "ir3", "types", "phrases")),
        Stage::Decl => Some(rules!("triangle": "ir4", "phrases")),
        Stage::Body => Some(rules!("triangle": "ir5")),
        Stage::Select => Some(rules!("triangle": "ir6")),
        Stage::Lex | Stage::Assemble => None,
    }
}

/// What the other languages add to [`triangle`]'s grammar.
pub fn extensions(stage: Stage) -> Option<&'static str> {
    match stage {
        Stage::Syntax => Some(rules!("extensions": "ir2", "types", "phrases")),
        Stage::Name => Some(rules!("extensions": "ir3", "types", "phrases")),
        Stage::Decl => Some(rules!("extensions": "ir4", "phrases")),
        Stage::Body => Some(rules!("extensions": "ir5")),
        Stage::Select => Some(rules!("extensions": "ir6")),
        Stage::Lex | Stage::Assemble => None,
    }
}
