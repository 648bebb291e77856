//! One line of text as tokens: words, numbers and marks. A `%` starts a comment.

use ir_formats::{Diagnostic, Span};
use septet_vm_common::{error, quoted};

/// A rule that meets an error gives up its line.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// At the end of the line its text is empty.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_name(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic()) && self.text != "in/out"
    }

    pub fn is_number(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit())
    }
}

#[derive(Clone)]
pub struct Scanner<'a> {
    pub next: Token<'a>,
    /// The place of the token that was taken last.
    pub previous: Span,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a str, offset: u32) -> Scanner<'a> {
        let span = Span::new(offset, offset);
        let rest = line.split('%').next().unwrap_or_default();
        let mut scanner = Scanner { next: Token { text: "", span }, previous: span, rest };
        scanner.advance();
        scanner
    }

    pub fn advance(&mut self) -> Token<'a> {
        let rest = self.rest.trim_start();
        let start = self.next.span.end + (self.rest.len() - rest.len()) as u32;
        let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let length = match rest.chars().next() {
            None => 0,
            _ if rest.starts_with("in/out") => "in/out".len(),
            _ if rest.starts_with("..") => 2,
            Some('0'..='9') => length_of_number(rest),
            Some(first) if is_in_name(first) => {
                rest.find(|it| !is_in_name(it)).unwrap_or(rest.len())
            }
            Some(mark) => mark.len_utf8(),
        };
        // What is copied from the slides has their marks.
        let text = match &rest[..length] {
            "−" => "-",
            "⟨" => "<",
            "⟩" => ">",
            text => text,
        };
        self.rest = &rest[length..];
        self.previous = self.next.span;
        let span = Span::new(start, start + length as u32);
        std::mem::replace(&mut self.next, Token { text, span })
    }

    pub fn is_at_end(&self) -> bool {
        self.next.text.is_empty()
    }

    /// The text of the token after the next.
    pub fn second(&self) -> &'a str {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.next.text
    }

    pub fn accept(&mut self, text: &str) -> bool {
        let is_there = self.next.text == text;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.accept(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// `[";"]`, and nothing after it.
    pub fn expect_end(&mut self) -> Parsed<()> {
        self.accept(";");
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let span = if self.is_at_end() { self.previous } else { self.next.span };
        let text = format!("expected {what}, found {}", quoted(self.next.text));
        Box::new(error("bad-operand", span, text))
    }

    /// `Number = ["+" | "-"] (integer | real)`
    pub fn number(&mut self) -> Parsed<f64> {
        let sign = if self.accept("-") { -1.0 } else { 1.0 };
        if sign > 0.0 {
            self.accept("+");
        }
        if !self.next.is_number() {
            return Err(self.expected("a number"));
        }
        let digits = self.advance();
        match digits.text.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(sign * number),
            _ => Err(Box::new(error("operand-range", digits.span, "this is too large for a real"))),
        }
    }

    pub fn integer(&mut self, least: i32) -> Parsed<i32> {
        let start = self.next.span;
        let number = self.number()?;
        if f64::from(number as i32) != number || (number as i32) < least {
            let text = format!("this must be an integer from {least} to {}", i32::MAX);
            return Err(Box::new(error("operand-range", start.to(self.previous), text)));
        }
        Ok(number as i32)
    }
}

/// Of `digits ["." digits [("e" | "E") [sign] digits]]` at the start of a text.
pub fn length_of_number(text: &str) -> usize {
    fn after_digits(text: &str) -> Option<&str> {
        Some(text.trim_start_matches(|it: char| it.is_ascii_digit()))
            .filter(|it| it.len() < text.len())
    }
    let Some(mut rest) = after_digits(text) else { return 0 };
    if let Some(after_fraction) = rest.strip_prefix('.').and_then(after_digits) {
        let exponent = after_fraction.strip_prefix(['e', 'E']);
        let unsigned = exponent.map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
        rest = unsigned.and_then(after_digits).unwrap_or(after_fraction);
    }
    text.len() - rest.len()
}
