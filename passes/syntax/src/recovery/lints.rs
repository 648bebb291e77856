//! Warnings of what is correct but was hardly meant. They look back at the tokens of a phrase
//! that has been parsed, so the rules do nothing for them.

use std::collections::HashMap;

use ir_formats::formats::ir1::Symbol::*;

use super::{Stage, precedence, triangle};
use crate::expressions::binary_operator;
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
