//! A machine that stands between two instructions.
//!
//! Only `step`, `run` and `restore` change it. The same code, options and input always give the
//! same run.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::ops::Range;

use crate::{
    Block, Code, Ending, Frame, FrameId, NoValue, Parts, Process, Register, Slot, Slots, Value,
    Variable,
};

pub trait Machine {
    fn code(&self) -> &dyn Code;

    // Running

    /// Executes one instruction, and says how the run has ended if it has. A failing instruction
    /// changes nothing. A machine that has ended must not be stepped again.
    fn step(&mut self) -> Option<Ending>;

    /// Executes up to `most` instructions, and stops early on arriving at one of `stops`.
    fn run(&mut self, most: u64, stops: &Addresses) -> Progress {
        let mut progress = Progress { count: 0, previous: None, ending: None };
        while progress.count < most {
            progress.previous = Some(self.address());
            progress.count += 1;
            progress.ending = self.step();
            if progress.ending.is_some() || stops.contains(self.address()) {
                break;
            }
        }
        progress
    }

    /// Writes the output that the machine still holds. The end of a run does so by itself.
    fn flush(&mut self) -> io::Result<()>;

    /// The calls and backward jumps so far.
    fn steps(&self) -> u64;

    /// The input and output are no part of it: their owner must put them back as they were.
    fn snapshot(&self) -> Snapshot;

    /// Takes a snapshot of this machine, and drops any output that has not been flushed.
    fn restore(&mut self, snapshot: &Snapshot);

    // Registers, store and processes

    /// The address of the next instruction.
    fn address(&self) -> u32;

    fn registers(&self) -> Vec<Register>;

    /// The word at a data address, as a number.
    fn word(&self, address: u32) -> Option<String>;

    /// A hash of these words, by which a tool can tell that a large value has not changed.
    fn fingerprint(&self, words: Range<u32>) -> u64 {
        let mut hasher = DefaultHasher::new();
        for word in words.map_while(|address| self.word(address)) {
            word.hash(&mut hasher);
        }
        hasher.finish()
    }

    /// What a trace shows of a process after each instruction, such as the top of its stack.
    fn state(&self, process: u32) -> String;

    /// Whether the program has started any process beside the initial one.
    fn has_processes(&self) -> bool {
        false
    }

    /// The number of the process that runs next.
    fn current_process(&self) -> u32 {
        Process::INITIAL
    }

    /// The numbers of the initial process and of the others that have not finished.
    fn processes(&self) -> Vec<u32> {
        vec![Process::INITIAL]
    }

    fn process(&self, number: u32) -> Option<Process>;

    // Frames

    /// The frames of a process, the latest first.
    fn frames(&self, process: u32) -> Box<dyn Iterator<Item = Frame> + '_>;

    /// That of the latest frame of the running process. It is cheap enough to ask at every step.
    fn frame_id(&self) -> FrameId;

    /// The slot of a frame that holds one of its words.
    fn slot(&self, frame: &Frame, address: u32) -> Slot;

    /// A word of a frame as the machine's instructions would name it, such as `3[LB]`.
    fn address_in(&self, frame: &Frame, address: u32) -> String;

    /// The process, monitor or class that the routine of a frame works on.
    fn component(&self, _frame: &Frame) -> Option<Block> {
        None
    }

    /// Up to `most` blocks of the heap, in the order of their addresses.
    fn heap(&self, _most: usize) -> Vec<Block> {
        Vec::new()
    }

    // Values

    /// The arguments and variables of a frame, then those of its component.
    fn variables(&self, frame: &Frame) -> Vec<Variable>;

    /// The other variables in scope where a frame stands: those of the routines around its own,
    /// and of the main program.
    fn outer_variables(&self, frame: &Frame) -> Vec<Variable>;

    /// What an identifier means where a frame stands, by the scope rules of the language.
    fn lookup(&self, frame: &Frame, identifier: &str) -> Result<Value, NoValue>;

    /// A field or an element, counted from 0.
    fn part(&self, whole: &Value, index: u32) -> Option<Variable>;

    /// What the function that holds this address has returned, if it has only just done so.
    fn result(&self, address: u32) -> Option<Value>;
}

impl<'m> dyn Machine + 'm {
    pub fn slots<'a>(&'a self, frame: &'a Frame) -> Slots<'a> {
        Slots::new(self, frame)
    }

    /// The addresses of the calls that led a process to where it is, the latest first.
    pub fn callers(&self, process: u32) -> impl Iterator<Item = u32> {
        self.frames(process).skip(1).map(|frame| frame.address)
    }

    /// `whole.identifier`
    pub fn field(&self, whole: &Value, identifier: &str) -> Result<Value, NoValue> {
        let count = match whole.parts {
            Parts::Null(null) => return Err(through(null)),
            Parts::Fields { count } => count,
            _ => 0,
        };
        let mut fields = (0..count).filter_map(|index| self.part(whole, index));
        match fields.find(|field| self.code().is_same_name(&field.name, identifier)) {
            Some(field) => Ok(field.value),
            None => Err(NoValue(format!("{} has no field `{identifier}`", whole.ty))),
        }
    }

    /// `array[subscript]`
    pub fn element(&self, array: &Value, subscript: i64) -> Result<Value, NoValue> {
        let (low, high) = match array.parts {
            Parts::Null(null) => return Err(through(null)),
            Parts::Elements { low, count } => (low, low + i64::from(count) - 1),
            _ => return Err(NoValue(format!("{} is not an array", array.ty))),
        };
        if !(low..=high).contains(&subscript) {
            return Err(NoValue(format!("index {subscript} is outside {low}..{high}")));
        }
        match self.part(array, (subscript - low) as u32) {
            Some(element) => Ok(element.value),
            None => Err(NoValue::new("the path leads out of the store")),
        }
    }
}

fn through(null: &str) -> NoValue {
    NoValue(format!("the path leads through `{null}`"))
}

/// How far [`Machine::run`] has come.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The instructions that were executed, with one that failed.
    pub count: u64,
    /// The address of the last of them.
    pub previous: Option<u32>,
    pub ending: Option<Ending>,
}

/// A set of code addresses that is quick to ask.
#[derive(Clone, Debug, Default)]
pub struct Addresses(Vec<bool>);

impl Addresses {
    #[inline]
    pub fn contains(&self, address: u32) -> bool {
        self.0.get(address as usize) == Some(&true)
    }
}

impl FromIterator<u32> for Addresses {
    fn from_iter<I: IntoIterator<Item = u32>>(addresses: I) -> Addresses {
        let mut members = Vec::new();
        for address in addresses {
            members.resize(members.len().max(address as usize + 1), false);
            members[address as usize] = true;
        }
        Addresses(members)
    }
}

/// A copy of a machine's state, which only that machine can read.
pub struct Snapshot {
    state: Box<dyn Any>,
    pub(crate) words: usize,
}

impl Snapshot {
    /// `words` says about how much memory the state takes.
    pub fn new(state: impl Any, words: usize) -> Snapshot {
        Snapshot { state: Box::new(state), words }
    }

    /// # Panics
    ///
    /// If the snapshot is of another kind of machine.
    pub fn state<T: Any>(&self) -> &T {
        self.state.downcast_ref().expect("a snapshot goes back to the machine that gave it")
    }
}
