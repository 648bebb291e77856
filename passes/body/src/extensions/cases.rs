//! Concurrent Pascal's `case`.

use ir_formats::codes::body::BAD_LABEL;
use ir_formats::formats::Control;
use ir_formats::{Diagnostic, Result, Span, Type};
use rustc_hash::FxHashMap;

use super::values::expect_ordinal;
use crate::operands::{Form, Operand};
use crate::recovery::Purpose;
use crate::{Checker, Out};

#[derive(Default)]
pub struct Cases {
    open: Vec<Case>,
}

struct Case {
    selector: Type,
    span: Span,
    labels: FxHashMap<i32, Span>,
}

impl Cases {
    /// Value case
    pub fn start(&mut self, checker: &mut Checker) -> Result<()> {
        let mut selector = checker.pop_settled()?;
        expect_ordinal(checker, &mut selector, "the selector of a `case`");
        let Operand { ty, span, .. } = selector;
        self.open.push(Case { selector: ty, span, labels: FxHashMap::default() });
        // A selector outside the labels fails, and the message should show the selector.
        checker.emit(Control::Case, span);
        Ok(())
    }

    /// Value label
    pub fn label(&mut self, checker: &mut Checker) -> Result<()> {
        let case = self.open.last_mut().ok_or_else(|| checker.streams.lacks("`case`"))?;
        let rule = "a label must have the type of the selector";
        let mut label = checker.pop()?;
        checker.expect(&mut label, case.selector, Purpose::Like(case.span, case.selector, rule))?;
        let error = |message: &str| Diagnostic::new(BAD_LABEL, label.span, message);
        let error = match label.form {
            Form::Known(_, value @ 0..=Type::LAST_MEMBER) => {
                // The label takes the place of the literal.
                checker.pending.retract();
                checker.emit(Out::CaseLabel { value }, label.span);
                let Some(first) = case.labels.insert(value, label.span) else { return Ok(()) };
                error("this label is used twice").related(first, "first used here")
            }
            Form::Known(..) => error("a label must lie within 0..127"),
            _ => error("a label must be a constant"),
        };
        checker.reject(&mut label, error);
        Ok(())
    }

    pub fn end(&mut self, checker: &Checker) -> Result<()> {
        checker.streams.pop(&mut self.open, "`case`")?;
        Ok(())
    }
}
