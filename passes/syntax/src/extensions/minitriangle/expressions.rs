//! The expressions of MiniTriangle.

use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Binary, Control, Passing, Phrase, Unary};
use ir_formats::{Span, Spelling};

use crate::extensions::climbing::{Form, Operators, climb};
use crate::extensions::{phrases, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::guard;
use crate::token::Kind;

pub const STARTERS: Keys = keys![
    Minus, Bang, LeftParenthesis, LeftBracket, LeftBrace; Identifier, Integer, Character, Invalid
];

struct MiniTriangle;

impl Operators for MiniTriangle {
    fn operator(kind: Kind) -> Option<(u8, Form)> {
        let Kind::Symbol(symbol) = kind else { return None };
        Some(match symbol {
            DoubleBar => (1, Form::Left(Binary::Or)),
            DoubleAmpersand => (2, Form::Left(Binary::And)),
            Less => (3, Form::Single(Binary::Less)),
            LessEqual => (3, Form::Single(Binary::AtMost)),
            DoubleEqual => (3, Form::Single(Binary::Equal)),
            BangEqual => (3, Form::Single(Binary::NotEqual)),
            GreaterEqual => (3, Form::Single(Binary::AtLeast)),
            Greater => (3, Form::Single(Binary::Greater)),
            Plus => (4, Form::Left(Binary::Add)),
            Minus => (4, Form::Left(Binary::Subtract)),
            Star => (5, Form::Left(Binary::Multiply)),
            Slash => (5, Form::Left(Binary::Divide)),
            Caret => (6, Form::Right(Binary::Power)),
            _ => return None,
        })
    }

    fn operand(p: &mut Parser, keys: Keys) {
        primary(p, keys);
    }
}

/// `expr = primary (BINARY primary)* ["?" expr ":" expr]` => `E choose E otherwise E end-choose`
///
/// A chain of conditionals is a loop here, so that it may be of any length.
pub fn expression(p: &mut Parser, keys: Keys) {
    guard::value(p, |p| {
        let mut open = Vec::new();
        loop {
            let first = p.span();
            climb::<MiniTriangle>(p, 0, keys);
            if !p.at(Question) {
                break;
            }
            open.push(first);
            let question = p.advance();
            p.emit(Control::Choose, question);
            expression(p, keys | Colon);
            let colon = p.expect(Colon, keys | STARTERS);
            p.emit(Control::Otherwise, colon);
        }
        for first in open.into_iter().rev() {
            p.emit_since(Control::EndChoose, first);
        }
    });
}

/// ```text
/// primary = INT | CHAR | place | place "(" exprs ")" | ("-" | "!") primary | "(" expr ")"
///         | "[" exprs "]" | "{" (ID "=" expr ("," ID "=" expr)* ","?)? "}"
/// ```
fn primary(p: &mut Parser, keys: Keys) {
    let first = p.span();
    match p.kind() {
        Kind::Identifier => {
            phrases::place(p, keys, expression);
            if p.at(LeftParenthesis) {
                arguments(p, Phrase::CallFunction, first, keys);
            } else {
                p.emit_since(Phrase::Value, first);
            }
        }
        Kind::Symbol(Minus) => phrases::prefixed(p, Unary::Minus, keys, primary),
        Kind::Symbol(Bang) => phrases::prefixed(p, Unary::Not, keys, primary),
        Kind::Symbol(LeftParenthesis) => phrases::grouped(p, keys, expression),
        Kind::Symbol(LeftBracket) => {
            let count = expressions(p, RightBracket, keys, |_, _| {});
            p.emit_since(Phrase::ArrayValue { count }, first);
        }
        Kind::Symbol(LeftBrace) => {
            let count = super::sorted_fields(p, keys, field_value);
            p.emit_since(Phrase::RecordValue { count }, first);
        }
        Kind::Integer | Kind::Character | Kind::Invalid => tokens::literal(p),
        _ => p.fail("an expression", keys),
    }
}

/// `ID "=" expr` => `E field-value`, or nothing after a final comma.
fn field_value(p: &mut Parser, keys: Keys) -> Option<Spelling> {
    (!p.at(RightBrace)).then(|| phrases::field_value(p, Equal, STARTERS, keys, expression))
}

/// `"(" exprs ")"` after the routine at `first` => `opening (E argument)* end-call`
pub fn arguments(p: &mut Parser, opening: Phrase, first: Span, keys: Keys) {
    p.emit_since(opening, first);
    expressions(p, RightParenthesis, keys, |p, argument| {
        p.emit_since(Phrase::Argument { passing: Passing::Any }, argument);
    });
    p.emit_since(Phrase::EndCall, first);
}

/// `exprs = (expr ("," expr)* ","?)?` between the current token and `closer`. Gives their number.
fn expressions(
    p: &mut Parser,
    closer: Symbol,
    keys: Keys,
    after_each: impl Fn(&mut Parser, Span),
) -> u32 {
    let list = List { separator: Comma, starters: STARTERS, closers: keys![] | closer };
    let opener = p.advance();
    let mut count = 0;
    p.items(&list, Some(opener), keys, |p, keys| {
        if !p.at(closer) {
            let first = p.span();
            expression(p, keys);
            after_each(p, first);
            count += 1;
        }
    });
    p.close(opener, closer, keys);
    count
}
