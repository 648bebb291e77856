//! What the repairs know of Triangle: its symbols, the habits that people bring to it, and the
//! mistakes that take more than one token to mend.

use ir_formats::codes::syntax::{COMPARISON_IN_COMMENT, FOREIGN_NOTATION};
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Diagnostic, Span};

use super::repair::{self, Patch};
use super::{Grammar, Habit, report};
use crate::commands;
use crate::extensions::extended_triangle as extended;
use crate::keys::Keys;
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
    patches: &[not_equal_comment, ungrouped_branch, extended::reserved_words],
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

/// `if E then C; C else C`, which lacks both `begin` and `end`.
fn ungrouped_branch(p: &Parser, failure: usize) -> Option<Patch> {
    let window = p.input.window();
    let ends_command = window[failure].kind == Semicolon.into()
        && keys![RightParenthesis, RightBracket, End; Identifier, Integer, Character]
            .contains(window[failure.checked_sub(1)?].kind);
    if !ends_command || !commands::STARTERS.contains(window[failure + 1].kind) {
        return None;
    }
    let before = (0..failure).rev().map(|at| (at, window[at].kind));
    let then = unmatched(before, [Else, Then], [End, Begin], keys![Semicolon])?;
    let after = (failure..p.input.end).map(|at| (at, window[at].kind));
    let otherwise = unmatched(after, [Then, Else], [Begin, End], keys![Proc, Func])?;

    let bracket = |at: usize, symbol| {
        let end = window[at].span.end;
        Token { span: Span::new(end, end), ..window[at].changed_to(symbol) }
    };
    let branch = &window[then + 1..otherwise];
    let new = [&[bracket(then, Begin)], branch, &[bracket(otherwise - 1, End)]].concat();
    let diagnostic = report::unexpected(p, "`else`", window[failure])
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
    let (operand, next) = (p.input.window()[failure.checked_sub(1)?], p.input.window()[failure]);
    let comment = hidden_comparison(p, operand, next)?;
    let sign = Span::new(comment.start, comment.start + 2);
    let mut new = vec![Token { span: sign, ..operand.changed_to(BackslashEqual).reported() }];
    new.extend(repair::rescan(p, Span::new(sign.end, comment.end), operand));
    let diagnostic = Diagnostic::new(FOREIGN_NOTATION, sign, "Triangle has no operator `!=`");
    Some(Patch { old: failure..failure, new, diagnostic: explain_not_equal(diagnostic) })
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
