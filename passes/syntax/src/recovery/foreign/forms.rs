//! For a mistake that nothing explains: how the construct in which it lies is written. That is a
//! fact about the language, and so holds whatever was meant.

use ir_formats::Diagnostic;
use ir_formats::formats::ir1::Symbol::*;

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::repair::roles::TYPE_WORDS;
use crate::token::{Kind, Token};

/// How many tokens before the error the construct may start.
const NEAR: usize = 30;

/// What ends a heading, and starts a value or a command.
const DIVIDERS: Keys =
    keys![Becomes, Equal, Tilde, Begin, End, Then, Else, Do, In, Let, LeftBrace, RightBrace];

/// Labels the error at this position with the form of the construct whose heading it is in.
pub fn explain(p: &Parser, at: usize, error: Diagnostic) -> Diagnostic {
    let (window, forms) = (p.input.window(), p.recovery.grammar.table.forms);
    if !error.report.label.is_empty() || error.report.message.contains("an expression") {
        return error;
    }
    let has_then = p.recovery.grammar.symbols.contains(Then.into());
    let mut in_parentheses = is_in_parentheses(&window[at.saturating_sub(NEAR)..at]);
    for start in (at.saturating_sub(NEAR)..at).rev() {
        let kind = match window[start].kind {
            // In Parva a function starts as a variable does.
            kind if TYPE_WORDS.contains(kind)
                && start + 2 < at
                && window[start + 2].kind == LeftParenthesis.into() =>
            {
                Void.into()
            }
            kind => kind,
        };
        let is_parameter = in_parentheses && (TYPE_WORDS | Var | Semicolon).contains(kind);
        in_parentheses &= kind != LeftParenthesis.into();
        if is_parameter {
            continue;
        }
        // In Parva nothing but its `)` ends a condition.
        if keys![If, While].contains(kind) && !has_then && is_past_condition(&window[start + 1..at])
        {
            break;
        }
        if let Some((_, form)) = forms.iter().find(|form| Kind::from(form.0) == kind) {
            return error.label(*form);
        }
        if (DIVIDERS | Semicolon).contains(kind) && !is_in_heading_of_for(&window[..start]) {
            break;
        }
    }
    error
}

fn is_in_parentheses(before: &[Token]) -> bool {
    let mut brackets = before.iter().rev().map(|token| token.kind);
    brackets.find(|&kind| keys![LeftParenthesis, RightParenthesis].contains(kind))
        == Some(LeftParenthesis.into())
}

fn is_past_condition(after_word: &[Token]) -> bool {
    let mut depth = 0;
    after_word.is_empty()
        || after_word.iter().any(|token| {
            depth += i32::from(token.kind == LeftParenthesis.into());
            depth -= i32::from(token.kind == RightParenthesis.into());
            depth == 0
        })
}

fn is_in_heading_of_for(before: &[Token]) -> bool {
    matches!(before, [.., word, _] if word.kind == For.into())
}
