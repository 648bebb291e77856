//! What each instruction does. PC has already been moved past it.
//!
//! No instruction pops or writes before its last check, so one that fails changes nothing.

use septet_vm_common::{Flow, Result, fail};

use crate::instructions::Instruction::{self, *};
use crate::instructions::Operation::{self, *};
use crate::instructions::{Operand, Register};
use crate::machine::{Am, Program};

impl Am {
    #[inline]
    pub fn execute(&mut self, instruction: Instruction, program: &Program) -> Result<Flow> {
        match instruction {
            Plain(operation) => self.operate(operation)?,
            Jmp(target) => self.jump(program, target)?,
            Jfalse(target) => {
                if self.top()? == [0.0] {
                    self.jump(program, target)?;
                }
                self.stack.pop();
            }
            Cab(low, high) => {
                let [index] = self.top()?;
                if !(low..=high).contains(&integer(index)?) {
                    fail!(Index, "index {index} is outside {low}..{high}");
                }
            }
            Lit(number) => self.push(number)?,

            Push(operand) => self.push(self.value(operand)?)?,
            Pop(operand) => self.pop_into(operand, program)?,
            LoadRegister(register, operand) => self.set(register, self.value(operand)?, program)?,
            AddRegister(register, operand) => {
                self.set(register, self.register(register) + self.value(operand)?, program)?;
            }
            Call(target) => {
                let next = self.pc as f64;
                self.jump(program, target)?;
                self.push(next)?;
                // The routine will push the dynamic link, and point FP at it.
                return Ok(Flow::Call(self.stack.len() as u32 + 1));
            }
            Ret(count) => {
                let dropped = 1 + count as usize;
                self.check_held(dropped)?;
                let [target] = self.top()?;
                self.jump(program, integer(target)?)?;
                self.stack.truncate(self.stack.len() - dropped);
                return Ok(Flow::Return);
            }
        }
        Ok(Flow::Next)
    }

    fn operate(&mut self, operation: Operation) -> Result {
        match operation {
            Add => self.integers('+', |x, y| x + y),
            Sub => self.integers('-', |x, y| x - y),
            Mult => self.integers('*', |x, y| x * y),
            Div => self.check_divisor().and_then(|()| self.integers('/', |x, y| x / y)),
            Fadd => self.reals('+', |x, y| x + y),
            Fsub => self.reals('-', |x, y| x - y),
            Fmult => self.reals('*', |x, y| x * y),
            Fdiv => self.check_divisor().and_then(|()| self.reals('/', |x, y| x / y)),
            Eq => self.test(|x, y| x == y),
            Ne => self.test(|x, y| x != y),
            Lt => self.test(|x, y| x < y),
            Le => self.test(|x, y| x <= y),
            Gt => self.test(|x, y| x > y),
            Ge => self.test(|x, y| x >= y),
            And => self.test(|x, y| x != 0.0 && y != 0.0),
            Or => self.test(|x, y| x != 0.0 || y != 0.0),
            Not => {
                let [x] = self.top()?;
                self.replace(1, (x == 0.0).into())
            }
            Load => {
                let [address] = self.top()?;
                self.replace(1, self.load(integer(address)?, 1)?)
            }
            Store => {
                let [address, value] = self.top()?;
                self.store(integer(address)?, value, 2)
            }
        }
    }

    /// Puts a result in the place of the top cells.
    fn replace(&mut self, count: usize, result: f64) -> Result {
        self.stack.truncate(self.stack.len() - count);
        self.push(result)
    }

    fn integers(&mut self, operator: char, operation: fn(i64, i64) -> i64) -> Result {
        let [x, y] = self.top()?;
        let (x, y) = (integer(x)?, integer(y)?);
        let Ok(result) = i32::try_from(operation(x.into(), y.into())) else {
            fail!(Overflow, "{x} {operator} {y} does not fit into 32 bits");
        };
        self.replace(2, result.into())
    }

    fn reals(&mut self, operator: char, operation: fn(f64, f64) -> f64) -> Result {
        let [x, y] = self.top()?;
        let result = operation(x, y);
        if !result.is_finite() {
            fail!(Overflow, "{x:?} {operator} {y:?} is too large for a real");
        }
        self.replace(2, result)
    }

    fn check_divisor(&self) -> Result {
        let [x, y] = self.top()?;
        if y == 0.0 {
            fail!(ZeroDivide, "{x} / 0 is a division by zero");
        }
        Ok(())
    }

    fn test(&mut self, holds: fn(f64, f64) -> bool) -> Result {
        let [x, y] = self.top()?;
        self.replace(2, holds(x, y).into())
    }

    /// Both 0 and the address after the last instruction end the run.
    fn jump(&mut self, program: &Program, target: i32) -> Result {
        let last = program.code.len();
        match usize::try_from(target) {
            Ok(target) if target <= last + 1 => self.pc = target,
            _ => fail!(BadCode, "there is no instruction {target}: the last is {last}"),
        }
        Ok(())
    }

    fn register(&self, register: Register) -> f64 {
        match register {
            Register::PC => self.pc as f64 - 1.0,
            Register::SP => self.stack.len() as f64,
            Register::FP => self.fp.into(),
            Register::IR => self.ir.into(),
        }
    }

    fn set(&mut self, register: Register, value: f64, program: &Program) -> Result {
        let value = integer(value)?;
        match register {
            Register::PC => self.jump(program, value)?,
            Register::SP => self.set_sp(value)?,
            Register::FP => self.fp = value,
            Register::IR => self.ir = value,
        }
        Ok(())
    }

    fn value(&self, operand: Operand) -> Result<f64> {
        let sum = operand.register.map_or(operand.number, |it| self.register(it) + operand.number);
        if operand.is_cell { self.load(integer(sum)?, 0) } else { Ok(sum) }
    }

    /// The pop comes first, so an SP in the operand is one less.
    fn pop_into(&mut self, operand: Operand, program: &Program) -> Result {
        let [value] = self.top()?;
        self.stack.pop();
        let result = match operand.register.filter(|_| !operand.is_cell) {
            Some(register) => self.set(register, value, program),
            None => {
                let address = self.value(Operand { is_cell: false, ..operand }).and_then(integer);
                address.and_then(|address| self.store(address, value, 0))
            }
        };
        if result.is_err() {
            self.stack.push(value);
        }
        result
    }
}

fn integer(value: f64) -> Result<i32> {
    let integer = value as i32;
    if f64::from(integer) == value {
        Ok(integer)
    } else if value.fract() != 0.0 {
        fail!(BadCode, "{value} is a fraction, and an integer is needed here")
    } else {
        fail!(Overflow, "{value:?} does not fit into 32 bits")
    }
}
