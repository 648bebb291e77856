//! Words that are spelt as another language allows. Each patch mends every place at once.

use std::ops::Range;

use ir_formats::codes::syntax::{FOREIGN_NOTATION, MISSPELT_WORD};
use ir_formats::formats::ir1::Symbol;
use ir_formats::{Diagnostic, Fix};

use crate::parser::Parser;
use crate::recovery::repair::roles::{DECLARERS, Roles};
use crate::recovery::repair::{Patch, Sharing};
use crate::token::{Kind, Token};

/// `BEGIN ... END` or `While ... Do`. A single such word is left to the edits of one token.
pub fn capitals(p: &Parser, failure: usize) -> Option<Patch> {
    let window = p.input.window();
    let word = |token: Token| {
        let text = Some(p.text(token.span)).filter(|_| token.kind == Kind::Identifier)?;
        let mut symbols = p.recovery.grammar.symbols.symbols();
        symbols.find(|word| word.text().eq_ignore_ascii_case(text) && word.text() != text)
    };
    word(window[failure]).or(word(window[failure.saturating_sub(1)]))?;

    let roles = Roles::of(p);
    let mut new = window[..p.input.end].to_vec();
    let mut messages = Vec::new();
    for token in new.iter_mut().filter(|token| roles.get(p, **token).is_none()) {
        let Some(word) = word(*token) else { continue };
        let (written, meant) = (p.excerpt(token.span), word.text());
        let help = "letter case matters: write the reserved words as the language spells them";
        let message = format!("expected `{meant}`, found `{written}`");
        let error = Diagnostic::new(MISSPELT_WORD, token.span, message).help(help);
        messages.push(error.fix(Fix::new(help).replace(token.span, meant).sure()));
        *token = token.changed_to(word);
    }
    let first = (messages.len() > 1).then(|| messages.remove(0))?;
    Some(Patch::new(0..p.input.end, new, first.with_repeats(messages)))
}

/// The declaration of `2nd` or `top-score`, which pass 1 has taken for several tokens.
pub fn odd_name(p: &Parser, failure: usize) -> Option<Patch> {
    let window = p.input.window();
    let is_declared = |&at: &usize| at > 0 && DECLARERS.contains(window[at - 1].kind);
    let start = [failure, failure.saturating_sub(1)].into_iter().find(is_declared)?;
    let (name, fault) = run_of_name(window, start)?;
    let span = window[start].span.to(window[name.end - 1].span);

    let mut new = Vec::new();
    let mut at = start;
    while at < p.input.end {
        let last = window[(at + name.len() - 1).min(p.input.end)];
        let here = window[at].span.to(last.span);
        if p.text(here) == p.text(span) {
            new.push(Token { span: here, ..last.reported() });
            at += name.len();
        } else {
            new.push(window[at]);
            at += 1;
        }
    }
    let error = Diagnostic::new(FOREIGN_NOTATION, span, format!("a name cannot {fault}"))
        .help("a name is a letter, and then letters and digits");
    let sharing = Some(Sharing::Anywhere(fault.to_owned()));
    Some(Patch { sharing, ..Patch::new(start..p.input.end, new, error) })
}

/// The tokens from `start` on that were meant as one name, and what that does wrong.
fn run_of_name(window: &[Token], start: usize) -> Option<(Range<usize>, &'static str)> {
    let follows = |at: usize, kind: Kind| {
        window.get(at).is_some_and(|it| it.kind == kind && it.span.start == window[at - 1].span.end)
    };
    if window[start].kind == Kind::Integer && follows(start + 1, Kind::Identifier) {
        return Some((start..start + 2, "start with a digit"));
    }
    let mut end = start + 1;
    while follows(end, Symbol::Minus.into()) && follows(end + 1, Kind::Identifier) {
        end += 2;
    }
    (window[start].kind == Kind::Identifier && end > start + 1).then_some((start..end, "hold `-`"))
}
