//! The primitive routines: the book's table C.3, and ours after it.
//!
//! Each pops its arguments and pushes its result. What it means is written beside its
//! declaration, in `ir_formats::Primitive`; what the integer ones compute, in `arithmetic`.

use std::cmp::Ordering;

use ir_formats::arithmetic::{self, Real};
use ir_formats::declare::Table;
use ir_formats::formats::code::{Instruction, Register};

use ir_formats::{Failure, Primitive, StringIndex};

use crate::error::{Result, fail};
use crate::{Error, Fault, InputRules, Tam};

type Set = [i32; 4];

impl Tam<'_> {
    pub(crate) fn primitive(&mut self, primitive: Primitive) -> Result {
        use Primitive::*;
        match primitive {
            Id | Not | Succ | Pred | Neg | NegWrap | NegFull | Abs | Chr => self.unary(primitive),
            And | Or | Add | Sub | Mult | Div | Mod | Lt | Le | Ge | Gt | AddWrap | SubWrap
            | MultWrap | DivWrap | DivFloor | Power | AddFull | SubFull | MultFull | DivFull
            | Rem | Max | Min | CheckIndex => self.binary(primitive),
            Eq => self.compare(|order| order.is_eq().into()),
            Ne => self.compare(|order| order.is_ne().into()),
            Order => self.compare(|order| order as i32),

            Eol => self.ask(|tam| tam.terminal.eol()),
            Eof => self.ask(|tam| tam.terminal.eof()),
            Get => self.read(|tam| Ok([tam.terminal.get()?])),
            Geteol => self.terminal.geteol().map_err(|error| self.with_input_hint(error)),
            Getint => self.read(|tam| Ok([tam.terminal.getint(tam.maxint)?])),
            GetintLine => self.read(|tam| Ok([tam.terminal.getint_line()?])),
            GetWordInteger => self.read(|tam| Ok([tam.terminal.word_integer()?])),
            GetWordReal => self.read(|tam| Ok(Real::from(tam.terminal.word_real()?).0)),
            GetWordBoolean => self.read(|tam| Ok([tam.terminal.word_boolean()?.into()])),
            GetWordAnswer => self.read(|tam| Ok([tam.terminal.word_answer()?.into()])),
            GetByte => self.read(|tam| Ok([tam.terminal.get_byte()?.into()])),
            SkipLine => self.terminal.skip_line().map(drop),

            Put => self.pop().and_then(|code| self.terminal.put(code)),
            Puteol => self.terminal.write(b"\n"),
            Putint => self.put_integer("", ""),
            PutintLine => self.put_integer("", "\n"),
            PutSpacedInteger => self.put_integer(" ", ""),
            PutPaddedBoolean => {
                let truth = self.pop()? != 0;
                self.terminal.write(if truth { b" true  " } else { b" false " })
            }
            PutByte => self.pop().and_then(|byte| self.terminal.write(&[byte as u8])),
            PutString => {
                let index = self.pop()?;
                self.check_entry(Table::String, index)?;
                self.terminal
                    .write(self.program.tables.string(StringIndex(index as u32)).as_bytes())
            }
            PutVariable => self.put_variable(),
            DumpStack => self.dump_stack(),

            CheckBounds => {
                let [i, low, high] = self.pop_all()?;
                check_index(i, low, high.into())?;
                self.push(i.wrapping_sub(low))
            }
            CheckRange => match self.pop_all()? {
                [i, low, high] if (low..=high).contains(&i) => self.push(i),
                [i, low, high] => fail!(Range, "{i} is outside {low}..{high}"),
            },
            CheckNull => self.pop().and_then(check_null).and_then(|a| self.push(a)),
            CheckComponent => match self.pop()? {
                0 => {
                    fail!(Range, "this component is used before `init` has given it its arguments")
                }
                w => self.push(w.wrapping_sub(1)),
            },
            NoReturn => fail!(NoReturn, "the function has ended without a result"),
            Skip => Ok(()),

            AddReal => self.real("+", |x, y| x + y),
            SubReal => self.real("-", |x, y| x - y),
            MultReal => self.real("*", |x, y| x * y),
            DivReal => self.real("/", |x, y| x / y),
            NegReal => self.pop_real().and_then(|x| self.push_real(-x)),
            AbsReal => self.pop_real().and_then(|x| self.push_real(x.abs())),
            LtReal => self.compare_reals(f64::lt),
            LeReal => self.compare_reals(f64::le),
            GeReal => self.compare_reals(f64::ge),
            GtReal => self.compare_reals(f64::gt),
            EqReal => self.compare_reals(f64::eq),
            NeReal => self.compare_reals(f64::ne),
            Float => self.pop().and_then(|i| self.push_real(i.into())),
            Trunc => {
                let x = self.pop_real()?;
                let Ok(i) = arithmetic::trunc(x) else {
                    fail!(Overflow, "{x:?} is too large for an integer");
                };
                self.push(i)
            }

            Include => {
                let (word, bit) = member(self.pop()?)?;
                let mut set: Set = self.pop_all()?;
                set[word] |= bit;
                self.push_all(&set)
            }
            In => self.ask(|tam| {
                let set: Set = tam.pop_all()?;
                let (word, bit) = member(tam.pop()?)?;
                Ok(set[word] & bit != 0)
            }),
            Union => self.combine(|s, t| s | t).and_then(|set| self.push_all(&set)),
            Intersection => self.combine(|s, t| s & t).and_then(|set| self.push_all(&set)),
            Difference => self.combine(|s, t| s & !t).and_then(|set| self.push_all(&set)),
            Subset => self.ask(|tam| Ok(tam.combine(|s, t| s & !t)? == [0; 4])),
            Superset => self.ask(|tam| Ok(tam.combine(|s, t| t & !s)? == [0; 4])),

            New => {
                let n = self.pop_count()?;
                let address = self.allocate(n as u64)?;
                self.push(address as i32)
            }
            Dispose => {
                let address = self.pop()?;
                let n = self.pop_count()?;
                self.free(address.into(), n as u64)
            }
            NewArray => self.new_array(1, Failure::Memory),
            NewDynamic => self.new_array(0, Failure::Range),
            Element => {
                let [array, i, size] = self.pop_all()?;
                let length = self.content(check_null(array)?)?;
                check_index(i, 0, i64::from(length) - 1)?;
                self.push(array.wrapping_add(1).wrapping_add(i.wrapping_mul(size)))
            }
            FreeArray => self.free_array(),
            Scratch => self.scratch(),

            Start => self.start(),
            Enter => self.pop().and_then(|gate| self.enter(gate)),
            Leave => self.pop().and_then(|gate| self.leave(gate)),
            Delay => self.pop_all().and_then(|[queue, gate]| self.delay(queue, gate)),
            Continue => self.pop_all().and_then(|[queue, gate]| self.resume(queue, gate)),
            Empty => self.ask(|tam| Ok(tam.pop().and_then(|queue| tam.content(queue))? == 0)),
            Attribute => self.pop().and_then(|k| self.push(self.scheduler.attribute(k))),
            SetHeap => self.pop().map(|top| self.scheduler.running().heap_top = top),
            Stop => self.pop_all().map(|[process, result]| self.scheduler.stop(process, result)),
            RunProgram => {
                const CALL_ERROR: i32 = 9;
                self.scheduler.running().result = CALL_ERROR;
                Ok(())
            }
            Realtime => self.push(self.scheduler.clock),
            Wait => self.sleep(),
            Io => self.io(),
        }
    }

    #[inline]
    fn unary(&mut self, primitive: Primitive) -> Result {
        let i = self.pop()?;
        match arithmetic::unary(primitive, i, self.maxint).expect("it takes one word") {
            Ok(result) => self.push(result),
            Err(Failure::Range) => fail!(Range, "{i} is not the code of a character"),
            Err(_) => Err(match primitive {
                Primitive::Succ => self.overflow(format!("{i} + 1"), true),
                Primitive::Pred => self.overflow(format!("{i} - 1"), false),
                Primitive::Abs => self.overflow(format!("abs({i})"), true),
                _ => self.overflow(format!("-({i})"), i < 0),
            }),
        }
    }

    #[inline]
    fn binary(&mut self, primitive: Primitive) -> Result {
        let [i, j] = self.pop_all()?;
        match arithmetic::binary(primitive, i, j, self.maxint).expect("it takes two words") {
            Ok(result) => self.push(result),
            Err(failure) => self.binary_failure(failure, primitive, i, j),
        }
    }

    #[cold]
    fn binary_failure(&self, failure: Failure, primitive: Primitive, i: i32, j: i32) -> Result {
        use Primitive::*;
        let (a, b) = (i64::from(i), i64::from(j));
        let (symbol, exact) = match (failure, primitive) {
            // A negative length stands for one that is not known.
            (Failure::Index, _) if j < 0 => fail!(Index, "index {i} is outside its array"),
            (Failure::Index, _) => return check_index(i, 0, b - 1),
            (Failure::ZeroDivide, Mod | Rem) if j == 0 => {
                fail!(ZeroDivide, "{i} modulo 0 is a division by zero");
            }
            (Failure::ZeroDivide, Mod) => {
                fail!(ZeroDivide, "{i} modulo {j} is undefined: the modulus must be positive");
            }
            (Failure::ZeroDivide, _) => fail!(ZeroDivide, "{i} / 0 is a division by zero"),
            (_, Add | AddFull) => ('+', a + b),
            (_, Sub | SubFull) => ('-', a - b),
            (_, Mult | MultFull) => ('*', a * b),
            _ => ('/', a / b),
        };
        let right = if j < 0 { format!("({j})") } else { j.to_string() };
        Err(self.overflow(format!("{i} {symbol} {right}"), exact > 0))
    }

    fn overflow(&self, operation: String, upward: bool) -> Error {
        let bound = if upward { "beyond maxint" } else { "below -maxint" };
        let fault = Fault::new(Failure::Overflow, format!("{operation} is {bound}"));
        fault.help(format!("maxint, the greatest integer, is {}", self.maxint)).into()
    }

    /// Pops a number of words.
    pub(crate) fn pop_count(&mut self) -> Result<usize> {
        match self.pop()? {
            n @ 0.. => Ok(n as usize),
            n => fail!(BadCode, "{n} cannot be a number of words"),
        }
    }

    pub(crate) fn check_entry(&self, table: Table, index: i32) -> Result {
        if !self.program.tables.has(table, index.into()) {
            fail!(
                BadCode,
                "the {} table has no entry {index}",
                format!("{table:?}").to_lowercase()
            );
        }
        Ok(())
    }

    /// Pushes the answer to a question.
    fn ask(&mut self, question: impl FnOnce(&mut Self) -> Result<bool>) -> Result {
        let answer = question(self)?;
        self.push(answer.into())
    }

    fn compare(&mut self, verdict: impl FnOnce(Ordering) -> i32) -> Result {
        let n = self.pop_count()?;
        let both = self.shrink(2 * n)?;
        let (first, second) = self.store[both].split_at(n);
        self.push(verdict(first.cmp(second)))
    }

    /// Pops an address, and stores there what is read.
    fn read<const N: usize>(&mut self, get: impl FnOnce(&mut Self) -> Result<[i32; N]>) -> Result {
        let address = self.pop()?;
        let value = get(self).map_err(|error| self.with_input_hint(error))?;
        self.assign(address, &value)
    }

    /// A program that tests for the end of its input, and yet reads past it, was most likely
    /// written for tools whose tests look behind.
    #[cold]
    fn with_input_hint(&self, error: Error) -> Error {
        let looks = |primitive| matches!(primitive, Primitive::Eol | Primitive::Eof);
        let tests_for_end =
            self.program.instructions.iter().any(|instruction| match *instruction {
                Instruction::Primitive { primitive } => looks(primitive),
                Instruction::Call { d, r: Register::PB, .. }
                | Instruction::Loada { d, r: Register::PB } => {
                    Primitive::from_number(d as u32).is_some_and(looks)
                }
                _ => false,
            });
        let by_the_book = self.options.input_rules == InputRules::Book;
        match error {
            Error::Fault(fault) if tests_for_end && by_the_book && self.terminal.reading.met_end => fault
                .help(
                    "`eol` and `eof` test the next character; if the program was written for the \
                     book's Java tools, which test the last one read, use `--input-rules java`",
                )
                .into(),
            _ => error,
        }
    }

    fn put_integer(&mut self, before: &str, after: &str) -> Result {
        let i = self.pop()?;
        self.terminal.write(before.as_bytes())?;
        self.terminal.write(itoa::Buffer::new().format(i).as_bytes())?;
        self.terminal.write(after.as_bytes())
    }

    fn pop_real(&mut self) -> Result<f64> {
        Ok(Real(self.pop_all()?).into())
    }

    fn push_real(&mut self, x: f64) -> Result {
        self.push_all(&Real::from(x).0)
    }

    fn real(&mut self, symbol: &str, operation: impl FnOnce(f64, f64) -> f64) -> Result {
        let (y, x) = (self.pop_real()?, self.pop_real()?);
        match operation(x, y) {
            result if result.is_finite() => self.push_real(result),
            _ if symbol == "/" && y == 0.0 => {
                fail!(ZeroDivide, "{x:?} / 0.0 is a division by zero")
            }
            _ => fail!(Overflow, "{x:?} {symbol} {y:?} is too large for a real"),
        }
    }

    fn compare_reals(&mut self, test: impl FnOnce(&f64, &f64) -> bool) -> Result {
        let (y, x) = (self.pop_real()?, self.pop_real()?);
        self.push(test(&x, &y).into())
    }

    /// Pops two sets and combines them word by word.
    fn combine(&mut self, operation: impl Fn(i32, i32) -> i32) -> Result<Set> {
        let (t, s): (Set, Set) = (self.pop_all()?, self.pop_all()?);
        Ok(std::array::from_fn(|word| operation(s[word], t[word])))
    }
}

fn check_index(i: i32, low: i32, high: i64) -> Result {
    if high < low.into() {
        fail!(Index, "index {i} is outside an array that has no elements");
    } else if i < low || high < i.into() {
        fail!(Index, "index {i} is outside {low}..{high}");
    }
    Ok(())
}

fn check_null(address: i32) -> Result<i32> {
    if address == 0 {
        fail!(Null, "this reference is null: it refers to nothing");
    }
    Ok(address)
}

/// The word and the bit that stand for a member of a set.
fn member(m: i32) -> Result<(usize, i32)> {
    if !(0..=127).contains(&m) {
        fail!(Range, "{m} cannot be in a set: it is outside 0..127");
    }
    Ok((m as usize / 32, 1 << (m % 32)))
}
