//! The machine as seen from outside, between instructions: registers, store, frames, processes.
//!
//! Nothing here changes the machine, or trusts the links that a program has left in its store.

use std::io::Write;
use std::ops::Range;

use ir_formats::formats::code::{Instruction, LINK_WORDS, Register};

use crate::error::Result;
use crate::processes::INITIAL;
use crate::{Program, State, Tam};

/// One activation of a routine, or the main program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// What LB is while it runs.
    pub base: u32,
    /// The end of its words: ST, or the base of the frame that it has called.
    pub top: u32,
    /// Its next instruction, or the one at which it waits for a call or another process.
    pub address: u32,
    /// Whether it starts with the three link words, which the main program lacks.
    pub linked: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProcessView {
    /// The initial process is 1, and the others follow in the order in which they start.
    pub number: u32,
    pub state: State,
    /// Its next instruction, or the one at which it waits.
    pub address: u32,
    /// The data addresses of the words on its stack.
    pub stack: Range<u32>,
}

impl<'a> Tam<'a> {
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// The address of the next instruction.
    pub fn cp(&self) -> u32 {
        self.cp as u32
    }

    pub fn next_instruction(&self) -> Option<Instruction> {
        self.program.instructions.get(self.cp).copied()
    }

    /// `None` if the static links that lead to it leave the store.
    pub fn register(&self, register: Register) -> Option<i64> {
        self.address(0, register).ok()
    }

    /// The whole data store.
    pub fn data(&self) -> &[i32] {
        &self.store
    }

    /// The stack of the running process.
    pub fn stack(&self) -> &[i32] {
        &self.store[self.floor..self.st]
    }

    /// The number of the process that runs next.
    pub fn current_process(&self) -> u32 {
        self.scheduler.current
    }

    /// Whether the program has started any process beside the initial one.
    pub fn has_processes(&self) -> bool {
        self.scheduler.has_started_any()
    }

    /// The initial process, and the others that have not finished.
    pub fn processes(&self) -> impl Iterator<Item = ProcessView> {
        self.scheduler.processes.iter().filter_map(|(&number, process)| {
            let (Frame { address, .. }, stack) = (self.top_frame(number)?, self.stack_of(number));
            let stack = stack.start as u32..stack.end as u32;
            Some(ProcessView { number, state: process.state, address, stack })
        })
    }

    /// The frames of the running process, the latest first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.frames_of(self.scheduler.current)
    }

    /// The frames of any process, the latest first.
    pub fn frames_of(&self, process: u32) -> impl Iterator<Item = Frame> {
        std::iter::successors(self.top_frame(process), move |frame| {
            if frame.linked { self.caller(frame.base, process) } else { None }
        })
    }

    fn top_frame(&self, number: u32) -> Option<Frame> {
        let process = self.scheduler.processes.get(&number)?;
        let (cp, lb, st) = match process.state {
            State::Ready if number == self.scheduler.current => (self.cp, self.lb, self.st),
            State::Ready | State::Finished => (process.cp, process.lb, process.st),
            _ => (process.cp - 1, process.lb, process.st),
        };
        let linked = lb > 0 || self.frame_at_base;
        Some(Frame { base: lb as u32, top: st as u32, address: cp as u32, linked })
    }

    /// The frame that has called the one at `callee`.
    pub(crate) fn caller(&self, callee: u32, process: u32) -> Option<Frame> {
        let links = self.store.get(callee as usize..)?.first_chunk::<{ LINK_WORDS as usize }>();
        let &[_, dynamic_link, return_address] = links?;
        let (base, address) = (dynamic_link as u32, (return_address as u32).wrapping_sub(1));
        let sound = (base < callee || base == 0 && process == INITIAL)
            && (address as usize) < self.program.instructions.len();
        let linked = base > 0 || self.frame_at_base && callee > 0;
        sound.then_some(Frame { base, top: callee, address, linked })
    }

    /// Shows the latest frames, each with its last words.
    pub(crate) fn dump_stack(&mut self) -> Result {
        if !self.options.stack_dumps {
            return Ok(());
        }
        self.flush()?;
        let mut dump = format!("stack at instruction {}:\n", self.cp - 1);
        for Frame { base, top, address, .. } in self.frames().take(20) {
            let name =
                self.program.routine_at(address).map(|it| self.program.tables.spell(it.name));
            let name = name.filter(|name| !name.is_empty()).unwrap_or("the program");
            let first = base.max(top.saturating_sub(64));
            let words = self.store.get(first as usize..top as usize).unwrap_or_default();
            dump += &format!("  {name}, from address {first}: {words:?}\n");
        }
        // A dump that nobody can read is no reason to stop the program.
        let _ = std::io::stderr().write_all(dump.as_bytes());
        Ok(())
    }
}
