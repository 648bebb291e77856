//! The colours of the source. They come from pass 1, so they are right for every language.

use ir_formats::Span;
use ir_formats::formats::ir1::Op;

use super::offsets::Units;
use crate::{Result, Subject};

/// Three numbers for each token, in the order of the source: its start, its end and its colour.
pub type Tokens = Vec<u32>;

/// In the order of `COLOURS` in `web/data.js`.
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Symbol,
    Identifier,
    Literal,
    Comment,
}

pub fn of(subject: &Subject, units: &Units) -> Result<Tokens> {
    let source = subject.source();
    let coloured = match subject.decode::<Op>()? {
        Some(stream) => {
            let tokens = stream.records.iter().map(|it| (it.span, colour(&it.op, it.span, source)));
            with_comments(tokens, source)
        }
        None if subject.streams.is_empty() => of_assembly(source),
        None => Vec::new(),
    };
    let numbers = coloured.into_iter().flat_map(|(span, colour)| {
        let [start, end] = units.offsets(span);
        [start, end, colour as u32]
    });
    Ok(numbers.collect())
}

fn colour(token: &Op, span: Span, source: &str) -> Colour {
    match token {
        Op::Identifier { .. } => Colour::Identifier,
        Op::Integer { .. } | Op::Real { .. } | Op::Character { .. } => Colour::Literal,
        _ if span.text(source).starts_with(['"', '\'']) => Colour::Literal,
        _ if span.text(source).starts_with(char::is_alphabetic) => Colour::Keyword,
        _ => Colour::Symbol,
    }
}

/// What pass 1 has skipped is a comment, unless it is blank. Tokens out of order are left out.
fn with_comments(
    tokens: impl Iterator<Item = (Span, Colour)>,
    source: &str,
) -> Vec<(Span, Colour)> {
    let (mut all, mut at) = (Vec::new(), 0);
    let end = Span::new(source.len() as u32, source.len() as u32);
    for (span, colour) in tokens.chain([(end, Colour::Symbol)]) {
        if span.start < at || !Span::new(0, end.end).contains(span) {
            continue;
        }
        let gap = Span::new(at, span.start);
        if !gap.text(source).trim().is_empty() {
            all.push((gap, Colour::Comment));
        }
        if span.start < span.end {
            all.push((span, colour));
        }
        at = span.end.max(span.start);
    }
    all
}

/// Assembly text goes through no pass. On all the machines an instruction is a word in capitals.
fn of_assembly(source: &str) -> Vec<(Span, Colour)> {
    let (mut all, mut at) = (Vec::new(), 0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let line = || rest.lines().next().unwrap_or_default();
        let word = &rest[..rest.find(|it: char| !it.is_alphanumeric()).unwrap_or(rest.len())];
        let is_comment = [";", "--", "//", "%", "#", "!"].iter().any(|mark| rest.starts_with(mark));
        let (length, colour) = match first {
            _ if is_comment => (line().len(), Colour::Comment),
            '"' => (rest[1..].find(['"', '\n']).map_or(1, |end| end + 2), Colour::Literal),
            _ if word.is_empty() => (first.len_utf8(), Colour::Symbol),
            _ if first.is_numeric() => (word.len(), Colour::Literal),
            _ if word.contains(char::is_lowercase) => (word.len(), Colour::Identifier),
            _ => (word.len(), Colour::Keyword),
        };
        if !first.is_whitespace() {
            all.push((Span::new(at as u32, (at + length) as u32), colour));
        }
        at += length;
    }
    all
}
