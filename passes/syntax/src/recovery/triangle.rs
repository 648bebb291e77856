//! What the repairs know of Triangle: its symbols, the habits that people bring to it, and the
//! mistakes that take more than one token to mend.

use ir_formats::codes::syntax::{COMPARISON_IN_COMMENT, FOREIGN_NOTATION, MISSING_ELSE};
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::{Diagnostic, Fix, Span};

use super::foreign::tables;
use super::foreign::tables::triangle::LOGIC;
use super::foreign::traps::rescan;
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
    habits: &[FAMILY_HABITS, HABITS],
    table: &tables::triangle::TABLE,
    patches: &[extended::patch, not_equal_comment],
};

const DEFINING: &str = "a definition is written with `~`, as in `const n ~ 10` or `{x ~ 1}`";
const UNEQUAL: &str = "\"not equal\" is written `\\=`";
const REMAINDER: &str = "the remainder is written `//`";
const GROUPING: &str = "commands are grouped by `begin` and `end`";

/// The habits that MiniTriangle answers in the same way.
pub const FAMILY_HABITS: &[Habit] = &[
    Habit::of(";", Comma, "fields, parameters and elements are separated by `,`"),
    Habit::of(",", Semicolon, "commands and declarations are separated by `;`"),
    Habit::of("def", Proc, "a procedure is declared with `proc`"),
    Habit::of("=<", LessEqual, "\"at most\" is written `<=`"),
    Habit::of("=>", GreaterEqual, "\"at least\" is written `>=`"),
    Habit::of("div", Slash, "division of integers is written `/`"),
    Habit::like("+=", Becomes, "write the sum out, as in `n := n + 1`"),
    Habit::like("-=", Becomes, "write the difference out, as in `n := n - 1`"),
    Habit::needless("++", "to count up, write `n := n + 1`").inexact(),
    Habit::needless("--", "to count down, write `n := n - 1`").inexact(),
    Habit::of("procedure", Proc, "a procedure is declared with `proc`"),
    Habit::of("{", Begin, GROUPING),
    Habit::of("}", End, GROUPING),
    Habit::needless("return", "the body of a function is an expression, which is its result"),
];

const HABITS: &[Habit] = &[
    Habit::of("=", Becomes, "an assignment is written with `:=`; `=` compares"),
    Habit::of("=", Tilde, DEFINING),
    Habit::of(":=", Tilde, DEFINING),
    Habit::of(":", Tilde, DEFINING),
    Habit::of("is", Tilde, DEFINING),
    Habit::of("~", Becomes, "an assignment is written with `:=`; `~` defines"),
    Habit::of(":=", Equal, "a comparison is written with `=`; `:=` assigns"),
    Habit::of("==", Equal, "a comparison is written with `=`"),
    Habit::of("==", Becomes, "an assignment is written with `:=`"),
    Habit::of("=/=", BackslashEqual, UNEQUAL),
    Habit::of("rem", DoubleSlash, REMAINDER),
    Habit::of("fun", Func, "a function is declared with `func`"),
    Habit::of("def", Func, "a function is declared with `func`"),
    Habit::of("struct", Record, "a record type is `record x: Integer, y: Integer end`"),
    Habit::of("loop", Do, "the condition of a `while` ends with `do`"),
    Habit::of("<>", BackslashEqual, UNEQUAL),
    Habit::of("/=", BackslashEqual, UNEQUAL),
    Habit::of("&&", Wedge, LOGIC),
    Habit::of("&", Wedge, LOGIC),
    Habit::of("and", Wedge, LOGIC),
    Habit::of("||", Vee, LOGIC),
    Habit::of("|", Vee, LOGIC),
    Habit::of("or", Vee, LOGIC),
    Habit::of("~", Backslash, LOGIC),
    Habit::of("not", Backslash, LOGIC),
    Habit::of("%", DoubleSlash, REMAINDER),
    Habit::of("mod", DoubleSlash, REMAINDER),
    Habit::of("function", Func, "a function is declared with `func`"),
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
