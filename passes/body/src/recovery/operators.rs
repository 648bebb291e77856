//! The message for an operator that has no meaning for its operands.

use ir_formats::codes::body::BAD_OPERAND;
use ir_formats::languages::{Operands, Overload};
use ir_formats::{Diagnostic, Result, Span, Type};

use super::Wording;
use crate::Checker;
use crate::extensions::fits;
use crate::operands::{Form, Operand};

/// Reports that none of an operator's meanings suits, and gives poison for the result.
pub fn bad_operands<'a, Operator: 'a>(
    checker: &mut Checker,
    meanings: impl Iterator<Item = &'a Overload<Operator>>,
    operands: &[Operand],
    span: Span,
) -> Result<Type> {
    let (symbols, takes): (Vec<_>, Vec<_>) = meanings.map(|it| (it.1, it.2)).unzip();
    let Some(symbol) = symbols.first() else {
        let reason = format!("{} has no such operator", checker.rules.title);
        return Err(checker.streams.malformed(reason));
    };
    let wording = checker.wording();
    let mut error = match takes[..] {
        // With only one meaning, it is clear which operand is at fault.
        [Operands::Of(ty)] => wording.wrong_operand(symbol, ty, operands),
        _ => wording.wrong_operands(symbol, &takes, operands, span),
    };
    if let [left, _] = operands
        && !checker.rules.precedence
    {
        error.report.help.extend(wording.grouping(symbol, takes[0], left, span));
    }
    checker.streams.report(error);
    Ok(Type::POISON)
}

impl Wording<'_> {
    fn wrong_operand(&self, symbol: &str, ty: Type, operands: &[Operand]) -> Diagnostic {
        let (left, right) = (&operands[0], &operands[operands.len() - 1]);
        let wrong = if fits(self.types, self.rules, left.ty, ty) { right } else { left };
        let (wanted, found) = (self.show_type(ty), self.show_type(wrong.ty));
        let message = format!("an operand of `{symbol}` must have the type {wanted}");
        let mut error = Diagnostic::new(BAD_OPERAND, wrong.span, message)
            .label(format!("expected {wanted}, found {found}"));
        error.report.help.extend(self.advice(wrong.ty, ty));
        error
    }

    fn wrong_operands(
        &self,
        symbol: &str,
        takes: &[Operands],
        operands: &[Operand],
        span: Span,
    ) -> Diagnostic {
        let found: Vec<_> = operands.iter().map(|operand| self.show_type(operand.ty)).collect();
        let takes: Vec<_> = takes.iter().map(|&it| self.show_operands(it, found.len())).collect();
        let message = format!("`{symbol}` cannot be applied to {}", found.join(" and "));
        let mut error = Diagnostic::new(BAD_OPERAND, span, message)
            .label(format!("`{symbol}` takes {}", takes.join(", or ")));
        if let [left, right] = operands {
            error.report.help.extend(self.advice(right.ty, left.ty));
        }
        error
    }

    /// Without precedence, a wrong operand often means that parentheses are missing.
    fn grouping(
        &self,
        symbol: &str,
        takes: Operands,
        left: &Operand,
        whole: Span,
    ) -> Option<String> {
        let advice = if matches!(left.form, Form::Operation) && left.span.start == whole.start {
            format!(
                "the left operand of `{symbol}` is all of {}; add parentheses",
                self.quote(left.span)
            )
        } else if takes == Operands::Of(Type::BOOLEAN) {
            format!("a comparison beside `{symbol}` needs parentheses")
        } else {
            return None;
        };
        Some(format!("{} has no precedence, so {advice}", self.rules.title))
    }

    fn show_operands(&self, operands: Operands, count: usize) -> String {
        match operands {
            Operands::Of(ty) if count == 1 => self.show_type(ty),
            Operands::Of(ty) => format!("two {} values", self.show_type(ty)),
            Operands::Alike => "two values of one type".to_owned(),
            Operands::Ordinals => "two values of one index type".to_owned(),
            Operands::Strings => "two strings of one length".to_owned(),
            Operands::Sets => "two sets of one type".to_owned(),
            Operands::MemberAndSet => "a value and a set of its type".to_owned(),
        }
    }
}
