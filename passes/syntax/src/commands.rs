//! The program and its commands.

use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Phrase};

use crate::declarations::declarations;
use crate::expressions::{self, call, expression, v_name};
use crate::extensions::extended_triangle as extended;
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, lints, mistakes};
use crate::token::Kind;

pub const STARTERS: Keys = keys![Begin, Let, If, While; Identifier].with(extended::COMMANDS);

/// What can follow a command, and so shows that one is empty.
pub const FOLLOWERS: Keys = keys![Semicolon, End, Else, In; EndOfFile].with(extended::FOLLOWERS);

/// `Program ::= Command`, where `Command ::= single-Command (; single-Command)*`
pub fn program(p: &mut Parser) {
    let commands = List { separator: Semicolon, starters: STARTERS, closers: keys![; EndOfFile] };
    p.items(&commands, None, keys![], single_command);
}

/// ```text
/// single-Command ::= | V-name := Expression | Identifier ( Actual-Parameter-Sequence )
///                  | begin Command end | let ... | if ... | while ...
/// ```
pub fn single_command(p: &mut Parser, keys: Keys) {
    p.nested(|p| match p.kind() {
        Kind::Identifier => guard::command(p, |p| match p.peek(1).kind {
            Kind::Symbol(LeftParenthesis) => call(p, Phrase::CallProcedure, keys),
            next if FOLLOWERS.contains(next) => mistakes::call_without_parentheses(p),
            _ => assignment(p, keys),
        }),
        Kind::Symbol(Begin) => begin_command(p, keys),
        Kind::Symbol(Let) => let_command(p, keys),
        Kind::Symbol(If) => if_command(p, keys),
        Kind::Symbol(While) => while_command(p, keys),
        kind if FOLLOWERS.contains(kind) => {}
        kind if extended::COMMANDS.contains(kind) => extended::command(p, keys),
        _ => p.fail("a command", keys),
    });
}

/// `V-name := Expression` => `E V store`
fn assignment(p: &mut Parser, keys: Keys) {
    let first = p.span();
    p.holding(|p, target| {
        v_name(p, keys | Becomes);
        if p.at(Comma) {
            return extended::simultaneous_assignment(p, first, target, keys);
        }
        let value = p.output.len();
        p.expect(Becomes, keys | expressions::STARTERS);
        expression(p, keys);
        // The value is worked out first, so the records of the variable move behind it.
        p.output.postpone(target, value);
        p.emit_since(Phrase::Store, first);
    });
}

/// `begin Command end`
fn begin_command(p: &mut Parser, keys: Keys) {
    let commands = List { separator: Semicolon, starters: STARTERS, closers: keys![End] };
    let begin = p.advance();
    p.items(&commands, Some(begin), keys, single_command);
    p.close(begin, End, keys);
}

/// `let Declaration in single-Command` => `block D C end-block`
fn let_command(p: &mut Parser, keys: Keys) {
    let keyword = declarations(p, keys | STARTERS);
    single_command(p, keys);
    p.emit_since(Control::EndBlock, keyword);
}

/// `if Expression then single-Command else single-Command` => `E if C else C end-if`
///
/// A chain of `else if` is a loop here, so that it may be of any length.
fn if_command(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let mut open = 0;
    let without_else = loop {
        let keyword = p.advance();
        open += 1;
        condition(p, Then, keys | Else);
        p.emit(Control::If, keyword);
        lints::body(p, keyword, |p| single_command(p, keys | Else));
        if !p.at(Else) {
            break Some(keyword);
        }
        let otherwise = p.advance();
        p.emit(Control::Else, otherwise);
        if !p.at(If) {
            lints::body(p, otherwise, |p| single_command(p, keys));
            break None;
        }
    };
    for _ in 0..open {
        p.emit_since(Control::EndIf, first);
    }
    if let Some(keyword) = without_else {
        mistakes::missing_else(p, keyword);
    }
}

/// `while Expression do single-Command` => `loop E while C end-loop`
fn while_command(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    condition(p, Do, keys);
    p.emit(Control::While, keyword);
    lints::body(p, keyword, |p| single_command(p, keys));
    p.emit_since(Control::EndLoop, keyword);
}

/// `Expression then` or `Expression do`
pub fn condition(p: &mut Parser, word: Symbol, keys: Keys) {
    guard::condition(p, |p| {
        expression(p, keys | word | STARTERS.without(keys![; Identifier]));
        p.expect(word, keys | STARTERS);
    });
}
