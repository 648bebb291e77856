//! Commands.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Phrase};

use super::declarations::declarations;
use super::expressions::{self, call, expression, v_name};
use super::{extended, mistakes};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::token::Kind;

pub const STARTERS: Keys = keys![Begin, Let, If, While; Identifier].with(extended::COMMANDS);

/// What can follow a command, and so shows that one is empty.
pub const FOLLOWERS: Keys = keys![Semicolon, End, Else, In, Until, Yield; EndOfFile];

/// ```text
/// single-Command ::= | V-name := Expression | Identifier ( Actual-Parameter-Sequence )
///                  | begin Command end | let ... | if ... | while ...
/// ```
pub fn single_command(p: &mut Parser, keys: Keys) {
    p.nested(|p| match p.symbol() {
        Some(Begin) => begin_command(p, keys),
        Some(Let) => let_command(p, keys),
        Some(If) => if_command(p, keys),
        Some(While) => while_command(p, keys),
        _ if p.at(Kind::Identifier) => simple_command(p, keys),
        _ if p.at_any(extended::COMMANDS) => extended::command(p, keys),
        _ if p.at_any(FOLLOWERS) => {}
        _ => p.fail("a command", keys),
    });
}

/// A call or an assignment. A broken one is left out.
fn simple_command(p: &mut Parser, keys: Keys) {
    p.if_sound(|p| match p.peek(1).kind {
        Kind::Symbol(LeftParenthesis) => call(p, Phrase::CallProcedure, keys),
        next if FOLLOWERS.contains(next) => mistakes::call_without_parentheses(p),
        _ => assignment(p, keys),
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
        let value = p.mark();
        p.expect(Becomes, keys | expressions::STARTERS);
        expression(p, keys);
        p.postpone(target, value);
        p.emit_since(Phrase::Store, first);
    });
}

/// `begin Command end`, where `Command ::= single-Command (; single-Command)*`
fn begin_command(p: &mut Parser, keys: Keys) {
    const COMMANDS: List = List { separator: Semicolon, starters: STARTERS, closers: keys![End] };
    let begin = p.advance();
    p.items(&COMMANDS, Some(begin), keys, single_command);
    p.close(begin, End, keys);
}

/// `let Declaration in single-Command` => `block D C end-block`
fn let_command(p: &mut Parser, keys: Keys) {
    let first = declarations(p, keys | STARTERS);
    single_command(p, keys);
    p.emit_since(Control::EndBlock, first);
}

/// `if Expression then single-Command else single-Command` => `E if C else C end-if`
///
/// A chain of `else if` is a loop here, so that it may be of any length.
fn if_command(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let mut open = 0;
    loop {
        let keyword = p.advance();
        condition(p, Then, Control::If, keyword, keys | Else);
        open += 1;
        single_command(p, keys | Else);
        if !p.at(Else) {
            mistakes::missing_else(p, keyword);
            break;
        }
        p.emit(Control::Else, p.span());
        p.advance();
        if !p.at(If) {
            single_command(p, keys);
            break;
        }
    }
    (0..open).for_each(|_| p.emit_since(Control::EndIf, first));
}

/// `while Expression do single-Command` => `loop E while C end-loop`
fn while_command(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    condition(p, Do, Control::While, keyword, keys);
    single_command(p, keys);
    p.emit_since(Control::EndLoop, keyword);
}

/// `Expression then` or `Expression do`, and the record that tests it.
pub fn condition(p: &mut Parser, word: Symbol, test: Control, keyword: Span, keys: Keys) {
    p.value(|p| {
        expression(p, keys | word);
        p.expect(word, keys | STARTERS);
    });
    p.emit(test, keyword);
}
