//! Reads .ir1 into the parser's buffer, a batch of tokens at a time.
//!
//! Pragmas become marks on the tokens after them, so that no grammar has to expect one.

use ir_formats::arithmetic::Real;
use ir_formats::formats::ir1::{Op, Pragma};
use ir_formats::{Record, Span};

use super::{LOOKAHEAD, Parser};
use crate::token::{Kind, Token};

/// How many tokens are read before the parse starts. Repairs are looked for among these.
pub const WINDOW: usize = 1 << 16;

/// How many are read at a time after that.
const BATCH: usize = 1 << 10;

/// How many end-of-file tokens close the buffer, so that looking ahead needs no test.
const PADDING: usize = LOOKAHEAD + 1;

pub struct State {
    /// The values of the real literals, which are too wide for a token.
    pub reals: Vec<Real>,
    pub exhausted: bool,
    pragmas: u8,
    /// Where the last token ends.
    end: u32,
}

impl Default for State {
    fn default() -> Self {
        State { reals: Vec::new(), exhausted: false, pragmas: bit(Pragma::Warnings), end: 0 }
    }
}

impl State {
    pub fn end_of_file(&self) -> Token {
        self.token(Kind::EndOfFile, 0, Span::new(self.end, self.end))
    }

    fn token(&self, kind: Kind, value: u32, span: Span) -> Token {
        Token { kind, doubtful: false, hushed: false, pragmas: self.pragmas, value, span }
    }
}

pub fn bit(pragma: Pragma) -> u8 {
    1 << pragma as u8
}

impl Parser<'_> {
    /// The position of the end-of-file token that follows what has been read.
    pub fn end(&self) -> usize {
        self.tokens.len().saturating_sub(PADDING)
    }

    pub(super) fn move_to(&mut self, position: usize) {
        (self.position, self.token) = (position, self.tokens[position]);
    }

    /// Reads on when the lookahead is about to reach the padding. A trial stays in its window.
    #[cold]
    pub(super) fn advance_near_end(&mut self) {
        if self.trial.is_none() && !self.input.exhausted {
            let consumed = self.position;
            self.tokens.drain(..consumed);
            self.position = 0;
            self.quiet_until = self.quiet_until.saturating_sub(consumed);
            self.read_tokens(BATCH);
        }
        self.move_to(self.end().min(self.position + 1));
    }

    /// Goes to the end of the file, so that every rule returns, and reports nothing more.
    pub(super) fn abandon(&mut self) {
        self.abandoned = true;
        self.doubts += 1;
        while self.trial.is_none() && !self.input.exhausted {
            self.tokens.clear();
            self.read_tokens(BATCH);
        }
        self.move_to(self.end());
    }

    pub(super) fn read_tokens(&mut self, count: usize) {
        self.tokens.truncate(self.end());
        let full = self.tokens.len() + count;
        while self.tokens.len() < full && !self.input.exhausted {
            match self.streams.read() {
                Ok(Some(record)) => self.accept(record),
                Ok(None) => self.input.exhausted = true,
                Err(fault) => (self.fault, self.input.exhausted) = (Some(fault), true),
            }
        }
        if let Some(last) = self.tokens.last() {
            self.input.end = last.span.end;
        }
        self.tokens.extend([self.input.end_of_file(); PADDING]);
    }

    #[inline(always)]
    fn accept(&mut self, Record { op, span }: Record<Op>) {
        let (kind, value) = match op {
            Op::Symbol { symbol } => (Kind::Symbol(symbol), 0),
            Op::Identifier { spelling } => (Kind::Identifier, spelling.0),
            Op::Integer { value } => (Kind::Integer, value as u32),
            Op::Character { value } => (Kind::Character, value.into()),
            Op::StringLiteral { string } => (Kind::StringLiteral, string.0),
            Op::Real { value } => {
                self.input.reals.push(value);
                (Kind::Real, self.input.reals.len() as u32 - 1)
            }
            Op::Invalid => {
                return self.tokens.push(self.input.token(Kind::Invalid, 0, span).reported());
            }
            Op::Operator { spelling } => {
                return self.accept_operator(self.input.token(Kind::Operator, spelling.0, span));
            }
            Op::Pragma { pragma, on } => {
                let others = self.input.pragmas & !bit(pragma);
                self.input.pragmas = if on { others | bit(pragma) } else { others };
                return;
            }
        };
        self.tokens.push(self.input.token(kind, value, span));
    }
}
