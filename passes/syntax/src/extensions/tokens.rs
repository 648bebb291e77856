//! The tokens that Triangle lacks: reals, strings and pragmas.
//!
//! Pragmas become marks on the tokens after them, so that no grammar has to expect one.

use ir_formats::arithmetic::Real;
use ir_formats::formats::Phrase;
use ir_formats::formats::ir1::{Op, Pragma};
use ir_formats::{Span, StringIndex};

use crate::expressions;
use crate::parser::Parser;
use crate::token::{self, Kind};

#[derive(Default)]
pub struct State {
    /// Those that hold for the next token to be read.
    pub pragmas: Pragmas,
    /// The values of the real literals, which are too wide for a token.
    reals: Vec<Real>,
}

/// A bit for each pragma that is on.
#[derive(Clone, Copy)]
pub struct Pragmas(u8);

impl Default for Pragmas {
    fn default() -> Self {
        Pragmas(bit(Pragma::Warnings))
    }
}

fn bit(pragma: Pragma) -> u8 {
    1 << pragma as u8
}

/// Takes in a record of .ir1 that is no token of Triangle.
pub fn accept(p: &mut Parser, op: Op, span: Span) {
    match op {
        Op::StringLiteral { string } => token::push(p, Kind::StringLiteral, string.0, span),
        Op::Real { value } => {
            token::push(p, Kind::Real, p.extensions.reals.len() as u32, span);
            p.extensions.reals.push(value);
        }
        Op::Pragma { pragma, on: true } => p.extensions.pragmas.0 |= bit(pragma),
        Op::Pragma { pragma, on: false } => p.extensions.pragmas.0 &= !bit(pragma),
        _ => {}
    }
}

/// Whether this pragma is on at the current token.
pub fn pragma(p: &Parser, pragma: Pragma) -> bool {
    p.peek(0).pragmas.0 & bit(pragma) != 0
}

/// The value of the current token, if it is an integer.
pub fn integer(p: &Parser) -> Option<i32> {
    p.at(Kind::Integer).then_some(p.peek(0).value as i32)
}

/// The index of the current token, if it is a string.
pub fn string(p: &Parser) -> Option<StringIndex> {
    p.at(Kind::StringLiteral).then_some(StringIndex(p.peek(0).value))
}

/// Consumes and writes the current token, which is a literal or has been reported as invalid.
pub fn literal(p: &mut Parser) {
    let token = p.peek(0);
    let literal = match token.kind {
        Kind::Real => Phrase::Real { value: p.extensions.reals[token.value as usize] },
        Kind::StringLiteral => Phrase::StringLiteral { string: StringIndex(token.value) },
        _ => return expressions::literal(p),
    };
    p.emit(literal, token.span);
    p.advance();
}
