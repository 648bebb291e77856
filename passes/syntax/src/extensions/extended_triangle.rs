//! The rules that extended Triangle adds.
//!
//! Standard Triangle runs them too, after a message, so that one use of an
//! extension is one error.

use ir_formats::codes::syntax::NEEDS_EXTENSION;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, Phrase, TypeSyntax};
use ir_formats::{Diagnostic, Span};

use super::output;
use crate::commands::{self, condition, single_command};
use crate::declarations::{TYPE_STARTERS, record_type, type_denoter};
use crate::expressions::{self, expression, v_name};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::foreign::tables;
use crate::recovery::{Grammar, guard, lints, mistakes, report, triangle};
use crate::token::Word;

pub const GRAMMAR: Grammar = Grammar {
    symbols: triangle::GRAMMAR.symbols.with(NEW_WORDS),
    table: &tables::triangle::EXTENDED_TABLE,
    patches: &[triangle::not_equal_comment],
    ..triangle::GRAMMAR
};

pub const NEW_WORDS: Keys = keys![For, From, To, Repeat, Until, Yield, Result, Rec, Nil];

/// The new words that start a command, follow one, start a declaration, and are an operand.
pub const COMMANDS: Keys = keys![Repeat, For, Result];
pub const FOLLOWERS: Keys = keys![Until, Yield];
pub const DECLARATIONS: Keys = keys![Rec];
pub const OPERANDS: Keys = keys![Nil];

pub fn is_on(p: &Parser) -> bool {
    p.recovery.grammar.symbols.contains(Repeat.into())
}

/// `single-Command ::= ... | repeat ... | for ... | result Expression`
pub fn command(p: &mut Parser, keys: Keys) {
    match p.symbol() {
        Some(Repeat) => repeat_command(p, keys),
        Some(For) => for_command(p, keys),
        _ => guard::command(p, |p| result_command(p, keys)),
    }
}

/// ```text
/// repeat Command until Expression                      =>  loop C E until end-loop
/// repeat Command while Expression do single-Command    =>  loop C E while C end-loop
/// ```
fn repeat_command(p: &mut Parser, keys: Keys) {
    const BODY: List =
        List { separator: Semicolon, starters: commands::STARTERS, closers: keys![Until, While] };
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    p.items(&BODY, Some(keyword), keys, single_command);
    if p.at(While) {
        let test = p.advance();
        condition(p, Do, keys);
        p.emit(Control::While, test);
        single_command(p, keys);
    } else {
        let test = p.close(keyword, Until, keys | expressions::STARTERS);
        expression(p, keys);
        p.emit(Control::Until, test);
    }
    p.emit_since(Control::EndLoop, keyword);
}

/// `for Identifier from Expression to Expression do single-Command`
/// => `block E E for-constant C end-for end-block`
fn for_command(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Block, keyword);
    let counter = p.identifier(keys | From | To | Do);
    p.expect(From, keys | expressions::STARTERS | To | Do);
    expression(p, keys | To | Do);
    p.expect(To, keys | expressions::STARTERS | Do);
    expression(p, keys | Do);
    p.expect(Do, keys | commands::STARTERS);
    p.emit(Op::ForConstant { spelling: counter.spelling }, counter.span);
    lints::body(p, keyword, |p| single_command(p, keys));
    p.emit_since(Control::EndFor, keyword);
    p.emit_since(Control::EndBlock, keyword);
}

/// `result Expression` => `E result store`
fn result_command(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    expression(p, keys);
    p.emit(Phrase::Result, keyword);
    p.emit_since(Phrase::Store, keyword);
}

/// `V-name (, V-name)+ := Expression (, Expression)+` => `E1 ... En Vn store ... V1 store`
///
/// The first V-name has been parsed: it starts at `first`, and its records at `target`.
pub fn simultaneous_assignment(p: &mut Parser, first: Span, target: usize, keys: Keys) {
    require(p, "assignment to several variables", "write an assignment for each variable");
    let mut places: Vec<Vec<_>> = vec![output::retract(p, target)];
    while p.eat(Comma) {
        v_name(p, keys | Comma | Becomes);
        places.push(output::retract(p, target));
    }
    p.expect(Becomes, keys | expressions::STARTERS);
    let mut values = 0;
    while values == 0 || p.eat(Comma) {
        expression(p, keys | Comma);
        values += 1;
    }
    if values != places.len() {
        report::mistake(p, super::phrases::unequal_counts(places.len(), values, p.since(first)));
    }
    for place in places.into_iter().rev() {
        output::emit_all(p, place);
        p.emit_since(Phrase::Store, first);
    }
}

/// `begin Command ; yield Expression end` => `block C E end-value-block`
pub fn yield_expression(p: &mut Parser, keys: Keys) {
    const BODY: List =
        List { separator: Semicolon, starters: commands::STARTERS, closers: keys![Yield] };
    if !is_on(p) {
        return mistakes::command_as_expression(p, keys);
    }
    let begin = p.advance();
    p.emit(Control::Block, begin);
    p.items(&BODY, None, keys | End, single_command);
    if p.previous().kind != Semicolon.into() {
        p.expect(Semicolon, keys | Yield | End);
    }
    p.expect(Yield, keys | expressions::STARTERS | End);
    expression(p, keys | End);
    p.close(begin, End, keys);
    p.emit_since(Control::EndValueBlock, begin);
}

/// `nil` => `null`
pub fn nil(p: &mut Parser) {
    let keyword = p.advance();
    p.emit(Phrase::Null, keyword);
}

/// `do single-Command` as the body of a function at `keyword` => `body C end-body`
pub fn function_body(p: &mut Parser, keyword: Span, name: Word, keys: Keys) {
    require(p, "function whose body is a command", "the body of a function is an expression");
    p.advance();
    p.emit(Op::Body { ending: Ending::RequiredResult }, name.span);
    single_command(p, keys);
    p.emit_since(Op::EndBody, keyword);
}

/// `rec type Identifier ~ record ... end` => `recursive-type T end-recursive-type`
pub fn recursive_type(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    let keyword = p.advance();
    p.expect(Type, keys | keys![Tilde; Identifier]);
    let name = p.identifier(keys | Tilde);
    guard::declare(p, name, doubts, |p| {
        p.expect(Tilde, keys | TYPE_STARTERS);
        p.emit(Op::RecursiveType { spelling: name.spelling }, name.span);
        record_type(p, keys);
        p.emit_since(TypeSyntax::EndRecursiveType, keyword);
    });
}

pub fn at_dynamic_array(p: &Parser) -> bool {
    p.at(Array) && p.peek(1).kind == LeftParenthesis.into()
}

/// `array ( Expression ) of Type-denoter` as the type of a variable => `E T dynamic-array`
pub fn dynamic_array(p: &mut Parser, name: Word, keys: Keys) {
    require(p, "array whose length is an expression", "write the length in digits");
    p.advance();
    let parenthesis = p.advance();
    expression(p, keys | RightParenthesis | Of);
    p.close(parenthesis, RightParenthesis, keys | Of);
    p.expect(Of, keys | TYPE_STARTERS);
    type_denoter(p, keys);
    p.emit(Op::DynamicArray { spelling: name.spelling }, name.span);
}

/// Reports a construct that starts at the current token, unless the extensions are on.
fn require(p: &mut Parser, construct: &str, instead: &str) {
    if !is_on(p) {
        let message = format!("standard Triangle has no {construct}");
        report::mistake(p, Diagnostic::new(NEEDS_EXTENSION, p.span(), message).help(instead));
    }
}
