//! Every error and warning that the compiler can report, in one file for each pass.
//! The manual's list is made from these tables, and a test compiles each example.

use std::sync::LazyLock;

use crate::{Diagnostic, Severity, Span, Stage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// Stable: tools and graders match on it.
    pub name: &'static str,
    pub severity: Severity,
    pub meaning: &'static str,
    /// The driver's arguments for the example: a language, and perhaps more.
    pub flags: &'static str,
    /// A program that gets this message. Empty if none is short enough to show.
    pub example: &'static str,
}

/// Declares codes, each as `CONSTANT = Severity "name", "flags", "example";`.
macro_rules! codes {
    ($(
        $(#[doc = $meaning:literal])+
        $CODE:ident = $severity:ident $name:literal, $flags:literal, $example:literal;
    )*) => {
        $($(#[doc = $meaning])+
        pub const $CODE: crate::codes::Code = crate::codes::Code {
            name: $name,
            severity: crate::Severity::$severity,
            meaning: concat!($($meaning),+).trim_ascii(),
            flags: $flags,
            example: $example,
        };)*

        pub const ALL: &[crate::codes::Code] = &[$($CODE),*];
    };
}

pub mod assemble;
pub mod body;
pub mod decl;
pub mod lex;
pub mod name;
pub mod select;
pub mod syntax;

/// The codes that this pass can report.
pub fn of(stage: Stage) -> &'static [Code] {
    static SYNTAX: LazyLock<Vec<Code>> =
        LazyLock::new(|| [syntax::ALL, syntax::concurrent_pascal::ALL, syntax::epl::ALL].concat());
    match stage {
        Stage::Lex => lex::ALL,
        Stage::Syntax => &SYNTAX,
        Stage::Name => name::ALL,
        Stage::Decl => decl::ALL,
        Stage::Body => body::ALL,
        Stage::Select => select::ALL,
        Stage::Assemble => assemble::ALL,
    }
}

/// Passes 4 and 5 both add up sizes, and both say the same when a sum outgrows the machine.
pub fn too_large(what: &str, size: u64, most: i32, span: Span) -> Diagnostic {
    Diagnostic::new(decl::TOO_LARGE, span, format!("{what} is too large for the machine"))
        .label(format!("needs {size} words"))
        .help(format!("the limit is the address space, which is {most} words"))
}
