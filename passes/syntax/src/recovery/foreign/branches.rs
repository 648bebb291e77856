//! `if E then C; C else C`: a first branch of several commands, with no brackets round it.

use ir_formats::codes::syntax::UNEXPECTED_TOKEN;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Diagnostic, Fix, Span};

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::recovery::repair::{Patch, best_of, spacing};
use crate::token::{Kind, Token};

/// How many tokens from the error the `if` and the `else` may be.
const FAR: usize = 400;

/// The error is at the first `;` in standard Triangle, which needs an `else` there, and at the
/// `else` in the other languages.
pub fn patch(p: &mut Parser, failure: usize, settled: usize) -> Option<(Patch, usize)> {
    let (window, symbols) = (p.input.window(), p.recovery.grammar.symbols);
    let has_begin = symbols.contains(Begin.into());
    let [opener, closer] = if has_begin { [Begin, End] } else { [LeftBrace, RightBrace] };
    if !keys![Semicolon, Else].contains(window[failure].kind) || symbols.contains(InOut.into()) {
        return None;
    }
    let kinds = |at: usize| (at, window[at].kind);
    let otherwise = unmatched((failure..p.input.end).map(kinds), [If, Else], [opener, closer])?;
    let head = unmatched((settled..failure).rev().map(kinds), [Else, If], [closer, opener])?;
    let start = branch_start(&window[..otherwise], head, has_begin)?;
    // A `;` before the `else` is part of the branch in Parva, and must go in the others.
    let has_semicolon = has_begin && window[otherwise - 1].kind == Semicolon.into();
    let end = otherwise - usize::from(has_semicolon);
    let commands = window.get(start..end.saturating_sub(1))?;
    commands.iter().find(|token| token.kind == Semicolon.into())?;

    let added = |symbol: Symbol, at: usize| {
        let end = window[at - 1].span.end;
        Token { span: Span::new(end, end), ..window[at - 1].changed_to(symbol) }
    };
    let new = [&[added(opener, start)], &window[start..end], &[added(closer, end)]].concat();
    let help = format!("group them by `{}` and `{}`", opener.text(), closer.text());
    let mut fix = spacing::insert(p, Fix::new(&help), start, opener);
    if has_semicolon {
        fix = fix.remove(window[end].span);
    }
    let place = Span::new(window[otherwise].span.start, window[otherwise].span.start);
    let fix = spacing::replace(p, fix, place, &format!("{} ", closer.text()));

    let message = "only one command can stand between an `if` and its `else`";
    let mut error = Diagnostic::new(UNEXPECTED_TOKEN, window[failure].span, message)
        .related(window[head].span, "this `if` has several")
        .help(help);
    if failure != otherwise {
        error = error.related(window[otherwise].span, "the `else` is here");
    }
    let mut patches = Vec::new();
    // Whoever has not grouped the first branch has not grouped the second either.
    if let Some(last) = end_of_second_branch(p, otherwise, has_begin) {
        let first = otherwise + 1;
        let second = [&[added(opener, first)], &window[first..last], &[added(closer, last)]];
        let both = [&new[..], &[window[otherwise]], &second.concat()].concat();
        let fix = spacing::insert(p, fix.clone(), first, opener);
        let fix = fix.insert(window[last - 1].span.end, format!(" {}", closer.text()));
        patches.push(Patch::new(start..last, both, error.clone().fix(fix)));
    }
    patches.push(Patch::new(start..otherwise, new, error.fix(fix)));
    best_of(p, failure, patches)
}

/// The position after the lines that are indented under the `else`, if they are several commands.
fn end_of_second_branch(p: &Parser, otherwise: usize, semicolon_separates: bool) -> Option<usize> {
    let (window, lines) = (p.input.window(), lines(p));
    let outer = lines.leading(window[otherwise])?;
    let inner = lines.leading(window[otherwise + 1]).filter(|&inner| inner > outer)?;
    let is_outside = |&at: &usize| lines.leading(window[at]).is_some_and(|it| it <= outer);
    let end = (otherwise + 1..p.input.end).find(is_outside).unwrap_or(p.input.end);
    let follows_semicolon = |at: usize| window[at - 1].kind == Semicolon.into();
    (otherwise + 2..end)
        .find(|&at| follows_semicolon(at) && lines.leading(window[at]) == Some(inner))?;
    Some(end - usize::from(semicolon_separates && follows_semicolon(end)))
}

/// The position after the `then`, or in Parva after the parentheses, of the `if` at `head`.
fn branch_start(tokens: &[Token], head: usize, has_then: bool) -> Option<usize> {
    let mut depth = 0;
    let last = (head + 1..tokens.len()).find(|&at| {
        depth += i32::from(tokens[at].kind == LeftParenthesis.into());
        depth -= i32::from(tokens[at].kind == RightParenthesis.into());
        if has_then { tokens[at].kind == Then.into() } else { depth == 0 }
    });
    last.map(|last| last + 1)
}

/// The position of the first `wanted` without a `partner` before it, in the same block and routine.
fn unmatched(
    tokens: impl Iterator<Item = (usize, Kind)>,
    [partner, wanted]: [Symbol; 2],
    [enters, leaves]: [Symbol; 2],
) -> Option<usize> {
    const HEADINGS: Keys = keys![Proc, Func, Fun, Procedure, Function];
    let (mut blocks, mut partners) = (0usize, 0);
    for (at, kind) in tokens.take(FAR) {
        match kind {
            _ if kind == enters.into() => blocks += 1,
            _ if kind == leaves.into() => blocks = blocks.checked_sub(1)?,
            _ if blocks > 0 => {}
            _ if kind == partner.into() => partners += 1,
            _ if kind == wanted.into() && partners == 0 => return Some(at),
            _ if kind == wanted.into() => partners -= 1,
            _ if HEADINGS.contains(kind) => return None,
            _ => {}
        }
    }
    None
}
