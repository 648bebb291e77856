//! The templates of the tables: text in which `$1`, `$2`, ... stand for the items of a match.
//!
//! In a message, `$L` is the language and `$C` its word for a command. In a rewriting, `_` is a
//! name that is missing, `$(2)` is `$2` in parentheses unless it is one token, and `:=` is the
//! language's sign for assignment.

use std::ops::Range;

use ir_formats::formats::ir1::Symbol;
use ir_formats::{Diagnostic, Fix, Span, source};

use super::pattern::Match;
use crate::parser::Parser;
use crate::recovery::repair::{Checking, Patch, Suspects, spacing};
use crate::token::{Kind, Token};

enum Piece {
    Text(String),
    Item(Range<usize>),
}

fn pieces(template: &str, found: &Match) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('$') {
        let is_grouped = after.starts_with('(');
        let (digit, length) = if is_grouped { (1, 3) } else { (0, 1) };
        let item = found.items[usize::from(after.as_bytes()[digit] - b'1')].clone();
        let (open, close) = if is_grouped && item.len() > 1 { ("(", ")") } else { ("", "") };
        pieces.push(Piece::Text(format!("{before}{open}")));
        pieces.push(Piece::Item(item));
        pieces.push(Piece::Text(close.to_owned()));
        rest = &after[length..];
    }
    pieces.push(Piece::Text(rest.to_owned()));
    pieces
}

fn span_of(p: &Parser, tokens: &Range<usize>) -> Span {
    let window = p.input.window();
    match tokens.is_empty() {
        true => Span::new(window[tokens.start].span.start, window[tokens.start].span.start),
        false => window[tokens.start].span.to(window[tokens.end - 1].span),
    }
}

/// The text of a message or help.
pub fn words(p: &Parser, template: &str, found: &Match) -> String {
    const LONGEST: usize = 30;
    let symbols = p.recovery.grammar.symbols;
    let noun = if symbols.contains(Symbol::Downto.into()) { "statement" } else { "command" };
    let template = template.replace("$L", p.streams.rules().title).replace("$C", noun);
    let text = |piece| match piece {
        Piece::Text(text) => text,
        Piece::Item(item) => {
            let first_line = p.text(span_of(p, &item)).lines().next().unwrap_or_default();
            source::cut(first_line, LONGEST).into_owned()
        }
    };
    pieces(&template, found).into_iter().map(text).collect()
}

/// The tokens of a stand-in, at the place of `model`.
pub fn stand_in(p: &Parser, template: &str, model: Token, name: Token) -> Vec<Token> {
    let mut tokens = Vec::new();
    for word in template.split(' ') {
        match word {
            "$1" => tokens.push(name),
            _ => tokens.extend(scan(p, word, model).unwrap_or_default()),
        }
    }
    tokens.into_iter().map(Token::reported).collect()
}

/// The tokens of some text of a template, unless it has a word that the language lacks.
fn scan(p: &Parser, text: &str, model: Token) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, length) = match first.to_digit(10) {
            Some(value) => (Token { kind: Kind::Integer, value, ..model }, 1),
            None if first == '_' => (model.changed_to(Kind::Identifier), 1),
            None => {
                let symbol = p.recovery.grammar.symbol_at(rest)?;
                (model.changed_to(symbol), symbol.text().len())
            }
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    Some(tokens)
}

fn own_pieces(p: &Parser, template: &str, found: &Match) -> Vec<Piece> {
    let has_becomes = p.recovery.grammar.symbols.contains(Symbol::Becomes.into());
    pieces(&template.replace(":=", if has_becomes { ":=" } else { "=" }), found)
}

fn rewritten(p: &Parser, pieces: &[Piece], found: &Match) -> Option<Patch> {
    let window = p.input.window();
    let first = Token { trust: crate::recovery::Trust::FULL, ..window[found.tokens.start] };
    let mut new: Vec<Token> = Vec::new();
    let mut dropped: Vec<_> = found.tokens.clone().collect();
    for piece in pieces {
        match piece {
            Piece::Text(text) => {
                let after = |last: &Token| Span::new(last.span.end, last.span.end);
                let span = new.last().map_or(first.span, after);
                new.extend(scan(p, text, Token { span, ..first })?);
            }
            Piece::Item(item) => {
                new.extend(&window[item.clone()]);
                dropped.retain(|at| !item.contains(at));
            }
        }
    }
    let explains = dropped.into_iter().map(|at| window[at].span).collect();
    Some(Patch { explains, ..Patch::silent(found.tokens.clone(), new) })
}

/// The patch that reads a match as a template.
pub fn read(p: &Parser, template: &str, found: &Match) -> Option<Patch> {
    let mut patch = rewritten(p, &own_pieces(p, template, found), found)?;
    for token in &mut patch.new {
        token.trust.doubtful = true;
    }
    patch.explains = vec![span_of(p, &found.tokens)];
    Some(Patch { checking: Checking::Excused(Suspects::default()), ..patch })
}

/// The patch that rewrites a match as a template, and the same as a fix for `error`.
pub fn write(
    p: &Parser,
    template: &str,
    found: &Match,
    error: &Diagnostic,
) -> Option<(Patch, Fix)> {
    let pieces = own_pieces(p, template, found);
    let patch = rewritten(p, &pieces, found)?;
    let title = error.report.help.first().cloned().unwrap_or_else(|| {
        let result = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Item(item) => p.excerpt(span_of(p, item)),
        });
        match template.is_empty() {
            true => format!("remove `{}`", p.excerpt(span_of(p, &found.tokens))),
            false => format!("write `{}`", result.collect::<String>()),
        }
    });
    let (mut fix, whole) = (Fix::new(title), span_of(p, &found.tokens));
    if template.is_empty() {
        return Some((patch, spacing::remove(p, fix, whole)));
    }
    // The items that stay in their order are left alone, with their comments and line breaks.
    let (mut done, mut pending) = (whole.start, String::new());
    let change = |fix: Fix, span: Span, text: &str| match p.text(span) == text {
        true => fix,
        false => spacing::replace(p, fix, span, text),
    };
    for piece in &pieces {
        match piece {
            Piece::Text(text) => pending += text,
            Piece::Item(item) if item.is_empty() => {}
            Piece::Item(item) if span_of(p, item).start < done => {
                pending += p.text(span_of(p, item))
            }
            Piece::Item(item) => {
                let kept = span_of(p, item);
                fix = change(fix, Span::new(done, kept.start), &std::mem::take(&mut pending));
                done = kept.end;
            }
        }
    }
    Some((patch, change(fix, Span::new(done, whole.end), &pending)))
}
