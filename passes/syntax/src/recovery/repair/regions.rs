//! The regions of the source in which a patch can cause errors of scope or type.
//!
//! Pass 2 cannot see such errors. It marks the regions in the stream, and pass 7 acts on the marks.

use std::collections::HashSet;
use std::ops::Range;

use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Span, Spelling};

use super::Suspects;
use super::roles::{self, DECLARERS, Roles};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::token::{Kind, Token};

/// What parts one simple command, condition or declaration from the next.
const DIVIDERS: Keys =
    keys![Semicolon, Begin, End, Then, Else, Elsif, Do, In, Let, Repeat, Until; EndOfFile];

/// How many tokens a phrase is followed in each direction, and how many uses of a name are marked.
const LONGEST: usize = 200;
const MOST_USES: usize = 500;

/// The regions for a patch that has put in these tokens.
pub fn of(p: &Parser, tokens: Range<usize>, suspects: Suspects) -> Vec<Span> {
    let own = phrase(p, tokens.start.saturating_sub(suspects.earlier)..tokens.end);
    let mut regions = vec![span_of(p, conditional_start(p, own.start)..own.end)];
    if suspects.declared_names {
        regions.extend(uses_of_declared(p, own.clone()));
    }
    if suspects.lost_name {
        regions.extend(uses_of_undeclared(p, own.end));
    }
    regions
}

/// Where the conditional expression starts that this position may be in a branch of.
fn conditional_start(p: &Parser, position: usize) -> usize {
    let window = p.input.window();
    let before = (position.saturating_sub(LONGEST).max(1)..position).rev();
    let mut before =
        before.take_while(|&at| !keys![Semicolon, Begin, Do].contains(window[at].kind));
    let wants_value = keys![Becomes, Tilde, LeftParenthesis, Comma];
    let starts =
        |&at: &usize| window[at].kind == If.into() && wants_value.contains(window[at - 1].kind);
    before.find(starts).unwrap_or(position)
}

/// The uses of the first name from this position on that nothing seems to declare.
fn uses_of_undeclared(p: &Parser, start: usize) -> Vec<Span> {
    let (roles, later) = (Roles::of(p), &p.input.window()[start..]);
    let is_undeclared = |token: &&Token| {
        token.kind == Kind::Identifier
            && token.value != Spelling::MISSING.0
            && roles.get(p, **token).is_none()
    };
    let Some(first) = later.iter().find(is_undeclared) else { return Vec::new() };
    let uses = later.iter().filter(|token| (token.kind, token.value) == (first.kind, first.value));
    uses.map(|token| token.span).take(MOST_USES).collect()
}

/// The uses of the names that this phrase declares.
fn uses_of_declared(p: &Parser, own: Range<usize>) -> Vec<Span> {
    let window = p.input.window();
    let declared = |range: Range<usize>| {
        range.filter(|&at| roles::declared_at(window, at).is_some()).map(|at| window[at].value)
    };
    let mut names: HashSet<_> = declared(own.clone()).collect();
    let parameters = own.clone().find(|&at| window[at].kind == LeftParenthesis.into());
    let parameters: HashSet<_> = declared(parameters.unwrap_or(own.end)..own.end).collect();
    let routine = own.start..end_of_routine(p, own);
    let mut regions = Vec::new();
    for at in 1..p.input.end {
        if parameters.contains(&window[at].value) && !routine.contains(&at) {
            continue;
        }
        if names.is_empty() || regions.len() > MOST_USES {
            break;
        }
        if window[at].kind != Kind::Identifier || !names.contains(&window[at].value) {
            continue;
        }
        let around = phrase(p, at..at + 1);
        // What is declared with a type or constant depends on the patch as well.
        if keys![Colon, Of, Tilde].contains(window[at - 1].kind) {
            names.extend(declared(around.clone()));
        }
        let goes_on = keys![LeftParenthesis, LeftBracket, LeftDotBracket, Dot, Becomes, Equal];
        let end = if goes_on.contains(window[at + 1].kind) { around.end } else { at + 1 };
        regions.push(span_of(p, at..end));
    }
    regions
}

/// Where the routine with this heading ends, going by the indentation.
fn end_of_routine(p: &Parser, heading: Range<usize>) -> usize {
    let (window, lines) = (p.input.window(), lines(p));
    let indent = lines.indent(window[heading.start]);
    let starts_next = |&at: &usize| {
        (DECLARERS.without(keys![Var, Const, Type]) | In).contains(window[at].kind)
            && lines.leading(window[at]).is_some_and(|leading| leading <= indent)
    };
    (heading.end..p.input.end).find(starts_next).unwrap_or(p.input.end)
}

/// The later uses of the names that first appear among these tokens, which may have declared them.
pub fn of_names_introduced(p: &Parser, tokens: Range<usize>) -> Vec<Span> {
    let window = p.input.window();
    let is_name = |token: &&Token| token.kind == Kind::Identifier;
    let mut names: HashSet<_> =
        window[tokens.clone()].iter().filter(is_name).map(|token| token.value).collect();
    for earlier in window[..tokens.start].iter().filter(is_name) {
        names.remove(&earlier.value);
    }
    let later = window[tokens.end..].iter().filter(is_name);
    let uses =
        later.filter(|token| names.contains(&token.value) && !roles::is_standard(p, **token));
    uses.map(|token| token.span).take(MOST_USES).collect()
}

/// These tokens with the rest of the phrases that they touch.
fn phrase(p: &Parser, tokens: Range<usize>) -> Range<usize> {
    let window = p.input.window();
    let has_begin = p.recovery.grammar.symbols.contains(Begin.into());
    let dividers = if has_begin { DIVIDERS } else { DIVIDERS | LeftBrace | RightBrace };
    // In EPL a command can end with its line.
    let starts_command = |at: usize| {
        window[at].kind == Kind::Identifier
            && keys![RightParenthesis, RightBracket; Identifier, Integer]
                .contains(window[at - 1].kind)
            && p.line_break_between(window[at - 1].span, window[at].span)
    };
    let count = |range: Range<usize>, symbol: Symbol| {
        window[range].iter().filter(|token| token.kind == symbol.into()).count()
    };
    // The `~` of a routine parts its heading from its body.
    let divides = |at: usize| {
        dividers.contains(window[at].kind)
            || window[at].kind == Tilde.into()
                && at > 1
                && (window[at - 1].kind == RightParenthesis.into()
                    || window[at - 2].kind == Colon.into())
    };
    let (mut start, mut end) = (tokens.start, tokens.end.min(p.input.end));
    while end < tokens.end + LONGEST && !divides(end) && (end <= tokens.end || !starts_command(end))
    {
        end += 1;
    }
    while start > tokens.start.saturating_sub(LONGEST) {
        let is_parted = divides(start - 1) || start < tokens.start && starts_command(start);
        // A `;` between parameters does not end their heading.
        if is_parted && count(start..end, RightParenthesis) <= count(start..end, LeftParenthesis) {
            break;
        }
        start -= 1;
    }
    start..end
}

fn span_of(p: &Parser, tokens: Range<usize>) -> Span {
    let window = p.input.window();
    window[tokens.start].span.to(window[tokens.end.saturating_sub(1).max(tokens.start)].span)
}
