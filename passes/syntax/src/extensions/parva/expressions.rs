//! The expressions of Parva.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Binary, Passing, Phrase, TypeSyntax, Unary};

use crate::extensions::climbing::{Form, Operators, climb};
use crate::extensions::{output, phrases, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::guard;
use crate::token::Kind;

pub const LITERALS: Keys = keys![True, False, Null; Integer, Character, Invalid];
pub const STARTERS: Keys =
    LITERALS.with(keys![Plus, Minus, Bang, LeftParenthesis, New; Identifier]);

struct Parva;

impl Operators for Parva {
    fn operator(kind: Kind) -> Option<(u8, Form)> {
        let Kind::Symbol(symbol) = kind else { return None };
        Some(match symbol {
            DoubleBar => (1, Form::Lazy(Phrase::OrElse)),
            DoubleAmpersand => (2, Form::Lazy(Phrase::AndThen)),
            DoubleEqual => (3, Form::Left(Binary::Equal)),
            BangEqual => (3, Form::Left(Binary::NotEqual)),
            Less => (4, Form::Single(Binary::Less)),
            LessEqual => (4, Form::Single(Binary::AtMost)),
            Greater => (4, Form::Single(Binary::Greater)),
            GreaterEqual => (4, Form::Single(Binary::AtLeast)),
            Plus => (5, Form::Left(Binary::Add)),
            Minus => (5, Form::Left(Binary::Subtract)),
            Star => (6, Form::Left(Binary::Multiply)),
            Slash => (6, Form::Left(Binary::Divide)),
            Percent => (6, Form::Left(Binary::Modulo)),
            _ => return None,
        })
    }

    fn operand(p: &mut Parser, keys: Keys) {
        factor(p, keys);
    }
}

/// `Expr = Factor { operator Factor }`, with C's precedence.
pub fn expression(p: &mut Parser, keys: Keys) {
    guard::value(p, |p| climb::<Parva>(p, 0, keys));
}

/// ```text
/// Factor = ( "+" | "-" | "!" | "(" "int" ")" | "(" "char" ")" ) Factor
///        | Place | Call | Literal | "new" Scalar "[" Expr "]" | "(" Expr ")"
/// ```
fn factor(p: &mut Parser, keys: Keys) {
    let first = p.span();
    match (p.kind(), p.peek(1).kind) {
        (Kind::Identifier, Kind::Symbol(LeftParenthesis)) => call(p, Phrase::CallFunction, keys),
        (Kind::Identifier, _) => {
            place(p, keys);
            p.emit_since(Phrase::Value, first);
        }
        (Kind::Symbol(Plus), _) => phrases::prefixed(p, Unary::Plus, keys, factor),
        (Kind::Symbol(Minus), _) => phrases::prefixed(p, Unary::Minus, keys, factor),
        (Kind::Symbol(Bang), _) => phrases::prefixed(p, Unary::Not, keys, factor),
        (Kind::Symbol(LeftParenthesis), Kind::Symbol(ty @ (Int | Char))) => {
            let operator = if ty == Int { Unary::ToInteger } else { Unary::ToCharacter };
            phrases::prefixed(p, operator, keys, |p, keys| {
                p.advance();
                p.close(first, RightParenthesis, keys | STARTERS);
                factor(p, keys);
            });
        }
        (Kind::Symbol(LeftParenthesis), _) => phrases::grouped(p, keys, expression),
        (Kind::Symbol(New), _) => new_array(p, keys),
        _ if p.at_any(LITERALS) => literal(p, keys),
        _ => p.fail("an expression", keys),
    }
}

/// `Literal = number | charLiteral | "true" | "false" | "null"`
pub fn literal(p: &mut Parser, keys: Keys) {
    let word = match p.symbol() {
        Some(Null) => Phrase::Null,
        Some(truth @ (True | False)) => Phrase::Boolean { value: truth == True },
        _ if p.at_any(LITERALS) => return tokens::literal(p),
        _ => return p.fail("a literal", keys),
    };
    let span = p.advance();
    p.emit(word, span);
}

/// `"new" Scalar "[" Expr "]"` => `T E new-array`
fn new_array(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    let element = super::scalar(p, keys | LeftBracket);
    output::emit_all(p, [element]);
    let bracket = p.expect(LeftBracket, keys | STARTERS);
    expression(p, keys | RightBracket);
    p.close(bracket, RightBracket, keys);
    p.emit_since(TypeSyntax::NewArray, keyword);
}

/// `Place = name [ "[" Expr "]" ]`
pub fn place(p: &mut Parser, keys: Keys) {
    let name = p.identifier(keys);
    output::emit_use(p, name);
    if p.at(LeftBracket) {
        phrases::subscript(p, name.span, keys, expression);
    }
}

/// `Call = name "(" [ Expr { "," Expr } ] ")"`
pub fn call(p: &mut Parser, opening: Phrase, keys: Keys) {
    const ARGUMENTS: List =
        List { separator: Comma, starters: STARTERS, closers: keys![RightParenthesis] };
    phrases::call(p, opening, &ARGUMENTS, keys, |p, keys| {
        let first = p.span();
        expression(p, keys);
        p.emit_since(Phrase::Argument { passing: Passing::Value }, first);
    });
}
