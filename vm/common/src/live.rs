//! An interpreter as a [`Machine`].
//!
//! The calls that have not returned are listed outside the store, where no program can damage the
//! list. So the frames are known even while a routine is still building its own.

use std::io::{self, Read, Write};

use ir_formats::Failure;
use septet_vm_interface::{
    Block, Code, Ending, Frame, FrameId, Machine, NoValue, Notice, Options, Process, Register,
    Slot, Snapshot, Value, Variable,
};

use crate::loaded::Loaded;
use crate::terminal::Reading;
use crate::{Fault, Flow, Interpreter, Result, Terminal, TypeId, Types};

pub struct Live<'a, I: Interpreter> {
    pub code: Loaded<I>,
    pub state: State<I>,
    terminal: Terminal<'a>,
}

#[derive(Clone)]
pub struct State<I> {
    pub interpreter: I,
    /// The earliest first. Each has its frame beyond that of the one before.
    pub calls: Vec<Call>,
    steps: u64,
    has_halted: bool,
}

#[derive(Clone, Copy)]
pub struct Call {
    /// The address of the instruction that has called.
    pub from: u32,
    pub base: u32,
}

impl<'a, I: Interpreter> Live<'a, I> {
    pub fn new(
        code: &Loaded<I>,
        options: &Options,
        input: Box<dyn Read + 'a>,
        output: Box<dyn Write + 'a>,
    ) -> std::result::Result<Self, Box<Notice>> {
        let memory = options.memory.unwrap_or(Options::DEFAULT_MEMORY).min(i32::MAX as u64);
        let interpreter = I::new(&code.program, memory as u32).map_err(|fault| match *fault {
            Fault::Full(text) => out_of_memory(code, 0, &text, 0),
            _ => unreachable!("only a small store keeps a machine from starting"),
        })?;
        let state = State { interpreter, calls: Vec::new(), steps: 0, has_halted: false };
        Ok(Live { code: code.share(), state, terminal: Terminal::new(input, output, options) })
    }

    pub fn finish(&mut self) -> Ending {
        loop {
            if let Some(ending) = self.step() {
                return ending;
            }
        }
    }

    /// Says whether the instruction counts as a step: whether it was a call or a backward jump.
    #[inline]
    fn execute(&mut self) -> Result<bool> {
        let state = &mut self.state;
        let from = state.interpreter.address();
        Ok(match state.interpreter.step(&self.code.program, &mut self.terminal)? {
            Flow::Next => state.interpreter.address() <= from,
            Flow::Call(base) => {
                // A program may have abandoned frames without returning from them.
                let is_gone = |call: &mut Call| match I::STACK_GROWS_DOWN {
                    true => call.base <= base,
                    false => call.base >= base,
                };
                while state.calls.pop_if(is_gone).is_some() {}
                state.calls.push(Call { from, base });
                true
            }
            // A return that no call accounts for could loop for ever, so it counts as a jump.
            Flow::Return => state.calls.pop().is_none(),
            Flow::Halt => {
                state.has_halted = true;
                false
            }
        })
    }

    fn count_step(&mut self) -> Option<Ending> {
        self.state.steps += 1;
        if let Some(limit) = self.terminal.options.max_steps.filter(|&it| self.state.steps > it) {
            let notice = Notice::out_of_steps(&self.code, self.place(), limit);
            return Some(Ending::Failed(self.with_calls(notice)));
        }
        self.terminal.attend().err().map(|fault| self.ending(*fault))
    }

    #[cold]
    fn ending(&mut self, fault: Fault) -> Ending {
        let (code, address) = (&self.code, self.place());
        let notice = match fault {
            Fault::Unwritable(error) => return Ending::Unwritable(error),
            Fault::Interrupted => {
                return Ending::Interrupted(self.with_calls(Notice::interrupted(code, address)));
            }
            Fault::Failure(failure, text) => Notice::failure(code, address, failure, text),
            Fault::Full(text) => out_of_memory(code, address, &text, self.state.calls.len()),
        };
        Ending::Failed(self.with_calls(notice))
    }

    /// The instruction to blame. For a run that has passed the last one, it is that.
    fn place(&self) -> u32 {
        let last = self.code.tables.items.last().map_or(0, |item| item.address);
        self.address().min(last)
    }

    /// The program's own ending matters more than a failure to write what came before it.
    fn with_calls(&mut self, notice: Box<Notice>) -> Box<Notice> {
        let _ = self.terminal.flush();
        let callers = self.state.calls.iter().rev().map(|call| call.from);
        notice.calls(&self.code, callers.filter(|&from| self.code.span(from).is_some()))
    }
}

fn out_of_memory(code: &dyn Code, address: u32, text: &str, depth: usize) -> Box<Notice> {
    let remedy = "`--memory WORDS` gives the program a larger store";
    let help = match depth {
        100.. => format!(
            "{depth} calls are unfinished: does a recursion never end? If it does end, {remedy}"
        ),
        _ => remedy.to_owned(),
    };
    Notice::failure(code, address, Failure::Memory, format!("out of memory: {text}")).help(help)
}

impl<I: Interpreter> Machine for Live<'_, I> {
    fn code(&self) -> &dyn Code {
        &self.code
    }

    #[inline]
    fn step(&mut self) -> Option<Ending> {
        match self.execute() {
            Ok(true) => self.count_step(),
            Ok(false) if !self.state.has_halted => None,
            Ok(false) => Some(match self.terminal.flush() {
                Ok(()) => Ending::Halted { warning: None },
                Err(error) => Ending::Unwritable(error),
            }),
            Err(fault) => Some(self.ending(*fault)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.terminal.flush()
    }

    fn steps(&self) -> u64 {
        self.state.steps
    }

    fn snapshot(&self) -> Snapshot {
        let (state, reading) = (self.state.clone(), self.terminal.reading.clone());
        let words = state.interpreter.size() + 2 * state.calls.len() + reading.ahead.len() / 4;
        Snapshot::new((state, reading), words)
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        let (state, reading) = snapshot.state::<(State<I>, Reading)>();
        self.state.clone_from(state);
        self.terminal.reading.clone_from(reading);
        self.terminal.output.clear();
    }

    fn address(&self) -> u32 {
        self.state.interpreter.address()
    }

    fn registers(&self) -> Vec<Register> {
        self.state.interpreter.registers()
    }

    fn word(&self, address: u32) -> Option<String> {
        self.state.interpreter.word(address).map(|word| Types::show(TypeId::INTEGER, word))
    }

    fn state(&self, _process: u32) -> String {
        self.state.interpreter.state()
    }

    fn process(&self, number: u32) -> Option<Process> {
        let state = if self.state.has_halted { "has finished" } else { "is running" };
        let process = Process::new(number, state.to_owned(), self.state.has_halted, self.address());
        (number == Process::INITIAL).then_some(process)
    }

    fn frames(&self, process: u32) -> Box<dyn Iterator<Item = Frame> + '_> {
        let count = if process == Process::INITIAL { self.state.calls.len() + 1 } else { 0 };
        Box::new((0..count).rev().map(|depth| self.frame(depth)))
    }

    fn frame_id(&self) -> FrameId {
        FrameId(self.state.calls.len() as u64)
    }

    fn slot(&self, frame: &Frame, address: u32) -> Slot {
        self.slot_at(frame, address)
    }

    fn address_in(&self, frame: &Frame, address: u32) -> String {
        self.state.interpreter.address_in(frame.base, address)
    }

    fn heap(&self, most: usize) -> Vec<Block> {
        self.blocks(most)
    }

    fn variables(&self, frame: &Frame) -> Vec<Variable> {
        let mut variables: Vec<_> = self.named(frame, |_| true).collect();
        if I::STACK_GROWS_DOWN {
            variables.reverse();
        }
        variables
    }

    fn outer_variables(&self, frame: &Frame) -> Vec<Variable> {
        self.visible_outside(frame)
    }

    fn lookup(&self, frame: &Frame, identifier: &str) -> std::result::Result<Value, NoValue> {
        self.value_of(frame, identifier)
    }

    fn part(&self, whole: &Value, index: u32) -> Option<Variable> {
        self.part_of(whole, index)
    }

    fn result(&self, address: u32) -> Option<Value> {
        let ty = self.code.tables.symbols.layouts.get(self.code.layout_at(address))?.result?;
        let mut stack = self.state.interpreter.stack();
        let top = if I::STACK_GROWS_DOWN { stack.next() } else { stack.next_back() };
        Some(self.value_at(ty, top?.into()))
    }
}
