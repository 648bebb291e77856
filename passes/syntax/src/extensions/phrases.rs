//! Rules that several languages have in common. Each takes the rules in which they differ.

use ir_formats::codes::syntax::UNEQUAL_COUNTS;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Phrase, Unary};
use ir_formats::{Diagnostic, Span, Spelling};

use crate::extensions::output;
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, lints};

/// `Identifier (. Identifier | [ Expression ])*` => `use (field | subscript E index)*`
pub fn place(p: &mut Parser, keys: Keys, expression: impl Fn(&mut Parser, Keys)) {
    let name = p.identifier(keys);
    output::emit_use(p, name);
    loop {
        if p.eat(Dot) {
            let field = p.identifier(keys);
            p.emit(Phrase::Field { spelling: field.spelling }, field.span);
        } else if p.at(LeftBracket) {
            subscript(p, name.span, keys, &expression);
        } else {
            return;
        }
    }
}

/// `[ Expression ]` after the place that starts at `first` => `subscript E index`
pub fn subscript(p: &mut Parser, first: Span, keys: Keys, expression: impl Fn(&mut Parser, Keys)) {
    let bracket = p.advance();
    p.emit(Phrase::Subscript, bracket);
    expression(p, keys | RightBracket);
    p.close(bracket, RightBracket, keys);
    p.emit_since(Phrase::Index, first);
}

/// `Identifier ( [argument (, argument)*] )` => `use opening argument* end-call`
pub fn call(
    p: &mut Parser,
    opening: Phrase,
    arguments: &List,
    keys: Keys,
    argument: impl FnMut(&mut Parser, Keys),
) {
    let routine = p.identifier(keys);
    output::emit_use(p, routine);
    p.emit(opening, routine.span);
    parenthesized(p, arguments, keys, argument);
    p.emit_since(Phrase::EndCall, routine.span);
}

/// `( [item (, item)*] )`
pub fn parenthesized(p: &mut Parser, list: &List, keys: Keys, item: impl FnMut(&mut Parser, Keys)) {
    let opener = p.expect(LeftParenthesis, keys | list.starters | RightParenthesis);
    if !p.at(RightParenthesis) {
        p.items(list, Some(opener), keys, item);
    }
    p.close(opener, RightParenthesis, keys);
}

/// `:= Expression` after the place that starts at `first`, and its records at `target`
/// => `E V store`
pub fn assigned_value(
    p: &mut Parser,
    first: Span,
    target: usize,
    keys: Keys,
    expression: impl FnOnce(&mut Parser),
) {
    let value = p.output.len();
    p.expect(Becomes, keys);
    expression(p);
    p.output.postpone(target, value);
    p.emit_since(Phrase::Store, first);
}

/// `( Expression )`
pub fn grouped(p: &mut Parser, keys: Keys, expression: impl FnOnce(&mut Parser, Keys)) {
    let parenthesis = p.advance();
    expression(p, keys | RightParenthesis);
    p.close(parenthesis, RightParenthesis, keys);
}

/// `operator operand` => `E unary`
pub fn prefixed(
    p: &mut Parser,
    operator: Unary,
    keys: Keys,
    operand: impl FnOnce(&mut Parser, Keys),
) {
    let first = p.advance();
    p.nested(|p| operand(p, keys));
    p.emit_since(Phrase::Unary { operator }, first);
}

/// `Identifier sign Expression` in a record aggregate => `E field-value`
pub fn field_value(
    p: &mut Parser,
    sign: Symbol,
    starters: Keys,
    keys: Keys,
    expression: impl FnOnce(&mut Parser, Keys),
) -> Spelling {
    let field = p.identifier(keys | sign);
    p.expect(sign, keys | starters);
    expression(p, keys);
    p.emit(Phrase::FieldValue { spelling: field.spelling }, field.span);
    field.spelling
}

/// `begin command (; command)* end`
pub fn begin_command(
    p: &mut Parser,
    starters: Keys,
    keys: Keys,
    command: impl FnMut(&mut Parser, Keys),
) {
    let begin = p.advance();
    let commands = List { separator: Semicolon, starters, closers: keys![End] };
    p.items(&commands, Some(begin), keys, command);
    p.close(begin, End, keys);
}

/// `if condition command (elsif condition command)* [else command]` => `E if C [else C] end-if`
///
/// A chain of `elsif` or `else if` is a loop here, so that it may be of any length.
pub fn if_command(
    p: &mut Parser,
    keys: Keys,
    condition: impl Fn(&mut Parser, Keys),
    mut command: impl FnMut(&mut Parser, Keys),
) {
    let first = p.span();
    let mut open = 0;
    loop {
        let keyword = p.advance();
        condition(p, keys | Else | Elsif);
        p.emit(Control::If, keyword);
        open += 1;
        lints::body(p, keyword, |p| command(p, keys | Else | Elsif));
        if !p.at_any(keys![Else, Elsif]) {
            break;
        }
        let otherwise = p.span();
        p.emit(Control::Else, otherwise);
        if p.eat(Else) && !p.at(If) {
            lints::body(p, otherwise, |p| command(p, keys));
            break;
        }
    }
    for _ in 0..open {
        p.emit_since(Control::EndIf, first);
    }
}

/// `while condition command` => `loop E while C end-loop`
pub fn while_command(
    p: &mut Parser,
    keys: Keys,
    condition: impl FnOnce(&mut Parser, Keys),
    command: impl FnOnce(&mut Parser, Keys),
) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    condition(p, keys);
    p.emit(Control::While, keyword);
    lints::body(p, keyword, |p| command(p, keys));
    p.emit_since(Control::EndLoop, keyword);
}

/// `Expression word`, as in `x > 0 then`. Without its word it may be only part of what was meant.
pub fn condition(p: &mut Parser, word: Symbol, keys: Keys, expression: impl Fn(&mut Parser, Keys)) {
    guard::condition(p, |p| {
        expression(p, keys | word);
        p.expect(word, keys | keys![; Identifier]);
    });
}

/// The error for `a, b := 1`.
pub fn unequal_counts(places: usize, values: usize, span: Span) -> Diagnostic {
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (places, values) = (counted(places, "variable"), counted(values, "value"));
    Diagnostic::new(UNEQUAL_COUNTS, span, format!("this assignment has {places} but {values}"))
        .help("give one value for each variable")
}
