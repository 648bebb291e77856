//! `if ... end`, `while ... od`, `let ... in ... end`: bodies that are closed by a word, as in
//! Modula, Ada, Lua and many dialects of Triangle. Here a body is one command, so the patch puts
//! `begin` and `end` round it.

use std::ops::Range;

use ir_formats::codes::syntax::FOREIGN_NOTATION;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Diagnostic, Fix, Span};

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::recovery::repair::roles::Roles;
use crate::recovery::repair::skip::{self, BLOCK_OPENERS, CLOSERS, FOLLOWERS, OPENERS, StandIn};
use crate::recovery::repair::{Patch, Sharing, best_of, spacing};
use crate::token::{Kind, Token};

/// The name of this misunderstanding, by which its patches share a message.
pub const CLOSING_WORD: &str = "closing word";

const WORDS: &str = "endif fi endwhile wend od done endfor endlet endproc end_if end_while";

#[rustfmt::skip]
const LAST_OF_COMMAND: Keys = keys![
    Semicolon, End, Else, RightParenthesis, RightBracket, RightDotBracket, True, False;
    Identifier, Integer, Character, Real
];

/// How many tokens from the error, and from each other, the head and the closing word may be.
const FAR: usize = 1000;

/// A construct with a closing word.
struct Closed {
    /// The position of its `if`, `while`, `for`, `until`, `in` or `proc`.
    head: usize,
    closer: Range<usize>,
    is_plain_end: bool,
}

/// The patch for an error at a word such as `od`, which in Pascal would pass for a call.
pub fn patch_at_word(p: &mut Parser, failure: usize, settled: usize) -> Option<Patch> {
    let token = p.input.window()[failure];
    if !is_word(p, token) || Roles::of(p).get(p, token).is_some() {
        return None;
    }
    Some(patch(p, failure, settled)?.0)
}

fn is_word(p: &Parser, token: Token) -> bool {
    WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(p.text(token.span)))
}

pub fn patch(p: &mut Parser, failure: usize, settled: usize) -> Option<(Patch, usize)> {
    let closed = find(p, failure, settled)?;
    let window = p.input.window();
    let closer = window[closed.closer.start].span.to(window[closed.closer.end - 1].span);
    let error = describe(p, &closed, closer);
    let mut patches = Vec::new();
    for last_words in [&[End][..], &[End, Else]] {
        patches.extend(grouped(p, &closed, closer, last_words, error.clone()));
    }
    let fix = spacing::remove(p, Fix::new(format!("remove `{}`", p.excerpt(closer))), closer);
    let removal = Patch::new(closed.closer.clone(), Vec::new(), error.clone().fix(fix));
    // In EPL the indentation has already grouped the commands.
    let has_layout = p.recovery.grammar.symbols.contains(InOut.into());
    patches.insert(if has_layout { 0 } else { patches.len() }, removal);
    for patch in skip::stand_ins(p, closed.head, closed.closer.end, StandIn::Command, &[]) {
        patches.push(Patch { message: Some(error.clone().into()), ..patch });
    }
    let (mut patch, reach) = best_of(p, failure, patches)?;
    patch.sharing = Some(Sharing::Anywhere(CLOSING_WORD.to_owned()));
    patch.explains.push(closer);
    Some((patch, reach))
}

fn describe(p: &Parser, closed: &Closed, closer: Span) -> Diagnostic {
    let head = p.input.window()[closed.head];
    let name = match head.kind {
        Kind::Symbol(In) => "let".to_owned(),
        Kind::Symbol(Until) => "repeat".to_owned(),
        _ => p.excerpt(head.span),
    };
    let message = match closed.is_plain_end {
        true => format!("this `end` has no `begin`: `{name}` has no closing word of its own"),
        false => format!("{} has no closing word `{}`", p.streams.rules().title, p.excerpt(closer)),
    };
    Diagnostic::new(FOREIGN_NOTATION, closer, message)
        .related(head.span, format!("no word closes this `{name}`"))
}

/// The first construct with a closing word that can be the cause of this error.
fn find(p: &Parser, failure: usize, settled: usize) -> Option<Closed> {
    let window = p.input.window();
    if !p.recovery.grammar.symbols.contains(Begin.into()) {
        return None;
    }
    let count = |kinds: Keys| window.iter().filter(|it| kinds.contains(it.kind)).count();
    let has_spare_end = count(keys![End]) > count(BLOCK_OPENERS);
    (failure.saturating_sub(FAR).max(1)..p.input.end.min(failure + FAR)).find_map(|at| {
        let closer = closer_at(p, at)?;
        let is_plain_end = window[at].kind == End.into() && closer.len() == 1;
        let is_suspect = if is_plain_end { has_spare_end } else { closer.end >= failure };
        if !is_suspect {
            return None;
        }
        let head = head(p, at).filter(|head| (settled..=failure).contains(head))?;
        Some(Closed { head, closer, is_plain_end })
    })
}

/// The tokens of the `end`, `end if` or `fi` at this position, if it stands after a command.
fn closer_at(p: &Parser, at: usize) -> Option<Range<usize>> {
    let window = p.input.window();
    let ends_command = |at: usize| {
        (FOLLOWERS | Dot).contains(window[at].kind)
            || p.line_break_between(window[at - 1].span, window[at].span)
    };
    let is_end = window[at].kind == End.into();
    if !LAST_OF_COMMAND.contains(window[at - 1].kind) || !(is_end || is_word(p, window[at])) {
        return None;
    }
    let is_named =
        is_end && keys![If, While, For, Let].contains(window[at + 1].kind) && !ends_command(at + 1);
    let end = at + 1 + usize::from(is_named);
    ends_command(end).then_some(at..end)
}

/// The head that the layout gives to the closing word at this position.
fn head(p: &Parser, closer: usize) -> Option<usize> {
    let (window, lines) = (p.input.window(), lines(p));
    let own_line = lines.at(window[closer].span.start);
    let starts_line = lines.leading(window[closer]).is_some();
    let (mut depth, mut found) = (0, None);
    for at in (closer.saturating_sub(FAR)..closer).rev() {
        let (token, line) = (window[at], lines.at(window[at].span.start));
        depth += i32::from((CLOSERS | End).contains(token.kind));
        depth -= i32::from((OPENERS | BLOCK_OPENERS).contains(token.kind));
        if depth < 0 {
            break;
        }
        let is_aligned = match starts_line {
            true => line.indent <= own_line.indent,
            false => line.indent < own_line.indent || line.start == own_line.start,
        };
        let follows_else =
            at > 0 && window[at - 1].kind == Else.into() && lines.leading(token).is_none();
        let is_head = match token.kind {
            Kind::Symbol(If) => !follows_else,
            Kind::Symbol(While | For | Until) => true,
            Kind::Symbol(In | Proc) => found.is_none(),
            _ => false,
        };
        if depth == 0 && is_aligned && is_head {
            found = Some(at);
        }
        let line_is_done = lines.leading(token).is_some();
        if found.is_some() && (line_is_done || !starts_line)
            || line_is_done && starts_line && line.indent < own_line.indent
        {
            break;
        }
    }
    found
}

/// The tokens of each body of the construct.
fn bodies(p: &Parser, closed: &Closed) -> Vec<Range<usize>> {
    let (window, lines) = (p.input.window(), lines(p));
    let head = window[closed.head];
    let has_tilde = p.recovery.grammar.symbols.contains(Tilde.into());
    let leaders = match head.kind {
        Kind::Symbol(If) => keys![Then, Else, Elsif],
        Kind::Symbol(In) => keys![In],
        Kind::Symbol(Proc) if has_tilde => keys![Tilde],
        Kind::Symbol(Proc) => keys![RightParenthesis],
        _ => keys![Do],
    };
    let mut bodies: Vec<Range<usize>> = Vec::new();
    let (mut depth, mut has_inner_if) = (0, false);
    for at in closed.head..closed.closer.start {
        let token = window[at];
        depth += i32::from((OPENERS | BLOCK_OPENERS).contains(token.kind));
        depth -= i32::from((CLOSERS | End).contains(token.kind));
        let is_open = bodies.last().is_some_and(|body| body.end == closed.closer.start);
        has_inner_if |= is_open && token.kind == If.into();
        let is_own = !has_inner_if || lines.leading(token) == Some(lines.indent(head));
        if depth != 0 || !leaders.contains(token.kind) || !is_own {
            continue;
        }
        if let Some(last) = bodies.last_mut().filter(|_| is_open) {
            last.end = at;
        }
        has_inner_if = false;
        let next = window[at + 1];
        let goes_on = token.kind == Elsif.into()
            || token.kind == Else.into() && next.kind == If.into() && lines.leading(next).is_none();
        if !goes_on {
            bodies.push(at + 1..closed.closer.start);
        }
        if head.kind != If.into() {
            break;
        }
    }
    bodies
}

/// Puts `begin` and `end` round each body that lacks them. The closing word becomes `last_words`.
fn grouped(
    p: &Parser,
    closed: &Closed,
    closer: Span,
    last_words: &[Symbol],
    error: Diagnostic,
) -> Option<Patch> {
    let window = p.input.window();
    let mut bodies = bodies(p, closed);
    let is_grouped = |body: &Range<usize>| {
        body.is_empty()
            || window[body.start].kind == Begin.into() && window[body.end - 1].kind == End.into()
    };
    bodies.last().filter(|last| last.end == closed.closer.start && !is_grouped(last))?;
    bodies.retain(|body| !is_grouped(body));

    let added = |symbol: Symbol, at: usize| {
        let end = window[at - 1].span.end;
        Token { span: Span::new(end, end), ..window[at - 1].changed_to(symbol) }
    };
    let mut fix = Fix::new("a body is one command; group its commands by `begin` and `end`");
    let mut new = Vec::new();
    let mut copied = closed.head;
    for body in bodies {
        new.extend(&window[copied..body.start]);
        new.push(added(Begin, body.start));
        new.extend(&window[body.clone()]);
        fix = spacing::insert(p, fix, body.start, Begin);
        if body.end < closed.closer.start {
            new.push(added(End, body.end));
            let next = window[body.end].span.start;
            fix = spacing::replace(p, fix, Span::new(next, next), "end ");
        }
        copied = body.end;
    }
    new.extend(last_words.iter().map(|&word| window[closed.closer.start].changed_to(word)));
    let text: Vec<_> = last_words.iter().map(|word| word.text()).collect();
    if p.text(closer) != text.join(" ") {
        fix = fix.replace(closer, text.join(" "));
    }
    let error = error.help(&fix.title);
    Some(Patch::new(closed.head..closed.closer.end, new, error.fix(fix)))
}
