//! The grammar of Concurrent Pascal, one function for each rule.
//!
//! A function's comment gives its rule, and after `=>` the records that it writes.

mod declarations;
mod expressions;
mod mistakes;
mod statements;
mod types;

use ir_formats::formats::Control;
use ir_formats::formats::ir1::Symbol::Dot;

use crate::parser::Parser;
use crate::recovery::foreign::tables;
use crate::recovery::{Grammar, report};

pub const GRAMMAR: Grammar = Grammar {
    program,
    #[rustfmt::skip]
    symbols: keys![
        And, Array, Begin, Case, Class, Const, Cycle, Div, Do, Downto, Else, End, Entry, For,
        Function, If, In, Init, Mod, Monitor, Not, Of, Or, Procedure, Process, Program, Record,
        Repeat, Set, Then, To, Type, Univ, Until, Var, While, With,
        Dot, DotDot, Colon, Semicolon, Comma, Becomes,
        LeftParenthesis, RightParenthesis, LeftDotBracket, RightDotBracket,
        Plus, Minus, Star, Slash, Equal, LessGreater, Less, LessEqual, Greater, GreaterEqual
    ],
    habits: &[mistakes::HABITS],
    table: &tables::concurrent_pascal::TABLE,
    patches: &[mistakes::program_heading, mistakes::string_as_comment],
};

/// What a declaration or type stands directly in. Some may not stand everywhere.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    /// The initial process is one.
    Component,
    Routine,
    Record,
}

/// `program = declarations compound "."` => `block D* C* end-block`
fn program(p: &mut Parser) {
    let first = p.span();
    p.emit(Control::Block, first);
    declarations::declarations(p, Within::Component, keys![]);
    statements::compound(p, keys![]);
    p.expect(Dot, declarations::STARTERS);
    p.emit_since(Control::EndBlock, first);
    report::rest_of_file(p, declarations::STARTERS | keys![Begin], |p| {
        declarations::declarations(p, Within::Component, keys![]);
        statements::compound(p, keys![]);
    });
}
