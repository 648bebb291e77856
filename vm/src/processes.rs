//! Processes, and the scheduler that shares the machine among them.
//!
//! The registers of the machine are those of the running process; the others keep theirs here.
//! Time goes in rounds: in each, every ready process has one turn, so none starves. The seed
//! decides the order within a round and the length of each turn, and nothing else is left to chance.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::ops::Range;

use ir_formats::Failure;
use ir_formats::formats::code::LINK_WORDS;

use crate::error::Result;
use crate::{Calls, Fault, Tam, Waiter};

/// The number of the initial process.
pub(crate) const INITIAL: u32 = 1;

/// The return address in the first frame of any other process.
pub(crate) const END_OF_PROCESS: i32 = -1;

/// The words of stack that a process gets beyond those it asks for.
const SLACK: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// Running, or waiting only for its turn.
    #[default]
    Ready,
    AtGate,
    Delayed,
    Sleeping,
    AwaitingInput,
    AwaitingBell,
    Finished,
}

impl fmt::Display for State {
    /// Completes "process 2 ...".
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            State::Ready => "is ready",
            State::AtGate => "waits at the gate of a monitor",
            State::Delayed => "is delayed in a queue",
            State::Sleeping => "waits for the clock",
            State::AwaitingInput => "waits for input, which has ended",
            State::AwaitingBell => "waits for the bell key",
            State::Finished => "has finished",
        })
    }
}

/// A process that had not finished when the run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unfinished {
    pub process: u32,
    pub state: State,
    /// The instruction at which it waits, or else its next one.
    pub address: u32,
    pub calls: Calls,
    /// The data address of the queue in which it is delayed, or of the gate at which it waits.
    pub awaited: Option<u32>,
    /// The instruction that started it. The initial process has none.
    pub started_at: Option<u32>,
    /// The static link with which it was started: the data address of its own variables.
    pub component: Option<u32>,
}

#[derive(Clone, Default)]
pub(crate) struct Process {
    pub state: State,
    pub cp: usize,
    pub lb: usize,
    pub st: usize,
    /// The room for its stack. That of the initial process ends at HT instead.
    pub room: Range<usize>,
    pub scratch: Range<usize>,
    /// Attributes 1 and 3.
    pub heap_top: i32,
    pub result: i32,
    /// The gate or queue that it has waited for last.
    pub awaited: u32,
    started_at: Option<u32>,
    component: Option<u32>,
}

#[derive(Clone)]
pub(crate) struct Scheduler {
    /// The initial process, and the others that have not finished.
    pub processes: BTreeMap<u32, Process>,
    pub current: u32,
    latest: u32,
    /// The ready processes that still have a turn in this round, and those that wait for the next.
    this_round: Vec<u32>,
    next_round: Vec<u32>,
    /// Who waits at each gate, by its address, and how many they are in all.
    pub gates: BTreeMap<i32, VecDeque<u32>>,
    pub at_gates: usize,
    pub sleepers: Vec<u32>,
    pub bell_waiters: Vec<u32>,
    pub clock: i32,
    random: fastrand::Rng,
}

impl Scheduler {
    pub fn new(seed: u64) -> Scheduler {
        Scheduler {
            processes: BTreeMap::from([(INITIAL, Process::default())]),
            current: INITIAL,
            latest: INITIAL,
            this_round: Vec::new(),
            next_round: Vec::new(),
            gates: BTreeMap::new(),
            at_gates: 0,
            sleepers: Vec::new(),
            bell_waiters: Vec::new(),
            clock: 0,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn has_started_any(&self) -> bool {
        self.latest != INITIAL
    }

    fn process(&mut self, number: u32) -> &mut Process {
        self.processes.get_mut(&number).expect("a process is listed until it has finished")
    }

    pub fn running(&mut self) -> &mut Process {
        self.process(self.current)
    }

    pub fn wake(&mut self, number: u32) {
        self.process(number).state = State::Ready;
        self.next_round.push(number);
    }

    pub fn wake_all(&mut self, waiters: fn(&mut Self) -> &mut Vec<u32>) {
        for number in std::mem::take(waiters(self)) {
            self.wake(number);
        }
    }

    fn next_ready(&mut self) -> Option<u32> {
        if self.this_round.is_empty() {
            std::mem::swap(&mut self.this_round, &mut self.next_round);
        }
        let count = self.this_round.len() as u32;
        (count > 0).then(|| self.this_round.swap_remove(self.random.u32(..count) as usize))
    }

    /// The steps in a turn. Many turns are very short, to bring out races; some are long, for speed.
    fn quantum(&mut self) -> u64 {
        let longest = 1 << self.random.u32(..=10);
        self.random.u64(1..=longest)
    }

    pub fn attribute(&self, k: i32) -> i32 {
        match k {
            0 => self.current as i32,
            1 => self.processes[&self.current].heap_top,
            3 => self.processes[&self.current].result,
            _ => 0,
        }
    }

    pub fn stop(&mut self, number: i32, result: i32) {
        if let Some(process) = self.processes.get_mut(&(number as u32)) {
            process.result = result;
        }
    }
}

impl Tam<'_> {
    /// The words that a process has on its stack.
    pub(crate) fn stack_of(&self, number: u32) -> Range<usize> {
        if number == self.scheduler.current {
            return self.floor..self.st;
        }
        let process = &self.scheduler.processes[&number];
        process.room.start..process.st
    }

    /// The processes that have not finished, in the order of their numbers.
    pub fn unfinished(&self) -> impl Iterator<Item = Unfinished> {
        self.processes().filter(|view| view.state != State::Finished).map(|view| {
            let Process { awaited, started_at, component, .. } =
                self.scheduler.processes[&view.number];
            Unfinished {
                process: view.number,
                state: view.state,
                address: view.address,
                calls: self.frames_of(view.number).skip(1).map(|frame| frame.address).collect(),
                awaited: matches!(view.state, State::AtGate | State::Delayed).then_some(awaited),
                started_at,
                component,
            }
        })
    }

    pub(crate) fn start(&mut self) -> Result {
        let (n, size) = (self.pop_count()?, self.pop_count()?);
        let [static_link, address] = self.pop_all()?;
        let cp = self.code_address(address.into())?;
        let arguments = self.shrink(n)?;
        // The arguments stay on the stack until the heap has given the room, lest it take them.
        self.st += n;
        let words = n as u64 + size as u64 + u64::from(LINK_WORDS) + SLACK as u64;
        let base = self.allocate(words)?;
        self.st -= n;
        let (lb, st) = (base + n, base + n + LINK_WORDS as usize);
        self.copy(arguments, base);
        self.store[lb..st].copy_from_slice(&[static_link, 0, END_OF_PROCESS]);

        if !self.scheduler.has_started_any() {
            let quantum = self.scheduler.quantum();
            self.refuel(quantum);
        }
        self.scheduler.latest += 1;
        let room = base..base + words as usize;
        let (started_at, component) = (Some(self.cp as u32 - 1), Some(static_link as u32));
        let process = Process { cp, lb, st, room, started_at, component, ..Process::default() };
        self.scheduler.processes.insert(self.scheduler.latest, process);
        self.scheduler.wake(self.scheduler.latest);
        // It is a call, and a process that starts itself could otherwise escape the limit.
        self.count_inner_step()
    }

    /// Ends the turn of the running process, which stays ready.
    pub(crate) fn preempt(&mut self) -> Result {
        self.scheduler.wake(self.scheduler.current);
        self.suspend(State::Ready)
    }

    pub(crate) fn sleep(&mut self) -> Result {
        self.scheduler.sleepers.push(self.scheduler.current);
        self.suspend(State::Sleeping)
    }

    pub(crate) fn end_process(&mut self) -> Result {
        let Process { room, scratch, .. } = self.scheduler.running();
        for block in [room.clone(), scratch.clone()] {
            self.free(block.start as i64, block.len() as u64)?;
        }
        self.suspend(State::Finished)
    }

    /// Puts the running process aside, and gives the machine to the next one that is ready.
    pub(crate) fn suspend(&mut self, state: State) -> Result {
        let process = self.scheduler.running();
        (process.state, process.cp, process.lb, process.st) = (state, self.cp, self.lb, self.st);
        let Some(next) = self.find_ready()? else { return self.end_run() };
        if state == State::Finished && self.scheduler.current != INITIAL {
            self.scheduler.processes.remove(&self.scheduler.current);
        }
        self.switch_to(next);
        let quantum = self.scheduler.quantum();
        self.refuel(quantum);
        Ok(())
    }

    /// When no process is ready, the bell may ring; failing that, the clock ticks.
    fn find_ready(&mut self) -> Result<Option<u32>> {
        loop {
            if let Some(number) = self.scheduler.next_ready() {
                return Ok(Some(number));
            }
            if !self.scheduler.bell_waiters.is_empty() && self.hear_bell()? {
                continue;
            }
            if self.scheduler.sleepers.is_empty() {
                return Ok(None);
            }
            self.scheduler.clock = self.scheduler.clock.saturating_add(1);
            self.scheduler.wake_all(|scheduler| &mut scheduler.sleepers);
        }
    }

    fn switch_to(&mut self, number: u32) {
        self.scheduler.current = number;
        let process = self.scheduler.running();
        (self.cp, self.lb, self.st) = (process.cp, process.lb, process.st);
        (self.floor, self.ceiling) = (process.room.start, process.room.end);
        self.follow_heap_top();
    }

    /// No process can go on. That is a deadlock if one is at a gate, or the initial one is stuck.
    fn end_run(&mut self) -> Result {
        let waiting = || self.processes().filter(|process| process.state != State::Finished);
        let stuck =
            waiting().find(|process| process.number == INITIAL || process.state == State::AtGate);
        let Some(stuck) = stuck else {
            self.running = false;
            return self.flush();
        };
        let message = match waiting().count() {
            1 => {
                format!("process {} {}, and no other is left", stuck.number, stuck.state)
            }
            count => format!("{count} processes wait, and none can go on"),
        };
        let waiters = self.unfinished().take(20).map(|it| Waiter {
            process: it.process,
            state: it.state,
            address: it.address,
            calls: it.calls,
        });
        let fault = Fault { waiters: waiters.collect(), ..Fault::new(Failure::Deadlock, message) };
        self.switch_to(stuck.number);
        self.cp = stuck.address as usize;
        Err(fault.into())
    }
}
