//! The one scanner of all the languages.
//!
//! Input: clean text and a lexicon. Output: tokens, each spelling and string before its first use.
//! Invariant: `start` and `at` lie between characters, and every token moves `at` forward.
//!
//! The first byte of a token says what kind it is, and each kind has a file of its own.

mod comments;
mod marks;
mod numbers;
mod quotes;
mod strays;
mod words;

use ir_formats::codes::Code;
use ir_formats::formats::ir1::{Op, Symbol};
use ir_formats::stream::Writer;
use ir_formats::{Diagnostic, Header, Record, Result, Span};

use crate::lexicon::Lexicon;
use marks::Marks;
pub use quotes::{Escapes, Quote};
use words::Spellings;
pub use words::is_word_byte;

pub struct Scanner<'a> {
    text: &'a str,
    /// Where the token that is being scanned starts.
    start: usize,
    at: usize,
    /// The token before this one. A text starts as if after a semicolon.
    last: Record<Op>,
    lexicon: &'static Lexicon,
    /// The name of the language, for messages.
    title: &'static str,
    maxint: i32,
    marks: Marks,
    spellings: Spellings<'a>,
    strings: u32,
    /// Where the latest token with a mistake in it starts. No token gets two messages.
    faulty: Option<usize>,
    /// Whether a terminal's colour code has been reported.
    coloured: bool,
    /// Ends of comments that the rest of the text is known to lack.
    absent: Vec<&'static str>,
    writer: Writer<'a, Op>,
}

impl<'a> Scanner<'a> {
    pub fn new(header: &'a Header, lexicon: &'static Lexicon, writer: Writer<'a, Op>) -> Self {
        let rules = header.language.rules();
        Scanner {
            text: &header.text,
            start: 0,
            at: 0,
            last: Record { op: Op::Symbol { symbol: Symbol::Semicolon }, span: Span::default() },
            lexicon,
            title: rules.title,
            maxint: header.machine.maxint(),
            marks: Marks::new(lexicon),
            spellings: Spellings::new(lexicon, rules.case_sensitive),
            strings: 0,
            faulty: None,
            coloured: false,
            absent: Vec::new(),
            writer,
        }
    }

    /// Program ::= (Token | Comment | Blank)*
    pub fn tokens(&mut self) {
        while let Some(byte) = self.next_start() {
            self.token(byte);
        }
    }

    /// Skips blanks, and gives the first byte of the next token or comment.
    #[inline(always)]
    pub fn next_start(&mut self) -> Option<u8> {
        self.advance_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        self.start = self.at;
        self.peek(0)
    }

    /// Scans the token or comment that starts with `byte`.
    #[inline(always)]
    pub fn token(&mut self, byte: u8) {
        match byte {
            b'0'..=b'9' => self.number(),
            _ if is_word_byte(byte) => self.word(),
            _ => self.mark(byte),
        }
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finish()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn last(&self) -> Record<Op> {
        self.last
    }

    #[inline(always)]
    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    #[inline(always)]
    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    #[inline(always)]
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
        self.advance(if found { text.len() } else { 0 });
        found
    }

    /// The text of the token so far.
    #[inline(always)]
    fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Span::new(self.start as u32, self.at as u32)
    }

    #[inline(always)]
    pub fn emit(&mut self, op: Op) {
        self.last = Record { op, span: self.span() };
        self.writer.emit(op, self.span());
    }

    /// A message about the token so far.
    pub fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span(), message)
    }

    #[cold]
    pub fn report(&mut self, error: Diagnostic) {
        if self.faulty.replace(self.start) != Some(self.start) {
            let Record { op, span } = error.into();
            self.writer.enter(&op, span);
        }
    }

    /// Reports a mistake, and goes on with the token that was meant.
    #[cold]
    pub fn emit_after(&mut self, error: Diagnostic, meant: Op) {
        self.report(error);
        self.emit(meant);
    }

    /// Reports text that cannot be made a token.
    #[cold]
    pub fn reject(&mut self, error: Diagnostic) {
        self.emit_after(error, Op::Invalid);
    }
}
