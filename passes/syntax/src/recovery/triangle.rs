//! What the repairs know of Triangle: its symbols, the habits that people bring to it, and the
//! mistakes that take more than one token to mend.

use ir_formats::codes::syntax::{COMPARISON_IN_COMMENT, FOREIGN_NOTATION, MISSING_ELSE};
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::{Diagnostic, Fix, Span};

use super::foreign::tables;
use super::repair::{Checking, Patch, Sharing, Suspects, best_of};
use super::trial::Failure;
use super::{Grammar, Habit, extended, report};
use crate::commands;
use crate::parser::Parser;
use crate::token::{Kind, Token};

pub const GRAMMAR: Grammar = Grammar {
    program: commands::program,
    #[rustfmt::skip]
    symbols: keys![
        Array, Begin, Const, Do, Else, End, Func, If, In, Let, Of, Proc, Record, Then, Type, Var,
        While, Dot, Colon, Semicolon, Comma, Becomes, Tilde,
        LeftParenthesis, RightParenthesis, LeftBracket, RightBracket, LeftBrace, RightBrace,
        Plus, Minus, Star, Slash, DoubleSlash, Less, LessEqual, GreaterEqual, Greater, Equal,
        BackslashEqual, Backslash, Wedge, Vee
    ],
    habits: HABITS,
    table: &tables::triangle::TABLE,
    patches: &[extended::patch, not_equal_comment],
};

const DEFINING: &str = "a definition is written with `~`, as in `const n ~ 10` or `{x ~ 1}`";
const UNEQUAL: &str = "\"not equal\" is written `\\=`";
const CONJUNCTION: &str = "\"and\" is written `/\\`, as in `(a < b) /\\ (b < c)`";
const DISJUNCTION: &str = "\"or\" is written `\\/`, as in `(a < b) \\/ (b < c)`";
const REMAINDER: &str = "the remainder is written `//`";
const GROUPING: &str = "commands are grouped by `begin` and `end`";

const HABITS: &[Habit] = &[
    Habit::of("=", Becomes, "an assignment is written with `:=`; `=` compares"),
    Habit::of("=", Tilde, DEFINING),
    Habit::of(":=", Tilde, DEFINING),
    Habit::of(":", Tilde, DEFINING),
    Habit::of("is", Tilde, DEFINING),
    Habit::of("~", Becomes, "an assignment is written with `:=`; `~` defines"),
    Habit::of(":=", Equal, "a comparison is written with `=`; `:=` assigns"),
    Habit::of(";", Comma, "fields, parameters and elements are separated by `,`"),
    Habit::of(",", Semicolon, "commands and declarations are separated by `;`"),
    Habit::of("==", Equal, "a comparison is written with `=`"),
    Habit::of("==", Becomes, "an assignment is written with `:=`"),
    Habit::of("=/=", BackslashEqual, UNEQUAL),
    Habit::of("rem", DoubleSlash, REMAINDER),
    Habit::of("fun", Func, "a function is declared with `func`"),
    Habit::of("def", Proc, "a procedure is declared with `proc`"),
    Habit::of("def", Func, "a function is declared with `func`"),
    Habit::of("struct", Record, "a record type is `record x: Integer, y: Integer end`"),
    Habit::of("loop", Do, "the condition of a `while` ends with `do`"),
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
    Habit::like("+=", Becomes, "write the sum out, as in `n := n + 1`"),
    Habit::like("-=", Becomes, "write the difference out, as in `n := n - 1`"),
    Habit::needless("++", "to count up, write `n := n + 1`"),
    Habit::needless("--", "to count down, write `n := n - 1`"),
    Habit::of("procedure", Proc, "a procedure is declared with `proc`"),
    Habit::of("function", Func, "a function is declared with `func`"),
    Habit::of("{", Begin, GROUPING),
    Habit::of("}", End, GROUPING),
    Habit::needless("return", "the body of a function is an expression, which is its result"),
];

/// Gives an `else` to each `if` that ends here without one. Gives the reach too.
pub fn missing_else(p: &mut Parser, failure: &Failure) -> Option<(Patch, usize)> {
    const DEEPEST: usize = 5;
    let mut error = failure.known.clone().filter(|error| error.report.code == MISSING_ELSE.name)?;
    if p.recovery.is_extended == Some(true) {
        error = error.help(format!("`else` may be left out with {}", extended::FLAG));
    }
    let at = failure.position;
    let end = p.input.tokens[at - 1].span.end;
    let otherwise = Token { span: Span::new(end, end), ..p.input.tokens[at - 1].changed_to(Else) };
    let patch = |count: usize| {
        let fix = Fix::new("insert `else`").insert(end, " else".repeat(count));
        let fix = if count == 1 { fix.sure() } else { fix };
        Patch::new(at..at, vec![otherwise; count], error.clone().fix(fix))
    };
    best_of(p, at, (1..=DEEPEST).map(patch))
}

/// `a != b`, of which pass 1 has taken all but the `a` for a comment, where the parse fails.
pub fn not_equal_comment(p: &mut Parser, failure: &Failure) -> Option<Patch> {
    let failure = failure.position;
    let (operand, next) = (p.input.window()[failure.checked_sub(1)?], p.input.window()[failure]);
    let comment = hidden_comparison(p, operand, next)?;
    let sign = Span::new(comment.start, comment.start + 2);
    let mut new = vec![Token { span: sign, ..operand.changed_to(BackslashEqual).reported() }];
    new.extend(rescan(p, Span::new(sign.end, comment.end), operand));
    let diagnostic = Diagnostic::new(FOREIGN_NOTATION, sign, "Triangle has no operator `!=`");
    let error = explain_not_equal(diagnostic).fix(Fix::new(UNEQUAL).replace(sign, "\\=").sure());
    let sharing = Some(Sharing::Anywhere(UNEQUAL.to_owned()));
    Some(Patch {
        sharing,
        checking: Checking::Excused(Suspects::default()),
        ..Patch::new(failure..failure, new, error)
    })
}

/// Rough tokens for text that pass 1 took for a comment: enough to keep the brackets in step.
fn rescan(p: &Parser, span: Span, model: Token) -> Vec<Token> {
    const LONGEST: usize = 200;
    let mut tokens = Vec::new();
    let mut rest = p.text(span).trim_start();
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() < LONGEST) {
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let (kind, length) = match p.recovery.grammar.symbol_at(rest) {
            Some(symbol) if symbol.text().len() >= word => (symbol.into(), symbol.text().len()),
            _ if word > 0 => (Kind::Identifier, word),
            _ if first == '!' && rest.starts_with("!=") => (Kind::Operator, 2),
            _ if first == '!' => break,
            _ if first == '\'' => (Kind::Character, rest.chars().take(3).map(char::len_utf8).sum()),
            _ => (Kind::Operator, first.len_utf8()),
        };
        let start = span.end - rest.len() as u32;
        let span = Span::new(start, start + length as u32);
        tokens.push(Token { span, ..model.changed_to(kind).reported() });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The same after an expression where the parse goes on, as when `then` is on the next line.
#[inline(always)]
pub fn not_equal_unnoticed(p: &mut Parser) {
    if p.span().start.wrapping_sub(p.previous().span.end) > 2
        && let Some(comment) = hidden_comparison(p, p.previous(), p.peek(0))
    {
        let message = "this looks like a comparison, but is a comment";
        report::remark(p, |_| {
            explain_not_equal(Diagnostic::new(COMPARISON_IN_COMMENT, comment, message))
        });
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
