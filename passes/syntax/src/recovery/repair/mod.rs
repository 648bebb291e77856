//! Repairs of one token, after Burke and Fisher.
//!
//! A silent parse looks for the first token that cannot continue. Every small
//! edit near it is tried, and the one with which the parse gets furthest is reported and made for
//! good. Where no edit helps, the error is left to the key sets. Then the search goes on.
//!
//! Nothing here knows a grammar: it only runs one.

mod edit;
mod layout;
mod message;

use std::cmp::Reverse;
use std::ops::Range;

use ir_formats::{Diagnostic, Span, limits};

use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::recovery::trial;
use crate::recovery::trial::Failure;
use crate::token::{Kind, Token};
use edit::{Change, Edit};

/// How many tokens past the error a guess must get, if it does not get to the end.
const CONVINCING: usize = 4;

/// How many tokens all trials together may parse. Past that, the key sets do the rest.
const EFFORT: usize = 20_000_000;

/// How many tokens after a guess, at most, get no message while they are on the same line.
const ECHO: usize = 20;

/// A repair that a grammar proposes for a mistake that it knows.
pub struct Patch {
    pub old: Range<usize>,
    pub new: Vec<Token>,
    pub diagnostic: Diagnostic,
}

/// Reports and mends what mistakes it can in the parser's window.
pub fn mend(p: &mut Parser) {
    let mut settled = 0;
    for _ in 0..=2 * limits::LISTED_ERRORS {
        let Some(failure) = trial::survey(p, settled).filter(|_| trial::work(p) < EFFORT) else {
            return;
        };
        if !patch(p, &failure) && !repair(p, &failure, settled) {
            settled = failure.position + 1;
        }
    }
}

/// Applies the first of the grammar's own repairs that fits.
fn patch(p: &mut Parser, failure: &Failure) -> bool {
    let found = p.recovery.grammar.patches.iter().find_map(|propose| propose(p, failure.position));
    let Some(Patch { old, new, diagnostic }) = found else { return false };
    p.input.splice(old, &new);
    p.streams.report(diagnostic);
    true
}

/// Makes the best edit of one token, if there is a good one.
fn repair(p: &mut Parser, failure: &Failure, settled: usize) -> bool {
    let mut best = furthest(p, failure, edit::candidates(p, failure.position, settled));
    weigh_by_layout(p, failure.position, &mut best);
    best.sort_by_key(|edit| (!edit.is_sure(), edit.cost, Reverse(edit.at)));
    let Some(&edit) = best.first() else { return false };

    let window = p.input.window();
    let rivals: Vec<_> = best.into_iter().filter(|it| edit.is_rivalled_by(it, window)).collect();
    let before = window[failure.position.saturating_sub(1)];
    if !window[failure.position].trust.hushed
        && !window[edit.at].trust.hushed
        && before.kind != Kind::Invalid
    {
        p.streams.report(message::describe(p, failure, &edit));
    }
    if !edit.is_sure() || !rivals.is_empty() {
        for edit in rivals.iter().chain([&edit]) {
            cast_doubt(p, edit);
        }
    }
    if !edit.is_sure() || p.input.window()[edit.at].trust.hushed {
        hush_line(p, failure.position);
    }
    let (old, new) = edit.splice(p.input.window());
    p.input.splice(old, new.as_slice());
    true
}

/// Adds to the cost of each guess what it does to the agreement of blocks and indentation.
fn weigh_by_layout(p: &mut Parser, failure: usize, edits: &mut [Edit]) {
    let disorder = |p: &mut Parser| {
        let around = failure.saturating_sub(edit::FAR)..=p.input.end.min(failure + edit::FAR);
        trial::spend(p, around.end() - around.start());
        lines(p).disorder(&p.input.window()[around])
    };
    let before = disorder(p);
    for edit in edits.iter_mut().filter(|edit| !edit.is_sure()) {
        if edit.touches_block(p.input.window()) && trial::work(p) < EFFORT {
            let removes = !matches!(edit.change, Change::Insert(_));
            let undoes = removes && lines(p).is_deliberate(p.input.window(), edit.at);
            edit.cost += edit::DISORDER * (trying(p, edit, disorder) - before + i32::from(undoes));
        }
    }
}

/// The edits with which the parse gets furthest, if that is far enough.
fn furthest(p: &mut Parser, failure: &Failure, edits: Vec<Edit>) -> Vec<Edit> {
    // The grammar has the better message for a mistake that it knows, so an edit must beat it.
    // A guess cannot, if what it would spare is only another such mistake further on.
    let (mut record, may_guess) =
        match failure.wanted.is_none().then(|| trial::retry_past(p, failure.position)) {
            None => (failure.position, true),
            Some(None) => return Vec::new(),
            Some(Some(next)) => {
                (next.position, next.wanted.is_some() || next.position <= failure.position + 1)
            }
        };
    let mut best = Vec::new();
    for edit in edits.into_iter().filter(|edit| may_guess || edit.is_sure()) {
        if trial::work(p) >= EFFORT {
            break;
        }
        let reach = match trying(p, &edit, |p| trial::retry(p, edit.at)) {
            Some(next) => edit.position_before(next.position),
            None => usize::MAX,
        };
        if !is_convincing(p, &edit, failure.position, reach) {
            continue;
        }
        if reach > record {
            (record, best) = (reach, vec![edit]);
        } else if reach == record && !best.is_empty() {
            best.push(edit);
        }
    }
    best
}

/// Whether it is enough for this edit to get from `failure` to `reach`.
fn is_convincing(p: &Parser, edit: &Edit, failure: usize, reach: usize) -> bool {
    let window = p.input.window();
    match reach.saturating_sub(failure) {
        0 => false,
        CONVINCING.. => true,
        _ if edit.is_sure() && failure - edit.at <= 1 => true,
        1 => false,
        _ => p.line_break_between(window[failure].span, window[reach].span),
    }
}

/// Makes an edit for as long as `look` runs.
fn trying<T>(p: &mut Parser, edit: &Edit, look: impl FnOnce(&mut Parser) -> T) -> T {
    let (old, new) = edit.splice(p.input.window());
    let removed = p.input.splice(old, new.as_slice());
    let result = look(p);
    p.input.splice(edit.at..edit.at + new.iter().len(), &removed);
    result
}

/// Marks the tokens around an edit that may or may not be the right one.
fn cast_doubt(p: &mut Parser, edit: &Edit) {
    let after = if edit.change == Change::Delete { edit.at + 1 } else { edit.at };
    for token in &mut p.input.tokens[edit.at.saturating_sub(1)..=after] {
        token.trust.doubtful = true;
    }
}

/// After a guess, or the repair of a token that had its message already, the rest of the line gets
/// no message.
fn hush_line(p: &mut Parser, failure: usize) {
    let place = p.input.window()[failure].span;
    for position in failure + 1..p.input.end.min(failure + ECHO) {
        if p.line_break_between(place, p.input.window()[position].span) {
            break;
        }
        p.input.tokens[position].trust.hushed = true;
    }
}

/// Rough tokens for text that pass 1 took for a comment: enough to keep the brackets in step.
pub fn rescan(p: &Parser, span: Span, model: Token) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = p.text(span).trim_start();
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() < 10 * ECHO) {
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let (kind, length) = match p.recovery.grammar.symbol_at(rest) {
            Some(symbol) if symbol.text().len() >= word => (symbol.into(), symbol.text().len()),
            _ if word > 0 => (Kind::Identifier, word),
            _ if first == '!' && rest.starts_with("!=") => (Kind::Operator, 2),
            _ if first == '!' => break,
            _ if first == '\'' => (Kind::Character, rest.chars().take(3).map(char::len_utf8).sum()),
            _ => (Kind::Operator, first.len_utf8()),
        };
        let start = span.end - rest.len() as u32;
        let span = Span::new(start, start + length as u32);
        tokens.push(Token { span, ..model.changed_to(kind).reported() });
        rest = rest[length..].trim_start();
    }
    tokens
}
