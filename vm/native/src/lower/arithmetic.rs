//! The primitives on integers and reals. Each makes the checks that `ir_formats::arithmetic` does.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};
use ir_formats::Primitive::{self, *};
use septet_form::{Operand, RealOperand, reciprocal};

use super::Lowerer;
use super::numbers::{MAX, MIN, Number};
use crate::helpers;

pub fn comparison(primitive: Primitive) -> Option<IntCC> {
    Some(match primitive {
        Lt => IntCC::SignedLessThan,
        Le => IntCC::SignedLessThanOrEqual,
        Ge => IntCC::SignedGreaterThanOrEqual,
        Gt => IntCC::SignedGreaterThan,
        Eq => IntCC::Equal,
        Ne => IntCC::NotEqual,
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub fn unary(&mut self, primitive: Primitive, operand: Operand) -> Number {
        let i = self.operand(operand);
        if primitive == Abs {
            let magnitude =
                Number { value: self.code.ins().iabs(i.value), least: 0, greatest: -MIN };
            return self.check(magnitude, 0, MAX);
        }
        // `chr`. The surrogates, from 0xd800 to 0xdfff, are not characters.
        let code = self.check(i, 0, char::MAX as i64);
        if code.greatest >= 0xd800 {
            let (page, failure) = (self.code.ins().ushr_imm(code.value, 11), self.failure());
            let surrogates = self.constant(0xd800 >> 11).value;
            self.require(IntCC::NotEqual, page, surrogates, failure);
        }
        code
    }

    pub fn binary(&mut self, primitive: Primitive, left: Operand, right: Operand) -> Number {
        let (i, j) = (self.operand(left), self.operand(right));
        let exact = match primitive {
            Add | AddWrap | AddFull => self.add(i, j),
            Sub | SubWrap | SubFull => self.subtract(i, j),
            Mult | MultWrap | MultFull => self.multiply(i, j),
            Div | DivWrap | DivFull => self.quotient(i, j),
            DivFloor => self.floor_of_quotient(i, j),
            Mod => {
                let modulus = self.check(j, 1, MAX);
                self.remainder(i, modulus)
            }
            Rem => self.remainder(i, j),
            Max => {
                let value = self.code.ins().smax(i.value, j.value);
                Number { value, least: i.least.max(j.least), greatest: i.greatest.max(j.greatest) }
            }
            Min => {
                let value = self.code.ins().smin(i.value, j.value);
                Number { value, least: i.least.min(j.least), greatest: i.greatest.min(j.greatest) }
            }
            Power => Number::word(self.call_host(helpers::power as _, &[i.value, j.value])),
            _ => {
                let holds = self.test(primitive, i, j, true);
                self.truth(holds)
            }
        };
        let maxint = i64::from(self.surroundings.setting.machine.maxint);
        match primitive {
            Add | Sub | Mult | Div => self.check(exact, -maxint, maxint),
            AddWrap | SubWrap | MultWrap | DivWrap => self.wrap(exact),
            _ => self.check(exact, MIN, MAX),
        }
    }

    /// Whether a comparison, `and` or `or` gives this answer.
    pub fn test(&mut self, primitive: Primitive, i: Number, j: Number, answer: bool) -> Value {
        let Some(test) = comparison(primitive) else {
            let [i, j] = [i, j].map(|it| self.test_truth(it, answer));
            let needs_both = (primitive == And) == answer;
            return if needs_both { self.code.ins().band(i, j) } else { self.code.ins().bor(i, j) };
        };
        match (if answer { test } else { test.complement() }, j.constant()) {
            (test @ (IntCC::Equal | IntCC::NotEqual), Some(truth @ (0 | 1)))
                if i.lies_within(0, 1) =>
            {
                self.test_truth(i, (test == IntCC::Equal) == (truth == 1))
            }
            (test, _) => self.code.ins().icmp(test, i.value, j.value),
        }
    }

    /// Whether a word is true, or false. That of a comparison of reals is tested at its source.
    fn test_truth(&mut self, word: Number, answer: bool) -> Value {
        let dfg = &self.code.func.dfg;
        let source = |value| dfg.value_def(value).inst().map(|it| dfg.insts[it]);
        if let Some(InstructionData::Unary { opcode: Opcode::Uextend, arg }) = source(word.value)
            && let Some(InstructionData::FloatCompare { cond, args: [x, y], .. }) = source(arg)
        {
            // AArch64 has no single test for the opposite of an ordering.
            if answer || cfg!(target_arch = "x86_64") {
                return self.code.ins().fcmp(if answer { cond } else { cond.complement() }, x, y);
            }
        }
        self.code.ins().icmp_imm(if answer { IntCC::NotEqual } else { IntCC::Equal }, word.value, 0)
    }

    fn check_divisor(&mut self, j: Number) {
        if j.least <= 0 && 0 <= j.greatest {
            let failure = self.failure();
            self.guard(j.value, failure);
        }
    }

    /// Rounded toward zero.
    fn quotient(&mut self, i: Number, j: Number) -> Number {
        if let Some(divisor @ 1..) = j.constant() {
            return self.quotient_by_constant(i, divisor);
        }
        self.check_divisor(j);
        // In 64 bits the least word divided by -1 does not trap.
        let (value, most) = (self.code.ins().sdiv(i.value, j.value), magnitude(i));
        Number { value, least: -most, greatest: most }
    }

    /// The divisor is positive.
    pub fn quotient_by_constant(&mut self, i: Number, divisor: i64) -> Number {
        let value = if divisor == 1 {
            i.value
        } else if i.least >= 0 && divisor.count_ones() == 1 {
            self.code.ins().ushr_imm(i.value, i64::from(divisor.ilog2()))
        } else {
            let (multiplier, shift) = reciprocal(divisor as i32);
            let product = self.code.ins().imul_imm(i.value, i64::from(multiplier));
            let floor = self.code.ins().sshr_imm(product, i64::from(shift));
            let negative = self.code.ins().ushr_imm(i.value, 63);
            if i.least >= 0 { floor } else { self.code.ins().iadd(floor, negative) }
        };
        Number { value, least: i.least / divisor, greatest: i.greatest / divisor }
    }

    fn floor_of_quotient(&mut self, i: Number, j: Number) -> Number {
        if let Some(divisor @ 1..) = j.constant()
            && divisor.count_ones() == 1
        {
            let shift = divisor.ilog2();
            let value = self.code.ins().sshr_imm(i.value, i64::from(shift));
            return Number { value, least: i.least >> shift, greatest: i.greatest >> shift };
        }
        let quotient = self.quotient(i, j);
        let product = self.multiply(quotient, j);
        let remainder = self.code.ins().isub(i.value, product.value);
        // It is one less if the remainder and the divisor have opposite signs.
        let signs = self.code.ins().imul(remainder, j.value);
        let value = self.code.ins().ushr_imm(signs, 63);
        self.subtract(quotient, Number { value, least: 0, greatest: 1 })
    }

    /// It has the sign of i.
    fn remainder(&mut self, i: Number, j: Number) -> Number {
        let value = match j.constant() {
            Some(divisor @ 1..) if i.least >= 0 && divisor.count_ones() == 1 => {
                self.code.ins().band_imm(i.value, divisor - 1)
            }
            Some(divisor @ 1..) => {
                let quotient = self.quotient_by_constant(i, divisor);
                let product = self.multiply(quotient, j);
                self.code.ins().isub(i.value, product.value)
            }
            _ => {
                self.check_divisor(j);
                self.code.ins().srem(i.value, j.value)
            }
        };
        let most = (magnitude(j) - 1).max(0);
        Number { value, least: i.least.clamp(-most, 0), greatest: i.greatest.clamp(0, most) }
    }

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
        // A real less itself is 0 if it is finite, and else is not a number.
        let (difference, failure) = (self.code.ins().fsub(result, result), self.failure());
        let finite = self.code.ins().fcmp(FloatCC::Ordered, difference, difference);
        self.guard(finite, failure);
        Number::word(result)
    }

    fn check_real(&mut self, test: FloatCC, x: Value, bound: f64) {
        let (bound, failure) = (self.code.ins().f64const(bound), self.failure());
        let holds = self.code.ins().fcmp(test, x, bound);
        self.guard(holds, failure);
    }
}

fn magnitude(number: Number) -> i64 {
    number.least.abs().max(number.greatest.abs())
}
