//! Integers, each with the interval in which its value lies.
//!
//! A word is kept sign-extended to 64 bits. So no sum or product of two words is lost, and overflow
//! is a range check like any other. A check that the interval makes needless is left out.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Lowerer;
use crate::context::Why;

pub const MIN: i64 = i32::MIN as i64;
pub const MAX: i64 = i32::MAX as i64;

/// A real is carried in one too, and its interval then means nothing.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub value: Value,
    pub least: i64,
    pub greatest: i64,
}

impl Number {
    pub fn word(value: Value) -> Number {
        Number { value, least: MIN, greatest: MAX }
    }

    pub fn lies_within(self, least: i64, greatest: i64) -> bool {
        least <= self.least && self.greatest <= greatest
    }

    pub fn constant(self) -> Option<i64> {
        (self.least == self.greatest).then_some(self.least)
    }

    /// With an interval that holds that of the other too.
    pub fn either(self, other: Number) -> Number {
        let (least, greatest) = (self.least.min(other.least), self.greatest.max(other.greatest));
        Number { least, greatest, ..self }
    }

    /// With what has been learnt of it. On a path that is never taken, that may be impossible.
    pub fn narrowed(self, least: i64, greatest: i64) -> Number {
        let least = self.least.max(least).min(greatest);
        Number { least, greatest: self.greatest.min(greatest).max(least), ..self }
    }
}

impl Lowerer<'_> {
    pub fn constant(&mut self, constant: i64) -> Number {
        Number { value: self.code.ins().iconst(I64, constant), least: constant, greatest: constant }
    }

    pub fn add(&mut self, a: Number, b: Number) -> Number {
        let value = match (a.constant(), b.constant()) {
            (Some(0), _) => b.value,
            (_, Some(0)) => a.value,
            _ => self.code.ins().iadd(a.value, b.value),
        };
        Number { value, least: a.least + b.least, greatest: a.greatest + b.greatest }
    }

    pub fn add_constant(&mut self, a: Number, constant: i64) -> Number {
        let b = self.constant(constant);
        self.add(a, b)
    }

    pub fn subtract(&mut self, a: Number, b: Number) -> Number {
        let value = self.code.ins().isub(a.value, b.value);
        Number { value, least: a.least - b.greatest, greatest: a.greatest - b.least }
    }

    pub fn multiply(&mut self, a: Number, b: Number) -> Number {
        if b.constant() == Some(1) {
            return a;
        }
        let mut corners = [
            a.least * b.least,
            a.least * b.greatest,
            a.greatest * b.least,
            a.greatest * b.greatest,
        ];
        corners.sort_unstable();
        let value = self.code.ins().imul(a.value, b.value);
        Number { value, least: corners[0], greatest: corners[3] }
    }

    /// The low 32 bits.
    pub fn wrap(&mut self, number: Number) -> Number {
        if number.lies_within(MIN, MAX) {
            return number;
        }
        let low = self.code.ins().ireduce(I32, number.value);
        self.widen(low)
    }

    pub fn widen(&mut self, word: Value) -> Number {
        Number::word(self.code.ins().sextend(I64, word))
    }

    /// 1 if a condition holds, and else 0.
    pub fn truth(&mut self, condition: Value) -> Number {
        Number { value: self.code.ins().uextend(I64, condition), least: 0, greatest: 1 }
    }

    /// The operation fails unless the number lies in this range.
    pub fn check(&mut self, number: Number, low: i64, high: i64) -> Number {
        // The checks for null are made as checks for a positive word, so the plain engine may find
        // that there is no failure after all.
        let may_pass = high - low + 1 == MAX && self.state.chain.is_none();
        self.bound(number, low, high, |it| match may_pass {
            true => it.aside(|it| it.leave_here(Why::Failure, 0, &[])),
            false => it.failure(),
        })
    }

    /// Goes to the block that `exit` gives unless the number lies in this range.
    pub fn bound(
        &mut self,
        number: Number,
        low: i64,
        high: i64,
        exit: impl FnOnce(&mut Self) -> Block,
    ) -> Number {
        let Number { value, least, greatest } = number;
        if number.lies_within(low, high) {
            return number;
        }
        let exit = exit(self);
        let (test, left, right) = if high < low {
            (IntCC::NotEqual, value, value)
        } else if least >= low {
            (IntCC::SignedLessThanOrEqual, value, self.constant(high).value)
        } else if greatest <= high {
            (IntCC::SignedGreaterThanOrEqual, value, self.constant(low).value)
        } else if (low, high) == (MIN, MAX) {
            (IntCC::Equal, value, self.wrap(number).value)
        } else {
            let shifted = self.add_constant(number, -low).value;
            (IntCC::UnsignedLessThanOrEqual, shifted, self.constant(high - low).value)
        };
        self.require(test, left, right, exit);
        self.state.narrow(value, low, high);
        number.narrowed(low, high)
    }
}
