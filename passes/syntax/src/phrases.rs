//! Rules that several languages have in common. Each takes the rules in which they differ.

use ir_formats::codes::syntax::UNEQUAL_COUNTS;
use ir_formats::formats::Phrase;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::{Diagnostic, Span};

use crate::keys::Keys;
use crate::parser::{List, Parser};

/// `Identifier (. Identifier | [ Expression ])*` => `use (field | subscript E index)*`
#[inline]
pub fn place(p: &mut Parser, keys: Keys, expression: impl Fn(&mut Parser, Keys)) {
    let name = p.identifier(keys);
    p.emit_use(name);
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
#[inline]
pub fn subscript(p: &mut Parser, first: Span, keys: Keys, expression: impl Fn(&mut Parser, Keys)) {
    let bracket = p.advance();
    p.emit(Phrase::Subscript, bracket);
    expression(p, keys | RightBracket);
    p.close(bracket, RightBracket, keys);
    p.emit_since(Phrase::Index, first);
}

/// `Identifier ( [argument (, argument)*] )` => `use opening argument* end-call`
#[inline]
pub fn call(
    p: &mut Parser,
    opening: Phrase,
    arguments: &List,
    keys: Keys,
    argument: impl FnMut(&mut Parser, Keys),
) {
    let routine = p.identifier(keys);
    p.emit_use(routine);
    p.emit(opening, routine.span);
    parenthesized(p, arguments, keys, argument);
    p.emit_since(Phrase::EndCall, routine.span);
}

/// `( [item (, item)*] )`
#[inline]
pub fn parenthesized(p: &mut Parser, list: &List, keys: Keys, item: impl FnMut(&mut Parser, Keys)) {
    let opener = p.expect(LeftParenthesis, keys | list.starters | RightParenthesis);
    if !p.at(RightParenthesis) {
        p.items(list, Some(opener), keys, item);
    }
    p.close(opener, RightParenthesis, keys);
}

/// The error for `a, b := 1`.
pub fn unequal_counts(places: usize, values: usize, span: Span) -> Diagnostic {
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (places, values) = (counted(places, "variable"), counted(values, "value"));
    Diagnostic::new(UNEQUAL_COUNTS, span, format!("this assignment has {places} but {values}"))
        .help("give one value for each variable")
}
