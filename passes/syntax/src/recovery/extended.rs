//! A program in extended Triangle that is compiled as standard Triangle.
//!
//! The flag is promised only if the whole program parses with it. Otherwise a `for` or `repeat` is
//! a foreign construct like any other.

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::NEEDS_EXTENSION;
use ir_formats::formats::ir1::Symbol::*;

use super::repair::{Patch, reach};
use super::trial::Failure;
use super::{report, triangle};
use crate::extensions::extended_triangle::{GRAMMAR, NEW_WORDS};
use crate::parser::Parser;
use crate::token::{Kind, Token};

pub const FLAG: &str = "`--lang triangle-extended`";

/// At the first error of a program that is extended Triangle, says so, and goes on in that language.
pub fn patch(p: &mut Parser, failure: &Failure) -> Option<Patch> {
    if p.recovery.is_extended.is_some() {
        return None;
    }
    let all = 0..p.input.end;
    let tokens = with_new_words(p, &p.input.tokens[all.clone()]);
    p.recovery.grammar = &GRAMMAR;
    let is_extended = !report::has_errors(p)
        && !p.recovery.is_patched
        && tokens.iter().all(|token| token.kind != Kind::Operator)
        && reach(p, all.clone(), &tokens) == usize::MAX;
    p.recovery.grammar = &triangle::GRAMMAR;
    p.recovery.is_extended = Some(is_extended);

    let (at, construct) = construct(&tokens, failure.position).filter(|_| is_extended)?;
    p.recovery.grammar = &GRAMMAR;
    let message = format!("standard Triangle has no {construct}");
    let error = Diagnostic::new(NEEDS_EXTENSION, p.input.tokens[at].span, message)
        .help(format!("this is extended Triangle: compile with {FLAG}"));
    Some(Patch::new(all, tokens, error))
}

/// The tokens as pass 1 would give them for extended Triangle.
fn with_new_words(p: &Parser, tokens: &[Token]) -> Vec<Token> {
    let words: Vec<_> = NEW_WORDS.symbols().collect();
    let reserved = |&token: &Token| {
        let name = (token.kind == Kind::Identifier).then(|| p.text(token.span));
        let word = name.and_then(|name| words.iter().find(|word| word.text() == name));
        word.map_or(token, |&word| token.changed_to(word))
    };
    tokens.iter().map(reserved).collect()
}

/// Where the construct starts that standard Triangle fails at, and its name. A missing `else` alone
/// is more likely a slip, and is none.
fn construct(tokens: &[Token], failure: usize) -> Option<(usize, &'static str)> {
    let name = |at: usize| {
        Some(match tokens.get(at)?.kind {
            Kind::Symbol(For) => "`for` command",
            Kind::Symbol(Repeat) => "`repeat` command",
            Kind::Symbol(Result) => "`result` command",
            Kind::Symbol(Rec) => "recursive type",
            _ if at != failure => return None,
            Kind::Symbol(Comma) => "assignment to several variables",
            Kind::Symbol(Do) => "function whose body is a command",
            Kind::Symbol(Array) => "array whose length is an expression",
            Kind::Symbol(Begin) => "`begin ... yield ... end` expression",
            _ if tokens.iter().any(|token| NEW_WORDS.contains(token.kind)) => "`if` without `else`",
            _ => return None,
        })
    };
    let at = [failure.saturating_sub(1), failure].into_iter().find(|&at| name(at).is_some())?;
    Some((at, name(at)?))
}
