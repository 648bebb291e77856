//! The mistakes that beginners make in Triangle, mostly by writing what another language has.
//!
//! Each function here is called where the mistake could be, reports it, and gets past it.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Diagnostic, Span};

use super::declarations::type_denoter;
use super::expressions::expression;
use super::extended;
use crate::grammar::Habit;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::repair::{self, Patch};
use crate::token::{Kind, Token, Word};

const DEFINING: &str = "a definition is written with `~`, as in `const n ~ 10` or `{x ~ 1}`";
const UNEQUAL: &str = "\"not equal\" is written `\\=`";
const CONJUNCTION: &str = "\"and\" is written `/\\`, as in `(a < b) /\\ (b < c)`";
const DISJUNCTION: &str = "\"or\" is written `\\/`, as in `(a < b) \\/ (b < c)`";
const REMAINDER: &str = "the remainder is written `//`";
const GROUPING: &str = "commands are grouped by `begin` and `end`";

pub const HABITS: &[Habit] = &[
    Habit::of("=", Becomes, "an assignment is written with `:=`; `=` compares"),
    Habit::of("=", Tilde, DEFINING),
    Habit::of(":=", Tilde, DEFINING),
    Habit::of(":", Tilde, DEFINING),
    Habit::of("is", Tilde, DEFINING),
    Habit::of("~", Becomes, "an assignment is written with `:=`; `~` defines"),
    Habit::of(":=", Equal, "a comparison is written with `=`; `:=` assigns"),
    Habit::of(";", Comma, "fields, parameters and elements are separated by `,`"),
    Habit::of(",", Semicolon, "commands and declarations are separated by `;`"),
    Habit::of("==", Equal, "compare with `=`, and assign with `:=`"),
    Habit::of("<>", BackslashEqual, UNEQUAL),
    Habit::of("/=", BackslashEqual, UNEQUAL),
    Habit::of("=<", LessEqual, "\"at most\" is written `<=`"),
    Habit::of("=>", GreaterEqual, "\"at least\" is written `>=`"),
    Habit::of("&&", Wedge, CONJUNCTION),
    Habit::of("&", Wedge, CONJUNCTION),
    Habit::of("and", Wedge, CONJUNCTION),
    Habit::of("||", Vee, DISJUNCTION),
    Habit::of("|", Vee, DISJUNCTION),
    Habit::of("or", Vee, DISJUNCTION),
    Habit::of("not", Backslash, "\"not\" is written `\\`, as in `\\ done`"),
    Habit::of("%", DoubleSlash, REMAINDER),
    Habit::of("mod", DoubleSlash, REMAINDER),
    Habit::of("div", Slash, "division of integers is written `/`"),
    Habit::of("+=", Becomes, "write the sum out, as in `n := n + 1`"),
    Habit::of("-=", Becomes, "write the difference out, as in `n := n - 1`"),
    Habit::needless("++", "to count up, write `n := n + 1`"),
    Habit::needless("--", "to count down, write `n := n - 1`"),
    Habit::of("procedure", Proc, "a procedure is declared with `proc`"),
    Habit::of("function", Func, "a function is declared with `func`"),
    Habit::of("{", Begin, GROUPING),
    Habit::of("}", End, GROUPING),
    Habit::needless("return", "the body of a function is an expression, which is its result"),
];

/// `proc p ~` for `proc p() ~`.
pub fn heading_without_parentheses(p: &mut Parser) {
    let message = format!("expected `(`, found {}", p.describe(p.peek(0)));
    let name = p.excerpt(p.previous().span);
    p.mistake(
        Diagnostic::new(MISSING_PARENTHESES, p.span(), message)
            .help(format!("a routine has parentheses even without parameters: `{name}()`")),
    );
}

/// An `if` command that ends after its first branch, which only extended Triangle allows.
pub fn missing_else(p: &mut Parser, keyword: Span) {
    if extended::is_on(p) {
        return;
    }
    if !p.at_any(super::commands::FOLLOWERS) {
        return p.fail("`else`", super::commands::FOLLOWERS | super::commands::STARTERS);
    }
    let message = format!("expected `else`, found {}", p.describe(p.peek(0)));
    p.mistake(
        Diagnostic::new(MISSING_ELSE, p.span(), message)
            .related(keyword, "this `if` has no `else`")
            .help("every `if` has an `else`, but nothing need follow it: `if E then C else`")
            .help(format!("`else` may be left out with {}", extended::FLAG)),
    );
}

/// `-1` for `0 - 1`.
pub fn unary_minus(p: &mut Parser) {
    let is_simple = matches!(p.peek(1).kind, Kind::Integer | Kind::Identifier)
        && !keys![LeftParenthesis, LeftBracket, Dot].contains(p.peek(2).kind);
    let operand = if is_simple { p.excerpt(p.peek(1).span) } else { "...".to_owned() };
    p.mistake(
        Diagnostic::new(UNARY_MINUS, p.span(), "Triangle has no unary minus")
            .label("expected an expression")
            .help(format!("subtract from zero: `(0 - {operand})`")),
    );
}

/// `1 + if b then 2 else 3`.
pub fn unparenthesized_operand(p: &mut Parser) {
    let word = p.describe(p.peek(0));
    let diagnostic = p.unexpected("an operand", p.peek(0));
    p.mistake(diagnostic.help(format!("an operand that starts with {word} needs parentheses")));
}

/// Anything but a positive integer after `array`.
pub fn array_length(p: &mut Parser, keys: Keys) {
    let diagnostic = match p.kind() {
        Kind::Integer => Diagnostic::new(EMPTY_ARRAY, p.span(), "an array cannot be empty")
            .help("the number after `array` is the length, which is at least 1"),
        Kind::Identifier if p.peek(1).kind == Of.into() => p
            .unexpected("an integer literal", p.peek(0))
            .help("the length must be written in digits; not even a constant's name will do"),
        Kind::Symbol(LeftBracket) => p
            .unexpected("an integer literal", p.peek(0))
            .help("write `array 10 of T` for ten elements; the subscripts count from 0"),
        _ => return p.fail("the length of the array", keys),
    };
    p.mistake(diagnostic);
    p.skip_to(keys);
}

/// `a, b: Integer`. Gives the names after the first.
#[inline]
pub fn more_names(p: &mut Parser, correct: &str) -> Vec<Word> {
    let at_name = |p: &Parser| p.at(Comma) && p.peek(1).kind == Kind::Identifier;
    let mut names = Vec::new();
    if at_name(p) && keys![Comma, Colon].contains(p.peek(2).kind) {
        let diagnostic = p.unexpected("`:`", p.peek(0));
        p.mistake(diagnostic.help(format!("each name needs a type of its own, as in `{correct}`")));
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
        let diagnostic = p.unexpected("`~`", p.peek(0));
        p.mistake(diagnostic.help("a constant has the type of its value: `const n ~ 10`"));
        p.advance();
        type_denoter(p, keys | Tilde);
    }
}

/// `var n: Integer := 0`.
#[inline]
pub fn initial_value(p: &mut Parser, name: Word, keys: Keys) {
    if p.at_any(keys![Becomes, Equal, Tilde]) {
        let (diagnostic, name) = (p.unexpected("`;` or `in`", p.peek(0)), p.excerpt(name.span));
        p.mistake(diagnostic.help(format!(
            "a declaration gives a variable no value; assign `{name} := ...` after `in`"
        )));
        p.advance();
        expression(p, keys);
    }
}

/// `begin` where an expression should be. The commands are skipped.
pub fn command_as_expression(p: &mut Parser) {
    let (diagnostic, flag) = (p.unexpected("an expression", p.peek(0)), extended::FLAG);
    p.mistake(
        diagnostic
            .help(
                "`begin` starts a command, but this must be an expression, like a function's body",
            )
            .help(format!("`begin ... yield ... end` is an expression with {flag}")),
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

/// `if E then C; C else C`, which lacks both `begin` and `end`.
pub fn ungrouped_branch(p: &Parser, failure: usize) -> Option<Patch> {
    let window = p.window();
    let ends_command = window[failure].kind == Semicolon.into()
        && keys![RightParenthesis, RightBracket, End; Identifier, Integer, Character]
            .contains(window[failure.checked_sub(1)?].kind);
    if !ends_command || !super::commands::STARTERS.contains(window[failure + 1].kind) {
        return None;
    }
    let before = (0..failure).rev().map(|at| (at, window[at].kind));
    let then = unmatched(before, [Else, Then], [End, Begin], keys![Semicolon])?;
    let after = (failure..p.end()).map(|at| (at, window[at].kind));
    let otherwise = unmatched(after, [Then, Else], [Begin, End], keys![Proc, Func])?;

    let bracket = |at: usize, symbol| {
        let end = window[at].span.end;
        Token { span: Span::new(end, end), ..window[at].changed_to(symbol) }
    };
    let branch = &window[then + 1..otherwise];
    let new = [&[bracket(then, Begin)], branch, &[bracket(otherwise - 1, End)]].concat();
    let diagnostic = p
        .unexpected("`else`", window[failure])
        .related(window[otherwise].span, "the `else` is here")
        .help("a branch is one command; group several by `begin` and `end`");
    Some(Patch { old: then + 1..otherwise, new, diagnostic })
}

/// The position of the first `wanted` without a `partner` before it, if that comes soon, in the
/// same block, and before any of `stops`.
fn unmatched(
    tokens: impl Iterator<Item = (usize, Kind)>,
    [partner, wanted]: [Symbol; 2],
    [enters, leaves]: [Symbol; 2],
    stops: Keys,
) -> Option<usize> {
    const SOON: usize = 400;
    let (mut blocks, mut partners) = (0usize, 0);
    for (at, kind) in tokens.take(SOON) {
        match kind {
            _ if kind == enters.into() => blocks += 1,
            _ if kind == leaves.into() => blocks = blocks.checked_sub(1)?,
            _ if blocks > 0 => {}
            _ if kind == partner.into() => partners += 1,
            _ if kind == wanted.into() && partners == 0 => return Some(at),
            _ if kind == wanted.into() => partners -= 1,
            _ if stops.contains(kind) => return None,
            _ => {}
        }
    }
    None
}

/// `a != b`, of which pass 1 has taken all but the `a` for a comment, where the parse fails.
pub fn not_equal_comment(p: &Parser, failure: usize) -> Option<Patch> {
    let (operand, next) = (p.window()[failure.checked_sub(1)?], p.window()[failure]);
    let comment = hidden_comparison(p, operand, next)?;
    let sign = Span::new(comment.start, comment.start + 2);
    let mut new = vec![Token { span: sign, ..operand.changed_to(BackslashEqual).reported() }];
    new.extend(repair::rescan(p, Span::new(sign.end, comment.end), operand));
    let diagnostic = Diagnostic::new(FOREIGN_NOTATION, sign, "Triangle has no operator `!=`");
    Some(Patch { old: failure..failure, new, diagnostic: explain_not_equal(diagnostic) })
}

/// The same after an expression where the parse goes on, as when `then` is on the next line.
#[inline]
pub fn not_equal_unnoticed(p: &mut Parser) {
    if p.span().start.wrapping_sub(p.previous().span.end) > 2
        && let Some(comment) = hidden_comparison(p, p.previous(), p.peek(0))
    {
        let message = "this looks like a comparison, but is a comment";
        p.remark(|_| explain_not_equal(Diagnostic::new(COMPARISON_IN_COMMENT, comment, message)));
    }
}

fn explain_not_equal(diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.label("`!` starts a comment, so the rest of this line is not read").help(UNEQUAL)
}

/// The comment between these tokens, if it follows an operand on its line and starts with `!=`.
fn hidden_comparison(p: &Parser, operand: Token, next: Token) -> Option<Span> {
    let text = p.source().get(operand.span.end as usize..)?.trim_start_matches([' ', '\t']);
    let start = (p.source().len() - text.len()) as u32;
    let ends_operand = keys![RightParenthesis, RightBracket; Identifier, Integer, Character];
    let is_comparison = text.starts_with("!=")
        && !text.starts_with("!==")
        && ends_operand.contains(operand.kind)
        && (next.span.start > start || next.kind == Kind::EndOfFile);
    is_comparison.then(|| Span::new(start, start + text.find('\n').unwrap_or(text.len()) as u32))
}
