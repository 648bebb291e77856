//! Expressions, V-names and calls.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Binary, Control, Passing, Phrase, Unary};

use crate::declarations::declarations;
use crate::extensions::extended_triangle as extended;
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, lints, mistakes};
use crate::token::Kind;

pub const STARTERS: Keys = keys![Let, If, LeftParenthesis, LeftBracket, LeftBrace, Backslash]
    .with(keys![; Identifier, Integer, Character, Invalid])
    .with(extended::OPERANDS);

/// `Expression ::= secondary-Expression | let ... | if ...`
pub fn expression(p: &mut Parser, keys: Keys) {
    guard::value(p, |p| match p.symbol() {
        Some(Let) => let_expression(p, keys),
        Some(If) => if_expression(p, keys),
        Some(Begin) => extended::yield_expression(p, keys),
        _ => lints::operators(p, |p| secondary_expression(p, keys)),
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
    while let Some(keyword) = open.pop() {
        p.emit_since(Control::EndChoose, keyword);
    }
}

/// `secondary-Expression ::= primary-Expression (Operator primary-Expression)*` => `E E binary`
///
/// All operators bind equally tightly, and group to the left.
fn secondary_expression(p: &mut Parser, keys: Keys) {
    let first = p.span();
    primary_expression(p, keys);
    while let Some(operator) = binary_operator(p.kind()) {
        p.advance();
        primary_expression(p, keys);
        p.emit_since(Phrase::Binary { operator }, first);
    }
}

pub fn binary_operator(kind: Kind) -> Option<Binary> {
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
pub fn primary_expression(p: &mut Parser, keys: Keys) {
    let first = p.span();
    match p.kind() {
        Kind::Integer | Kind::Character | Kind::Invalid => literal(p),
        Kind::Identifier if p.peek(1).kind == LeftParenthesis.into() => {
            call(p, Phrase::CallFunction, keys);
        }
        Kind::Identifier => {
            v_name(p, keys);
            p.emit_since(Phrase::Value, first);
        }
        Kind::Symbol(Backslash) => {
            p.advance();
            p.nested(|p| primary_expression(p, keys));
            p.emit_since(Phrase::Unary { operator: Unary::Not }, first);
        }
        Kind::Symbol(LeftParenthesis) => {
            p.advance();
            expression(p, keys | RightParenthesis);
            p.close(first, RightParenthesis, keys);
        }
        Kind::Symbol(LeftBrace) => record_aggregate(p, keys),
        Kind::Symbol(LeftBracket) => array_aggregate(p, keys),
        kind if extended::OPERANDS.contains(kind) => extended::nil(p),
        _ => mistakes::not_an_operand(p, keys),
    }
}

/// `Integer-Literal | Character-Literal` => `integer | character`
pub fn literal(p: &mut Parser) {
    let token = p.peek(0);
    let literal = match (token.kind, char::from_u32(token.value)) {
        (Kind::Integer, _) => Phrase::Integer { value: token.value as i32 },
        (Kind::Character, Some(value)) => Phrase::Character { value },
        _ => Phrase::Missing,
    };
    p.emit(literal, token.span);
    p.advance();
}

/// `{ Identifier ~ Expression (, Identifier ~ Expression)* }` => `(E field-value)+ record-value`
fn record_aggregate(p: &mut Parser, keys: Keys) {
    let fields =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![RightBrace] };
    let brace = p.advance();
    let count = p.items(&fields, Some(brace), keys, |p, keys| {
        let field = p.identifier(keys | Tilde);
        p.expect(Tilde, keys | STARTERS);
        expression(p, keys);
        p.emit(Phrase::FieldValue { spelling: field.spelling }, field.span);
    });
    p.close(brace, RightBrace, keys);
    p.emit_since(Phrase::RecordValue { count }, brace);
}

/// `[ Expression (, Expression)* ]` => `E+ array-value`
fn array_aggregate(p: &mut Parser, keys: Keys) {
    let elements = List { separator: Comma, starters: STARTERS, closers: keys![RightBracket] };
    let bracket = p.advance();
    let count = p.items(&elements, Some(bracket), keys, expression);
    p.close(bracket, RightBracket, keys);
    p.emit_since(Phrase::ArrayValue { count }, bracket);
}

/// `V-name ::= Identifier (. Identifier | [ Expression ])*` => `use (field | subscript E index)*`
pub fn v_name(p: &mut Parser, keys: Keys) {
    let first = applied_identifier(p, keys);
    loop {
        if p.eat(Dot) {
            let field = p.identifier(keys);
            p.emit(Phrase::Field { spelling: field.spelling }, field.span);
        } else if p.at(LeftBracket) {
            let bracket = p.advance();
            p.emit(Phrase::Subscript, bracket);
            expression(p, keys | RightBracket);
            p.close(bracket, RightBracket, keys);
            p.emit_since(Phrase::Index, first);
        } else {
            return;
        }
    }
}

/// `Identifier` => `use`
fn applied_identifier(p: &mut Parser, keys: Keys) -> Span {
    let name = p.identifier(keys);
    p.emit(Op::Use { spelling: name.spelling }, name.span);
    name.span
}

/// `Identifier ( Actual-Parameter-Sequence )` => `use call argument* end-call`
pub fn call(p: &mut Parser, opening: Phrase, keys: Keys) {
    let starters = STARTERS | Var;
    let arguments = List { separator: Comma, starters, closers: keys![RightParenthesis] };
    let routine = applied_identifier(p, keys);
    p.emit(opening, routine);
    let parenthesis = p.advance();
    if !p.at(RightParenthesis) {
        p.items(&arguments, Some(parenthesis), keys, actual_parameter);
    }
    p.close(parenthesis, RightParenthesis, keys);
    p.emit_since(Phrase::EndCall, routine);
}

/// `Actual-Parameter ::= Expression | var V-name | proc Identifier | func Identifier`
fn actual_parameter(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let passing = if p.eat(Var) {
        v_name(p, keys);
        Passing::Var
    } else if let Some(word @ (Proc | Func)) = p.symbol() {
        p.advance();
        applied_identifier(p, keys);
        if word == Proc { Passing::Proc } else { Passing::Func }
    } else {
        expression(p, keys);
        Passing::Value
    };
    p.emit_since(Phrase::Argument { passing }, first);
}
