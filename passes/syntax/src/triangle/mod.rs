//! The grammar of Triangle, one function for each rule.
//!
//! A function's comment gives its rule, and after `=>` the records that it writes.

mod commands;
mod declarations;
mod expressions;
pub mod extended;
mod mistakes;
mod precedence;

use ir_formats::formats::ir1::Symbol::Semicolon;

use crate::grammar::Grammar;
use crate::keys::Keys;
use crate::parser::{List, Parser};

pub const GRAMMAR: Grammar = Grammar {
    program,
    symbols: keys![
        Array,
        Begin,
        Const,
        Do,
        Else,
        End,
        Func,
        If,
        In,
        Let,
        Of,
        Proc,
        Record,
        Then,
        Type,
        Var,
        While,
        Dot,
        Colon,
        Semicolon,
        Comma,
        Becomes,
        Tilde,
        LeftParenthesis,
        RightParenthesis,
        LeftBracket,
        RightBracket,
        LeftBrace,
        RightBrace
    ]
    .with(OPERATORS),
    habits: mistakes::HABITS,
    patches: &[mistakes::not_equal_comment, mistakes::ungrouped_branch, extended::reserved_words],
};

const OPERATORS: Keys = keys![
    Plus,
    Minus,
    Star,
    Slash,
    DoubleSlash,
    Less,
    LessEqual,
    GreaterEqual,
    Greater,
    Equal,
    BackslashEqual,
    Backslash,
    Wedge,
    Vee
];

/// `Program ::= Command`
fn program(p: &mut Parser) {
    const PROGRAM: List =
        List { separator: Semicolon, starters: commands::STARTERS, closers: keys![; EndOfFile] };
    p.items(&PROGRAM, None, keys![], commands::single_command);
}
