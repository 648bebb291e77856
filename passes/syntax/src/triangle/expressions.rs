//! Expressions, V-names and calls.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Binary, Control, Passing, Phrase, Unary};

use super::declarations::declarations;
use super::precedence::Watch;
use super::{extended, mistakes};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::phrases;
use crate::token::Kind;

pub const STARTERS: Keys = keys![
    Let, If, LeftParenthesis, LeftBracket, LeftBrace, Backslash, Nil;
    Identifier, Integer, Character, Invalid
];

/// `Expression ::= secondary-Expression | let ... | if ...`
pub fn expression(p: &mut Parser, keys: Keys) {
    p.value(|p| match p.symbol() {
        Some(Let) => let_expression(p, keys),
        Some(If) => if_expression(p, keys),
        Some(Begin) if extended::is_on(p) => extended::yield_expression(p, keys),
        Some(Begin) => mistakes::command_as_expression(p),
        _ => secondary_expression(p, keys),
    });
}

/// `let Declaration in Expression` => `block D E end-value-block`
fn let_expression(p: &mut Parser, keys: Keys) {
    let first = declarations(p, keys | STARTERS);
    expression(p, keys);
    p.emit_since(Control::EndValueBlock, first);
}

/// `if Expression then Expression else Expression` => `E choose E otherwise E end-choose`
///
/// A chain of `else if` is a loop here, so that it may be of any length.
fn if_expression(p: &mut Parser, keys: Keys) {
    let mut open = Vec::new();
    while p.at(If) {
        let keyword = p.advance();
        open.push(keyword);
        expression(p, keys | Then | Else);
        p.emit(Control::Choose, keyword);
        p.expect(Then, keys | STARTERS | Else);
        expression(p, keys | Else);
        let otherwise = p.expect(Else, keys | STARTERS);
        p.emit(Control::Otherwise, otherwise);
    }
    expression(p, keys);
    open.into_iter().rev().for_each(|keyword| p.emit_since(Control::EndChoose, keyword));
}

/// `secondary-Expression ::= primary-Expression (Operator primary-Expression)*` => `E E binary`
///
/// All operators bind equally tightly, and group to the left.
fn secondary_expression(p: &mut Parser, keys: Keys) {
    let (first, doubts) = (p.span(), p.doubts());
    primary_expression(p, keys);
    let mut watch = Watch::default();
    while let Some(operator) = binary_operator(p.kind()) {
        watch.operator(p, operator, first);
        p.advance();
        primary_expression(p, keys);
        p.emit_since(Phrase::Binary { operator }, first);
    }
    watch.finish(p, doubts);
    mistakes::not_equal_unnoticed(p);
}

fn binary_operator(kind: Kind) -> Option<Binary> {
    Some(match kind {
        Kind::Symbol(Plus) | Kind::Operator => Binary::Add,
        Kind::Symbol(Minus) => Binary::Subtract,
        Kind::Symbol(Star) => Binary::Multiply,
        Kind::Symbol(Slash) => Binary::Divide,
        Kind::Symbol(DoubleSlash) => Binary::Modulo,
        Kind::Symbol(Less) => Binary::Less,
        Kind::Symbol(LessEqual) => Binary::AtMost,
        Kind::Symbol(GreaterEqual) => Binary::AtLeast,
        Kind::Symbol(Greater) => Binary::Greater,
        Kind::Symbol(Equal) => Binary::Equal,
        Kind::Symbol(BackslashEqual) => Binary::NotEqual,
        Kind::Symbol(Wedge) => Binary::And,
        Kind::Symbol(Vee) => Binary::Or,
        _ => return None,
    })
}

/// ```text
/// primary-Expression ::= Integer-Literal | Character-Literal | V-name
///                      | Identifier ( Actual-Parameter-Sequence ) | Operator primary-Expression
///                      | ( Expression ) | { Record-Aggregate } | [ Array-Aggregate ]
/// ```
fn primary_expression(p: &mut Parser, keys: Keys) {
    match p.kind() {
        Kind::Integer | Kind::Character | Kind::Invalid => p.literal(),
        Kind::Identifier if p.peek(1).kind == LeftParenthesis.into() => {
            call(p, Phrase::CallFunction, keys);
        }
        Kind::Identifier => {
            let first = p.span();
            v_name(p, keys);
            p.emit_since(Phrase::Value, first);
        }
        Kind::Symbol(Backslash) => phrases::prefixed(p, Unary::Not, keys, primary_expression),
        Kind::Symbol(LeftParenthesis) => phrases::grouped(p, keys, expression),
        Kind::Symbol(LeftBrace) => record_aggregate(p, keys),
        Kind::Symbol(LeftBracket) => array_aggregate(p, keys),
        Kind::Symbol(Nil) => extended::nil(p),
        Kind::Symbol(Minus) => {
            mistakes::unary_minus(p);
            phrases::prefixed(p, Unary::Minus, keys, primary_expression);
        }
        Kind::Symbol(If | Let) => {
            mistakes::unparenthesized_operand(p);
            expression(p, keys);
        }
        _ => p.fail("an expression", keys),
    }
}

/// `{ Identifier ~ Expression (, Identifier ~ Expression)* }` => `(E field-value)+ record-value`
fn record_aggregate(p: &mut Parser, keys: Keys) {
    const FIELDS: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![RightBrace] };
    let brace = p.advance();
    let count = p.items(&FIELDS, Some(brace), keys, |p, keys| {
        phrases::field_value(p, Tilde, STARTERS, keys, expression);
    });
    p.close(brace, RightBrace, keys);
    p.emit_since(Phrase::RecordValue { count }, brace);
}

/// `[ Expression (, Expression)* ]` => `E+ array-value`
fn array_aggregate(p: &mut Parser, keys: Keys) {
    const ELEMENTS: List =
        List { separator: Comma, starters: STARTERS, closers: keys![RightBracket] };
    let bracket = p.advance();
    let count = p.items(&ELEMENTS, Some(bracket), keys, expression);
    p.close(bracket, RightBracket, keys);
    p.emit_since(Phrase::ArrayValue { count }, bracket);
}

/// `V-name ::= Identifier (. Identifier | [ Expression ])*` => `use (field | subscript E index)*`
pub fn v_name(p: &mut Parser, keys: Keys) {
    phrases::place(p, keys, expression);
}

/// `Identifier ( Actual-Parameter-Sequence )` => `use call argument* end-call`
pub fn call(p: &mut Parser, opening: Phrase, keys: Keys) {
    const ARGUMENTS: List = List {
        separator: Comma,
        starters: STARTERS.with(keys![Var]),
        closers: keys![RightParenthesis],
    };
    phrases::call(p, opening, &ARGUMENTS, keys, actual_parameter);
}

/// `Actual-Parameter ::= Expression | var V-name | proc Identifier | func Identifier`
fn actual_parameter(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let passing = match p.symbol() {
        Some(Var) => {
            p.advance();
            v_name(p, keys);
            Passing::Var
        }
        Some(mark @ (Proc | Func)) => {
            p.advance();
            let routine = p.identifier(keys);
            p.emit_use(routine);
            if mark == Proc { Passing::Proc } else { Passing::Func }
        }
        _ => {
            expression(p, keys);
            Passing::Value
        }
    };
    p.emit_since(Phrase::Argument { passing }, first);
}
