//! The primitives on integers. Each makes the checks that `ir_formats::arithmetic` does.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};
use ir_formats::Primitive::{self, *};
use septet_form::{Operand, reciprocal};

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
        let most = magnitude(i);
        let least = if i.least >= 0 && j.least >= 0 { 0 } else { -most };
        Number { value: self.divide(Opcode::Sdiv, i, j), least, greatest: most }
    }

    /// The processor divides faster in 32 bits, but there the least word divided by -1 would trap.
    fn divide(&mut self, opcode: Opcode, i: Number, j: Number) -> Value {
        if i.least == MIN && j.least < 0 {
            let (instruction, dfg) = self.code.ins().Binary(opcode, I64, i.value, j.value);
            return dfg.first_result(instruction);
        }
        let [i, j] = [i, j].map(|it| self.code.ins().ireduce(I32, it.value));
        let (instruction, dfg) = self.code.ins().Binary(opcode, I32, i, j);
        let result = dfg.first_result(instruction);
        self.widen(result).value
    }

    /// The divisor is positive.
    pub fn quotient_by_constant(&mut self, i: Number, divisor: i64) -> Number {
        let value = if divisor == 1 {
            i.value
        } else if i.least >= 0 && divisor.count_ones() == 1 {
            self.code.ins().ushr_imm(i.value, i64::from(divisor.ilog2()))
        } else if divisor.count_ones() == 1 {
            // A shift rounds down, so `divisor - 1` is first added to a negative word.
            let bias = self.code.ins().ushr_imm(i.value, i64::from(64 - divisor.ilog2()));
            let biased = self.code.ins().iadd(i.value, bias);
            self.code.ins().sshr_imm(biased, i64::from(divisor.ilog2()))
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
        if let Some(divisor @ 1..) = j.constant() {
            let value = if divisor.count_ones() == 1 {
                self.code.ins().sshr_imm(i.value, i64::from(divisor.ilog2()))
            } else {
                // For a negative i it is `!(!i / divisor)`.
                let sign = self.code.ins().sshr_imm(i.value, 63);
                let value = self.code.ins().bxor(i.value, sign);
                let quotient =
                    self.quotient_by_constant(Number { value, least: 0, greatest: MAX }, divisor);
                self.code.ins().bxor(quotient.value, sign)
            };
            let [least, greatest] = [i.least, i.greatest].map(|it| it.div_euclid(divisor));
            return Number { value, least, greatest };
        }
        let quotient = self.quotient(i, j);
        if i.least >= 0 && j.least >= 0 {
            return quotient;
        }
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
                self.divide(Opcode::Srem, i, j)
            }
        };
        let most = (magnitude(j) - 1).max(0);
        Number { value, least: i.least.clamp(-most, 0), greatest: i.greatest.clamp(0, most) }
    }
}

fn magnitude(number: Number) -> i64 {
    number.least.abs().max(number.greatest.abs())
}
