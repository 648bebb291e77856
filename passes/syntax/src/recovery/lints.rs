//! Warnings of what is correct but was hardly meant. They look back at the tokens of a phrase
//! that has been parsed, so the rules do nothing for them.

use std::collections::HashMap;

use ir_formats::codes::syntax::MISLEADING_INDENTATION;
use ir_formats::formats::ir1::{Pragma, Symbol::*};
use ir_formats::{Diagnostic, Span};

use super::{Stage, indentation, precedence, report, triangle};
use crate::expressions::binary_operator;
use crate::extensions::tokens::pragma;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::token::Kind;

/// The fewest tokens in which two operators can meet.
const TWO_OPERATORS: usize = 5;

/// An expression of this many tokens is not looked through again as part of another.
const LONG: usize = 64;

#[derive(Default)]
pub struct State {
    /// How many phrases that have not yet ended will be looked back at.
    open: usize,
    /// How many tokens lie in the expressions so far, each with the bracket or comma before it.
    covered: usize,
    /// The number of tokens in each long expression, by the offset at which it starts.
    long: HashMap<u32, usize>,
}

impl State {
    pub fn need_tokens(&self) -> bool {
        self.open > 0
    }
}

/// Parses a run of operands and operators by `rule`, and warns if it does not mean what it seems to.
#[inline(always)]
pub fn operators(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let (start, doubts) = (p.input.position, p.recovery.doubts());
    let covered = p.recovery.lints.covered;
    p.recovery.lints.open += 1;
    rule(p);
    p.recovery.lints.open -= 1;
    if matches!(p.recovery.stage, Stage::Trial(_)) {
        return;
    }
    let length = p.input.position.saturating_sub(start);
    let inner = std::mem::replace(&mut p.recovery.lints.covered, covered + length + 1) - covered;
    if (length >= inner + TWO_OPERATORS || length >= LONG) && !p.recovery.in_doubt(doubts) {
        check_precedence(p, start);
    }
    triangle::not_equal_unnoticed(p);
}

/// Shows the operators that stand in no brackets to the watch for precedence.
#[inline(never)]
fn check_precedence(p: &mut Parser, start: usize) {
    let tokens = &p.input.tokens[start..p.input.position];
    let is_long = tokens.len() >= LONG;
    let mut watch = precedence::Watch::default();
    let (mut at, mut depth) = (0, 0);
    while let Some(token) = tokens.get(at) {
        if is_long && let Some(length) = p.recovery.lints.long.get(&token.span.start) {
            at += length;
            continue;
        }
        match token.kind {
            Kind::Symbol(LeftParenthesis | LeftBracket | LeftBrace) => depth += 1,
            Kind::Symbol(RightParenthesis | RightBracket | RightBrace) => depth -= 1,
            _ if depth > 0 => {}
            kind => {
                if let Some(operator) = binary_operator(kind) {
                    watch.operator(p, operator, tokens, at);
                }
            }
        }
        at += 1;
    }
    if is_long {
        p.recovery.lints.long.insert(tokens[0].span.start, tokens.len());
    }
    watch.finish(p);
}

/// What starts a command in some language.
#[rustfmt::skip]
const COMMANDS: Keys = keys![
    Let, If, While, For, Repeat, Do, Case, With, Cycle, Init, Result, Return, Break, Halt,
    Read, ReadLine, Write, WriteLine, DoublePlus, DoubleMinus; Identifier
];

/// Parses by `rule` the body of the loop or branch at `keyword`, and warns if the command after it
/// is indented as if it were part of that.
pub fn body(p: &mut Parser, keyword: Span, rule: impl FnOnce(&mut Parser)) {
    let first = p.peek(0);
    rule(p);
    if !keys![Begin, LeftBrace].contains(first.kind) {
        check_indentation(p, keyword, first.span);
    }
}

fn check_indentation(p: &mut Parser, keyword: Span, body: Span) {
    let next = p.peek(usize::from(p.at(Semicolon)));
    if !COMMANDS.contains(next.kind) {
        return;
    }
    let leading = |span: Span| indentation::leading(p.source(), span.start);
    let Some(indent) = leading(next.span) else { return };
    // Tabs have no fixed width, so a line is further in only if it adds to the blanks of another.
    let is_within = |outside: &str| indent.len() > outside.len() && indent.starts_with(outside);
    let is_misleading = match leading(body).filter(|_| body != p.span()) {
        Some(inside) => inside == indent && is_within(blanks_of_line(p, keyword)),
        None => leading(keyword).is_some_and(is_within) && is_on_next_line(p, next.span),
    };
    // After an error the layout means little.
    if !is_misleading || report::has_errors(p) || !pragma(p, Pragma::Warnings) {
        return;
    }
    report::remark(p, |p| {
        let word = p.excerpt(keyword);
        let has_begin = p.recovery.grammar.symbols.contains(Begin.into());
        let brackets = if has_begin { "`begin` and `end`" } else { "`{` and `}`" };
        let message =
            format!("this is indented as if it belonged to the `{word}`, but it does not");
        let reach = match body == p.span() {
            true => "the `;` ends it, with nothing in it",
            false => "its body is only what starts here",
        };
        Diagnostic::new(MISLEADING_INDENTATION, next.span, message)
            .related(body, reach)
            .help(format!("to make it part of the body, group them by {brackets}"))
            .help("if it is meant to come afterwards, indent it less")
    });
}

fn blanks_of_line<'p>(p: &'p Parser, place: Span) -> &'p str {
    let line = indentation::lines(p).at(place.start);
    p.text(Span::new(line.start, line.text))
}

fn is_on_next_line(p: &Parser, next: Span) -> bool {
    p.text(Span::new(p.previous().span.end, next.start)).matches('\n').count() == 1
}
