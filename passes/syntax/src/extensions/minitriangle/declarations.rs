//! The declarations and types of MiniTriangle.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, TypeSyntax};
use ir_formats::stream::Aside;
use ir_formats::tables::Mode;

use super::expressions::{self, expression};
use crate::extensions::{output, phrases, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, mistakes};
use crate::token::Kind;

pub const STARTERS: Keys = keys![Const, Var, Fun, Proc];
const TYPE_STARTERS: Keys = keys![LeftBrace; Identifier];

/// ```text
/// decl = "const" ID ":" type "=" expr      =>  T E read-only-variable
///      | "var" ID ":" type (":=" expr)?    =>  T variable | T E initialized-variable
///      | "fun" ... | "proc" ...
/// ```
///
/// Gives the body of a routine.
pub fn declaration(p: &mut Parser, keys: Keys) -> Option<Aside> {
    match p.symbol() {
        Some(Const) => guard::declaration(p, keys | Colon | Equal, |p, name| {
            annotation(p, keys | Equal);
            p.expect(Equal, keys | expressions::STARTERS);
            expression(p, keys);
            p.emit(Op::ReadOnlyVariable { spelling: name.spelling }, name.span);
        }),
        Some(Var) => guard::declaration(p, keys | Colon | Becomes, |p, name| {
            annotation(p, keys | Becomes);
            if p.eat(Becomes) {
                expression(p, keys);
                p.emit(Op::InitializedVariable { spelling: name.spelling }, name.span);
            } else {
                p.emit(Op::Variable { spelling: name.spelling }, name.span);
            }
        }),
        Some(Fun | Proc) => return Some(routine(p, keys)),
        _ => mistakes::not_a_declaration(p, keys),
    }
    None
}

/// ```text
/// "fun" ID "(" params ")" ":" type "=" expr   =>  S routine,  later  body E return-value end-body
/// "proc" ID "(" params ")" command            =>  S routine,  later  body C end-body
/// ```
fn routine(p: &mut Parser, keys: Keys) -> Aside {
    const PARAMETERS: List = List {
        separator: Comma,
        starters: keys![Out, Var; Identifier],
        closers: keys![RightParenthesis],
    };
    let (doubts, is_function) = (p.recovery.doubts(), p.at(Fun));
    let keyword = p.advance();
    let name = p.identifier(keys | LeftParenthesis);
    let signature = p.span();
    p.emit(TypeSyntax::Signature, signature);
    phrases::parenthesized(p, &PARAMETERS, keys | Equal, parameter);
    if is_function {
        let result = annotation(p, keys | Equal);
        p.emit_since(TypeSyntax::Returns, result);
    }
    p.emit_since(TypeSyntax::EndSignature, signature);
    guard::declare_routine(p, name, doubts);

    let ((), body) = output::set_aside(p, |p| {
        p.emit(Op::Body { ending: Ending::Plain }, name.span);
        if is_function {
            p.expect(Equal, keys | expressions::STARTERS);
            let first = p.span();
            expression(p, keys);
            p.emit_since(Control::ReturnValue, first);
        } else {
            super::command(p, keys);
        }
        p.emit_since(Op::EndBody, keyword);
    });
    body
}

/// `param = ("in" | "out" | "var")? ID ":" type` => `T parameter`
fn parameter(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    let modes = [(In, Mode::In), (Out, Mode::Out), (Var, Mode::Var)];
    let mode =
        modes.into_iter().find(|&(word, _)| p.eat(word)).map_or(Mode::Value, |found| found.1);
    let name = p.identifier(keys | Colon);
    guard::parameter(p, name, mode, doubts, |p| _ = annotation(p, keys));
}

/// `":" type`. Gives the span of the type's first token.
fn annotation(p: &mut Parser, keys: Keys) -> Span {
    p.expect(Colon, keys | TYPE_STARTERS);
    let first = p.span();
    guard::type_denoter(p, |p| {
        base_type(p, keys);
        suffixes(p, first, keys);
    });
    first
}

/// `type = ID | "{" (ID ":" type ("," ID ":" type)*)? "}"`
/// => `type-use | record-type (T field-type)* end-record-type`
fn base_type(p: &mut Parser, keys: Keys) {
    let first = p.span();
    if p.at(LeftBrace) {
        p.emit(TypeSyntax::RecordType, first);
        super::sorted_fields(p, keys, |p, keys| {
            let field = p.identifier(keys | Colon);
            annotation(p, keys);
            p.emit(TypeSyntax::FieldType { spelling: field.spelling }, field.span);
            Some(field.spelling)
        });
        p.emit_since(TypeSyntax::EndRecordType, first);
    } else if p.at(Kind::Identifier) {
        let name = p.identifier(keys);
        output::emit_type_use(p, name);
    } else {
        p.fail("a type", keys);
    }
}

/// `type = type "[" INT "]"` => `T array-type`. Each suffix nests the type one level deeper.
fn suffixes(p: &mut Parser, first: Span, keys: Keys) {
    if !p.at(LeftBracket) {
        return;
    }
    let bracket = p.advance();
    match tokens::integer(p) {
        Some(length) => {
            p.advance();
            p.close(bracket, RightBracket, keys);
            p.emit_since(TypeSyntax::ArrayType { length: length as u32 }, first);
        }
        None => {
            p.fail("an integer literal", keys | RightBracket);
            p.eat(RightBracket);
        }
    }
    p.nested(|p| suffixes(p, first, keys));
}
