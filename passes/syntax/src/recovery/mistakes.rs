//! The mistakes that beginners make in Triangle, mostly by writing what another language has.
//!
//! Each function here is called where the mistake could be, reports it, and gets past it.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::{Diagnostic, Language, Span};

use super::foreign::PARENTHESES;
use super::foreign::tables::triangle::EACH_VARIABLE;
use super::report::misunderstood;
use super::{guard, report};
use crate::commands;
use crate::declarations::{TYPE_STARTERS, type_denoter};
use crate::expressions::{expression, primary_expression};
use crate::extensions::extended_triangle as extended;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::token::{Kind, Word};

/// `proc p ~` for `proc p() ~`. Says whether that is so.
pub fn heading_without_parentheses(p: &mut Parser) -> bool {
    if !p.at_any(keys![Tilde, Colon]) {
        return false;
    }
    let message = format!("expected `(`, found {}", p.describe(p.peek(0)));
    report::mistake(p, Diagnostic::new(MISSING_PARENTHESES, p.span(), message).help(PARENTHESES));
    true
}

/// An `if` command that ends after its first branch, which only extended Triangle allows.
pub fn missing_else(p: &mut Parser, keyword: Span) {
    if extended::is_on(p) {
        return;
    }
    if !p.at_any(commands::FOLLOWERS) {
        return p.fail("`else`", commands::FOLLOWERS | commands::STARTERS);
    }
    let message = format!("expected `else`, found {}", p.describe(p.peek(0)));
    report::mistake(
        p,
        Diagnostic::new(MISSING_ELSE, p.span(), message)
            .related(keyword, "this `if` has no `else`")
            .help("every `if` has an `else`, but nothing need follow it: `if E then C else`"),
    );
}

/// Whatever stands where an operand should.
pub fn not_an_operand(p: &mut Parser, keys: Keys) {
    match p.symbol() {
        Some(Minus) => {
            unary_minus(p);
            p.advance();
            p.nested(|p| primary_expression(p, keys));
        }
        Some(If | Let) => {
            unparenthesized_operand(p);
            expression(p, keys);
        }
        _ => p.fail("an expression", keys),
    }
}

/// `-1` for `0 - 1`.
fn unary_minus(p: &mut Parser) {
    let is_simple = matches!(p.peek(1).kind, Kind::Integer | Kind::Identifier)
        && !keys![LeftParenthesis, LeftBracket, Dot].contains(p.peek(2).kind);
    let operand = if is_simple { p.excerpt(p.peek(1).span) } else { "...".to_owned() };
    report::mistake(
        p,
        Diagnostic::new(UNARY_MINUS, p.span(), "Triangle has no unary minus")
            .label("expected an expression")
            .help(format!("subtract from zero: `(0 - {operand})`")),
    );
}

/// `1 + if b then 2 else 3`.
fn unparenthesized_operand(p: &mut Parser) {
    let word = p.describe(p.peek(0));
    let diagnostic = report::unexpected(p, "an operand", p.peek(0));
    report::mistake(
        p,
        diagnostic.help(format!("an operand that starts with {word} needs parentheses")),
    );
}

/// Anything but a positive integer after `array`. Says whether that is here.
pub fn bad_array_length(p: &mut Parser, keys: Keys) -> bool {
    let is_bad = !p.at(Kind::Integer) || p.peek(0).value as i32 <= 0;
    if is_bad {
        array_length(p, keys);
    }
    is_bad
}

fn array_length(p: &mut Parser, keys: Keys) {
    let diagnostic = match p.kind() {
        Kind::Integer => Diagnostic::new(EMPTY_ARRAY, p.span(), "an array cannot be empty")
            .help("the number after `array` is the length, which is at least 1"),
        Kind::Identifier if p.peek(1).kind == Of.into() => {
            let help = match p.streams.header().language {
                Language::TriangleExtended => {
                    "write it in digits; a variable may also be declared as `array (n) of Integer`"
                }
                _ => "write it in digits; not even a constant's name will do",
            };
            misunderstood(p, "the length of an array cannot be a name").help(help)
        }
        Kind::Symbol(LeftBracket) => misunderstood(p, "an array has a length, not bounds")
            .help("write `array 10 of Integer` for ten elements; the subscripts count from 0"),
        _ => return p.fail("the length of the array", keys),
    };
    report::mistake(p, diagnostic);
    report::skip_to(p, keys);
}

/// The `:` after the name of a variable or parameter, where people write `a, b: Integer`.
pub fn colon_after_names(p: &mut Parser, keys: Keys) {
    let names = more_names(p);
    p.recovery.further_names.extend(names);
    p.expect(Colon, keys | TYPE_STARTERS);
}

/// The same after the name of a field.
pub fn colon_after_field(p: &mut Parser, keys: Keys) {
    more_names(p);
    p.expect(Colon, keys | TYPE_STARTERS);
}

fn more_names(p: &mut Parser) -> Vec<Word> {
    let at_name = |p: &Parser| p.at(Comma) && p.peek(1).kind == Kind::Identifier;
    let mut names = Vec::new();
    if at_name(p) && keys![Comma, Colon].contains(p.peek(2).kind) {
        let diagnostic = misunderstood(p, "several names cannot share one type");
        report::mistake(p, diagnostic.help(EACH_VARIABLE));
        while at_name(p) {
            p.advance();
            names.push(p.identifier(keys![]));
        }
    }
    names
}

/// `const n: Integer ~ 1`.
pub fn typed_constant(p: &mut Parser, keys: Keys) {
    if p.at(Colon) && keys![Tilde, Equal, Becomes].contains(p.peek(2).kind) {
        let diagnostic =
            misunderstood(p, "the type of a constant cannot be written in its declaration");
        report::mistake(p, diagnostic.help("a constant has the type of its value: `const n ~ 10`"));
        p.advance();
        type_denoter(p, keys | Tilde);
    }
}

/// `var n: Integer := 0`.
pub fn initial_value(p: &mut Parser, name: Word, keys: Keys) {
    if p.at_any(keys![Becomes, Equal, Tilde]) {
        let (diagnostic, name) = (
            misunderstood(p, "a variable cannot be given a first value in its declaration"),
            p.excerpt(name.span),
        );
        report::mistake(p, diagnostic.help(format!("assign `{name} := ...` after `in`")));
        p.advance();
        expression(p, keys);
    }
}

/// `begin` where an expression should be. The commands are skipped.
pub fn command_as_expression(p: &mut Parser, keys: Keys) {
    if !commands::STARTERS.contains(p.peek(1).kind) {
        return p.fail("an expression", keys);
    }
    let diagnostic = report::unexpected(p, "an expression", p.peek(0));
    report::mistake(
        p,
        diagnostic.help(
            "`begin` starts a command, but this must be an expression, like a function's body",
        ),
    );
    let mut open = 0;
    loop {
        open += i32::from(p.at_any(keys![Begin, Record])) - i32::from(p.at(End));
        p.advance();
        if open == 0 || p.at(Kind::EndOfFile) {
            return;
        }
    }
}

/// `puteol` for `puteol()`.
pub fn call_without_parentheses(p: &mut Parser) {
    let name = p.advance();
    let text = p.excerpt(name);
    report::mistake(
        p,
        Diagnostic::new(MISSING_PARENTHESES, name, format!("expected `(` or `:=` after `{text}`"))
            .help(format!("a call has parentheses even without arguments: `{text}()`")),
    );
}

/// Whatever stands where a declaration should. If it starts with a name, that may be declared.
pub fn not_a_declaration(p: &mut Parser, keys: Keys) {
    p.fail("a declaration", keys | keys![; Identifier]);
    if p.at(Kind::Identifier) {
        let name = p.identifier(keys);
        if p.at_any(keys![Colon, Tilde, Comma, Equal]) {
            guard::declare_unknown(p, name);
        }
        p.fail("a declaration", keys);
    }
}
