//! Moves through the text, and writes the tokens that are found in it.
//!
//! Invariant: `start` and `at` lie between characters, and each spelling is written before the
//! first token that has it.

use ir_formats::codes::Code;
use ir_formats::formats::ir1::{Op, Symbol};
use ir_formats::stream::Writer;
use ir_formats::tables::{Entry, New};
use ir_formats::{Diagnostic, Header, Message, Record, Result, Span, Spelling};

use crate::characters::BLANK;
use crate::spellings::Spellings;

pub struct Scanner<'a> {
    pub header: &'a Header,
    pub text: &'a str,
    /// Where the token that is being scanned starts.
    pub start: usize,
    /// Where the next character is.
    pub at: usize,
    /// The token before this one. A text starts as if after a semicolon.
    pub last: Record<Op>,
    /// Where the latest token with a mistake in it starts.
    pub last_mistake: Option<usize>,
    pub spellings: Spellings<'a>,
    pub writer: Writer<'a, Op>,
}

impl<'a> Scanner<'a> {
    pub fn new(header: &'a Header, writer: Writer<'a, Op>) -> Self {
        Scanner {
            header,
            text: &header.text,
            start: 0,
            at: 0,
            last: Record { op: Op::Symbol { symbol: Symbol::Semicolon }, span: Span::default() },
            last_mistake: None,
            spellings: Spellings::default(),
            writer,
        }
    }

    /// Skips blanks, and gives the first byte of the next token or comment.
    pub fn next_start(&mut self) -> Option<u8> {
        self.advance_while(|byte| BLANK.has(byte));
        self.start = self.at;
        self.peek(0)
    }

    pub fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    pub fn advance_while(&mut self, test: impl Fn(u8) -> bool) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while at < bytes.len() && test(bytes[at]) {
            at += 1;
        }
        self.at = at;
    }

    /// Advances past `text` if it comes next.
    pub fn accept(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    /// The text of the token so far.
    pub fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    pub fn span(&self) -> Span {
        Span::new(self.start as u32, self.at as u32)
    }

    #[inline(always)] // Then the kind of record is known where it is written.
    pub fn emit(&mut self, op: Op) {
        self.last = Record { op, span: self.span() };
        self.writer.emit(op, self.span());
    }

    /// Emits the token that the lexeme was before, or else a `new` one with the next spelling index.
    #[inline(always)] // Half of all tokens come through here.
    pub fn emit_spelled(&mut self, new: fn(Spelling) -> Op) {
        let token = match self.spellings.find_bytes(&self.text.as_bytes()[self.start..self.at]) {
            Some(token) => token,
            None => self.enter_spelling(new),
        };
        self.emit(token);
    }

    pub fn enter_spelling(&mut self, new: fn(Spelling) -> Op) -> Op {
        let spelling = self.spellings.next_index();
        let entry = Entry::Spelling { index: New(spelling), text: self.lexeme().to_owned() };
        self.writer.enter(&entry, self.span());
        self.spellings.insert(self.lexeme(), new(spelling));
        new(spelling)
    }

    /// A message about the token so far.
    pub fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span(), message)
    }

    /// No token gets two messages.
    pub fn report(&mut self, error: impl Into<Message>) {
        if self.last_mistake != Some(self.start) {
            self.last_mistake = Some(self.start);
            self.writer.report(error);
        }
    }

    /// Reports text that cannot be made a token.
    pub fn reject(&mut self, error: impl Into<Message>) {
        self.report(error);
        self.emit(Op::Invalid);
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finish()
    }
}
