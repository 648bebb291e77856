//! Constructs that people bring from other languages, and other misunderstandings.
//!
//! Each is a [`Row`]: a [`pattern`] of tokens, a message that names the construct, and what to do
//! with its tokens. The rows of the [`catalogue`] serve every language. Each is about a [`Topic`],
//! and a language's [`Table`] says what it has in that place and adds rows of its own.
//!
//! A row is tried only where the parse fails, and used only if a trial gets on with it.

mod branches;
mod catalogue;
mod closing_words;
mod pattern;
mod row;
pub mod tables;
pub mod template;

use ir_formats::Diagnostic;
use ir_formats::formats::ir1::Symbol;
pub use row::Table;

use super::repair::roles::Roles;
use super::repair::skip::{self, StandIn};
use super::repair::{Checking, Patch, Sharing, Suspects, best_of};
use super::trial::Failure;
use super::triangle;
use crate::parser::Parser;
use crate::token::{Kind, Token};
use pattern::{Match, Matcher};
use row::{Action, Extent, Row};

/// How many tokens before the error a pattern may start.
const NEAR: usize = 40;

/// The patch for a construct that no slip of one token looks like, and its reach.
pub fn certain(p: &mut Parser, failure: usize, settled: usize) -> Option<(Patch, usize)> {
    best_row(p, failure, settled, true)
}

/// The patch for one that may also be such a slip, and its reach.
pub fn possible(p: &mut Parser, failure: &Failure, settled: usize) -> Option<(Patch, usize)> {
    let at = failure.position;
    let window = p.input.window();
    if window[at].trust.hushed || window[at.saturating_sub(1)].kind == Kind::Invalid {
        return None;
    }
    let found = [
        branches::patch(p, at, settled),
        triangle::missing_else(p, failure),
        best_row(p, at, settled, false),
        closing_words::patch(p, at, settled),
    ];
    found.into_iter().flatten().max_by_key(|(_, reach)| *reach)
}

/// Of the rows that match around the error, the first that gets anywhere.
fn best_row(p: &mut Parser, at: usize, settled: usize, is_certain: bool) -> Option<(Patch, usize)> {
    let (table, roles) = (p.recovery.grammar.table, Roles::of(p));
    let rows =
        table.rows.iter().copied().flatten().chain(catalogue::ROWS.iter().copied().flatten());
    let rows: Vec<_> = rows.filter(|row| row.is_certain == is_certain).collect();
    for start in at.saturating_sub(NEAR).max(settled)..=at {
        let starts_phrase = skip::starts_phrase(p, start);
        for row in rows.iter().filter(|row| starts_phrase || !row.starts_phrase) {
            if row.denies_first_word() && p.input.window()[start].kind.is_reserved_word() {
                continue;
            }
            let matcher = Matcher { p, roles: &roles, failure: at };
            if let Some(help) = table.help(row)
                && let Some(found) = matcher.find(row.pattern, start)
                && let Some(patch) = patch(p, row, &found, help, at)
            {
                return Some(patch);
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
    if !help.is_empty() {
        error = error.help(words(p, help));
    }
    let name = row.message.to_owned();
    let sharing =
        Some(if row.is_certain { Sharing::Anywhere(name) } else { Sharing::Nearby(name) });
    let (mut patch, reach) = match row.action {
        Action::Skip(extent, stand_in) => skip_whole(p, found, extent, stand_in, at)?,
        Action::Read(text) => best_of(p, at, template::read(p, text, found))?,
        Action::Write { text, is_sure } => {
            let (patch, fix) = template::write(p, text, found, &error)?;
            let message = Some(error.fix(if is_sure { fix.sure() } else { fix }));
            let checking = Checking::OnProbation(Suspects::with_names());
            return best_of(p, at, [Patch { message, sharing, checking, ..patch }]);
        }
    };
    patch.message = Some(error.into());
    Some((Patch { sharing, ..patch }, reach))
}

fn skip_whole(
    p: &mut Parser,
    found: &Match,
    extent: Extent,
    stand_in: StandIn,
    failure: usize,
) -> Option<(Patch, usize)> {
    let start = found.tokens.start;
    let mut ends = skip::ends(p, start, found.tokens.end);
    if extent == Extent::Block {
        ends.reverse();
    }
    let is_pascal = p.input.window()[p.input.end - 1].kind == Symbol::Dot.into();
    if extent == Extent::Program && is_pascal {
        ends.push(p.input.end);
    }
    let mut best: Option<(Patch, usize)> = None;
    for end in ends {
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

/// The names that the pattern marks as declared, and any others that look it.
fn names_declared(p: &Parser, found: &Match, end: usize) -> Vec<Token> {
    let Some(first) = found.declared else { return Vec::new() };
    let mut names = skip::names_declared(p, first + 1, end);
    let name = p.input.window()[first];
    names.retain(|other| other.value != name.value);
    names.insert(0, name);
    names
}
