//! The grammar of EPL, one function for each rule.
//!
//! A function's comment gives its rule, and after `=>` the records that it writes.

mod commands;
mod declarations;
mod expressions;
mod layout;
mod types;

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Control, Phrase};

use crate::extensions::output;
use crate::extensions::pascal_family::{self as family, BECOMES_FOR_EQUAL, EQUAL_FOR_BECOMES};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::foreign::tables;
use crate::recovery::{Grammar, Habit, report};
use crate::token::Word;
use layout::Layout;

pub const GRAMMAR: Grammar = Grammar {
    program,
    #[rustfmt::skip]
    symbols: keys![
        InOut, And, Array, Begin, Bool, Const, Do, Else, End, False, If, Int, Not, Of, Or, Proc,
        Real, Record, Then, True, Type, Var, While,
        Dot, DotDot, Colon, Semicolon, Comma, Becomes,
        LeftParenthesis, RightParenthesis, LeftBracket, RightBracket,
        Plus, Minus, Star, Slash, Equal, LessGreater, Less, LessEqual, Greater, GreaterEqual
    ],
    habits: &[HABITS],
    table: &tables::epl::TABLE,
    patches: &[],
};

const HABITS: &[Habit] = &[
    EQUAL_FOR_BECOMES,
    BECOMES_FOR_EQUAL,
    Habit::of(":", Then, "the condition of an `if` ends with `then`"),
    Habit::of(":", Do, "the condition of a `while` ends with `do`"),
    Habit::of("procedure", Proc, "a procedure is declared with `proc`"),
    Habit::of("div", Slash, "division of integers is written `/`"),
    Habit::of(",", Semicolon, "a `;` stands before the reference parameters: `(a, b; var c)`"),
];

/// `Program = ["in/out" Names ";"] Block ["."]`
/// => `block V+ (use read)+ block Block end-block (use show)+ end-block`
///
/// Without an `in/out` line it is the block's own variables that are shown, before it ends.
fn program(p: &mut Parser) {
    let (first, layout) = (p.span(), Layout::FREE);
    let keys = declarations::STARTERS | Dot;
    p.emit(Control::Block, first);
    let in_out = p.at(InOut).then(|| in_out(p, keys));
    let variables = declarations::declarations(p, layout, keys);
    let commands = p.span();
    if p.at_any(keys![Dot; EndOfFile]) {
        let help = "a program has at least one command, indented no further than its `proc`s";
        report::mistake(p, report::unexpected(p, "a command", p.peek(0)).help(help));
    } else {
        commands::sequence(p, layout, keys);
    }
    if in_out.is_some() {
        p.emit_since(Control::EndBlock, first);
    }
    for name in in_out.unwrap_or(variables) {
        output::emit_use(p, name);
        p.emit(Phrase::Show { spelling: name.spelling }, name.span);
    }
    p.emit_since(Control::EndBlock, first);

    if p.at_any(declarations::STARTERS) {
        family::misplaced_declaration(p, commands, declarations::ORDER);
        report::skip_to(p, keys![]);
    }
    p.eat(Dot);
    report::rest_of_file(p, declarations::STARTERS | commands::STARTERS, |p| {
        declarations::declarations(p, layout, keys);
        commands::sequence(p, layout, keys);
    });
}

/// `"in/out" Names ";"` => `V+ (use read)+ block`. Gives the variables.
fn in_out(p: &mut Parser, keys: Keys) -> Vec<Word> {
    p.advance();
    let variables = declarations::variables(p, keys | Semicolon);
    p.expect(Semicolon, keys | commands::STARTERS);
    for &name in &variables {
        output::emit_use(p, name);
        p.emit(Phrase::Read, name.span);
    }
    p.emit(Control::Block, p.span());
    variables
}
