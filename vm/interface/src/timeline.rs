//! A run that can be put at any of its moments.
//!
//! A run depends on nothing but its input, so the way back is to run it again, from the nearest
//! checkpoint. The same trick lets any machine wait for input: a read that finds none fails, and
//! the run is put back to the moment before it.
//!
//! A timeline neither reads nor writes anything itself. Its owner gives it input and takes its
//! output, and so runs it some thousands of instructions at a time.

use crate::tape::{Position, SharedTape};
use crate::{Addresses, Code, Ending, Machine, Notice, Options, Snapshot};

/// How many instructions have been run.
pub type Time = u64;

/// The most checkpoints that are kept, and the most words in all of them.
const CHECKPOINTS: usize = 256;
const CHECKPOINT_WORDS: usize = 32 << 20;
const FIRST_INTERVAL: Time = 1 << 16;

pub struct Timeline {
    machine: Box<dyn Machine>,
    options: Options,
    tape: SharedTape,
    now: Time,
    previous: Option<u32>,
    ending: Option<Ending>,
    /// In order, from time 0.
    checkpoints: Vec<Checkpoint>,
    next_checkpoint: Time,
    interval: Time,
}

struct Checkpoint {
    time: Time,
    previous: Option<u32>,
    state: Snapshot,
    position: Position,
}

/// Why a timeline has stopped going forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// It has run as many instructions as it was asked to.
    Done,
    /// The next instruction is one of those at which it was to stop.
    Reached,
    /// The next instruction reads. Give it input, or end the input, and run on.
    NeedsInput,
    /// [`Timeline::ending`] says how.
    Ended,
}

impl Timeline {
    /// A run at time 0, with no input yet. [`Options::stop`] only ends a search into the past.
    pub fn new(code: &dyn Code, options: &Options) -> Result<Timeline, Box<Notice>> {
        let tape = SharedTape::default();
        let for_machine =
            Options { no_dumps: true, stop: None, interactive: false, ..options.clone() };
        let mut timeline = Timeline {
            machine: code.start(&for_machine, Box::new(tape.clone()), Box::new(tape.clone()))?,
            options: options.clone(),
            tape,
            now: 0,
            previous: None,
            ending: None,
            checkpoints: Vec::new(),
            next_checkpoint: 0,
            interval: FIRST_INTERVAL,
        };
        timeline.add_checkpoint();
        Ok(timeline)
    }

    pub fn machine(&self) -> &dyn Machine {
        self.machine.as_ref()
    }

    pub fn now(&self) -> Time {
        self.now
    }

    /// The address of the instruction that ran last.
    pub fn previous(&self) -> Option<u32> {
        self.previous
    }

    /// How the run has ended, if it has by now.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// Adds to the input, unless that has been ended.
    pub fn give_input(&mut self, bytes: &[u8]) {
        let mut tape = self.tape.get();
        if !tape.input_has_ended {
            tape.input.extend_from_slice(bytes);
        }
    }

    pub fn end_input(&mut self) {
        self.tape.get().input_has_ended = true;
    }

    /// The output that has not been taken yet. Each byte comes once, however often it is written.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.flush();
        std::mem::take(&mut self.tape.get().new_output)
    }

    /// How many bytes the program has written by now. Going back makes them fewer.
    pub fn written(&mut self) -> usize {
        self.flush();
        self.tape.get().position.written
    }

    /// Runs one instruction.
    pub fn step(&mut self) -> Pause {
        self.run(1, &Addresses::default())
    }

    /// Runs up to `most` instructions, and stops early on arriving at one of `stops`.
    pub fn run(&mut self, most: u64, stops: &Addresses) -> Pause {
        let end = self.now.saturating_add(most);
        while self.ending.is_none() && self.now < end {
            let progress = self.machine.run(end.min(self.next_checkpoint) - self.now, stops);
            self.now += progress.count;
            self.previous = progress.previous;
            self.ending = progress.ending;
            if self.ending.is_some() {
                break;
            }
            if self.now == self.next_checkpoint {
                self.add_checkpoint();
            }
            if stops.contains(self.machine.address()) {
                return Pause::Reached;
            }
        }
        if self.ending.is_none() {
            Pause::Done
        } else if std::mem::take(&mut self.tape.get().is_starved) {
            self.go_to(self.now - 1);
            Pause::NeedsInput
        } else {
            Pause::Ended
        }
    }

    /// Goes to an earlier or a later moment.
    pub fn go_to(&mut self, time: Time) -> Pause {
        if time < self.now {
            self.restore(self.latest_checkpoint(time));
        }
        self.run(time - self.now, &Addresses::default())
    }

    /// Goes to the latest moment before now at which `wanted` held, but not to one before `limit`.
    /// Says whether there was one.
    pub fn go_back_to(&mut self, limit: Time, mut wanted: impl FnMut(&Timeline) -> bool) -> bool {
        let (mut end, mut found) = (self.now, None);
        while found.is_none() && end > limit && !self.options.is_stopped() {
            let start = self.checkpoints[self.latest_checkpoint(end - 1)].time.max(limit);
            self.go_to(start);
            for time in start..end {
                if wanted(self) {
                    found = Some(time);
                }
                self.step();
            }
            end = start;
        }
        self.go_to(found.unwrap_or(end));
        found.is_some()
    }

    fn flush(&mut self) {
        self.machine.flush().expect("a tape takes all that is written to it");
    }

    fn latest_checkpoint(&self, time: Time) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.time <= time) - 1
    }

    /// When there are too many, every other one is dropped, and new ones come half as often.
    fn add_checkpoint(&mut self) {
        self.flush();
        let (state, position) = (self.machine.snapshot(), self.tape.get().position);
        let (time, previous) = (self.now, self.previous);
        self.checkpoints.push(Checkpoint { time, previous, state, position });
        let words: usize = self.checkpoints.iter().map(|it| it.state.words).sum();
        if self.checkpoints.len() > CHECKPOINTS || words > CHECKPOINT_WORDS {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.interval = self.interval.saturating_mul(2);
        }
        self.next_checkpoint = self.now.saturating_add(self.interval);
    }

    fn restore(&mut self, checkpoint: usize) {
        self.flush();
        let checkpoint = &self.checkpoints[checkpoint];
        self.machine.restore(&checkpoint.state);
        self.tape.get().position = checkpoint.position;
        self.now = checkpoint.time;
        self.previous = checkpoint.previous;
        self.ending = None;
    }
}
