//! Declarations, formal parameters and type denoters.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, TypeSyntax};
use ir_formats::tables::Mode;

use crate::commands::{self, single_command};
use crate::expressions::{self, expression};
use crate::extensions::extended_triangle as extended;
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, mistakes};
use crate::token::Kind;

const STARTERS: Keys = keys![Const, Var, Proc, Func, Type].with(extended::DECLARATIONS);
pub const TYPE_STARTERS: Keys = keys![Array, Record; Identifier];

/// `let single-Declaration (; single-Declaration)* in` => `block D+`. Gives the span of `let`.
pub fn declarations(p: &mut Parser, keys: Keys) -> Span {
    let list = List { separator: Semicolon, starters: STARTERS, closers: keys![In] };
    let keyword = p.advance();
    p.emit(Control::Block, keyword);
    p.items(&list, None, keys.without(keys![; Identifier]) | STARTERS, single_declaration);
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
        _ if p.at_any(extended::DECLARATIONS) => extended::recursive_type(p, keys),
        _ => mistakes::not_a_declaration(p, keys),
    }
}

/// `const Identifier ~ Expression` => `E constant`
fn const_declaration(p: &mut Parser, keys: Keys) {
    guard::declaration(p, keys | Tilde, |p, name| {
        mistakes::typed_constant(p, keys);
        p.expect(Tilde, keys | expressions::STARTERS);
        expression(p, keys);
        p.emit(Op::Constant { spelling: name.spelling }, name.span);
    });
}

/// `var Identifier : Type-denoter` => `T variable`
fn var_declaration(p: &mut Parser, keys: Keys) {
    guard::declaration(p, keys | Colon, |p, name| {
        mistakes::colon_after_names(p, keys);
        if extended::at_dynamic_array(p) {
            return extended::dynamic_array(p, name, keys);
        }
        type_denoter(p, keys);
        mistakes::initial_value(p, name, keys);
        p.emit(Op::Variable { spelling: name.spelling }, name.span);
    });
}

/// `type Identifier ~ Type-denoter` => `T type-definition`
fn type_declaration(p: &mut Parser, keys: Keys) {
    guard::declaration(p, keys | Tilde, |p, name| {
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
    let (is_function, doubts) = (p.at(Func), p.recovery.doubts());
    let keyword = p.advance();
    let name = p.identifier(keys | LeftParenthesis | Tilde);
    signature(p, is_function, keys | Tilde);
    guard::declare_routine(p, name, doubts);
    p.expect(Tilde, keys | commands::STARTERS | expressions::STARTERS);
    if is_function && p.at(Do) {
        return extended::function_body(p, keyword, name, keys);
    }
    p.emit(Op::Body { ending: Ending::Plain }, name.span);
    let first = p.span();
    if is_function {
        expression(p, keys);
        p.emit_since(Control::ReturnValue, first);
    } else {
        single_command(p, keys);
    }
    p.emit_since(Op::EndBody, keyword);
}

/// `Signature ::= ( Formal-Parameter-Sequence ) [: Type-denoter]`
/// => `signature parameter* [T returns] end-signature`
fn signature(p: &mut Parser, is_function: bool, keys: Keys) {
    let starters = keys![Var; Identifier];
    let parameters = List { separator: Comma, starters, closers: keys![RightParenthesis] };
    let first = p.span();
    p.emit(TypeSyntax::Signature, first);
    if !mistakes::heading_without_parentheses(p) {
        p.expect(LeftParenthesis, keys | starters | RightParenthesis);
        if !p.at(RightParenthesis) {
            p.items(&parameters, Some(first), keys, formal_parameter);
        }
        p.close(first, RightParenthesis, keys);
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
    let (doubts, is_function) = (p.recovery.doubts(), p.at(Func));
    let mode = match p.symbol() {
        Some(Var) => Mode::Var,
        Some(Proc | Func) => Mode::Routine,
        _ => Mode::Value,
    };
    if mode != Mode::Value {
        p.advance();
    }
    let name = p.identifier(keys | Colon);
    guard::parameter(p, name, mode, doubts, |p| {
        if mode == Mode::Routine {
            p.nested(|p| signature(p, is_function, keys));
        } else {
            mistakes::colon_after_names(p, keys);
            type_denoter(p, keys);
        }
    });
}

/// `Type-denoter ::= Identifier | array ... | record ...`
pub fn type_denoter(p: &mut Parser, keys: Keys) {
    guard::type_denoter(p, |p| match p.kind() {
        Kind::Symbol(Array) => array_type(p, keys),
        Kind::Symbol(Record) => record_type(p, keys),
        Kind::Identifier => {
            let name = p.identifier(keys);
            p.emit(Op::TypeUse { spelling: name.spelling }, name.span);
        }
        _ => p.fail("a type", keys),
    });
}

/// `array Integer-Literal of Type-denoter` => `T array-type`
fn array_type(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    let length = p.peek(0).value;
    if !mistakes::bad_array_length(p, keys | Of) {
        p.advance();
    }
    p.expect(Of, keys | TYPE_STARTERS);
    type_denoter(p, keys);
    p.emit_since(TypeSyntax::ArrayType { length }, keyword);
}

/// `record Identifier : Type-denoter (, Identifier : Type-denoter)* end`
/// => `record-type (T field-type)+ end-record-type`
pub fn record_type(p: &mut Parser, keys: Keys) {
    let fields = List { separator: Comma, starters: keys![; Identifier], closers: keys![End] };
    let keyword = p.expect(Record, keys | fields.starters);
    p.emit(TypeSyntax::RecordType, keyword);
    p.items(&fields, Some(keyword), keys, |p, keys| {
        let field = p.identifier(keys | Colon);
        mistakes::colon_after_field(p, keys);
        type_denoter(p, keys);
        p.emit(TypeSyntax::FieldType { spelling: field.spelling }, field.span);
    });
    p.close(keyword, End, keys);
    p.emit_since(TypeSyntax::EndRecordType, keyword);
}
