//! A token as the grammars see it.

use ir_formats::formats::ir1::Symbol;
use ir_formats::{Span, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(Symbol),
    Identifier,
    Integer,
    Character,
    Real,
    StringLiteral,
    /// An operator that is unknown or missing, and has been reported. It passes for a binary one.
    Operator,
    /// Text that pass 1 has reported.
    Invalid,
    EndOfFile,
}

impl Kind {
    /// Its bit in a key set. The symbols count up from 0, and the rest down from the top.
    #[inline]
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

impl From<Symbol> for Kind {
    #[inline]
    fn from(symbol: Symbol) -> Kind {
        Kind::Symbol(symbol)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// It is a guess, or stands beside one. Later passes do not get to see a phrase that holds it.
    pub doubtful: bool,
    /// A mistake here or just before has been reported, so that another message would be noise.
    pub hushed: bool,
    /// A bit for each pragma that is on.
    pub pragmas: u8,
    /// The spelling of an identifier, or the value or index of a literal.
    pub value: u32,
    pub span: Span,
}

impl Token {
    /// A token that the source lacks, to stand where this one does.
    pub fn changed_to(self, kind: impl Into<Kind>) -> Token {
        Token { kind: kind.into(), value: Spelling::MISSING.0, ..self }
    }

    pub fn reported(self) -> Token {
        Token { doubtful: true, hushed: true, ..self }
    }
}

/// An identifier and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub spelling: Spelling,
    pub span: Span,
}
