//! Leaves a phrase out whole, and puts a *stand-in* in its place: a command, a declaration or an
//! operand that is made of doubtful tokens.
//!
//! The phrase is in no grammar that we have. Its brackets and indentation say where it can end, and
//! trials say where it does.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::{Span, Spelling};

use super::{Checking, Patch, Sharing, Suspects, best_of, reach};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::foreign::{forms, template};
use crate::recovery::indentation::lines;
use crate::recovery::report;
use crate::recovery::trial::Failure;
use crate::token::{Kind, Token, Word};

/// How many tokens a phrase may have, and at how many of its first and last ends it is tried.
const LONGEST: usize = 4000;
const ENDS: usize = 8;

/// How many tokens before an error its phrase may start.
const NEAR: usize = 60;

pub const BLOCK_OPENERS: Keys = keys![Begin, Record, Case, Cycle];
pub const OPENERS: Keys = keys![LeftParenthesis, LeftBracket, LeftDotBracket, LeftBrace];
pub const CLOSERS: Keys = keys![RightParenthesis, RightBracket, RightDotBracket, RightBrace];

/// What a command or declaration comes after, and what it comes before.
const LEADERS: Keys =
    keys![Semicolon, Begin, Then, Else, Do, Let, In, Tilde, Repeat, Cycle, LeftBrace, RightBrace];
pub const FOLLOWERS: Keys = keys![Semicolon, End, Else, Elsif, In, Until, RightBrace; EndOfFile];

/// The words with which a construct goes on, though they are indented no further than its first.
const MIDDLE_WORDS: &str = "begin { do then of else elif elsif elseif when case default otherwise \
    catch except finally var in and |";
const LAST_WORDS: &str = "end } until while od fi esac done endif endwhile endfor endloop endcase \
    endswitch wend next loop pool repeat coend parend forever";

/// What may stand in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandIn {
    Any,
    Command,
    Declaration,
    Value,
}

/// Whether a command or declaration may start at this position.
pub fn starts_phrase(p: &Parser, at: usize) -> bool {
    let window = p.input.window();
    let Some(previous) = at.checked_sub(1).map(|last| window[last]) else { return true };
    // In Parva and MiniTriangle a command follows a heading directly.
    let follows_label = previous.kind == Colon.into()
        && keys![; Integer, Character].contains(window[at.saturating_sub(2)].kind);
    (LEADERS | RightParenthesis).contains(previous.kind)
        || follows_label
        || p.line_break_between(previous.span, window[at].span)
}

/// The positions after `least` before which the phrase at `start` may end, in order.
pub fn ends(p: &Parser, start: usize, least: usize) -> Vec<usize> {
    let (window, lines) = (p.input.window(), lines(p));
    let indent = lines.indent(window[start]);
    let is_among = |words: &str, token: Token| {
        words.split(' ').any(|word| word.eq_ignore_ascii_case(p.text(token.span)))
    };
    let mut ends = Vec::new();
    let (mut blocks, mut brackets) = (0, 0);
    // A body that is not indented still belongs to a construct that has a last word.
    let is_flat = window.get(start + 1).is_some_and(|&next| lines.leading(next) == Some(indent));
    let mut is_closed = false;
    for at in start..=p.input.end.min(start + LONGEST) {
        let (token, previous) = (window[at], window[at.saturating_sub(1)]);
        let leading = lines.leading(token).filter(|_| at > start);
        let is_outside = leading.is_some_and(|leading| leading <= indent);
        if is_outside && blocks == 0 {
            brackets = 0;
        }
        let is_boundary = leading.is_some()
            || FOLLOWERS.contains(token.kind)
            || keys![Semicolon, RightBrace].contains(previous.kind);
        if at >= least.max(start + 1) && blocks == 0 && brackets == 0 && is_boundary {
            ends.push(at);
        }
        if is_outside && blocks == 0 {
            let is_last = is_among(LAST_WORDS, token);
            let goes_on = is_last || is_flat || is_among(MIDDLE_WORDS, token);
            if leading != Some(indent) || !goes_on || is_closed {
                break;
            }
            is_closed = is_last;
        }
        match token.kind {
            kind if (BLOCK_OPENERS | LeftBrace).contains(kind) => blocks += 1,
            Kind::Symbol(End | RightBrace) if blocks > 0 => blocks -= 1,
            kind if OPENERS.contains(kind) => brackets += 1,
            Kind::Symbol(RightBrace) => break,
            kind if CLOSERS.contains(kind) && brackets > 0 => brackets -= 1,
            _ => {}
        }
    }
    if ends.len() > 2 * ENDS {
        ends.drain(ENDS..ends.len() - ENDS);
    }
    ends
}

/// The patches that put something in the place of the tokens from `start` to `end`, which declare
/// these names.
pub fn stand_ins(
    p: &Parser,
    start: usize,
    end: usize,
    what: StandIn,
    names: &[Token],
) -> Vec<Patch> {
    let table = p.recovery.grammar.table;
    let window = p.input.window();
    let (first, last) = (window[start], window[end - 1]);
    let nameless = [first.changed_to(Kind::Identifier)];
    let build = |text: &str, name: Token| template::stand_in(p, text, first, name);
    let semicolon = last.changed_to(Semicolon);

    let mut choices = Vec::new();
    if matches!(what, StandIn::Any | StandIn::Declaration) {
        for declaration in table.declarations {
            let names = if names.is_empty() { &nameless } else { names };
            let each: Vec<_> = names.iter().map(|&name| build(declaration, name)).collect();
            choices.push((each.join(&semicolon), false));
        }
    }
    if matches!(what, StandIn::Any | StandIn::Command) {
        choices.insert(0, (build(table.command, first), true));
    }
    if matches!(what, StandIn::Any | StandIn::Value) {
        choices.push((build("_", first), false));
    }
    let mut patches = Vec::new();
    let mut offer = |new: Vec<Token>, is_command: bool| {
        let word = |name: &Token| Word { spelling: Spelling(name.value), span: name.span };
        let declares = names.iter().filter(|_| is_command).map(word).collect();
        let explains = vec![Span::new(first.span.start, window[end].span.start.max(last.span.end))];
        let checking = Checking::Excused(Suspects::default());
        patches.push(Patch { declares, explains, checking, ..Patch::silent(start..end, new) });
    };
    for (mut new, is_command) in choices {
        if let [_, .., closing] = &mut new[..] {
            closing.span = last.span;
        }
        offer(new.clone(), is_command);
        new.push(semicolon);
        offer(new, is_command);
    }
    if what == StandIn::Any {
        offer(Vec::new(), false);
    }
    patches
}

/// The shortest phrase around an error without which the parse goes on, and the reach of that.
/// Its message says what was expected, and advises nothing.
pub fn broken_phrase(p: &mut Parser, failure: &Failure, settled: usize) -> Option<(Patch, usize)> {
    let (at, wanted) = (failure.position, failure.wanted.as_ref()?);
    let near = at.saturating_sub(NEAR).max(settled)..=at.min(p.input.end.checked_sub(1)?);
    let mut phrases = Vec::new();
    for start in near.rev().filter(|&start| starts_phrase(p, start)).take(4) {
        phrases.extend(ends(p, start, at).into_iter().map(|end| (start, end)));
    }
    phrases.sort_by_key(|&(start, end)| end - start);

    let found = broken_condition(p, at, settled).or_else(|| {
        phrases.into_iter().find_map(|(start, end)| {
            let names = names_declared(p, start, end);
            let (patch, reach) = best_of(p, at, stand_ins(p, start, end, StandIn::Any, &names))?;
            is_clear(p, end, reach).then_some((patch, reach))
        })
    });
    let (patch, reach) = found?;
    let window = p.input.window();
    let is_reported = window[at].trust.hushed || window[at.saturating_sub(1)].kind == Kind::Invalid;
    let error = forms::explain(p, at, report::unexpected(p, wanted, window[at]));
    let sharing = Some(Sharing::Nearby(error.report.message.clone()));
    let message = (!is_reported).then(|| error.into());
    Some((Patch { message, sharing, explains: Vec::new(), ..patch }, reach))
}

/// Leaves out only the condition of an `if` or `while`, so that its commands are still checked.
fn broken_condition(p: &mut Parser, failure: usize, settled: usize) -> Option<(Patch, usize)> {
    let window = p.input.window();
    let divides = |&at: &usize| keys![If, While, Then, Do, Semicolon].contains(window[at].kind);
    let keyword = (failure.saturating_sub(NEAR).max(settled)..failure).rfind(divides)?;
    let end = (failure..p.input.end.min(failure + NEAR)).find(divides)?;
    if !keys![If, While].contains(window[keyword].kind) {
        return None;
    }
    let new = template::stand_in(p, "_", window[keyword + 1], window[keyword + 1]);
    let reach = reach(p, keyword + 1..end, &new);
    is_clear(p, end, reach).then(|| (Patch::silent(keyword + 1..end, new), reach))
}

/// Whether the next error is far enough from the end of a patch to be another mistake.
fn is_clear(p: &Parser, end: usize, reach: usize) -> bool {
    let window = p.input.window();
    reach == usize::MAX
        || reach >= end + 2 && p.line_break_between(window[end - 1].span, window[reach].span)
}

/// The names that these tokens seem to declare, outside any brackets.
pub fn names_declared(p: &Parser, start: usize, end: usize) -> Vec<Token> {
    let window = p.input.window();
    let mut names: Vec<Token> = Vec::new();
    let mut depth = 0;
    for at in start..end {
        let token = window[at];
        depth += i32::from((OPENERS | BLOCK_OPENERS).contains(token.kind));
        depth -= i32::from((CLOSERS | End).contains(token.kind));
        let is_new = names.len() < NEAR && names.iter().all(|name| name.value != token.value);
        if depth <= 0 && is_new && super::roles::declared_at(window, at).is_some() {
            names.push(token);
        }
    }
    names
}
