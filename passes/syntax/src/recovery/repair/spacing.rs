//! Turns changes of tokens into edits of the text that leave it tidy, and keep its tokens apart.

use ir_formats::formats::ir1::Symbol;
use ir_formats::{Fix, Span};

use super::layout;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::token::{Kind, Token};

/// These are written with no space before them.
const TIGHT: Keys =
    keys![Semicolon, Comma, Colon, Dot, DotDot, RightParenthesis, RightBracket, RightDotBracket];

/// These belong to what follows them, even if that is on another line.
const LEADING: Keys = keys![
    Let,
    If,
    While,
    For,
    Repeat,
    Case,
    Var,
    Const,
    Type,
    Proc,
    Func,
    Fun,
    Procedure,
    Function,
    Int,
    Bool,
    Char,
    Void,
    InOut,
    Until,
    Array,
    LeftParenthesis,
    LeftBracket,
    LeftDotBracket
];

/// Adds the edit that puts `symbol` before the token at this position.
pub fn insert(p: &Parser, fix: Fix, at: usize, symbol: Symbol) -> Fix {
    let window = p.input.window();
    let (next, text) = (window[at], symbol.text());
    let is_word = Kind::from(symbol).is_reserved_word();
    if at == 0 || LEADING.contains(symbol.into()) && next.kind != Kind::EndOfFile {
        let place = Span::new(next.span.start, next.span.start);
        return replace(p, fix, place, &if is_word { format!("{text} ") } else { text.to_owned() });
    }
    let previous = window[at - 1];
    let place = Span::new(previous.span.end, previous.span.end);
    if let Some(opener) = layout::opener(&window[..at], symbol.into())
        && layout::CLOSERS.contains(symbol.into())
        && p.line_break_between(opener.span, previous.span)
    {
        let line = lines(p).at(opener.span.start);
        let blanks = p.text(Span::new(line.start, line.text));
        return replace(p, fix, place, &format!("\n{blanks}{text}"));
    }
    let space = if TIGHT.contains(symbol.into()) { "" } else { " " };
    replace(p, fix, place, &format!("{space}{text}"))
}

/// Adds the edit that takes out the text at `span`, with the blanks or the line that it leaves.
pub fn remove(p: &Parser, fix: Fix, span: Span) -> Fix {
    let range = span.within(p.source());
    let (before, after) = (&p.source()[..range.start], &p.source()[range.end..]);
    let start = before.trim_end_matches([' ', '\t']).len();
    let end = p.source().len() - after.trim_start_matches([' ', '\t']).len();
    let starts_line = start == 0 || before[..start].ends_with('\n');
    let ends_line = p.source()[end..].starts_with('\n');
    let (start, end) = match (starts_line, ends_line) {
        (true, true) => (start, end + 1),
        (true, false) => (range.start, end),
        _ if end > range.end || !after.starts_with(char::is_alphanumeric) => (start, range.end),
        _ => (range.start, range.end),
    };
    replace(p, fix, Span::new(start as u32, end as u32), "")
}

/// Adds the edit that puts `text` at `span`, with a space where it would run into its neighbour.
pub fn replace(p: &Parser, fix: Fix, span: Span, text: &str) -> Fix {
    let range = span.within(p.source());
    let (before, after) = (&p.source()[..range.start], &p.source()[range.end..]);
    if text.is_empty() {
        return fix.replace(span, gap(before, after));
    }
    fix.replace(span, format!("{}{text}{}", gap(before, text), gap(text, after)))
}

fn gap(left: &str, right: &str) -> &'static str {
    let (Some(left), Some(right)) = (left.chars().next_back(), right.chars().next()) else {
        return "";
    };
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;'\"_".contains(c);
    let joins = is_letter(left) && is_letter(right)
        || is_sign(left) && is_sign(right)
        || matches!((left, right), ('(', '*' | '.') | ('*' | '.', ')') | ('[', ']'));
    if joins { " " } else { "" }
}

/// Whether the source has this token, so that an edit can be placed by it.
pub fn is_written(token: Token) -> bool {
    token.span.start < token.span.end
}
