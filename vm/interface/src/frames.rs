//! The state of a machine as plain data: registers, processes, frames and blocks.
//!
//! A program may have damaged its links, so none of this is trusted. Whatever they say, the frames
//! of a process come to an end, and the slots of a frame cover its words, each exactly once.

use std::ops::Range;

use crate::{Machine, Value, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    pub name: String,
    pub value: i64,
    pub meaning: &'static str,
    /// Whether it holds a data address, so that it can be drawn beside the stack.
    pub points_at_data: bool,
}

impl Register {
    /// One that holds a code address.
    pub fn code(name: &str, value: i64, meaning: &'static str) -> Register {
        Register { name: name.to_owned(), value, meaning, points_at_data: false }
    }

    /// One that holds a data address.
    pub fn data(name: &str, value: i64, meaning: &'static str) -> Register {
        Register { points_at_data: true, ..Register::code(name, value, meaning) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Process {
    /// The initial process is 1, and the others follow in the order in which they start.
    pub number: u32,
    /// Its variable, such as `phil[2]`. The initial process has none.
    pub name: Option<String>,
    /// Completes "process 2 ...", as "is delayed in a queue" does.
    pub state: String,
    pub has_finished: bool,
    /// The queue in which it is delayed, or the monitor at whose gate it waits.
    pub queue: Option<String>,
    /// Its next instruction, or the one at which it waits.
    pub address: u32,
}

impl Process {
    pub const INITIAL: u32 = 1;

    pub fn new(number: u32, state: String, has_finished: bool, address: u32) -> Process {
        Process { number, name: None, state, has_finished, queue: None, address }
    }
}

/// Tells a frame from all others that exist with it. Within a process, a later one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameId(pub u64);

/// A routine that has been called and has not returned, or the main program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    pub id: FrameId,
    pub process: u32,
    /// Its next instruction, or the call in which it waits.
    pub address: u32,
    /// The data address from which its offsets count.
    pub base: u32,
    /// With its arguments, and without those of the routine that it has called.
    pub words: Range<u32>,
    /// False for the main program, which has no links and cannot return.
    pub is_called: bool,
}

impl Frame {
    /// A frame of the initial process.
    pub fn new(id: FrameId, address: u32, base: u32, words: Range<u32>, is_called: bool) -> Frame {
        Frame { id, process: Process::INITIAL, address, base, words, is_called }
    }
}

/// Some words of a frame that belong together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slot {
    /// Never empty.
    pub words: Range<u32>,
    pub role: Role,
}

impl Slot {
    pub fn new(words: Range<u32>, role: Role) -> Slot {
        Slot { words, role }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    Argument(Variable),
    Local(Variable),
    StaticLink(Option<Target>),
    DynamicLink(Option<Target>),
    ReturnAddress,
    /// Another word that the machine's frames have, such as `result`.
    Reserved(&'static str),
    /// Words without a name: operands, arguments of a coming call, the limits of a loop.
    Temporary,
}

impl Role {
    pub fn variable(&self) -> Option<&Variable> {
        match self {
            Role::Argument(variable) | Role::Local(variable) => Some(variable),
            _ => None,
        }
    }

    /// What to write beside the slot: the name of its variable, `static link`, or nothing.
    pub fn name(&self) -> &str {
        match self {
            Role::Argument(variable) | Role::Local(variable) => &variable.name,
            Role::StaticLink(_) => "static link",
            Role::DynamicLink(_) => "dynamic link",
            Role::ReturnAddress => "return address",
            Role::Reserved(name) => name,
            Role::Temporary => "",
        }
    }
}

/// Where a link leads. Its value alone does not say, since two frames may have one base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    Frame(FrameId),
    /// The process, monitor or class that starts at this data address.
    Component(u32),
}

/// Words outside the frames that belong together: an object on the heap, or a component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Block {
    pub words: Range<u32>,
    /// Its parts are what the block holds. Code without tables has only the words.
    pub value: Option<Value>,
}

impl Block {
    pub fn new(words: Range<u32>, value: Option<Value>) -> Block {
        Block { words, value }
    }
}

/// The slots of a frame, from the lowest address up, or from the highest down.
/// Each is described only when it is taken.
pub struct Slots<'a> {
    machine: &'a dyn Machine,
    frame: &'a Frame,
    rest: Range<u32>,
}

impl<'a> Slots<'a> {
    pub(crate) fn new(machine: &'a dyn Machine, frame: &'a Frame) -> Self {
        Slots { machine, frame, rest: frame.words.clone() }
    }

    /// The words whose slots have not been taken.
    pub fn rest(&self) -> Range<u32> {
        self.rest.clone()
    }

    fn holding(&self, address: u32) -> Slot {
        let Slot { words, role } = self.machine.slot(self.frame, address);
        let start = words.start.clamp(self.rest.start, address);
        let end = words.end.clamp(address + 1, self.rest.end);
        Slot { words: start..end, role }
    }
}

impl Iterator for Slots<'_> {
    type Item = Slot;

    fn next(&mut self) -> Option<Slot> {
        let slot = self.holding(self.rest().next()?);
        self.rest.start = slot.words.end;
        Some(slot)
    }
}

impl DoubleEndedIterator for Slots<'_> {
    fn next_back(&mut self) -> Option<Slot> {
        let slot = self.holding(self.rest().next_back()?);
        self.rest.end = slot.words.start;
        Some(slot)
    }
}
