//! The mistakes that people bring to Parva from Pascal, C and Java.

use ir_formats::codes::syntax::{FOREIGN_NOTATION, MISSING_PARENTHESES};
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::{Control, Phrase};
use ir_formats::{Diagnostic, Span};

use super::expressions::expression;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::foreign::tables::minitriangle::LOGIC;
use crate::recovery::{Habit, guard, report};
use crate::token::{Kind, Word};

const GROUPING: &str = "statements are grouped by `{` and `}`";

pub const HABITS: &[Habit] = &[
    Habit::of(":=", Equal, "an assignment is written with `=`"),
    Habit::of("==", Equal, "an assignment is written with `=`; `==` compares"),
    Habit::of("=", DoubleEqual, "a comparison is written with `==`; `=` assigns"),
    Habit::of("<>", BangEqual, "\"not equal\" is written `!=`"),
    Habit::needless("then", "no `then` follows a condition; remove it"),
    Habit::needless("do", "no `do` follows the heading of a loop; remove it"),
    Habit::of("and", DoubleAmpersand, LOGIC),
    Habit::of("or", DoubleBar, LOGIC),
    Habit::of("not", Bang, LOGIC),
    Habit::of("mod", Percent, "the remainder is written `%`"),
    Habit::of("div", Slash, "division of integers is written `/`"),
    Habit::of("begin", LeftBrace, GROUPING),
    Habit::of("end", RightBrace, GROUPING),
    Habit::of("integer", Int, "the type of integers is `int`"),
    Habit::of("boolean", Bool, "the type of truth values is `bool`"),
    Habit::of("final", Const, "a constant is declared as in `const n = 10;`"),
];

/// `if a < b then` for `if (a < b)`.
pub fn bare_condition(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let message = "a condition stands in parentheses";
    let diagnostic = Diagnostic::new(MISSING_PARENTHESES, first, message);
    guard::if_sound(p, |p| {
        report::mistake(p, diagnostic.help("write `if (a < b)` or `while (a < b)`"));
        expression(p, keys | RightParenthesis | Then);
        p.eat(RightParenthesis);
        p.eat(Then);
    });
    p.emit_since(Phrase::Missing, first);
}

/// `for (int i = 0; i < n; i++) body`
pub fn for_as_in_c(p: &mut Parser, keys: Keys, body: impl FnOnce(&mut Parser)) {
    let keyword = p.advance();
    let diagnostic = report::unexpected(p, "a name", p.peek(0));
    report::mistake(p, diagnostic.help("a `for` has no parentheses: `for i = 0 to n - 1 { ... }`"));
    p.emit(Control::Block, keyword);
    p.advance();
    if p.eat(Int) {
        let counter = p.identifier(keys);
        guard::declare_unknown(p, counter);
    }
    let mut open = 1;
    while open > 0 && !p.at_any(keys![LeftBrace, RightBrace; EndOfFile]) {
        open += i32::from(p.at(LeftParenthesis)) - i32::from(p.at(RightParenthesis));
        p.advance();
    }
    p.emit(Control::Loop, keyword);
    body(p);
    p.emit_since(Control::EndLoop, keyword);
    p.emit_since(Control::EndBlock, keyword);
}

/// `n += 1`, where the place starts at `first`.
pub fn compound_assignment(p: &mut Parser, first: Span) {
    let (sign, next) = (p.peek(0), p.peek(1));
    let is_joined = next.kind == Equal.into() && sign.span.end == next.span.start;
    if is_joined && p.at_any(keys![Plus, Minus, Star, Slash, Percent]) {
        let (place, text) = (p.excerpt(p.since(first)), p.excerpt(sign.span));
        let message = format!("Parva has no operator `{text}=`");
        let diagnostic = Diagnostic::new(FOREIGN_NOTATION, sign.span.to(next.span), message);
        report::mistake(
            p,
            diagnostic.help(format!("write it out: `{place} = {place} {text} ...`")),
        );
        p.advance();
    }
}

/// `int a[10]` or `int a[]`.
pub fn array_after_name(p: &mut Parser, name: Word, keys: Keys) {
    if p.at(Brackets) || p.at(LeftBracket) && p.peek(2).kind == RightBracket.into() {
        let (diagnostic, name) = (
            report::misunderstood(p, "the brackets of an array do not follow its name"),
            p.excerpt(name.span),
        );
        report::mistake(
            p,
            diagnostic.help(format!("declare an array as in `int[] {name} = new int[10];`")),
        );
        report::skip_to(p, keys.without(keys![; Identifier]) | Equal);
    }
}

/// `int[ ]`. Says whether it was there.
pub fn parted_brackets(p: &mut Parser) -> bool {
    let found = p.at(LeftBracket) && p.peek(1).kind == Kind::Symbol(RightBracket);
    if found {
        let diagnostic = report::unexpected(p, "`[]` or a name", p.peek(0));
        report::mistake(p, diagnostic.help("`[]` is one token; remove the space inside it"));
        p.advance();
        p.advance();
    }
    found
}
