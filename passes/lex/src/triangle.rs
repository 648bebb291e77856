//! The tokens of Triangle. The first character of a token says what kind it is.
//!
//! Each function takes a token that is rightly written, and leaves any other to `recovery`.

use ir_formats::formats::ir1::Op;
use ir_formats::formats::ir1::Symbol::{self, *};

use crate::characters::{DIGIT, LETTER_OR_DIGIT, OP_CHARACTER};
use crate::recovery::{self, Recovery};
use crate::scanner::Scanner;

pub const RESERVED: &[Symbol] = &[
    Array, Begin, Const, Do, Else, End, Func, If, In, Let, Of, Proc, Record, Then, Type, Var, While,
];

#[rustfmt::skip]
const OPERATORS: &[Symbol] = &[
    Plus, Minus, Star, Slash, DoubleSlash, Backslash, Wedge, Vee,
    Less, LessEqual, GreaterEqual, Greater, Equal, BackslashEqual,
];

#[rustfmt::skip]
const PUNCTUATION: &[Symbol] = &[
    Dot, Colon, Semicolon, Comma, Becomes, Tilde,
    LeftParenthesis, RightParenthesis, LeftBracket, RightBracket, LeftBrace, RightBrace,
];

/// Program ::= (Token | Comment | Blank)*
pub fn scan(scanner: &mut Scanner, reserved: &[Symbol]) {
    scanner.spellings.reserve(reserved);
    scanner.spellings.reserve(OPERATORS);
    let mut recovery = Recovery::for_triangle([reserved, OPERATORS, PUNCTUATION].concat());

    while let Some(first) = scanner.next_start() {
        match first {
            b'a'..=b'z' | b'A'..=b'Z' => word(scanner, &mut recovery),
            b'0'..=b'9' => integer(scanner),
            b'\'' => character(scanner),
            b'!' => comment(scanner),
            _ if recovery.skips_foreign_comment(scanner, first) => {}
            b':' if scanner.peek(1) == Some(b'=') => becomes(scanner),
            b':' => punctuation(scanner, Colon),
            b'.' => punctuation(scanner, Dot),
            b';' => punctuation(scanner, Semicolon),
            b',' => punctuation(scanner, Comma),
            b'~' => punctuation(scanner, Tilde),
            b'(' => punctuation(scanner, LeftParenthesis),
            b')' => punctuation(scanner, RightParenthesis),
            b'[' => punctuation(scanner, LeftBracket),
            b']' => punctuation(scanner, RightBracket),
            b'{' => punctuation(scanner, LeftBrace),
            b'}' => punctuation(scanner, RightBrace),
            _ if OP_CHARACTER.has(first) => operator(scanner),
            _ => recovery.no_triangle_token(scanner),
        }
    }
}

/// Identifier ::= Letter (Letter | Digit)*
fn word(scanner: &mut Scanner, recovery: &mut Recovery) {
    scanner.advance_while(|byte| LETTER_OR_DIGIT.has(byte));
    if recovery::word_may_go_on(scanner) {
        return recovery.doubtful_word(scanner);
    }
    scanner.emit_spelled(|spelling| Op::Identifier { spelling });
}

/// Integer-Literal ::= Digit Digit*
fn integer(scanner: &mut Scanner) {
    scanner.advance_while(|byte| DIGIT.has(byte));
    if recovery::rejects_fraction(scanner) {
        return;
    }
    match scanner.lexeme().parse() {
        Ok(value) if value <= scanner.header.machine.maxint() => {
            scanner.emit(Op::Integer { value });
        }
        _ => recovery::integer_too_large(scanner),
    }
}

/// Character-Literal ::= ' Graphic '
fn character(scanner: &mut Scanner) {
    let mut characters = scanner.rest().chars().skip(1);
    match (characters.next(), characters.next()) {
        (Some(value), Some('\'')) if !recovery::is_doubtful_character(scanner, value) => {
            scanner.advance("''".len() + value.len_utf8());
            scanner.emit(Op::Character { value });
        }
        _ => recovery::triangle_literal(scanner),
    }
}

/// Comment ::= ! Graphic* end-of-line
fn comment(scanner: &mut Scanner) {
    let rest = scanner.rest();
    scanner.advance(rest.find('\n').unwrap_or(rest.len()));
}

fn becomes(scanner: &mut Scanner) {
    scanner.advance(":=".len());
    scanner.emit(Op::Symbol { symbol: Becomes });
}

#[inline(always)] // Saves a call for each of a third of the tokens.
fn punctuation(scanner: &mut Scanner, symbol: Symbol) {
    scanner.advance(1);
    scanner.emit(Op::Symbol { symbol });
}

/// Operator ::= Op-character Op-character*
///
/// Pass 2 reports one that Triangle does not have, as it can tell from the place what was meant.
fn operator(scanner: &mut Scanner) {
    scanner.advance_while(|byte| OP_CHARACTER.has(byte));
    scanner.emit_spelled(|spelling| Op::Operator { spelling });
}
