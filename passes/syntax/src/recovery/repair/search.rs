//! The search for the best edit of one token, after Burke and Fisher: every small edit near the
//! error is tried, and the likeliest of those with which the parse gets furthest wins.

use std::cmp::{Ordering, Reverse};

use ir_formats::formats::ir1::Symbol;

use super::edit::{self, Change, Edit, Reason};
use super::patch::trying;
use super::{may_try, reach};
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::recovery::trial::{self, Failure};

/// How many tokens past the error a guess must get, if it does not get to the end.
const CONVINCING: usize = 4;

/// An error within this many tokens of a guess, and at most a line further, is likely its echo.
const SOON: usize = 30;

/// An error more than this many lines on is taken for another mistake.
const CLEAR: usize = 4;

/// Through how many further places a habit is followed.
const REPEATS: usize = 8;

pub struct Best {
    pub edit: Edit,
    /// The edits that get as far and are about as likely.
    pub rivals: Vec<Edit>,
    pub reach: usize,
}

impl Best {
    /// Whether a known construct with this reach is the better explanation.
    pub fn loses_to(&self, p: &Parser, failure: &Failure, reach: usize) -> bool {
        let is_clear = self.is_clear(p, failure);
        let window = p.input.window();
        // Unless the error is at a spare `end`, a `begin` that mends it is the nearer explanation.
        let opens_block = self.edit.change == Change::Insert(Symbol::Begin.into())
            && window[failure.position].kind != Symbol::End.into();
        match reach.cmp(&self.reach) {
            Ordering::Greater => !is_clear,
            _ if self.edit.has_reason() => false,
            // A wrong bracket may show only after the next error.
            Ordering::Equal => {
                reach == usize::MAX && !opens_block || !self.edit.touches_block(window)
            }
            Ordering::Less => !is_clear,
        }
    }

    /// Whether it gets so far that it has mended the error, and what stops it is another mistake.
    pub fn is_clear(&self, p: &Parser, failure: &Failure) -> bool {
        self.lines_from(p, failure.position) > CLEAR
    }

    /// How many lines it takes from this position to where the edit fails.
    fn lines_from(&self, p: &Parser, position: usize) -> usize {
        let window = p.input.window();
        let Some(next) = window.get(self.reach) else { return usize::MAX };
        p.text(window[position].span.to(next.span)).lines().count()
    }

    pub fn fails_again_soon(&self, p: &Parser, failure: &Failure) -> bool {
        let swaps_separator = matches!(self.edit.change, Change::Replace(new) if keys![Comma, Semicolon].contains(new));
        // What the grammar itself asks for needs only to get to the end of its line.
        let lines = if self.edit.inserts_what_is_wanted(failure) { 1 } else { 2 };
        (swaps_separator || !self.edit.has_reason())
            && self.reach < failure.position + SOON
            && self.lines_from(p, failure.position) <= lines
    }
}

pub fn best_edit(p: &mut Parser, failure: &Failure, settled: usize) -> Option<Best> {
    let (mut best, reach) = furthest(p, failure, edit::candidates(p, failure.position, settled));
    weigh_by_layout(p, failure.position, &mut best);
    best.sort_by_key(|edit| (!edit.has_reason(), edit.cost, Reverse(edit.at)));
    let edit = *best.first()?;
    best.retain(|other| edit.is_rivalled_by(other, p.input.window()));
    Some(Best { edit, rivals: best, reach })
}

/// Adds to the cost of each guess what it does to the agreement of blocks and indentation.
fn weigh_by_layout(p: &mut Parser, failure: usize, edits: &mut [Edit]) {
    let disorder = |p: &mut Parser| {
        let around = failure.saturating_sub(edit::FAR)..=p.input.end.min(failure + edit::FAR);
        trial::spend(p, around.end() - around.start());
        lines(p).disorder(&p.input.window()[around])
    };
    let before = disorder(p);
    for edit in edits.iter_mut().filter(|edit| !edit.has_reason()) {
        if edit.touches_block(p.input.window()) && may_try(p) {
            let removes = !matches!(edit.change, Change::Insert(_));
            let undoes = removes && lines(p).is_deliberate(p.input.window(), edit.at);
            let (old, new) = edit.splice(p.input.window());
            let after = trying(p, old, new.as_slice(), disorder);
            edit.cost += edit::DISORDER * (after - before + i32::from(undoes));
        }
    }
}

/// The edits with which the parse gets furthest, if that is far enough, and their reach.
fn furthest(p: &mut Parser, failure: &Failure, edits: Vec<Edit>) -> (Vec<Edit>, usize) {
    // The grammar has the better message for a mistake that it knows, so an edit must beat it.
    // A guess cannot, if what it would spare is only another such mistake further on.
    let (mut record, may_guess) =
        match failure.wanted.is_none().then(|| trial::retry_past(p, failure.position)) {
            None => (failure.position, true),
            Some(None) => return (Vec::new(), 0),
            Some(Some(next)) => {
                (next.position, next.wanted.is_some() || next.position <= failure.position + 1)
            }
        };
    let mut best = Vec::new();
    for edit in edits.into_iter().filter(|edit| may_guess || edit.has_reason()) {
        let reach = reach_of(p, &edit);
        if !is_convincing(p, &edit, failure.position, reach) {
            continue;
        }
        if reach > record {
            (record, best) = (reach, vec![edit]);
        } else if reach == record && !best.is_empty() {
            best.push(edit);
        }
    }
    (best, record)
}

/// The reach of an edit. A habit is not held to blame where the parse next fails at the same habit.
fn reach_of(p: &mut Parser, edit: &Edit) -> usize {
    let (mut old, new) = edit.splice(p.input.window());
    let mut new = Vec::from_iter(new);
    let mut furthest = reach(p, old.clone(), &new);
    let Reason::Habit(habit) = edit.reason else { return furthest };
    for _ in 0..REPEATS {
        let window = p.input.window();
        let again = |at: usize| {
            let token = window.get(at).filter(|_| at >= old.end)?;
            let same =
                p.recovery.grammar.habits(p.text(token.span)).find(|it| it.help == habit.help)?;
            Some((at, same.meant.map(|meant| token.changed_to(meant))))
        };
        let Some((at, meant)) = again(furthest).or(again(furthest.saturating_sub(1))) else {
            break;
        };
        new.extend(window[old.end..at].iter().copied().chain(meant));
        old.end = at + 1;
        match reach(p, old.clone(), &new) {
            further if further > furthest => furthest = further,
            _ => break,
        }
    }
    furthest
}

/// Whether it is enough for this edit to get from `failure` to `reach`.
fn is_convincing(p: &Parser, edit: &Edit, failure: usize, reach: usize) -> bool {
    let window = p.input.window();
    match reach.saturating_sub(failure) {
        0 => false,
        CONVINCING.. => true,
        _ if edit.has_reason() && failure - edit.at <= 1 => true,
        1 => false,
        _ => p.line_break_between(window[failure].span, window[reach].span),
    }
}
