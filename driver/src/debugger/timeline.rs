//! A run that can be put at any of its moments.
//!
//! A run depends on nothing but its input, so the way back is to run it again, from the nearest
//! checkpoint. The input is kept for that, and output that has been shown once is dropped.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use septet_vm::{Error, Fault, Options, Program, Snapshot, Tam};

/// How many instructions have been run.
pub type Time = u64;

/// The most checkpoints that are kept, and the most words in all of them.
const CHECKPOINTS: usize = 256;
const CHECKPOINT_WORDS: usize = 32 << 20;
const FIRST_INTERVAL: Time = 1 << 16;

pub struct Timeline<'a> {
    tam: Tam<'a>,
    options: Options,
    tape: SharedTape,
    now: Time,
    /// The address of the instruction that ran last.
    previous: Option<u32>,
    error: Option<Error>,
    interrupt: Arc<AtomicBool>,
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

impl<'a> Timeline<'a> {
    pub fn new(
        program: &'a Program,
        mut options: Options,
        input: Box<dyn Read>,
        interrupt: Arc<AtomicBool>,
    ) -> Result<Self, Error> {
        options.stack_dumps = false;
        let tape = SharedTape::default();
        tape.0.borrow_mut().input = Some(input);
        let tam = Tam::new(program, &options, tape.clone(), tape.clone())?;
        let (now, previous, error, checkpoints, next_checkpoint) = Default::default();
        let mut timeline = Timeline {
            tam,
            options,
            tape,
            now,
            previous,
            error,
            interrupt,
            checkpoints,
            next_checkpoint,
            interval: FIRST_INTERVAL,
        };
        timeline.add_checkpoint();
        Ok(timeline)
    }

    pub fn tam(&self) -> &Tam<'a> {
        &self.tam
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn previous(&self) -> Option<u32> {
        self.previous
    }

    pub fn fault(&self) -> Option<&Fault> {
        match &self.error {
            Some(Error::Fault(fault)) => Some(fault),
            _ => None,
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Runs one instruction. False if the run cannot go on after it.
    #[inline]
    pub fn tick(&mut self) -> bool {
        if self.tam.is_running() {
            self.previous = Some(self.tam.cp());
            self.now += 1;
            if let Err(error) = self.tam.step() {
                self.error = Some(error);
            }
            if self.now >= self.next_checkpoint {
                self.add_checkpoint();
            }
        }
        self.tam.is_running()
    }

    pub fn go_to(&mut self, time: Time) -> Result<(), Error> {
        if time < self.now {
            self.restore(self.latest_checkpoint(time))?;
        }
        while self.now < time && self.tick() {}
        Ok(())
    }

    /// Goes to the latest moment before now at which `wanted` held, but not to one before `limit`.
    pub fn go_back_to(&mut self, limit: Time, wanted: impl Fn(&Self) -> bool) -> Result<(), Error> {
        let (mut end, mut found) = (self.now, None);
        while found.is_none() && end > limit && !self.is_interrupted() {
            let start = self.checkpoints[self.latest_checkpoint(end - 1)].time.max(limit);
            self.go_to(start)?;
            while self.now < end && self.tam.is_running() {
                found = wanted(self).then_some(self.now).or(found);
                self.tick();
            }
            end = start;
        }
        self.go_to(found.unwrap_or(end))
    }

    fn latest_checkpoint(&self, time: Time) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.time <= time) - 1
    }

    /// When there are too many, every other one is dropped, and new ones come half as often.
    #[cold]
    fn add_checkpoint(&mut self) {
        // If the output cannot be written, the next `flush` says so.
        if self.tam.is_running() && self.tam.flush().is_ok() {
            let (state, position) = (self.tam.snapshot(), self.tape.0.borrow().position);
            let (time, previous) = (self.now, self.previous);
            self.checkpoints.push(Checkpoint { time, previous, state, position });
        }
        let words: usize = self.checkpoints.iter().map(|it| it.state.words()).sum();
        if self.checkpoints.len() > CHECKPOINTS || words > CHECKPOINT_WORDS {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.interval = self.interval.saturating_mul(2);
        }
        self.next_checkpoint = self.now.saturating_add(self.interval);
    }

    /// A new machine has no words left over from the future.
    fn restore(&mut self, checkpoint: usize) -> Result<(), Error> {
        self.tam.flush()?;
        let (Checkpoint { time, previous, state, position }, tape) =
            (&self.checkpoints[checkpoint], &self.tape);
        self.tam = Tam::new(self.tam.program(), &self.options, tape.clone(), tape.clone())?;
        self.tam.restore(state);
        tape.0.borrow_mut().position = *position;
        (self.now, self.previous, self.error) = (*time, *previous, None);
        Ok(())
    }

    /// Shows the new output, and says whether it has left a line unended.
    pub fn flush(&mut self) -> io::Result<bool> {
        let failed = self.error.take_if(|error| matches!(error, Error::Output(_)));
        match failed.or_else(|| self.tam.flush().err()) {
            Some(Error::Output(error)) => Err(error),
            _ => Ok(std::mem::take(&mut self.tape.0.borrow_mut().is_mid_line)),
        }
    }
}

/// The program's input and output, as the machine sees them.
#[derive(Clone, Default)]
struct SharedTape(Rc<RefCell<Tape>>);

#[derive(Default)]
struct Tape {
    /// The input that no run has asked for yet, until it ends.
    input: Option<Box<dyn Read>>,
    kept: Vec<u8>,
    /// The bytes of output that have been shown.
    shown: usize,
    is_mid_line: bool,
    position: Position,
}

/// How many bytes the run has read and written.
#[derive(Clone, Copy, Default)]
struct Position {
    read: usize,
    written: usize,
}

impl Read for SharedTape {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Tape { input, kept, position, .. } = &mut *self.0.borrow_mut();
        if let Some(source) = input.as_mut().filter(|_| position.read == kept.len()) {
            match source.read(buffer)? {
                0 => *input = None,
                count => kept.extend_from_slice(&buffer[..count]),
            }
        }
        let count = (&kept[position.read..]).read(buffer)?;
        position.read += count;
        Ok(count)
    }
}

impl Write for SharedTape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Tape { shown, is_mid_line, position, .. } = &mut *self.0.borrow_mut();
        if let Some(new @ [.., last]) = bytes.get(*shown - position.written..) {
            io::stdout().write_all(new)?;
            *shown += new.len();
            *is_mid_line = *last != b'\n';
        }
        position.written += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
