//! Commands.

use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Phrase};

use super::declarations::declarations;
use super::expressions::{self, call, expression, v_name};
use super::{extended, mistakes};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::phrases;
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
        next if FOLLOWERS.contains(next) => phrases::call_without_parentheses(p),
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
        let resume = keys | expressions::STARTERS;
        phrases::assigned_value(p, first, target, resume, |p| expression(p, keys));
    });
}

/// `begin Command end`, where `Command ::= single-Command (; single-Command)*`
fn begin_command(p: &mut Parser, keys: Keys) {
    phrases::begin_command(p, STARTERS, keys, single_command);
}

/// `let Declaration in single-Command` => `block D C end-block`
fn let_command(p: &mut Parser, keys: Keys) {
    let first = declarations(p, keys | STARTERS);
    single_command(p, keys);
    p.emit_since(Control::EndBlock, first);
}

/// `if Expression then single-Command else single-Command` => `E if C else C end-if`
fn if_command(p: &mut Parser, keys: Keys) {
    let condition = |p: &mut Parser, keys| condition(p, Then, keys);
    if let Some(keyword) = phrases::if_command(p, keys, condition, single_command) {
        mistakes::missing_else(p, keyword);
    }
}

/// `while Expression do single-Command` => `loop E while C end-loop`
fn while_command(p: &mut Parser, keys: Keys) {
    phrases::while_command(p, keys, |p, keys| condition(p, Do, keys), single_command);
}

/// `Expression then` or `Expression do`
pub fn condition(p: &mut Parser, word: Symbol, keys: Keys) {
    phrases::condition(p, word, keys | STARTERS.without(keys![; Identifier]), expression);
}
