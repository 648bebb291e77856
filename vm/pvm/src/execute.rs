//! What each instruction does. PC has already been moved past it.
//!
//! No instruction writes to the store before its last check, so putting PC and SP back undoes one
//! that fails.

use septet_vm_common::{Flow, Result, Terminal, fail};

use crate::machine::{
    CALLERS_FP, EARLIER_MP, HEADER_WORDS, Instruction, Program, Pvm, RETURN_ADDRESS, slot,
};
use crate::opcodes::Opcode::*;

impl Pvm {
    #[inline]
    pub fn execute(
        &mut self,
        Instruction { opcode, operand: n, .. }: Instruction,
        program: &Program,
        terminal: &mut Terminal,
    ) -> Result<Flow> {
        match opcode {
            Ldc => self.push(n)?,
            Lda => self.push(slot(self.fp, n))?,
            Ldga => self.push(slot(self.gp, n))?,
            Ldl => self.push(self.load(slot(self.fp, n))?)?,
            Stl | Stlc => {
                let x = self.pop()?;
                self.store(slot(self.fp, n), if opcode == Stlc { character(x)? } else { x })?;
            }
            Ldv => {
                let address = self.pop()?;
                self.push(self.load(address)?)?;
            }
            Sto | Stoc => {
                let (address, x) = self.pop_two()?;
                self.store(address, if opcode == Stoc { character(x)? } else { x })?;
            }
            Ston => self.store_several(count(n, 0)?)?,
            Stof => {
                let x = self.pop()?;
                self.store(self.peek(count(n, 0)?)?, x)?;
            }
            Inc => self.update(|x| Ok(x.wrapping_add(1)))?,
            Dec => self.update(|x| Ok(x.wrapping_sub(1)))?,
            Incc => self.update(|x| character(x.wrapping_add(1)))?,
            Decc => self.update(|x| character(x.wrapping_sub(1)))?,

            Dsp if n < 0 => self.drop_words(n.unsigned_abs() as usize)?,
            Dsp => self.push_zeros(n as usize)?,
            Dup => self.push(self.peek(0)?)?,
            Pop => self.drop_words(1)?,
            Nop => {}
            Halt => return Ok(Flow::Halt),
            Anew => self.new_array()?,
            Ldxa => self.element()?,

            Add => self.binary(|x, y| Ok(x.wrapping_add(y)))?,
            Sub => self.binary(|x, y| Ok(x.wrapping_sub(y)))?,
            Mul => self.binary(product)?,
            Div => self.binary(|x, y| Ok(x.wrapping_div(divisor(x, "/", y)?)))?,
            Rem => self.binary(|x, y| Ok(x.wrapping_rem(divisor(x, "%", y)?)))?,
            Neg => self.unary(|x| Ok(x.wrapping_neg()))?,
            Max => self.reduce(2, i32::max)?,
            Min => self.reduce(2, i32::min)?,
            Max2 => self.reduce(count(n, 1)?, i32::max)?,
            Min2 => self.reduce(count(n, 1)?, i32::min)?,
            Ceq => self.binary(|x, y| Ok((x == y).into()))?,
            Cne => self.binary(|x, y| Ok((x != y).into()))?,
            Clt => self.binary(|x, y| Ok((x < y).into()))?,
            Cle => self.binary(|x, y| Ok((x <= y).into()))?,
            Cgt => self.binary(|x, y| Ok((x > y).into()))?,
            Cge => self.binary(|x, y| Ok((x >= y).into()))?,
            And => self.binary(|x, y| Ok(x & y))?,
            Or => self.binary(|x, y| Ok(x | y))?,
            Not => self.unary(|x| Ok((x == 0).into()))?,
            I2c => self.unary(character)?,
            Cap => self.unary(|x| Ok(letter(x).map_or(x, |it| it.to_ascii_uppercase().into())))?,
            Low => self.unary(|x| Ok(letter(x).map_or(x, |it| it.to_ascii_lowercase().into())))?,
            Islet => self.unary(|x| Ok(letter(x).is_some().into()))?,

            Brn => self.jump(program, n)?,
            Bze => {
                if self.pop()? == 0 {
                    self.jump(program, n)?;
                }
            }
            Bfalse if self.peek(0)? == 0 => self.jump(program, n)?,
            Btrue if self.peek(0)? == 1 => self.jump(program, n)?,
            Bfalse | Btrue => self.drop_words(1)?,
            Sfu | Sfd => {
                let (address, first, last) = (self.peek(2)?, self.peek(1)?, self.peek(0)?);
                let is_empty = if opcode == Sfu { first > last } else { first < last };
                if is_empty { self.jump(program, n)? } else { self.store(address, first)? }
            }
            Efu | Efd => {
                let (address, last) = (self.peek(2)?, self.peek(0)?);
                let counter = self.load(address)?;
                if counter != last {
                    self.jump(program, n)?;
                    self.store(address, counter.wrapping_add(if opcode == Efu { 1 } else { -1 }))?;
                }
            }
            Fhdr => {
                let frame = self.sp as i32;
                self.push_zeros(HEADER_WORDS)?;
                self.store(slot(frame, EARLIER_MP), self.mp)?;
                self.mp = frame;
            }
            Call => return self.call(program, n),
            Retv => return self.return_with(program, 0),
            Ret => return self.return_with(program, 1),
            Trap => fail!(NoReturn, "the function has ended without a result"),

            Inpi => self.update(|_| terminal.integer())?,
            Inpb => self.update(|_| terminal.word("true, false, yes or no", answer))?,
            Inpc => self.update(|_| Ok(terminal.byte()?.into()))?,
            Inpl => terminal.skip_line()?,
            Prni => terminal.write(format!(" {}", self.pop()?).as_bytes())?,
            Prnb => terminal.write(if self.pop()? != 0 { b" true  " } else { b" false " })?,
            Prnc => terminal.write(&[self.pop()?.unsigned_abs() as u8])?,
            Prns => terminal.write(program.texts[n as usize].as_bytes())?,
            Prnl => terminal.write(b"\n")?,
            Stack => terminal.dump(&self.dump("stack", self.sp..self.gp as usize))?,
            Heap => terminal.dump(&self.dump("heap", self.memory.addresses.start..self.hp))?,
        }
        Ok(Flow::Next)
    }

    /// The top two words, in the order in which they were pushed.
    #[inline]
    fn pop_two(&mut self) -> Result<(i32, i32)> {
        let both = (self.peek(1)?, self.peek(0)?);
        self.sp += 2;
        Ok(both)
    }

    #[inline]
    fn unary(&mut self, operation: impl FnOnce(i32) -> Result<i32>) -> Result {
        let x = self.pop()?;
        self.push(operation(x)?)
    }

    #[inline]
    fn binary(&mut self, operation: impl FnOnce(i32, i32) -> Result<i32>) -> Result {
        let (x, y) = self.pop_two()?;
        self.push(operation(x, y)?)
    }

    fn reduce(&mut self, count: usize, choose: fn(i32, i32) -> i32) -> Result {
        self.check_held(count)?;
        let mut chosen = self.pop()?;
        for _ in 1..count {
            chosen = choose(chosen, self.pop()?);
        }
        self.push(chosen)
    }

    /// Pops an address, and changes the word there.
    fn update(&mut self, change: impl FnOnce(i32) -> Result<i32>) -> Result {
        let address = self.pop()?;
        self.store(address, change(self.load(address)?)?)
    }

    fn store_several(&mut self, count: usize) -> Result {
        self.check_held(2 * count)?;
        let mut stores = Vec::new();
        for depth in (0..count).rev() {
            stores.push((self.data_address(self.peek(count + depth)?)?, self.peek(depth)?));
        }
        for (address, word) in stores {
            self.memory.set(address, word);
        }
        self.drop_words(2 * count)
    }

    /// An array is the address of its size, and its elements follow that.
    fn new_array(&mut self) -> Result {
        let size = self.peek(0)?;
        if size < 1 {
            fail!(Memory, "an array cannot have {size} elements: the least is 1");
        }
        let (array, words) = (self.hp, 1 + size as usize);
        self.check_room("the heap", words)?;
        self.hp += words;
        self.memory.clear(array..self.hp);
        self.memory.set(array, size);
        self.arrays.push(array as u32);
        self.unary(|_| Ok(array as i32))
    }

    fn element(&mut self) -> Result {
        let (array, index) = self.pop_two()?;
        if array == 0 {
            fail!(Null, "this reference is null: it refers to nothing");
        }
        let heap = self.memory.addresses.start as i64..self.hp as i64;
        if !heap.contains(&array.into()) {
            fail!(BadCode, "{array} is not the address of an array on the heap");
        }
        let size = self.load(array)?;
        if !(0..size).contains(&index) {
            fail!(Index, "index {index} is outside 0..{}", i64::from(size) - 1);
        }
        let element = i64::from(array) + 1 + i64::from(index);
        if !heap.contains(&element) {
            fail!(BadCode, "element {index} of the array at {array} would lie outside the heap");
        }
        self.push(element as i32)
    }

    #[inline]
    fn jump(&mut self, program: &Program, target: i32) -> Result {
        match usize::try_from(target).ok().and_then(|target| program.code.get(target)) {
            Some(Some(_)) => self.pc = target as usize,
            Some(None) => fail!(BadCode, "code address {target} is an operand, and no instruction"),
            None => {
                let last = program.code.len() - 1;
                fail!(BadCode, "code address {target} is outside the code, 0..{last}");
            }
        }
        Ok(())
    }

    fn call(&mut self, program: &Program, target: i32) -> Result<Flow> {
        let link = self.data_address(slot(self.mp, CALLERS_FP))?;
        let way_back = self.data_address(slot(self.mp, RETURN_ADDRESS))?;
        let next = self.pc as i32;
        self.jump(program, target)?;
        self.memory.set(link, self.fp);
        self.memory.set(way_back, next);
        self.fp = self.mp;
        Ok(Flow::Call(self.fp as u32))
    }

    /// Drops the frame, except for this many words of result.
    fn return_with(&mut self, program: &Program, result: usize) -> Result<Flow> {
        if self.fp > self.gp || self.check_held(HEADER_WORDS).is_err() {
            fail!(
                BadCode,
                "there is no frame to return from: SP is {} and FP is {}",
                self.sp,
                self.fp
            );
        }
        let frame = self.fp;
        self.jump(program, self.load(slot(frame, RETURN_ADDRESS))?)?;
        self.mp = self.load(slot(frame, EARLIER_MP))?;
        self.fp = self.load(slot(frame, CALLERS_FP))?;
        self.sp = frame as usize - result;
        Ok(Flow::Return)
    }
}

fn count(n: i32, least: i32) -> Result<usize> {
    if n < least {
        fail!(BadCode, "{n} cannot be the number of words here: the least is {least}");
    }
    Ok(n as usize)
}

fn character(x: i32) -> Result<i32> {
    if !(0..=255).contains(&x) {
        fail!(Range, "{x} is outside 0..255");
    }
    Ok(x)
}

fn letter(x: i32) -> Option<u8> {
    u8::try_from(x).ok().filter(u8::is_ascii_alphabetic)
}

/// The course's machine allows no product of -2147483648 either.
fn product(x: i32, y: i32) -> Result<i32> {
    match x.checked_mul(y) {
        Some(product) if product != i32::MIN => Ok(product),
        _ => fail!(Overflow, "{x} * {y} is outside {}..{}", -i32::MAX, i32::MAX),
    }
}

fn divisor(x: i32, operator: &str, y: i32) -> Result<i32> {
    if y == 0 {
        fail!(ZeroDivide, "{x} {operator} 0 is a division by zero");
    }
    Ok(y)
}

/// A truth value is judged by its first letter.
fn answer(word: &str) -> Option<i32> {
    match word.bytes().next()?.to_ascii_lowercase() {
        b't' | b'y' => Some(1),
        b'f' | b'n' => Some(0),
        _ => None,
    }
}
