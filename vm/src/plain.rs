//! The plain engine: fetch an instruction, execute it, and so on, as in the book's table C.2.
//!
//! It takes any code at all, and checks everything as it happens. It defines what a program
//! means, and it words every failure, those that the fast engine meets included.

use ir_formats::formats::code::{Instruction, LINK_WORDS, Register};
use ir_formats::{Failure, limits};

use crate::error::{Result, fail};
use crate::processes::{END_OF_PROCESS, INITIAL};
use crate::tam::clear;
use crate::{Error, Tam};

const PAST_THE_END: &str = "the run has passed the last instruction without meeting HALT";

/// The instructions between two looks at the world outside.
const BATCH: usize = 32;

impl Tam<'_> {
    /// False once the program has ended or failed.
    pub fn is_running(&self) -> bool {
        self.running
    }

    /// Executes instructions until the run ends.
    pub fn finish(&mut self) -> Result {
        loop {
            for _ in 0..BATCH {
                if !self.running {
                    return Ok(());
                }
                self.step_inline()?;
            }
            if self.running {
                self.attend()?;
            }
        }
    }

    /// Executes one instruction, unless the run has ended. After a failure, the registers and
    /// the stack are as the failing instruction found them.
    pub fn step(&mut self) -> Result {
        if self.running { self.step_inline() } else { Ok(()) }
    }

    #[inline(always)]
    fn step_inline(&mut self) -> Result {
        let before = (self.cp, self.lb, self.st);
        let process = self.scheduler.current;
        self.execute().map_err(|error| {
            // The step limit and a deadlock are met between instructions, and undo none.
            let between = matches!(&error, Error::Fault(fault)
                if matches!(fault.failure, Failure::Steps | Failure::Deadlock))
                && !self.terminal.stopped;
            if !between && process == self.scheduler.current {
                (self.cp, self.lb, self.st) = before;
            }
            self.stop(error)
        })
    }

    #[inline(always)]
    fn execute(&mut self) -> Result {
        let Some(&instruction) = self.program.instructions.get(self.cp) else {
            fail!(BadCode, "{PAST_THE_END}");
        };
        match instruction {
            Instruction::Load { n, d, r } => self.load(self.address(d, r)?, n)?,
            Instruction::Loada { d, r } => self.push(self.address(d, r)? as i32)?,
            Instruction::Loadi { n } => {
                let address = self.pop()?;
                self.load(address.into(), n)?;
            }
            Instruction::Loadl { d } => self.push(d)?,
            Instruction::Store { n, d, r } => self.store(self.address(d, r)?, n)?,
            Instruction::Storei { n } => {
                let address = self.pop()?;
                self.store(address.into(), n)?;
            }
            Instruction::Call { n, d, r } => {
                return self.call(self.address(0, n)? as i32, self.address(d, r)?);
            }
            Instruction::Calli { .. } => {
                let [link, address] = self.pop_all()?;
                return self.call(link, address.into());
            }
            Instruction::Return { n, d } => return self.return_from_routine(n, d),
            Instruction::Push { d } => {
                let top = self.grow(d as usize)?;
                clear(&mut self.store[top]);
            }
            Instruction::Pop { n, d } => self.pop_under(n, d as usize)?,
            Instruction::Jump { d, r } => return self.jump(self.address(d, r)?),
            Instruction::Jumpi => {
                let address = self.pop()?;
                return self.jump(address.into());
            }
            Instruction::Jumpif { n, d, r } => {
                let address = self.address(d, r)?;
                if self.pop()? == n {
                    return self.jump(address);
                }
            }
            Instruction::Halt => return self.end_process(),
            Instruction::Primitive { primitive } => {
                self.cp += 1;
                return self.primitive(primitive);
            }
        }
        self.cp += 1;
        Ok(())
    }

    /// `d[r]`
    #[inline(always)]
    pub(crate) fn address(&self, d: i32, r: Register) -> Result<i64> {
        let base = match r {
            Register::CB | Register::SB => 0,
            Register::LB => self.lb as i64,
            _ => self.rare_register(r)?,
        };
        Ok(base + i64::from(d))
    }

    fn rare_register(&self, r: Register) -> Result<i64> {
        Ok(match (r, r.links()) {
            (Register::CT, _) => self.program.instructions.len() as i64,
            (Register::PB, _) => self.program.primitive_base(),
            (Register::PT, _) => {
                self.program.primitive_base() + i64::from(self.program.primitive_count())
            }
            (Register::ST, _) => self.st as i64,
            (Register::HB, _) => self.store.len() as i64,
            (Register::HT, _) => self.heap.top as i64,
            (_, None) => self.cp as i64,
            (_, Some(links)) if links as usize > limits::NESTING => {
                fail!(BadCode, "there is no register {r}: routines do not nest so deep");
            }
            (_, Some(links)) => (0..links)
                .try_fold(self.lb as i64, |frame, _| self.content(frame).map(i64::from))?,
        })
    }

    #[inline(always)]
    fn load(&mut self, address: i64, n: u32) -> Result {
        let object = self.object(address, n as usize)?;
        let top = self.grow(n as usize)?;
        self.copy(object, top.start);
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, address: i64, n: u32) -> Result {
        let object = self.object(address, n as usize);
        let top = self.shrink(n as usize)?;
        self.copy(top, object?.start);
        Ok(())
    }

    /// Removes the d words under the top n.
    fn pop_under(&mut self, n: u32, d: usize) -> Result {
        let removed = self.shrink(d.saturating_add(n as usize))?;
        self.copy(removed.start + d..removed.end, removed.start);
        self.st += n as usize;
        Ok(())
    }

    #[inline]
    fn jump(&mut self, address: i64) -> Result {
        let from = self.cp;
        self.cp = self.code_address(address)?;
        if self.cp <= from { self.count_step() } else { Ok(()) }
    }

    fn call(&mut self, static_link: i32, address: i64) -> Result {
        self.cp += 1;
        if let Some(primitive) = self.program.primitive_at(address) {
            return self.primitive(primitive);
        }
        let start = self.code_address(address)?;
        self.push_all(&[static_link, self.lb as i32, self.cp as i32])?;
        self.lb = self.st - LINK_WORDS as usize;
        self.frame_at_base |= self.lb == 0;
        self.cp = start;
        self.count_step()
    }

    fn return_from_routine(&mut self, n: u32, d: u32) -> Result {
        let frame = self.lb;
        let Some(above_links) = self.st.checked_sub(frame + LINK_WORDS as usize) else {
            fail!(BadCode, "RETURN finds no frame: ST is {} and LB is {frame}", self.st);
        };
        let (dynamic_link, return_address) = (self.store[frame + 1], self.store[frame + 2]);
        if return_address == END_OF_PROCESS && self.scheduler.current != INITIAL {
            return self.end_process();
        }
        let under_result = (above_links + LINK_WORDS as usize).checked_sub(n as usize);
        let Some(under_result) = under_result else {
            fail!(BadCode, "stack underflow: the frame is too small for a result of {n} words");
        };
        self.cp = self.code_address(return_address.into())?;
        self.lb = self.object(dynamic_link, 0)?.start;
        self.pop_under(n, under_result.saturating_add(d as usize))?;
        // A return that no call accounts for could loop for ever, so it counts as a jump.
        let called = self.lb < frame || frame == 0 && std::mem::take(&mut self.frame_at_base);
        if called { Ok(()) } else { self.count_step() }
    }

    #[inline]
    pub(crate) fn code_address(&self, address: i64) -> Result<usize> {
        let count = self.program.instructions.len();
        match usize::try_from(address) {
            Ok(address) if address < count => Ok(address),
            Ok(address) if address == count => fail!(BadCode, "{PAST_THE_END}"),
            _ => fail!(BadCode, "code address {address} is outside the code, 0..{}", count - 1),
        }
    }
}
