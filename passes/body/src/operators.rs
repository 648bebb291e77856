//! Operators. The language's rules list what each can mean, and the operands choose.

use ir_formats::codes::body::BAD_OPERAND;
use ir_formats::formats::{Binary, Control, Unary};
use ir_formats::languages::{Gives, Operands, Overload};
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Primitive, Result, Span, Type};

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand};
use crate::{Out, Pass};

impl Pass<'_> {
    pub fn unary(&mut self, operator: Unary, span: Span) -> Result<()> {
        let mut operands = [self.pop_settled()?];
        let ty = self.operate(self.rules.unary, operator, &mut operands, span)?;
        self.push(ty, Form::Value, span);
        Ok(())
    }

    #[inline]
    pub fn binary(&mut self, operator: Binary, span: Span) -> Result<()> {
        let right = self.pop()?;
        let mut operands = [self.pop()?, right];
        if operands.iter().any(Operand::is_open) {
            self.unify(&mut operands, "the two operands must have one type")?;
            operands.iter_mut().for_each(|operand| operand.form = Form::Value);
        }
        let ty = self.operate(self.rules.binary, operator, &mut operands, span)?;
        self.push(ty, Form::Operation, span);
        Ok(())
    }

    /// The first meaning of an operator that suits these types, and the type that it takes them as.
    #[inline]
    pub fn resolve<O: Copy + PartialEq>(
        &self,
        overloads: &[Overload<O>],
        operator: O,
        left: Type,
        right: Type,
    ) -> Option<(Overload<O>, Type)> {
        let mut meanings = overloads.iter().filter(|overload| overload.0 == operator);
        meanings.find_map(|&overload| Some((overload, self.taken_as(overload.2, left, right)?)))
    }

    #[inline]
    fn taken_as(&self, operands: Operands, left: Type, right: Type) -> Option<Type> {
        let types = self.types();
        let common =
            |test: &dyn Fn(Type) -> bool| self.common_type(left, right).filter(|&ty| test(ty));
        match operands {
            Operands::Of(ty) => (self.fits(left, ty) && self.fits(right, ty)).then_some(ty),
            Operands::Alike => self.common_type(left, right),
            Operands::Ordinals => common(&|ty| types.range(ty).is_some()),
            Operands::Strings => common(&|ty| types.is_string(ty)),
            Operands::Sets => {
                common(&|ty| ty == Type::EMPTY_SET || matches!(types.shape(ty), Shape::Set { .. }))
            }
            Operands::MemberAndSet => match *types.shape(right) {
                Shape::Set { member } => types.same(left, member).then_some(right),
                _ => (right == Type::EMPTY_SET && types.range(left).is_some()).then_some(right),
            },
        }
    }

    /// Writes the operation, and gives the type of its result.
    #[inline(always)]
    pub fn operate<O: Copy + PartialEq, const N: usize>(
        &mut self,
        overloads: &[Overload<O>],
        operator: O,
        operands: &mut [Operand; N],
        span: Span,
    ) -> Result<Type> {
        let (left, right) = (operands[0].ty, operands[N - 1].ty);
        if left == Type::POISON || right == Type::POISON {
            return Ok(Type::POISON);
        }
        let Some((Overload(_, _, takes, primitive, gives), ty)) =
            self.resolve(overloads, operator, left, right)
        else {
            return self.bad_operands(overloads, operator, operands, span);
        };
        operands.iter_mut().for_each(|operand| self.widen(operand, ty));
        if takes == Operands::Strings {
            self.apply(Primitive::Order, 2, span);
            self.emit(Out::Literal { value: 0 }, span);
        }
        self.apply(primitive, N as u32, span);
        Ok(match gives {
            Gives::Same => ty,
            Gives::Boolean => Type::BOOLEAN,
            Gives::Character(last) => {
                self.check_range(0, last, span);
                Type::CHARACTER
            }
        })
    }

    pub fn check_range(&mut self, low: i32, high: i32, span: Span) {
        range_check(low, high).into_iter().for_each(|op| self.emit(op, span));
    }

    #[cold]
    fn bad_operands<O: Copy + PartialEq>(
        &mut self,
        overloads: &[Overload<O>],
        operator: O,
        operands: &[Operand],
        span: Span,
    ) -> Result<Type> {
        let meanings: Vec<_> = overloads.iter().filter(|overload| overload.0 == operator).collect();
        let (Some(&&Overload(_, symbol, takes, ..)), [left, ..], [.., right]) =
            (meanings.first(), operands, operands)
        else {
            return Err(self
                .streams
                .malformed(format!("{} has no such operator", self.rules.title)));
        };
        let mut error = match takes {
            // With only one meaning, it is clear which operand is at fault.
            Operands::Of(ty) if meanings.len() == 1 => {
                let wrong = if self.fits(left.ty, ty) { right } else { left };
                let (wanted, found) = (self.show_type(ty), self.show_type(wrong.ty));
                let mut error = Diagnostic::new(
                    BAD_OPERAND,
                    wrong.span,
                    format!("an operand of `{symbol}` must have the type {wanted}"),
                )
                .label(format!("expected {wanted}, found {found}"));
                error.report.help.extend(self.advice(wrong.ty, ty));
                error
            }
            _ => {
                let types: Vec<_> =
                    operands.iter().map(|operand| self.show_type(operand.ty)).collect();
                let takes: Vec<_> = meanings
                    .iter()
                    .map(|overload| self.show_operands(overload.2, operands.len()))
                    .collect();
                let message = format!("`{symbol}` cannot be applied to {}", types.join(" and "));
                let mut error = Diagnostic::new(BAD_OPERAND, span, message)
                    .label(format!("`{symbol}` takes {}", takes.join(", or ")));
                error
                    .report
                    .help
                    .extend(self.advice(right.ty, left.ty).filter(|_| operands.len() == 2));
                error
            }
        };
        if !self.rules.precedence && operands.len() == 2 {
            error.report.help.extend(self.grouping(symbol, takes, left, span));
        }
        self.streams.report(error);
        Ok(Type::POISON)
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

    /// `a and-then b` is `if a then b else false`, and `a or-else b` is `if a then true else b`.
    pub fn condition(&mut self, and: bool, span: Span) -> Result<()> {
        self.test()?;
        self.emit(Control::Choose, span);
        if !and {
            self.emit(Out::Literal { value: 1 }, span);
            self.emit(Control::Otherwise, span);
        }
        self.state.conditions.push(and);
        Ok(())
    }

    pub fn end_condition(&mut self, span: Span) -> Result<()> {
        self.pop_expecting(Type::BOOLEAN, Purpose::Condition)?;
        if self.streams.pop(&mut self.state.conditions, "`and-then` or `or-else`")? {
            self.emit(Control::Otherwise, span);
            self.emit(Out::Literal { value: 0 }, span);
        }
        self.give(Control::EndChoose, Type::BOOLEAN, span);
        Ok(())
    }
}

/// The records that check the value before them.
pub fn range_check(low: i32, high: i32) -> [Out; 3] {
    let check = Out::Apply { primitive: Primitive::CheckRange, count: 3 };
    [Out::Literal { value: low }, Out::Literal { value: high }, check]
}
