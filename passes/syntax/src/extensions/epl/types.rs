//! Types, the lists of names that have them, and constants.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Phrase, TypeSyntax};
use ir_formats::{Span, Type};

use super::expressions::truth_value;
use crate::extensions::pascal_family::{self as family, names, share_type};
use crate::extensions::{output, tokens};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::{Doubts, guard, report};
use crate::token::{Kind, Word};

pub const STARTERS: Keys = keys![Bool, Int, Real, Array, Record; Identifier];
pub const CONSTANTS: Keys = keys![Minus, True, False; Integer, Real, Invalid];

/// `Names = name [":" Type] ("," name [":" Type])*`
///
/// A type also covers the names just before it. `declare` gets each such group and the doubts at
/// its start, and calls [`type_of_group`].
pub fn groups(p: &mut Parser, keys: Keys, mut declare: impl FnMut(&mut Parser, &[Word], Doubts)) {
    loop {
        let doubts = p.recovery.doubts();
        let names = names(p, keys | Colon);
        declare(p, &names, doubts);
        if !p.eat(Comma) {
            return;
        }
    }
}

/// `[":" Type]`. Names without a type are `int`.
pub fn type_of_group(p: &mut Parser, keys: Keys) {
    if p.eat(Colon) {
        type_denoter(p, keys | Comma);
    } else {
        p.emit(TypeSyntax::StandardType { ty: Type::INTEGER }, p.previous().span);
    }
}

/// `Type = "bool" | "int" | "real" | name | array | record`
pub fn type_denoter(p: &mut Parser, keys: Keys) {
    let standard = |p: &mut Parser, ty| {
        p.emit(TypeSyntax::StandardType { ty }, p.span());
        p.advance();
    };
    guard::type_denoter(p, |p| match p.kind() {
        Kind::Symbol(Bool) => standard(p, Type::BOOLEAN),
        Kind::Symbol(Int) => standard(p, Type::INTEGER),
        Kind::Symbol(Real) => standard(p, Type::REAL),
        Kind::Symbol(Array) => array(p, keys),
        Kind::Symbol(Record) => record(p, keys),
        Kind::Identifier => {
            let name = p.identifier(keys);
            output::emit_type_use(p, name);
        }
        _ => p.fail("a type", keys),
    });
}

/// `"array" "[" Bound ".." Bound "]" "of" Type`
/// => `static integer static integer subrange-type T indexed-array-type`
fn array(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    let opener = p.expect(LeftBracket, keys | CONSTANTS | Of);
    let low = p.span();
    bound(p, keys | DotDot | RightBracket | Of);
    p.expect(DotDot, keys | CONSTANTS | RightBracket | Of);
    bound(p, keys | RightBracket | Of);
    p.emit_since(TypeSyntax::SubrangeType, low);
    p.close(opener, RightBracket, keys | Of);
    p.expect(Of, keys | STARTERS);
    type_denoter(p, keys);
    p.emit_since(TypeSyntax::IndexedArrayType, keyword);
}

/// `Bound = ["-"] integer` => `static integer`
fn bound(p: &mut Parser, keys: Keys) {
    if p.at(Kind::Identifier) {
        let diagnostic = report::unexpected(p, "an integer", p.peek(0));
        report::mistake(
            p,
            diagnostic.help("a bound is written in digits; not even a constant's name will do"),
        );
        p.advance();
    } else {
        number(p, keys![; Integer, Invalid], "an integer", keys);
    }
}

/// `"record" Names (";" Names)* [";"] "end"` => `record-type (T field-type)+ end-record-type`
fn record(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(TypeSyntax::RecordType, keyword);
    let inside = keys | Semicolon | End;
    loop {
        groups(p, inside, |p, fields, _| {
            type_of_group(p, inside);
            share_type(p, fields, family::field);
        });
        if !p.at_any(keys![Semicolon, End]) {
            p.fail("`;` or `end`", inside);
        }
        if !p.eat(Semicolon) || !p.at(Kind::Identifier) {
            break;
        }
    }
    p.close(keyword, End, keys);
    p.emit_since(TypeSyntax::EndRecordType, keyword);
}

/// `["-"] (integer | real) | "true" | "false"` => `static literal`
pub fn constant(p: &mut Parser, keys: Keys) {
    const CONSTANT: &str = "a number, `true` or `false`";
    if p.at_any(keys![True, False]) {
        p.emit(TypeSyntax::Static, p.span());
        truth_value(p);
    } else if p.at(Kind::Identifier) {
        let help = "if this is a command, start it on a new line, no further in than `const`";
        report::mistake(p, report::unexpected(p, CONSTANT, p.peek(0)).help(help));
        p.fail(CONSTANT, keys);
    } else {
        number(p, keys![; Integer, Real, Invalid], CONSTANT, keys);
    }
}

/// `["-"] literal` => `static literal`, with the sign taken into the literal.
fn number(p: &mut Parser, literals: Keys, wanted: &str, keys: Keys) {
    let first = p.span();
    p.emit(TypeSyntax::Static, first);
    let is_negative = p.eat(Minus);
    if !p.at_any(literals) {
        p.fail(wanted, keys);
    } else if is_negative {
        negated_literal(p, first);
    } else {
        tokens::literal(p);
    }
}

fn negated_literal(p: &mut Parser, sign: Span) {
    let literal = p.holding(|p, start| {
        tokens::literal(p);
        output::retract(p, start).into_iter().next()
    });
    let negated = match literal.map(|literal| literal.op) {
        Some(Op::Phrase(Phrase::Integer { value })) => {
            Phrase::Integer { value: value.wrapping_neg() }
        }
        Some(Op::Phrase(Phrase::Real { value })) => {
            Phrase::Real { value: (-f64::from(value)).into() }
        }
        _ => Phrase::Missing,
    };
    p.emit_since(negated, sign);
}
