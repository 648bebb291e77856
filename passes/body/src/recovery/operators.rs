//! The message for an operator that has no meaning for its operands.

use ir_formats::codes::body::BAD_OPERAND;
use ir_formats::languages::{Gives, Operands, Overload};
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Fix, Message, Result, Span, Type};

use super::{Wording, mistyped};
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
    let meanings: Vec<_> = meanings.collect();
    let takes: Vec<_> = meanings.iter().map(|meaning| meaning.2).collect();
    let Some(&&Overload(_, symbol, _, _, gives)) = meanings.first() else {
        let reason = format!("{} has no such operator", checker.rules.title);
        return Err(checker.streams.malformed(reason));
    };
    for (operand, other) in operands.iter().zip(operands.iter().rev()) {
        let wanted = if let [Operands::Of(ty)] = takes[..] { ty } else { other.ty };
        mistyped::excuse(checker, operand, wanted);
    }
    let wording = checker.wording();
    let mut error = match takes[..] {
        [Operands::Of(Type::REAL)] if wording.are_integers(operands) => {
            wording.division_of_integers(symbol, operands, span)
        }
        // With only one meaning, it is clear which operand is at fault.
        [Operands::Of(ty)] => wording.wrong_operand(symbol, ty, gives, operands),
        _ => wording.wrong_operands(symbol, &takes, operands, span),
    };
    if let [_, right] = operands
        && takes == [Operands::Of(Type::BOOLEAN)]
        && wording.is_lone_literal(right)
    {
        let help = format!("each side of `{symbol}` is a whole comparison, with both its operands");
        error.diagnostic.report.help = vec![help];
    } else if let [left, _] = operands
        && !checker.rules.precedence
    {
        error.diagnostic.report.help.extend(wording.grouping(symbol, takes[0], left, span));
    }
    checker.streams.report_with_fixes(error);
    Ok(Type::POISON)
}

impl Wording<'_> {
    fn wrong_operand(&self, symbol: &str, ty: Type, gives: Gives, operands: &[Operand]) -> Message {
        let is_wrong = |operand: &&Operand| !fits(self.types, self.rules, operand.ty, ty);
        let wrong: Vec<_> = operands.iter().filter(is_wrong).collect();
        let first = wrong.first().copied().unwrap_or(&operands[0]);
        let (wanted, found) = (self.show_type(ty), self.show_type(first.ty));
        let message = format!("an operand of `{symbol}` must have the type {wanted}");
        let mut error = Diagnostic::new(BAD_OPERAND, first.span, message)
            .label(format!("expected {wanted}, found {found}"));
        error.report.help.extend(self.advice(first.ty, ty));
        let all_alike = wrong.len() == operands.len()
            && wrong.iter().all(|operand| self.types.same(operand.ty, first.ty));
        match operands {
            [_] if ty == Type::BOOLEAN && self.after(first.span).starts_with(['=', '<', '>']) => {
                let help = format!(
                    "`{symbol}` applies only to the next operand; put the comparison in parentheses"
                );
                error.help(help).into()
            }
            [_] if (first.ty, ty) == (Type::INTEGER, Type::BOOLEAN) => {
                error.help("a number is not a truth value; compare it with 0").into()
            }
            [_, _] if all_alike && gives == Gives::Boolean && error.report.help.is_empty() => error
                .help(format!("in {} `{symbol}` compares only integers", self.rules.title))
                .into(),
            // `c + 1` is likely to be wanted as a character, and `c - '0'` as a number.
            _ if all_alike || ty == Type::REAL => self.with_conversion(error, &wrong, ty),
            _ => error.into(),
        }
    }

    fn wrong_operands(
        &self,
        symbol: &str,
        takes: &[Operands],
        operands: &[Operand],
        span: Span,
    ) -> Message {
        let found: Vec<_> = operands.iter().map(|operand| self.show_type(operand.ty)).collect();
        let shown: Vec<_> = takes.iter().map(|&it| self.show_operands(it, found.len())).collect();
        let message = format!("`{symbol}` cannot be applied to {}", found.join(" and "));
        let mut error = Diagnostic::new(BAD_OPERAND, span, message)
            .label(format!("`{symbol}` takes {}", shown.join(", or ")));
        let [left, right] = operands else { return error.into() };
        // It is the integer that should become a real, on whichever side it stands.
        let (model, odd) = if right.ty == Type::REAL { (right, left) } else { (left, right) };
        error.report.help.extend(self.advice(odd.ty, model.ty));
        if matches!(self.types.shape(left.ty), Shape::Set { .. })
            && !takes.contains(&Operands::Sets)
        {
            error =
                error.help("the union of two sets is `a or b`, and their intersection `a and b`");
        }
        let takes_model = takes.contains(&Operands::Of(Type::REAL)) && model.ty == Type::REAL
            || takes.contains(&Operands::Alike);
        if takes_model { self.with_conversion(error, &[odd], model.ty) } else { error.into() }
    }

    fn with_conversion(&self, error: Diagnostic, operands: &[&Operand], to: Type) -> Message {
        if self.is_worth_a_search()
            && let Some(fix) = self.conversion(operands, to)
        {
            return error.fix(fix);
        }
        error.into()
    }

    /// As the `2` of `n = 1 or 2`.
    fn is_lone_literal(&self, operand: &Operand) -> bool {
        let is_compared = self.after(operand.span).starts_with(['=', '<', '>'])
            || self.after(operand.span).starts_with("\\=");
        matches!(operand.form, Form::Known(..)) && operand.ty != Type::BOOLEAN && !is_compared
    }

    fn are_integers(&self, operands: &[Operand]) -> bool {
        operands.len() == 2 && operands.iter().all(|it| self.types.same(it.ty, Type::INTEGER))
    }

    /// Concurrent Pascal's `/` takes only reals.
    fn division_of_integers(&self, symbol: &str, operands: &[Operand], span: Span) -> Message {
        let error = Diagnostic::new(BAD_OPERAND, span, format!("`{symbol}` divides only reals"))
            .label("both operands are integers")
            .help("integers are divided by `div`; for a real result, put each through `conv(...)`");
        let between = Span::new(operands[0].span.end, operands[1].span.start);
        // Only where the program has no reals is it clear which of the two is meant.
        if between.text(self.source).trim() == symbol
            && self.is_worth_a_search()
            && self.occurrences("real", Span::new(0, u32::MAX)).is_empty()
        {
            return error.fix(Fix::new("write `div`").replace(between, " div "));
        }
        error.into()
    }

    /// Without precedence, a wrong operand often means that parentheses are missing.
    fn grouping(
        &self,
        symbol: &str,
        takes: Operands,
        left: &Operand,
        whole: Span,
    ) -> Option<String> {
        let is_grouped = matches!(left.form, Form::Operation) && left.span.start == whole.start;
        let text = left.span.text(self.source);
        if is_grouped
            && symbol.starts_with(['<', '>'])
            && text.contains(['<', '>'])
            && !text.contains('\\')
        {
            return Some("comparisons cannot be chained: write `(a < b) /\\ (b < c)`".to_owned());
        }
        let advice = if is_grouped {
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
