//! The primitives on reals. One that gives a result which is not finite fails.
//!
//! Whatever is computed from such a result is not finite either, so only the last result of a *chain*
//! of operations is checked. Until then nothing is stored. If anything in the chain fails, the plain
//! engine repeats it from its first operation, and so finds which one it was.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use ir_formats::Primitive::{self, *};
use septet_form::{self as form, Op, Operand, RealOperand};

use super::Lowerer;
use super::numbers::{MAX, MIN, Number};
use crate::context::Why;

#[derive(Clone)]
pub struct Chain {
    /// Stops before its first operation.
    pub exit: Block,
    unchecked: Vec<Value>,
}

/// Whether an operation can be in a chain: it only moves a word or two, computes, or fails.
pub fn continues_chain(op: Op) -> bool {
    match op {
        Op::Assign { value: form::Value::Zeros | form::Value::Compare(..), .. } => false,
        Op::Assign { n, .. } | Op::StoreBlock { n, .. } => n <= 2,
        _ => matches!(op, Op::Store { .. }),
    }
}

impl Lowerer<'_> {
    pub fn float(&mut self, operand: Operand) -> Number {
        let i = self.operand(operand);
        Number::word(self.code.ins().fcvt_from_sint(F64, i.value))
    }

    pub fn unary_real(&mut self, primitive: Primitive, operand: RealOperand) -> Number {
        let x = self.real(operand);
        Number::word(match primitive {
            NegReal => self.code.ins().fneg(x),
            AbsReal => self.code.ins().fabs(x),
            _ => {
                self.check_real(FloatCC::GreaterThan, x, (MIN - 1) as f64);
                self.check_real(FloatCC::LessThan, x, (MAX + 1) as f64);
                self.code.ins().fcvt_to_sint_sat(I64, x)
            }
        })
    }

    pub fn binary_real(&mut self, primitive: Primitive, x: RealOperand, y: RealOperand) -> Number {
        let (x, y) = (self.real(x), self.real(y));
        let result = match primitive {
            AddReal => self.code.ins().fadd(x, y),
            SubReal => self.code.ins().fsub(x, y),
            MultReal => self.code.ins().fmul(x, y),
            DivReal => self.code.ins().fdiv(x, y),
            _ => {
                let test = match primitive {
                    LtReal => FloatCC::LessThan,
                    LeReal => FloatCC::LessThanOrEqual,
                    GeReal => FloatCC::GreaterThanOrEqual,
                    GtReal => FloatCC::GreaterThan,
                    EqReal => FloatCC::Equal,
                    _ => FloatCC::NotEqual,
                };
                let holds = self.code.ins().fcmp(test, x, y);
                return self.truth(holds);
            }
        };
        let mut chain = self.state.chain.take().unwrap_or_else(|| Chain {
            exit: self.aside(|it| it.leave_here(Why::Failure, 0, &[])),
            unchecked: Vec::new(),
        });
        // Only an infinite divisor leaves no trace in the result.
        chain.unchecked.retain(|&it| it != x && (it != y || primitive == DivReal));
        chain.unchecked.push(result);
        self.state.chain = Some(chain);
        Number::word(result)
    }

    pub fn end_chain(&mut self) {
        let Some(Chain { exit, unchecked }) = self.state.chain.take() else { return };
        // A real less itself is 0 if it is finite, and else is not a number.
        for pair in unchecked.chunks(2) {
            let [x, y] = [pair[0], pair[pair.len() - 1]].map(|it| self.code.ins().fsub(it, it));
            let fails = self.code.ins().fcmp(FloatCC::Unordered, x, y);
            self.exit_if(fails, exit);
        }
    }

    fn check_real(&mut self, test: FloatCC, x: Value, bound: f64) {
        let (bound, failure) = (self.code.ins().f64const(bound), self.failure());
        let holds = self.code.ins().fcmp(test, x, bound);
        self.guard(holds, failure);
    }
}
