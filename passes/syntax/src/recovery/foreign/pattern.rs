//! The patterns of the tables: items with spaces between them, each of which matches some tokens.
//!
//! | Item | Matches |
//! |---|---|
//! | `word` | that text, in any letter case, unless it is a name that the program declares |
//! | `a\|b` | the first of these items that matches |
//! | `BAR`, `BARS` | the signs `\|` and `\|\|` |
//! | `MAIN` | the name `main` |
//! | `NAME`, `NEW` | a name; the name that the construct declares |
//! | `UNKNOWN` | a word that nothing seems to declare, and that is not used as a name |
//! | `WORD` | the same, if it stands nowhere but at the start of a phrase |
//! | `TYPE`, `VAR` | the name of a type of any language; of a value |
//! | `PROC`, `FUNC` | the name of a procedure; of a function |
//! | `NUMBER`, `STRING`, `LITERAL` | an integer; a string; any literal |
//! | `PLACE`, `OPERAND`, `VALUE` | a name with selectors; an operand; operands with operators |
//! | `NO_COMMAND` | a value that cannot be the call of a procedure |
//! | `...`, `ANY` | as few tokens as will do, with their brackets closed: on one line; on any |
//! | `END`, `EOL`, `HERE` | nothing, at the end of a command; of a line; at the error |
//! | `JOINED`, `INLINE` | nothing, between two tokens that touch; that are on one line |
//! | `INDENTED` | nothing, at the start of a line that is indented |
//! | `[[`, `]]` | nothing: what lies outside them is only context, and they have no number |
//!
//! A match counts only if the error is in it or just after it.

use std::ops::Range;

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::lines;
use crate::recovery::repair::roles::{Role, Roles, TYPE_WORDS};
use crate::recovery::repair::skip::{BLOCK_OPENERS, CLOSERS, FOLLOWERS, OPENERS, starts_phrase};
use crate::token::{Kind, Token};

/// How many tokens an item may match.
const LONGEST: usize = 400;

const TYPES: &str = "int integer long short byte unsigned cardinal longint word float double real \
    decimal number char character bool boolean string str auto size_t";

const LITERALS: Keys =
    keys![True, False, Null, Nil; Integer, Real, Character, StringLiteral, Invalid];
const AFTER_NAME: Keys = keys![Equal, Becomes, LeftParenthesis, LeftBracket, LeftDotBracket, Dot];
const PREFIXES: Keys = keys![Minus, Plus, Backslash, Bang, Not];
#[rustfmt::skip]
const INFIXES: Keys = keys![
    Plus, Minus, Star, Slash, DoubleSlash, Percent, Caret, Div, Mod,
    Less, LessEqual, GreaterEqual, Greater, Equal, BackslashEqual, DoubleEqual, BangEqual,
    LessGreater, Wedge, Vee, DoubleAmpersand, DoubleBar, And, Or; Operator
];

pub struct Match {
    /// The tokens without the context.
    pub tokens: Range<usize>,
    /// Those of each item.
    pub items: Vec<Range<usize>>,
    /// The position of the name that `NEW` matched.
    pub declared: Option<usize>,
}

impl Match {
    /// Where the message stands: at the tokens, or at the first if they take several lines.
    pub fn span(&self, p: &Parser) -> Span {
        let window = p.input.window();
        let first = window[self.tokens.start].span;
        let last = window[self.tokens.end.saturating_sub(1).max(self.tokens.start)].span;
        if p.line_break_between(first, last) { first } else { first.to(last) }
    }
}

pub struct Matcher<'m, 'p> {
    pub p: &'m Parser<'p>,
    pub roles: &'m Roles,
    pub failure: usize,
}

impl Matcher<'_, '_> {
    pub fn find(&self, items: &[&str], start: usize) -> Option<Match> {
        let mut bounds = self.bounds(items, start)?;
        bounds.reverse();
        let mut found =
            Match { tokens: start..bounds[items.len()], items: Vec::new(), declared: None };
        for (index, &item) in items.iter().enumerate() {
            match item {
                "[[" => found.tokens.start = bounds[index],
                "]]" => found.tokens.end = bounds[index],
                _ => found.items.push(bounds[index]..bounds[index + 1]),
            }
            if item == "NEW" {
                found.declared = Some(bounds[index]);
            }
        }
        Some(found)
    }

    /// If the items match from here on: where each ends, the last first, and then `at`.
    fn bounds(&self, items: &[&str], at: usize) -> Option<Vec<usize>> {
        let Some((&item, rest)) = items.split_first() else {
            return (self.failure <= at).then(|| vec![at]);
        };
        let go_on = |end| self.bounds(rest, end);
        let mut bounds = match item {
            "..." => self.stretches(at, false).into_iter().find_map(go_on),
            "ANY" => self.stretches(at, true).into_iter().find_map(go_on),
            _ => self.end_of(item, at).and_then(go_on),
        }?;
        bounds.push(at);
        Some(bounds)
    }

    fn end_of(&self, item: &str, at: usize) -> Option<usize> {
        item.split('|').find_map(|choice| self.end_of_choice(choice, at))
    }

    fn end_of_choice(&self, item: &str, at: usize) -> Option<usize> {
        let token = self.token(at);
        let role = || self.roles.get(self.p, token);
        let one = |fits: bool| fits.then_some(at + 1);
        let none = |fits: bool| fits.then_some(at);
        let is_last_dot = token.kind == Dot.into() && at + 1 == self.p.input.end;
        match item {
            "[[" | "]]" => Some(at),
            "HERE" => none(at == self.failure),
            "EOL" => none(self.starts_line(at)),
            "INDENTED" => none(lines(self.p).leading(token).is_some_and(|indent| indent > 0)),
            "INLINE" => none(!self.starts_line(at)),
            "END" => none(FOLLOWERS.contains(token.kind) || self.starts_line(at) || is_last_dot),
            "JOINED" => none(self.token(at.saturating_sub(1)).span.end == token.span.start),
            "UNKNOWN" => one(token.kind == Kind::Identifier
                && role().is_none()
                && !AFTER_NAME.contains(self.token(at + 1).kind)),
            "NAME" | "NEW" => one(token.kind == Kind::Identifier),
            "BAR" => self.text("|", at),
            "BARS" => self.text("||", at),
            "MAIN" => one(self.p.text(token.span).eq_ignore_ascii_case("main")),
            "PROC" => one(role() == Some(Role::Procedure)),
            "FUNC" => one(role() == Some(Role::Function)),
            "WORD" => self.end_of_choice("UNKNOWN", at).filter(|_| self.only_starts_phrases(token)),
            "VAR" => one(role() == Some(Role::Value)),
            "TYPE" if role() == Some(Role::Type) || TYPE_WORDS.contains(token.kind) => Some(at + 1),
            "TYPE" => TYPES.split(' ').find_map(|word| self.text(word, at)),
            "NUMBER" => one(token.kind == Kind::Integer),
            "LITERAL" => one(LITERALS.contains(token.kind)),
            "STRING" => one(token.kind == Kind::StringLiteral),
            "NO_COMMAND" => self.value(at).filter(|&end| !self.may_be_command(at, end)),
            "PLACE" => self.place(at, keys![LeftBracket, LeftDotBracket]),
            "OPERAND" => self.operand(at),
            "VALUE" => self.value(at),
            _ => self.text(item, at),
        }
    }

    /// A text may be several tokens in this language, as `+=` is in Parva.
    fn text(&self, text: &str, at: usize) -> Option<usize> {
        let start = self.token(at).span.start;
        let span = Span::new(start, start.saturating_add(text.len() as u32));
        if !self.p.text(span).eq_ignore_ascii_case(text)
            || self.roles.get(self.p, self.token(at)).is_some()
        {
            return None;
        }
        let last =
            (at..self.p.input.end).take(text.len()).find(|&it| self.token(it).span.end == span.end);
        last.map(|last| last + 1)
    }

    /// The ends of the stretches from here on in which all brackets are closed.
    fn stretches(&self, start: usize, crosses_lines: bool) -> Vec<usize> {
        let mut ends = vec![start];
        let mut at = start;
        while at < self.p.input.end.min(start + LONGEST) {
            let kind = self.token(at).kind;
            let ends_command = kind == Semicolon.into() || self.starts_line(at);
            if (CLOSERS | End).contains(kind) || ends_command && !crosses_lines {
                break;
            }
            at = self.group(at, OPENERS | BLOCK_OPENERS).unwrap_or(at + 1);
            ends.push(at);
        }
        ends
    }

    /// The end of the brackets that one of `openers` opens here.
    fn group(&self, start: usize, openers: Keys) -> Option<usize> {
        if !openers.contains(self.token(start).kind) {
            return None;
        }
        let mut depth = 0;
        (start + 1..=self.p.input.end.min(start + LONGEST)).find(|&end| {
            let kind = self.token(end - 1).kind;
            depth += i32::from((OPENERS | BLOCK_OPENERS).contains(kind));
            depth -= i32::from((CLOSERS | End).contains(kind));
            depth == 0
        })
    }

    fn place(&self, start: usize, brackets: Keys) -> Option<usize> {
        let is_name = |at| self.token(at).kind == Kind::Identifier;
        let mut at = is_name(start).then_some(start + 1)?;
        loop {
            if self.token(at).kind == Dot.into() && is_name(at + 1) {
                at += 2;
            } else if let Some(end) = self.group(at, brackets) {
                at = end;
            } else {
                return Some(at);
            }
        }
    }

    fn operand(&self, mut at: usize) -> Option<usize> {
        while PREFIXES.contains(self.token(at).kind) {
            at += 1;
        }
        if LITERALS.contains(self.token(at).kind) {
            return Some(at + 1);
        }
        let brackets = keys![LeftParenthesis, LeftBracket, LeftDotBracket];
        self.place(at, brackets).or_else(|| self.group(at, brackets))
    }

    fn value(&self, start: usize) -> Option<usize> {
        let mut at = self.operand(start)?;
        while at < start + LONGEST && INFIXES.contains(self.token(at).kind) {
            at = self.operand(at + 1)?;
        }
        Some(at)
    }

    /// Whether these tokens may be the call of a procedure, or an assignment written with `=`.
    fn may_be_command(&self, start: usize, end: usize) -> bool {
        let place = self.place(start, keys![LeftBracket, LeftDotBracket]);
        let calls_entry =
            |after| after > start + 1 && self.group(after, keys![LeftParenthesis]) == Some(end);
        if place.is_some_and(|after| self.token(after).kind == Equal.into() || calls_entry(after)) {
            return true;
        }
        let name = self.token(start);
        name.kind == Kind::Identifier
            && self.roles.get(self.p, name).is_none_or(|role| role == Role::Procedure)
            && self.group(start + 1, keys![LeftParenthesis]).unwrap_or(start + 1) == end
    }

    fn only_starts_phrases(&self, word: Token) -> bool {
        let is_word =
            |&at: &usize| (self.token(at).kind, self.token(at).value) == (word.kind, word.value);
        let mut places = (0..self.p.input.end).filter(is_word);
        places.all(|at| starts_phrase(self.p, at) && !AFTER_NAME.contains(self.token(at + 1).kind))
    }

    fn starts_line(&self, at: usize) -> bool {
        let (previous, token) = (self.token(at.saturating_sub(1)), self.token(at));
        token.kind == Kind::EndOfFile || self.p.line_break_between(previous.span, token.span)
    }

    fn token(&self, at: usize) -> Token {
        self.p.input.tokens[at.min(self.p.input.end)]
    }
}
