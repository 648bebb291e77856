//! Operators. The language's rules list what each can mean, and the operands choose.

use ir_formats::formats::{Binary, Unary};
use ir_formats::languages::{Gives, Operands, Overload};
use ir_formats::{Result, Span, Type};

use crate::operands::{Form, Operand};
use crate::{Checker, extensions, recovery};

impl Checker<'_> {
    /// Value ::= Value unary
    pub fn unary(&mut self, operator: Unary, span: Span) -> Result<()> {
        let mut operands = [self.pop_settled()?];
        let ty = self.operate(self.rules.unary, operator, &mut operands, span)?;
        self.push(ty, Form::Value, span);
        Ok(())
    }

    /// Value ::= Value Value binary
    pub fn binary(&mut self, operator: Binary, span: Span) -> Result<()> {
        let mut operands = self.pop_two()?;
        if operands.iter().any(Operand::is_open) {
            self.unify(&mut operands, "the two operands must have one type")?;
            for operand in &mut operands {
                operand.form = Form::Value;
            }
        }
        let ty = self.operate(self.rules.binary, operator, &mut operands, span)?;
        self.push(ty, Form::Operation, span);
        Ok(())
    }

    /// Writes the primitive of the meaning that suits the operands, and gives the result's type.
    fn operate<Operator: Copy + PartialEq>(
        &mut self,
        overloads: &[Overload<Operator>],
        operator: Operator,
        operands: &mut [Operand],
        span: Span,
    ) -> Result<Type> {
        let (left, right) = (operands[0].ty, operands[operands.len() - 1].ty);
        if left == Type::POISON || right == Type::POISON {
            return Ok(Type::POISON);
        }
        let meanings = overloads.iter().filter(|overload| overload.0 == operator);
        for &Overload(_, _, takes, primitive, gives) in meanings.clone() {
            if let Some(result) = self.result_type(takes, gives, left, right) {
                self.apply(primitive, operands.len() as u32, span);
                return Ok(result);
            }
        }
        match extensions::operators::operate(self, meanings.clone(), operands, span) {
            Some(result) => Ok(result),
            None => recovery::bad_operands(self, meanings, operands, span),
        }
    }

    fn result_type(&self, takes: Operands, gives: Gives, left: Type, right: Type) -> Option<Type> {
        let suits = match takes {
            Operands::Of(ty) => left == ty && right == ty,
            Operands::Alike => self.types().same(left, right),
            _ => false,
        };
        match gives {
            Gives::Same if suits => Some(left),
            Gives::Boolean if suits => Some(Type::BOOLEAN),
            _ => None,
        }
    }
}
