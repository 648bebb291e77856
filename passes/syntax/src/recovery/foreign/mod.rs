//! Constructs that people bring from other languages, and other misunderstandings.
//!
//! Each is a [`Row`]: a [`pattern`] of tokens, a message that names the construct, and what to do
//! with its tokens. The rows of the [`catalogue`] serve every language. Each is about a [`Topic`],
//! and a language's [`Table`] says what it has in that place and adds rows of its own.
//!
//! A row is tried only where the parse fails, and used only if a trial gets on with it. What no
//! pattern can describe has a module of its own: [`branches`], [`closing_words`], [`names`],
//! [`traps`], [`typedef`].

mod branches;
mod catalogue;
mod closing_words;
pub mod forms;
mod functional;
mod names;
mod pattern;
mod row;
pub mod tables;
pub mod template;
pub mod traps;
pub mod typedef;

pub use catalogue::PARENTHESES;
pub use closing_words::CLOSING_WORD;
use std::cmp::Reverse;

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::VALUE_AS_COMMAND;
use ir_formats::formats::ir1::Symbol;
pub use row::Table;

use super::repair::roles::Roles;
use super::repair::skip::{self, StandIn};
use super::repair::{Checking, Patch, Sharing, Suspects, best_of, reach};
use super::trial::{self, Failure};
use super::{report, triangle};
use crate::parser::Parser;
use crate::token::{Kind, Token};
use pattern::{Match, Matcher};
use row::{Action, Extent, Row, Strength};

/// How many tokens before the error a pattern may start, and one that can span a body.
const NEAR: usize = 40;
const FAR: usize = 160;

/// The patch for a mistake that nothing else can explain.
pub fn firm(p: &mut Parser, failure: &Failure, settled: usize) -> Option<Patch> {
    let at = failure.position;
    names::capitals(p, at)
        .or_else(|| names::odd_name(p, at))
        .or_else(|| closing_words::patch_at_word(p, at, settled))
        .or_else(|| traps::patch(p, at, settled))
        .or_else(|| Some(best_row(p, at, settled, Strength::Firm, None)?.0))
}

/// The patch for a construct that no slip of one token looks like, and its reach.
pub fn certain(p: &mut Parser, failure: usize, settled: usize) -> Option<(Patch, usize)> {
    best_row(p, failure, settled, Strength::Certain, None)
}

/// The patch for a construct that holds the unknown operator at this position.
pub fn for_operator(p: &mut Parser, at: usize) -> Option<Patch> {
    let strengths = [Strength::Firm, Strength::Certain, Strength::Vague];
    Some(strengths.into_iter().find_map(|strength| best_row(p, at, 0, strength, None))?.0)
}

/// The patch for one that may also be such a slip, and its reach.
pub fn possible(p: &mut Parser, failure: &Failure, settled: usize) -> Option<(Patch, usize)> {
    let at = failure.position;
    if is_reported(p, at) {
        return None;
    }
    let own_reach = own_reach(p, failure);
    let found = [
        closing_words::patch(p, at, settled),
        branches::patch(p, at, settled),
        best_row(p, at, settled, Strength::Perhaps, own_reach),
        triangle::missing_else(p, failure),
    ];
    found.into_iter().flatten().min_by_key(|&(_, reach)| Reverse(reach))
}

/// The patch for a construct of which little more can be said than that it is wrong.
pub fn vague(p: &mut Parser, failure: &Failure, settled: usize) -> Option<Patch> {
    if is_reported(p, failure.position) {
        return None;
    }
    let own_reach = own_reach(p, failure);
    Some(best_row(p, failure.position, settled, Strength::Vague, own_reach)?.0)
}

fn is_reported(p: &Parser, at: usize) -> bool {
    let window = p.input.window();
    window[at].trust.hushed || window[at.saturating_sub(1)].kind == Kind::Invalid
}

/// How far the grammar gets by itself, if it knows this mistake.
fn own_reach(p: &mut Parser, failure: &Failure) -> Option<usize> {
    failure.known.as_ref()?;
    Some(trial::retry_past(p, failure.position).map_or(usize::MAX, |next| next.position))
}

/// Of the rows that match around the error, the first that gets anywhere. If the grammar knows the
/// mistake, a row must know more of it, or spare a second error inside its construct.
fn best_row(
    p: &mut Parser,
    at: usize,
    settled: usize,
    strength: Strength,
    own_reach: Option<usize>,
) -> Option<(Patch, usize)> {
    let (table, roles) = (p.recovery.grammar.table, Roles::of(p));
    let rows =
        table.rows.iter().copied().flatten().chain(catalogue::ROWS.iter().copied().flatten());
    let rows = rows.filter(|row| row.strength == strength);
    let rows = rows
        .filter_map(|row| Some((row, table.help(row)?, Vec::from_iter(row.pattern.split(' ')))));
    let rows: Vec<_> = rows.collect();
    let [far, near] = [FAR, NEAR].map(|distance| at.saturating_sub(distance).max(settled));
    for start in (near..=at).chain((far..near).rev()) {
        let starts_phrase = skip::starts_phrase(p, start);
        for (row, help, items) in &rows {
            if row.starts_phrase && !starts_phrase || start < near && !row.spans_a_body {
                continue;
            }
            if row.denies_first_word() && p.input.window()[start].kind.is_reserved_word() {
                continue;
            }
            let matcher = Matcher { p, roles: &roles, failure: at };
            let knows_more =
                matches!(row.action, Action::Write { .. }) || row.code == VALUE_AS_COMMAND;
            if let Some(found) = matcher.find(items, start)
                && let Some((patch, reach)) = patch(p, row, &found, help, at)
                && own_reach.is_none_or(|own| knows_more || own < patch.old.end)
            {
                return Some((patch, reach));
            }
        }
    }
    None
}

fn patch(
    p: &mut Parser,
    row: &Row,
    found: &Match,
    help: &str,
    at: usize,
) -> Option<(Patch, usize)> {
    let words = |p: &Parser, text| template::words(p, text, found);
    let mut error = Diagnostic::new(row.code, found.span(p), words(p, row.message));
    let most_lines = if row.strength == Strength::Vague && !row.starts_phrase { 1 } else { 2 };
    error = report::reaching(p, error, p.input.window()[at].span, most_lines);
    if !help.is_empty() {
        error = error.help(words(p, help));
    }
    let name = row.message.to_owned();
    let sharing = Some(match row.strength {
        Strength::Firm | Strength::Certain => Sharing::Anywhere(name),
        Strength::Perhaps | Strength::Vague => Sharing::Nearby(name),
    });
    let (mut patch, reach) = match row.action {
        Action::Skip(extent, stand_in) => {
            let ends = ends(p, found, extent);
            match skip_whole(p, found, &ends, stand_in, at) {
                None if row.comes_in_runs() => skip_to_next(p, found, &ends, stand_in, at)?,
                best => best?,
            }
        }
        Action::Read(text) => best_of(p, at, template::read(p, text, found))?,
        Action::Write { text, is_sure } => {
            let (patch, fix) = template::write(p, text, found, &error)?;
            let message = Some(error.fix(if is_sure { fix.sure() } else { fix }));
            let checking =
                Checking::OnProbation(Suspects { declared_names: !is_sure, ..Suspects::default() });
            return best_of(p, at, [Patch { message, sharing, checking, ..patch }]);
        }
    };
    patch.message = Some(error.into());
    Some((Patch { sharing, ..patch }, reach))
}

/// Where the construct that a match starts may end, the likeliest first.
fn ends(p: &Parser, found: &Match, extent: Extent) -> Vec<usize> {
    let mut ends = skip::ends(p, found.tokens.start, found.tokens.end);
    if extent == Extent::Block {
        ends.reverse();
    }
    let is_pascal = p.input.window()[p.input.end - 1].kind == Symbol::Dot.into();
    if extent == Extent::Program && is_pascal {
        ends.push(p.input.end);
    }
    ends
}

fn skip_whole(
    p: &mut Parser,
    found: &Match,
    ends: &[usize],
    stand_in: StandIn,
    failure: usize,
) -> Option<(Patch, usize)> {
    let start = found.tokens.start;
    let mut best: Option<(Patch, usize)> = None;
    for &end in ends {
        let names = names_declared(p, found, end);
        let tried = best_of(p, failure, skip::stand_ins(p, start, end, stand_in, &names));
        if tried.as_ref().map(|it| it.1) > best.as_ref().map(|it| it.1) {
            best = tried;
        }
        if best.as_ref().is_some_and(|best| best.1 == usize::MAX) {
            break;
        }
    }
    best
}

/// Skips a construct after which the very next line fails too, most likely as another of its kind.
fn skip_to_next(
    p: &mut Parser,
    found: &Match,
    ends: &[usize],
    stand_in: StandIn,
    failure: usize,
) -> Option<(Patch, usize)> {
    for &end in ends.iter().filter(|&&end| end > failure) {
        let (last, next) = (p.input.window()[end - 1], p.input.window()[end]);
        if !p.line_break_between(last.span, next.span) {
            continue;
        }
        let names = names_declared(p, found, end);
        for patch in skip::stand_ins(p, found.tokens.start, end, stand_in, &names) {
            let is_complete = patch.new.last().is_none_or(|it| it.kind == Symbol::Semicolon.into());
            if is_complete && reach(p, patch.old.clone(), &patch.new) == end {
                return Some((patch, end));
            }
        }
    }
    None
}

/// The names that the pattern marks as declared, and any others that look it.
fn names_declared(p: &Parser, found: &Match, end: usize) -> Vec<Token> {
    let Some(first) = found.declared else { return Vec::new() };
    let mut names = skip::names_declared(p, first + 1, end);
    let name = p.input.window()[first];
    names.retain(|other| other.value != name.value);
    names.insert(0, name);
    names
}
