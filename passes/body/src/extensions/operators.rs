//! Operators that widen their operands, take whole families of types, or leave one unevaluated.

use ir_formats::formats::Control;
use ir_formats::languages::{Gives, Operands, Overload};
use ir_formats::tables::Shape;
use ir_formats::{Primitive, Result, Span, Type};

use super::conversions::{common_type, fits, widen};
use super::values::{give, range_check};
use crate::operands::Operand;
use crate::{Checker, Out};

/// Writes the first of an operator's meanings that suits, and gives the type of its result.
pub fn operate<'a, Operator: 'a>(
    checker: &mut Checker,
    mut meanings: impl Iterator<Item = &'a Overload<Operator>>,
    operands: &mut [Operand],
    span: Span,
) -> Option<Type> {
    let (left, right) = (operands[0].ty, operands[operands.len() - 1].ty);
    let (&Overload(_, _, takes, primitive, gives), ty) =
        meanings.find_map(|it| Some((it, taken_as(checker, it.2, left, right)?)))?;
    for operand in operands.iter_mut() {
        widen(checker, operand, ty);
    }
    if takes == Operands::Strings {
        checker.apply(Primitive::Order, 2, span);
        checker.emit(Out::Literal { value: 0 }, span);
    }
    checker.apply(primitive, operands.len() as u32, span);
    Some(match gives {
        Gives::Same => ty,
        Gives::Boolean => Type::BOOLEAN,
        Gives::Character(last) => {
            for op in range_check(0, last) {
                checker.emit(op, span);
            }
            Type::CHARACTER
        }
    })
}

/// The type that a meaning takes these operands as, if it suits them.
pub fn taken_as(checker: &Checker, takes: Operands, left: Type, right: Type) -> Option<Type> {
    let types = checker.types();
    let common = common_type(types, left, right);
    match takes {
        Operands::Of(ty) => {
            let fits = |found| fits(types, checker.rules, found, ty);
            (fits(left) && fits(right)).then_some(ty)
        }
        Operands::Alike => common,
        Operands::Ordinals => common.filter(|&ty| types.range(ty).is_some()),
        Operands::Strings => common.filter(|&ty| types.is_string(ty)),
        Operands::Sets => common
            .filter(|&ty| ty == Type::EMPTY_SET || matches!(types.shape(ty), Shape::Set { .. })),
        Operands::MemberAndSet => match *types.shape(right) {
            Shape::Set { member } => types.same(left, member).then_some(right),
            _ => (right == Type::EMPTY_SET && types.range(left).is_some()).then_some(right),
        },
    }
}

/// `a and-then b` is `if a then b else false`, and `a or-else b` is `if a then true else b`.
#[derive(Default)]
pub struct Conditions {
    /// For each that is open, whether it is an `and-then`.
    open: Vec<bool>,
}

impl Conditions {
    pub fn and_then(&mut self, checker: &mut Checker, span: Span) -> Result<()> {
        checker.condition()?;
        checker.emit(Control::Choose, span);
        self.open.push(true);
        Ok(())
    }

    pub fn or_else(&mut self, checker: &mut Checker, span: Span) -> Result<()> {
        checker.condition()?;
        checker.emit(Control::Choose, span);
        checker.emit(Out::Literal { value: 1 }, span);
        checker.emit(Control::Otherwise, span);
        self.open.push(false);
        Ok(())
    }

    pub fn end(&mut self, checker: &mut Checker, span: Span) -> Result<()> {
        checker.condition()?;
        if checker.streams.pop(&mut self.open, "`and-then` or `or-else`")? {
            checker.emit(Control::Otherwise, span);
            checker.emit(Out::Literal { value: 0 }, span);
        }
        give(checker, Control::EndChoose, Type::BOOLEAN, span);
        Ok(())
    }
}
