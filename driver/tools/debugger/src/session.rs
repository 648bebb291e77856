//! One run under the debugger: where it stands, what it is to stop at, and why it has stopped.

use std::collections::BTreeMap;

use ir_formats::source::cut;
use septet_vm_interface::{
    Code, Ending, Frame, Machine, Notice, Options, Process, Role, Slot, Time, Timeline, Variable,
};

use crate::breakpoints::Breakpoints;
use crate::{Breakpoint, Change, Datum, Expression, Refusal, Result, Watch, refuse};

pub struct Session {
    pub(crate) timeline: Timeline,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) watches: BTreeMap<usize, Watch>,
    /// Breakpoints and watches are numbered together.
    latest_number: usize,
    /// Where the first line is about to run.
    pub(crate) start: Time,
    pub(crate) options: Options,
}

/// How a move has ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stop {
    pub reason: Reason,
    /// Whether the move has got as far as it was meant to. It may have met a breakpoint just there.
    pub is_complete: bool,
    /// After a complete `finish`, the function and what it has returned.
    pub returned: Option<Variable>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reason {
    /// Nothing has happened but the move.
    Moved,
    Breakpoint(usize),
    /// The condition of this breakpoint has no truth value here.
    BadCondition(usize, Refusal),
    Watch(usize, Change),
    Interrupted,
    /// [`Session::ending`] says how.
    Ended,
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop { reason, is_complete: false, returned: None }
    }
}

impl Session {
    /// A run that stands before its first line. Setting [`Options::stop`] interrupts a move.
    pub fn new(code: &dyn Code, options: &Options) -> std::result::Result<Session, Box<Notice>> {
        let mut timeline = Timeline::new(code, options)?;
        let first_lines = code.addresses().into_iter().filter(|&it| code.starts_line(it));
        if !code.starts_line(timeline.machine().address()) {
            timeline.run(crate::forward::SLICE, &first_lines.collect());
        }
        Ok(Session {
            start: timeline.now(),
            timeline,
            breakpoints: Breakpoints::default(),
            watches: BTreeMap::new(),
            latest_number: 0,
            options: options.clone(),
        })
    }

    pub fn machine(&self) -> &dyn Machine {
        self.timeline.machine()
    }

    pub fn code(&self) -> &dyn Code {
        self.machine().code()
    }

    pub fn now(&self) -> Time {
        self.timeline.now()
    }

    /// How the run has ended, if it has by now.
    pub fn ending(&self) -> Option<&Ending> {
        self.timeline.ending()
    }

    /// Adds to the program's input. No bytes at all end it.
    pub fn give_input(&mut self, bytes: &[u8]) {
        match bytes {
            [] => self.timeline.end_input(),
            _ => self.timeline.give_input(bytes),
        }
    }

    /// The output that has not been taken yet. Each byte comes once, however often it is written.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.timeline.take_output()
    }

    pub fn process(&self, number: u32) -> Result<Process> {
        let absent = || Refusal(format!("there is no process {number}; `processes` lists them"));
        self.machine().process(number).ok_or_else(absent)
    }

    /// A frame of a process, counted from the latest.
    pub fn frame(&self, process: u32, number: usize) -> Result<Frame> {
        self.process(process)?;
        let absent = || Refusal(format!("there is no frame {number}; `backtrace` lists them"));
        self.machine().frames(process).nth(number).ok_or_else(absent)
    }

    /// The slots of a frame, in the order in which they were pushed.
    pub fn slots(&self, frame: &Frame) -> Vec<Slot> {
        let slots = self.machine().slots(frame);
        if self.code().stack_grows_down() { slots.rev().collect() } else { slots.collect() }
    }

    /// The call that has made a frame, such as `factorial(n = 3)`.
    pub fn call(&self, frame: &Frame) -> String {
        let routine = self.code().routine_name(frame.address);
        let has_identifier =
            self.code().routine_at(frame.address).is_some_and(|it| it.has_identifier);
        if !frame.is_called || !has_identifier {
            return routine.to_owned();
        }
        let arguments = self.slots(frame).into_iter().filter_map(|slot| match slot.role {
            Role::Argument(it) => Some(format!("{} = {}", it.name, cut(&it.value.text, 40))),
            _ => None,
        });
        format!("{routine}({})", cut(&arguments.collect::<Vec<_>>().join(", "), 160))
    }

    pub fn evaluate(&self, text: &str, frame: &Frame) -> Result<Datum> {
        Expression::parse(text, self.code())?.value_in(self.machine(), frame)
    }

    /// Gives the breakpoint its number.
    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> usize {
        self.latest_number += 1;
        self.breakpoints.insert(self.latest_number, breakpoint);
        self.latest_number
    }

    pub fn add_watch(&mut self, watch: Watch) -> usize {
        self.latest_number += 1;
        self.watches.insert(self.latest_number, watch);
        self.latest_number
    }

    /// Removes a breakpoint or a watch, and says what it was.
    pub fn delete(&mut self, number: usize) -> Result<String> {
        let Some(description) = self.describe(number) else {
            return refuse(format!("there is no breakpoint {number}; `break` lists them"));
        };
        self.breakpoints.remove(number);
        self.watches.remove(&number);
        Ok(description)
    }

    /// The numbers of the breakpoints and watches, in order.
    pub fn numbers(&self) -> Vec<usize> {
        let watches = self.watches.keys().copied();
        let mut numbers: Vec<_> = self.breakpoints.numbers().chain(watches).collect();
        numbers.sort_unstable();
        numbers
    }

    /// `breakpoint 1 at line 5`, or `watch 2 on a[i]`.
    pub fn describe(&self, number: usize) -> Option<String> {
        match self.breakpoints.get(number) {
            Some(breakpoint) => Some(format!("breakpoint {number} {breakpoint}")),
            None => Some(format!("watch {number} on {}", self.watches.get(&number)?)),
        }
    }

    /// What there is to say of this moment, however the run has come to it.
    pub fn reason_here(&self) -> Reason {
        match self.ending() {
            Some(_) => Reason::Ended,
            None => self.breakpoints.reached(&self.timeline).unwrap_or(Reason::Moved),
        }
    }

    /// Goes to a moment that the run has been at.
    pub fn go_to(&mut self, time: Time) -> Stop {
        self.timeline.go_to(time.max(self.start));
        self.reason_here().into()
    }

    /// Makes each watch compare with this moment.
    pub(crate) fn reset_watches(&mut self) {
        for watch in self.watches.values_mut() {
            watch.reset(self.timeline.machine());
        }
    }

    /// The breakpoint or watch, if any, at which the latest instruction makes the run stop.
    /// The watches must have seen the moment before it.
    pub(crate) fn trap(&mut self) -> Option<Reason> {
        let mut first = None;
        for (&number, watch) in &mut self.watches {
            if let Some(change) = watch.change(&self.timeline) {
                first.get_or_insert(Reason::Watch(number, change));
            }
        }
        first.or_else(|| self.breakpoints.reached(&self.timeline))
    }
}
