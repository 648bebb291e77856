//! Declarations, formal parameters and type denoters.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, TypeSyntax};
use ir_formats::tables::Mode;

use super::commands::{self, single_command};
use super::expressions::{self, expression};
use super::{extended, mistakes};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::phrases;
use crate::token::Kind;

const STARTERS: Keys = keys![Const, Var, Proc, Func, Type, Rec];
pub const TYPE_STARTERS: Keys = keys![Array, Record; Identifier];

/// `let single-Declaration (; single-Declaration)* in` => `block D+`. Gives the span of `let`.
pub fn declarations(p: &mut Parser, keys: Keys) -> Span {
    const DECLARATIONS: List =
        List { separator: Semicolon, starters: STARTERS, closers: keys![In] };
    let keyword = p.advance();
    p.emit(Control::Block, keyword);
    p.items(&DECLARATIONS, None, keys.without(keys![; Identifier]) | STARTERS, single_declaration);
    p.expect(In, keys);
    keyword
}

/// `single-Declaration ::= const ... | var ... | proc ... | func ... | type ...`
fn single_declaration(p: &mut Parser, keys: Keys) {
    match p.symbol() {
        Some(Const) => const_declaration(p, keys),
        Some(Var) => var_declaration(p, keys),
        Some(Proc | Func) => routine_declaration(p, keys),
        Some(Type) => type_declaration(p, keys),
        Some(Rec) => extended::recursive_type(p, keys),
        _ => phrases::not_a_declaration(p, keys),
    }
}

/// `const Identifier ~ Expression` => `E constant`
fn const_declaration(p: &mut Parser, keys: Keys) {
    p.declaration(keys | Tilde, |p, name| {
        mistakes::typed_constant(p, keys);
        p.expect(Tilde, keys | expressions::STARTERS);
        expression(p, keys);
        p.emit(Op::Constant { spelling: name.spelling }, name.span);
    });
}

/// `var Identifier : Type-denoter` => `T variable`
fn var_declaration(p: &mut Parser, keys: Keys) {
    let mut others = Vec::new();
    p.declaration(keys | Colon, |p, name| {
        others = mistakes::more_names(p, "var a: Integer; var b: Integer");
        p.expect(Colon, keys | TYPE_STARTERS);
        if p.at(Array) && p.peek(1).kind == LeftParenthesis.into() {
            return extended::dynamic_array(p, name, keys);
        }
        type_denoter(p, keys);
        mistakes::initial_value(p, name, keys);
        p.emit(Op::Variable { spelling: name.spelling }, name.span);
    });
    others.into_iter().for_each(|name| p.declare_unknown(name));
}

/// `type Identifier ~ Type-denoter` => `T type-definition`
fn type_declaration(p: &mut Parser, keys: Keys) {
    p.declaration(keys | Tilde, |p, name| {
        p.expect(Tilde, keys | TYPE_STARTERS);
        type_denoter(p, keys);
        p.emit(Op::TypeDefinition { spelling: name.spelling }, name.span);
    });
}

/// ```text
/// proc Identifier Signature ~ single-Command  =>  S routine body C end-body
/// func Identifier Signature ~ Expression      =>  S routine body E return-value end-body
/// ```
fn routine_declaration(p: &mut Parser, keys: Keys) {
    let (is_function, doubts) = (p.at(Func), p.doubts());
    let keyword = p.advance();
    let name = p.identifier(keys | LeftParenthesis | Tilde);
    signature(p, is_function, keys | Tilde);
    p.declare_routine(name, doubts);
    p.expect(Tilde, keys | commands::STARTERS | expressions::STARTERS);
    if !is_function {
        p.emit(Op::Body { ending: Ending::Plain }, name.span);
        single_command(p, keys);
    } else if p.at(Do) {
        extended::function_body(p, name, keys);
    } else {
        p.emit(Op::Body { ending: Ending::Plain }, name.span);
        let first = p.span();
        expression(p, keys);
        p.emit_since(Control::ReturnValue, first);
    }
    p.emit_since(Op::EndBody, keyword);
}

/// `Signature ::= ( Formal-Parameter-Sequence ) [: Type-denoter]`
/// => `signature parameter* [T returns] end-signature`
fn signature(p: &mut Parser, is_function: bool, keys: Keys) {
    const PARAMETERS: List = List {
        separator: Comma,
        starters: keys![Var; Identifier],
        closers: keys![RightParenthesis],
    };
    let first = p.span();
    p.emit(TypeSyntax::Signature, first);
    if p.at_any(keys![Tilde, Colon]) {
        mistakes::heading_without_parentheses(p);
    } else {
        phrases::parenthesized(p, &PARAMETERS, keys, formal_parameter);
    }
    if is_function {
        p.expect(Colon, keys | TYPE_STARTERS);
        let result = p.span();
        type_denoter(p, keys);
        p.emit_since(TypeSyntax::Returns, result);
    }
    p.emit_since(TypeSyntax::EndSignature, first);
}

/// ```text
/// Formal-Parameter ::= [var] Identifier : Type-denoter      =>  T parameter
///                    | (proc | func) Identifier Signature   =>  S parameter
/// ```
fn formal_parameter(p: &mut Parser, keys: Keys) {
    let (doubts, is_function) = (p.doubts(), p.at(Func));
    let mode = match p.symbol() {
        Some(Var) => Mode::Var,
        Some(Proc | Func) => Mode::Routine,
        _ => Mode::Value,
    };
    if mode != Mode::Value {
        p.advance();
    }
    let name = p.identifier(keys | Colon);
    let mut others = Vec::new();
    p.parameter(name, mode, doubts, |p| {
        if mode == Mode::Routine {
            return p.nested(|p| signature(p, is_function, keys));
        }
        others = mistakes::more_names(p, "a: Integer, b: Integer");
        p.expect(Colon, keys | TYPE_STARTERS);
        type_denoter(p, keys);
    });
    others.into_iter().for_each(|name| p.parameter(name, mode, doubts, |_| {}));
}

/// `Type-denoter ::= Identifier | array ... | record ...`
pub fn type_denoter(p: &mut Parser, keys: Keys) {
    p.type_phrase(|p| match p.kind() {
        Kind::Symbol(Array) => array_type(p, keys),
        Kind::Symbol(Record) => record_type(p, keys),
        Kind::Identifier => {
            let name = p.identifier(keys);
            p.emit_type_use(name);
        }
        _ => p.fail("a type", keys),
    });
}

/// `array Integer-Literal of Type-denoter` => `T array-type`
fn array_type(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    let length = p.integer();
    match length {
        Some(1..) => _ = p.advance(),
        _ => mistakes::array_length(p, keys | Of),
    }
    p.expect(Of, keys | TYPE_STARTERS);
    type_denoter(p, keys);
    p.emit_since(TypeSyntax::ArrayType { length: length.unwrap_or(1) as u32 }, keyword);
}

/// `record Identifier : Type-denoter (, Identifier : Type-denoter)* end`
/// => `record-type (T field-type)+ end-record-type`
pub fn record_type(p: &mut Parser, keys: Keys) {
    const FIELDS: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![End] };
    let keyword = p.expect(Record, keys | FIELDS.starters);
    p.emit(TypeSyntax::RecordType, keyword);
    p.items(&FIELDS, Some(keyword), keys, |p, keys| {
        let field = p.identifier(keys | Colon);
        mistakes::more_names(p, "x: Integer, y: Integer");
        p.expect(Colon, keys | TYPE_STARTERS);
        type_denoter(p, keys);
        p.emit(TypeSyntax::FieldType { spelling: field.spelling }, field.span);
    });
    p.close(keyword, End, keys);
    p.emit_since(TypeSyntax::EndRecordType, keyword);
}
