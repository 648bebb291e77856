//! The registers and the store, and the checked ways to reach them.
//!
//! The code starts at 0. The heap follows it and grows up; the stack grows down from the top.
//! `HP <= SP <= GP` always holds. FP and MP come back from the store, so they may be anything.

use std::ops::Range;

use septet_vm_common::{Fault, Flow, Interpreter, Link, Result, Terminal, fail};
use septet_vm_interface::{Register, top_of_stack};

use crate::memory::Memory;
use crate::opcodes::Opcode;

/// The locals that head a frame, after the result in local 0.
pub const CALLERS_FP: i32 = 1;
pub const RETURN_ADDRESS: i32 = 2;
pub const EARLIER_MP: i32 = 3;
pub const HEADER_WORDS: usize = 4;

#[derive(Default)]
pub struct Program {
    /// By address. The word of an operand has none.
    pub code: Vec<Option<Instruction>>,
    pub texts: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Instruction {
    pub opcode: Opcode,
    /// A number, a code address, or a place among the texts.
    pub operand: i32,
    pub words: u8,
}

#[derive(Clone)]
pub struct Pvm {
    pub pc: usize,
    /// The top word in use.
    pub sp: usize,
    /// One above the current frame, the globals, and the frame that is being built.
    pub fp: i32,
    pub gp: i32,
    pub mp: i32,
    /// The first free word of the heap.
    pub hp: usize,
    pub memory: Memory,
    /// The address of each array, for the tools.
    pub arrays: Vec<u32>,
}

/// The address of word n of the frame at `base`.
pub fn slot(base: i32, n: i32) -> i32 {
    base.wrapping_sub(1).wrapping_sub(n)
}

impl Pvm {
    #[inline]
    pub fn push(&mut self, word: i32) -> Result {
        self.check_room("the stack", 1)?;
        self.sp -= 1;
        self.memory.set(self.sp, word);
        Ok(())
    }

    pub fn push_zeros(&mut self, count: usize) -> Result {
        self.check_room("the stack", count)?;
        self.sp -= count;
        self.memory.clear(self.sp..self.sp + count);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<i32> {
        let word = self.peek(0)?;
        self.sp += 1;
        Ok(word)
    }

    /// The word that lies under this many others.
    #[inline]
    pub fn peek(&self, depth: usize) -> Result<i32> {
        self.check_held(depth + 1)?;
        Ok(self.memory.get(self.sp + depth))
    }

    pub fn drop_words(&mut self, count: usize) -> Result {
        self.check_held(count)?;
        self.sp += count;
        Ok(())
    }

    #[inline]
    pub fn check_held(&self, count: usize) -> Result {
        let held = (self.fp.clamp(0, self.gp) as usize).saturating_sub(self.sp);
        if count > held {
            let words = if count == 1 { "word" } else { "words" };
            fail!(
                BadCode,
                "stack underflow: this takes {count} {words}, and the frame holds {held}"
            );
        }
        Ok(())
    }

    #[inline]
    pub fn check_room(&self, area: &str, count: usize) -> Result {
        if count > self.sp - self.hp {
            let words = if count == 1 { "word" } else { "words" };
            let text = format!("{area} cannot grow by {count} {words} in a store of {}", self.gp);
            return Err(Fault::Full(text).into());
        }
        Ok(())
    }

    #[inline]
    pub fn data_address(&self, address: i32) -> Result<usize> {
        let Range { start, end } = self.memory.addresses;
        match usize::try_from(address) {
            Ok(address) if (start..end).contains(&address) => Ok(address),
            Ok(0) => fail!(Null, "data address 0 is null: it refers to nothing"),
            Ok(address) if address < start => {
                fail!(
                    BadCode,
                    "data address {address} lies in the code; is it a value, and no address?"
                )
            }
            _ => {
                fail!(BadCode, "data address {address} is outside the store, {start}..{}", end - 1)
            }
        }
    }

    #[inline]
    pub fn load(&self, address: i32) -> Result<i32> {
        Ok(self.memory.get(self.data_address(address)?))
    }

    #[inline]
    pub fn store(&mut self, address: i32, word: i32) -> Result {
        self.memory.set(self.data_address(address)?, word);
        Ok(())
    }

    /// Some words with their addresses, for `STACK` and `HEAP`.
    pub fn dump(&self, title: &str, words: Range<usize>) -> String {
        const MOST: usize = 64;
        let mut text = format!("{title} at instruction {}:\n", self.pc - 1);
        for address in words.clone().take(MOST) {
            text += &format!("{address:12} {:11}\n", self.memory.get(address));
        }
        if words.len() > MOST {
            text += &format!("  ... {} more ...\n", words.len() - MOST);
        }
        text
    }
}

impl Interpreter for Pvm {
    type Program = Program;

    const NAME: &str = "PVM";
    const STACK_GROWS_DOWN: bool = true;
    const LINKS: &[(i32, Link)] = &[
        (-1, Link::Other("result")),
        (-1 - CALLERS_FP, Link::Dynamic),
        (-1 - RETURN_ADDRESS, Link::ReturnAddress),
        (-1 - EARLIER_MP, Link::Other("earlier MP")),
    ];

    fn new(program: &Program, memory: u32) -> Result<Pvm> {
        let (hp, sp, top) = (program.code.len(), memory as usize, memory as i32);
        if hp > sp {
            return Err(
                Fault::Full(format!("the code takes {hp} words, in a store of {sp}")).into()
            );
        }
        let memory = Memory::new(hp..sp);
        Ok(Pvm { pc: 0, sp, fp: top, gp: top, mp: top, hp, memory, arrays: Vec::new() })
    }

    #[inline]
    fn step(&mut self, program: &Program, terminal: &mut Terminal) -> Result<Flow> {
        let Some(&Some(instruction)) = program.code.get(self.pc) else {
            fail!(BadCode, "the run has passed the last instruction without meeting HALT");
        };
        let before = (self.pc, self.sp);
        self.pc += usize::from(instruction.words);
        let result = self.execute(instruction, program, terminal);
        if !matches!(result, Ok(Flow::Next | Flow::Call(_) | Flow::Return)) {
            (self.pc, self.sp) = before;
        }
        result
    }

    fn address(&self) -> u32 {
        self.pc as u32
    }

    fn registers(&self) -> Vec<Register> {
        vec![
            Register::code("PC", self.pc as i64, "the next instruction"),
            Register::data("SP", self.sp as i64, "the top word of the stack, which grows down"),
            Register::data("FP", self.fp.into(), "one above the current frame"),
            Register::data("MP", self.mp.into(), "one above the frame that is being built"),
            Register::data("GP", self.gp.into(), "one above the globals"),
            Register::data("HP", self.hp as i64, "the first free word of the heap"),
        ]
    }

    fn word(&self, address: u32) -> Option<f64> {
        let exists = self.memory.addresses.contains(&(address as usize));
        exists.then(|| self.memory.get(address as usize).into())
    }

    fn stack(&self) -> Range<u32> {
        self.sp as u32..self.gp as u32
    }

    fn main_base(&self) -> u32 {
        self.gp as u32
    }

    fn address_in(&self, base: u32, address: u32) -> String {
        format!("local {}", i64::from(base) - 1 - i64::from(address))
    }

    fn heap(&self, most: usize) -> Vec<Range<u32>> {
        let starts = &self.arrays[self.arrays.len().saturating_sub(most)..];
        let ends = starts.iter().skip(1).copied().chain([self.hp as u32]);
        starts.iter().zip(ends).map(|(&start, end)| start..end).collect()
    }

    fn state(&self) -> String {
        top_of_stack((self.sp..self.gp as usize).map(|address| self.memory.get(address)))
    }

    fn size(&self) -> usize {
        self.memory.words_kept() + self.arrays.len()
    }
}
