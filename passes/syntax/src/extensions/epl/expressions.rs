//! Expressions and variables.

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::FOREIGN_NOTATION;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Binary, Phrase, Unary};

use super::layout::starts_line;
use crate::extensions::climbing::{Form, Operators, climb};
use crate::extensions::pascal_family::comparison;
use crate::extensions::phrases::{grouped, prefixed, subscript};
use crate::extensions::{output, tokens};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::{guard, report};
use crate::token::Kind;

pub const STARTERS: Keys =
    keys![LeftParenthesis, Minus, Not, True, False; Identifier, Integer, Real, Invalid];

/// `Expr = And ("or" And)*`, `And = Not ("and" Not)*`
/// => `E (or-else | and-then) E end-condition`
pub fn expression(p: &mut Parser, keys: Keys) {
    guard::value(p, |p| {
        climb::<Logic>(p, 0, keys);
        while p.at(Kind::Identifier) && p.text(p.span()) == "mod" && !starts_line(p) {
            report::mistake(
                p,
                Diagnostic::new(FOREIGN_NOTATION, p.span(), "EPL has no operator `mod`")
                    .help("for `a mod b` write `a - a / b * b`"),
            );
            p.advance();
            climb::<Logic>(p, 0, keys);
        }
    });
}

struct Logic;

impl Operators for Logic {
    fn operator(kind: Kind) -> Option<(u8, Form)> {
        match kind {
            Kind::Symbol(Or) => Some((1, Form::Lazy(Phrase::OrElse))),
            Kind::Symbol(And) => Some((2, Form::Lazy(Phrase::AndThen))),
            _ => None,
        }
    }

    /// `Not = "not" Not | Compare`
    fn operand(p: &mut Parser, keys: Keys) {
        if p.at(Not) {
            prefixed(p, Unary::Not, keys, Logic::operand);
        } else {
            climb::<Arithmetic>(p, 0, keys);
        }
    }
}

/// `Compare = Sum [comparison Sum]`, `Sum = Term (("+" | "-") Term)*`,
/// `Term = Factor (("*" | "/") Factor)*`
struct Arithmetic;

impl Operators for Arithmetic {
    fn operator(kind: Kind) -> Option<(u8, Form)> {
        Some(match kind {
            Kind::Symbol(Plus) => (2, Form::Left(Binary::Add)),
            Kind::Symbol(Minus) => (2, Form::Left(Binary::Subtract)),
            Kind::Symbol(Star) => (3, Form::Left(Binary::Multiply)),
            Kind::Symbol(Slash) => (3, Form::Left(Binary::Divide)),
            _ => (1, Form::Single(comparison(kind)?)),
        })
    }

    /// `Factor = "-" Factor | integer | real | "true" | "false" | Var | "(" Expr ")"`
    fn operand(p: &mut Parser, keys: Keys) {
        let first = p.span();
        match p.kind() {
            Kind::Identifier => {
                variable(p, keys);
                p.emit_since(Phrase::Value, first);
            }
            Kind::Integer | Kind::Real | Kind::Invalid => tokens::literal(p),
            Kind::Symbol(True | False) => truth_value(p),
            Kind::Symbol(Minus) => prefixed(p, Unary::Minus, keys, Arithmetic::operand),
            Kind::Symbol(LeftParenthesis) => grouped(p, keys, expression),
            _ => p.fail("an expression", keys),
        }
    }
}

/// `"true" | "false"` => `boolean`
pub fn truth_value(p: &mut Parser) {
    p.emit(Phrase::Boolean { value: p.at(True) }, p.span());
    p.advance();
}

/// `Var = name ("[" Expr "]" | "." name)*` => `use (subscript E index | field)*`
///
/// A `.` with no name after it ends the program.
pub fn variable(p: &mut Parser, keys: Keys) {
    let name = p.identifier(keys);
    output::emit_use(p, name);
    loop {
        if p.at(LeftBracket) {
            subscript(p, name.span, keys, expression);
        } else if p.peek(1).kind == Kind::Identifier && p.eat(Dot) {
            let field = p.identifier(keys);
            p.emit(Phrase::Field { spelling: field.spelling }, field.span);
        } else {
            return;
        }
    }
}
