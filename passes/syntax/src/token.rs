//! The tokens of .ir1 as the rules see them, and the buffer into which they are read.

use ir_formats::formats::ir1::{Op, Symbol};
use ir_formats::{Record, Span, Spelling};

use crate::extensions::{self, Pragmas};
use crate::parser::Parser;
use crate::recovery::{self, Trust};

/// How far a rule may look past the current token.
pub const LOOKAHEAD: usize = 3;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    /// The spelling of an identifier, or the value of a literal.
    pub value: u32,
    pub span: Span,
    pub trust: Trust,
    pub pragmas: Pragmas,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Symbol(Symbol),
    Identifier,
    Integer,
    Character,
    Real,
    StringLiteral,
    /// An operator that is unknown or missing, and has been reported. It passes for a binary one.
    Operator,
    /// Text that is no token, and has been reported.
    Invalid,
    EndOfFile,
}

impl Kind {
    /// Its bit in a key set. The symbols come first.
    pub const fn number(self) -> u8 {
        const { assert!(Symbol::ALL.len() <= 120) };
        match self {
            Kind::Symbol(symbol) => symbol as u8,
            Kind::Identifier => 120,
            Kind::Integer => 121,
            Kind::Character => 122,
            Kind::Real => 123,
            Kind::StringLiteral => 124,
            Kind::Operator => 125,
            Kind::Invalid => 126,
            Kind::EndOfFile => 127,
        }
    }
}

impl From<Symbol> for Kind {
    fn from(symbol: Symbol) -> Kind {
        Kind::Symbol(symbol)
    }
}

/// An identifier and where it stands.
#[derive(Clone, Copy)]
pub struct Word {
    pub spelling: Spelling,
    pub span: Span,
}

#[derive(Default)]
pub struct Input {
    /// The last few always say end of file, so that looking ahead needs no test.
    pub tokens: Vec<Token>,
    pub position: usize,
    /// The index of the first end-of-file token.
    pub end: usize,
    pub exhausted: bool,
}

/// Reads this many more tokens, or all that are left.
pub fn read(p: &mut Parser, count: usize) {
    p.input.tokens.truncate(p.input.end);
    let full = p.input.end + count;
    while p.input.tokens.len() < full {
        match p.streams.read() {
            Ok(Some(record)) => {
                accept(p, record);
                continue;
            }
            Ok(None) => {}
            Err(fault) => p.fault = p.fault.take().or(Some(fault)),
        }
        p.input.exhausted = true;
        break;
    }
    p.input.end = p.input.tokens.len();
    let last = p.input.tokens.last().map_or(0, |token| token.span.end);
    for _ in 0..=LOOKAHEAD {
        push(p, Kind::EndOfFile, 0, Span::new(last, last));
    }
}

fn accept(p: &mut Parser, Record { op, span }: Record<Op>) {
    match op {
        Op::Symbol { symbol } => push(p, Kind::Symbol(symbol), 0, span),
        Op::Identifier { spelling } => push(p, Kind::Identifier, spelling.0, span),
        Op::Integer { value } => push(p, Kind::Integer, value as u32, span),
        Op::Character { value } => push(p, Kind::Character, value.into(), span),
        Op::Invalid | Op::Operator { .. } => recovery::accept(p, op, span),
        _ => extensions::accept(p, op, span),
    }
}

pub fn push(p: &mut Parser, kind: Kind, value: u32, span: Span) {
    let (trust, pragmas) = (Trust::FULL, p.extensions.pragmas);
    p.input.tokens.push(Token { kind, value, span, trust, pragmas });
}
