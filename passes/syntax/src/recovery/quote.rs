//! The source text behind the tokens, and how a message quotes it.

use ir_formats::Span;

use crate::parser::Parser;
use crate::token::{Kind, Token};

impl Parser<'_> {
    pub fn source(&self) -> &str {
        &self.streams.header().text
    }

    pub fn text(&self, span: Span) -> &str {
        span.text(self.source())
    }

    /// Whether a line ends between these two.
    pub fn line_break_between(&self, first: Span, second: Span) -> bool {
        self.text(Span::new(first.end, second.start)).contains('\n')
    }

    /// A piece of the source on one line and short enough for a message.
    pub fn excerpt(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.text(span).trim_end();
        let kept = text.char_indices().rev().take(LONGEST).take_while(|&(_, c)| c != '\n');
        match kept.last().map_or(0, |(at, _)| at) {
            0 => text.to_owned(),
            cut => format!("...{}", text[cut..].trim_start()),
        }
    }

    /// How a message calls this very token.
    pub fn describe(&self, token: Token) -> String {
        match self.excerpt(token.span) {
            text if text.is_empty() => token.kind.describe(),
            text => format!("`{text}`"),
        }
    }
}

impl Kind {
    /// How a message calls any token of this kind.
    pub fn describe(self) -> String {
        let phrase = match self {
            Kind::Symbol(symbol) => return format!("`{}`", symbol.text()),
            Kind::Identifier => "a name",
            Kind::Integer => "an integer",
            Kind::Character => "a character",
            Kind::Real => "a real number",
            Kind::StringLiteral => "a string",
            Kind::Operator => "an operator",
            Kind::Invalid => "a token",
            Kind::EndOfFile => "the end of the file",
        };
        phrase.to_owned()
    }

    pub fn is_reserved_word(self) -> bool {
        matches!(self, Kind::Symbol(symbol) if symbol.text().starts_with(char::is_alphabetic))
    }
}
