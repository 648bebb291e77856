//! Commands and their sequences.

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::epl::UNMATCHED_ELSE;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Control, Passing, Phrase};

use super::expressions::{self, expression, variable};
use super::layout::{Layout, starts_line};
use crate::extensions::output;
use crate::extensions::phrases::condition;
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::mistakes::call_without_parentheses;
use crate::recovery::{guard, report};
use crate::token::Kind;

pub const STARTERS: Keys = keys![If, While, Begin; Identifier];

/// Where a sequence can go on after an error.
const RESUME: Keys = STARTERS.with(keys![Semicolon, Else]);

/// `Seq = Cmd (Sep Cmd)* [";"]`, where `Sep` is `;` or a line break.
///
/// The keys are the tokens that end it: `end`, `.`, the start of a declaration, or the `;` of a
/// sequence around it.
pub fn sequence(p: &mut Parser, layout: Layout, keys: Keys) {
    command(p, layout, keys);
    rest_of_sequence(p, layout, keys);
}

fn rest_of_sequence(p: &mut Parser, layout: Layout, keys: Keys) {
    loop {
        let separated = p.eat(Semicolon) || p.previous().kind == Semicolon.into() || starts_line(p);
        if p.at_any(STARTERS) {
            if !layout.goes_on(p) {
                return;
            }
            if !separated {
                p.fail("`;` or a new line", STARTERS);
            }
            command(p, layout, keys);
        } else if p.at(Else) {
            if layout.awaits_else(p) {
                return;
            }
            unmatched_else(p, layout, keys);
        } else if p.at(Kind::EndOfFile) || p.at_any(keys) {
            return;
        } else {
            // A `;` here is a second one, and no place to go on.
            let resume = if p.at(Semicolon) { STARTERS } else { RESUME };
            p.fail(if separated { "a command" } else { "`;` or a new line" }, keys | resume);
        }
    }
}

/// `Cmd = assignment | call | if | while | "begin" Seq "end"`
fn command(p: &mut Parser, layout: Layout, keys: Keys) {
    p.nested(|p| match p.symbol() {
        Some(If) => if_command(p, layout, keys | Semicolon),
        Some(While) => while_command(p, layout, keys | Semicolon),
        Some(Begin) => {
            let begin = p.advance();
            sequence(p, Layout::FREE, keys.without(keys![Semicolon]) | End);
            p.close(begin, End, keys | STARTERS);
        }
        _ if p.at(Kind::Identifier) => guard::command(p, |p| simple_command(p, keys | RESUME)),
        _ => p.fail("a command", keys | RESUME),
    });
}

/// `Var ":=" Expr` => `P target E assign`, or a call.
fn simple_command(p: &mut Parser, keys: Keys) {
    let (first, next) = (p.span(), p.peek(1));
    if next.kind == LeftParenthesis.into() {
        return call(p, keys);
    }
    let stands_alone = keys![Semicolon, Else, End; EndOfFile].contains(next.kind)
        || STARTERS.contains(next.kind) && p.line_break_between(first, next.span);
    if stands_alone {
        return call_without_parentheses(p);
    }
    variable(p, keys | Becomes);
    p.emit_since(Phrase::Target, first);
    p.expect(Becomes, keys | expressions::STARTERS);
    expression(p, keys);
    p.emit_since(Phrase::Assign { count: 1 }, first);
}

/// `name "(" [Expr ("," Expr)*] [";" [Var ("," Var)*]] ")"`
/// => `use call-procedure (E argument)* (P argument)* end-call`
fn call(p: &mut Parser, keys: Keys) {
    const VALUES: List = List {
        separator: Comma,
        starters: expressions::STARTERS,
        closers: keys![Semicolon, RightParenthesis],
    };
    const REFERENCES: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![RightParenthesis] };
    let name = p.identifier(keys);
    output::emit_use(p, name);
    p.emit(Phrase::CallProcedure, name.span);
    let opener = p.advance();
    let arguments = |p: &mut Parser, list: &List, passing, rule: fn(&mut Parser, Keys)| {
        if !p.at_any(list.closers) {
            p.items(list, Some(opener), keys, |p, keys| {
                let first = p.span();
                rule(p, keys);
                p.emit_since(Phrase::Argument { passing }, first);
            });
        }
    };
    arguments(p, &VALUES, Passing::Value, expression);
    if p.eat(Semicolon) {
        arguments(p, &REFERENCES, Passing::Var, variable);
    }
    p.close(opener, RightParenthesis, keys);
    p.emit_since(Phrase::EndCall, name.span);
}

/// `"if" Expr "then" Seq ["else" Seq]` => `E if C+ [else C+] end-if`
///
/// A chain of `else if` is a loop here, so that it may be of any length.
fn if_command(p: &mut Parser, layout: Layout, keys: Keys) {
    // Each `if` that is not finished, and the layout of its `else` branch if it has one.
    let mut open = Vec::new();
    loop {
        let branch = layout.branch(p);
        let keyword = p.advance();
        condition(p, Then, keys, expression);
        p.emit(Control::If, keyword);
        sequence(p, branch, keys);
        let otherwise = (p.at(Else) && branch.takes_else(p)).then(|| layout.anchored(p));
        open.push((keyword, otherwise));
        let Some(otherwise) = otherwise else { break };
        p.emit(Control::Else, p.span());
        p.advance();
        if !p.at(If) {
            break command(p, otherwise, keys);
        }
    }
    for (keyword, otherwise) in open.into_iter().rev() {
        if let Some(otherwise) = otherwise {
            rest_of_sequence(p, otherwise, keys);
        }
        p.emit_since(Control::EndIf, keyword);
    }
}

/// `"while" Expr "do" Seq` => `loop E while C+ end-loop`
fn while_command(p: &mut Parser, layout: Layout, keys: Keys) {
    let body = layout.anchored(p);
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    condition(p, Do, keys, expression);
    p.emit(Control::While, keyword);
    sequence(p, body, keys);
    p.emit_since(Control::EndLoop, keyword);
}

/// An `else` with no `if` to join. Its branch is checked like any other commands.
fn unmatched_else(p: &mut Parser, layout: Layout, keys: Keys) {
    report::mistake(
        p,
        Diagnostic::new(UNMATCHED_ELSE, p.span(), "this `else` has no `if`")
            .help("write `else` under its `if`, and indent the commands between them further"),
    );
    p.advance();
    command(p, layout, keys);
}
