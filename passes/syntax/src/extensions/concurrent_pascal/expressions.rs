//! Expressions, designators and arguments.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Binary, Passing, Phrase, Unary};

use super::mistakes;
use super::types::{CONSTANTS, LITERALS};
use crate::extensions::climbing::{Form, Operators, climb, climb_on};
use crate::extensions::phrases::{grouped, prefixed};
use crate::extensions::{output, pascal_family as family, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::guard;
use crate::token::Kind;

pub const STARTERS: Keys = keys![LeftParenthesis, LeftDotBracket, Not, Plus, Minus].with(CONSTANTS);

const IN_BRACKETS: List =
    List { separator: Comma, starters: STARTERS, closers: keys![RightDotBracket] };

const ADDING: u8 = 0;
const MULTIPLYING: u8 = 1;

/// `expr = simple [("=" | "<>" | "<" | "<=" | ">" | ">=" | "in") simple]` => `E [E binary]`
pub fn expression(p: &mut Parser, keys: Keys) {
    guard::value(p, |p| {
        let (first, doubts) = (p.span(), p.recovery.doubts());
        simple_expression(p, keys);
        let mut earlier = None;
        while let Some(operator) = comparison(p.kind()) {
            if let Some(earlier) = earlier.filter(|_| !p.recovery.in_doubt(doubts)) {
                mistakes::chained_comparison(p, earlier);
            }
            earlier = Some(p.advance());
            simple_expression(p, keys);
            p.emit_since(Phrase::Binary { operator }, first);
        }
    });
}

fn comparison(kind: Kind) -> Option<Binary> {
    if kind == In.into() { Some(Binary::In) } else { family::comparison(kind) }
}

/// ```text
/// simple = ["+" | "-"] term (("+" | "-" | "or") term)*
/// term   = factor (("*" | "/" | "div" | "mod" | "and") factor)*
/// ```
fn simple_expression(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let operator = match p.symbol() {
        Some(Plus) => Unary::Plus,
        Some(Minus) => Unary::Minus,
        _ => return climb::<Terms>(p, ADDING, keys),
    };
    p.advance();
    climb::<Terms>(p, MULTIPLYING, keys);
    p.emit_since(Phrase::Unary { operator }, first);
    climb_on::<Terms>(p, first, ADDING, keys);
}

struct Terms;

impl Operators for Terms {
    fn operator(kind: Kind) -> Option<(u8, Form)> {
        let Kind::Symbol(symbol) = kind else { return None };
        let (precedence, operator) = match symbol {
            Plus => (ADDING, Binary::Add),
            Minus => (ADDING, Binary::Subtract),
            Or => (ADDING, Binary::Or),
            Star => (MULTIPLYING, Binary::Multiply),
            Slash => (MULTIPLYING, Binary::Divide),
            Div => (MULTIPLYING, Binary::Quotient),
            Mod => (MULTIPLYING, Binary::Modulo),
            And => (MULTIPLYING, Binary::And),
            _ => return None,
        };
        Some((precedence, Form::Left(operator)))
    }

    fn operand(p: &mut Parser, keys: Keys) {
        factor(p, keys);
    }
}

/// `factor = integer | real | quoted | designator [args] | "(" expr ")" | "not" factor | set`
fn factor(p: &mut Parser, keys: Keys) {
    let first = p.span();
    match p.symbol() {
        None if p.at(Kind::Identifier) => {
            designator(p, keys);
            if p.at(LeftParenthesis) {
                arguments(p, Phrase::CallFunction, first, keys);
            } else {
                p.emit_since(Phrase::Value, first);
            }
        }
        None if p.at_any(LITERALS) => tokens::literal(p),
        Some(LeftParenthesis) => grouped(p, keys, expression),
        Some(LeftDotBracket) => set(p, keys),
        Some(prefix @ (Not | Plus | Minus)) => {
            if prefix != Not {
                mistakes::sign_after_operator(p);
            }
            prefixed(p, Unary::Not, keys, factor);
        }
        _ => p.fail("an expression", keys),
    }
}

/// `set = "(." [expr ("," expr)*] ".)"` => `empty-set (E include)*`
fn set(p: &mut Parser, keys: Keys) {
    let opener = p.advance();
    if p.eat(RightDotBracket) {
        return p.emit_since(Phrase::EmptySet, opener);
    }
    p.emit(Phrase::EmptySet, opener);
    p.items(&IN_BRACKETS, Some(opener), keys, |p, keys| {
        expression(p, keys);
        p.emit(Phrase::Include, through_bracket(p, opener));
    });
    p.close(opener, RightDotBracket, keys);
}

/// `designator = id ("." id | "(." expr ("," expr)* ".)")*` => `use (field | subscript E index)*`
pub fn designator(p: &mut Parser, keys: Keys) {
    let name = p.identifier(keys);
    output::emit_use(p, name);
    while let Some(selector @ (Dot | LeftDotBracket)) = p.symbol() {
        let opener = p.advance();
        if selector == Dot {
            let field = p.identifier(keys);
            p.emit(Phrase::Field { spelling: field.spelling }, field.span);
            continue;
        }
        p.items(&IN_BRACKETS, Some(opener), keys, |p, keys| {
            p.emit(Phrase::Subscript, p.previous().span);
            expression(p, keys);
            p.emit(Phrase::Index, through_bracket(p, name.span));
        });
        p.close(opener, RightDotBracket, keys);
    }
}

/// From `first` to here, and through the `.)` if that comes next.
fn through_bracket(p: &Parser, first: Span) -> Span {
    if p.at(RightDotBracket) { first.to(p.span()) } else { p.since(first) }
}

/// `["(" expr ("," expr)* ")"]` after the designator at `first` => `opening (E argument)* end-call`
pub fn arguments(p: &mut Parser, opening: Phrase, first: Span, keys: Keys) {
    const ARGUMENTS: List = List { closers: keys![RightParenthesis], ..IN_BRACKETS };
    p.emit_since(opening, first);
    if p.at(LeftParenthesis) {
        mistakes::bracketed(p, &ARGUMENTS, keys, |p, keys| {
            // Only the routine's heading says which arguments are variables, but `(v)` is none.
            let passing = if p.at(LeftParenthesis) { Passing::Value } else { Passing::Any };
            let argument = p.span();
            expression(p, keys);
            p.emit_since(Phrase::Argument { passing }, argument);
        });
    }
    p.emit_since(Phrase::EndCall, first);
}
