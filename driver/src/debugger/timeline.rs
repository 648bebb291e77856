//! A run that can be put at any of its moments.
//!
//! A run depends on nothing but its input, so the way back is to run it again. The input is kept
//! for that, and output that has been shown once is dropped.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use septet_vm::{Error, Fault, Options, Program, Tam};

/// How many instructions have been run.
pub type Time = u64;

pub struct Timeline<'a> {
    tam: Tam<'a>,
    options: Options,
    tape: SharedTape,
    now: Time,
    /// The address of the instruction that ran last.
    previous: Option<u32>,
    error: Option<Error>,
    interrupt: Arc<AtomicBool>,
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
        Ok(Timeline { tam, options, tape, now: 0, previous: None, error: None, interrupt })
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
        }
        self.tam.is_running()
    }

    pub fn go_to(&mut self, time: Time) -> Result<(), Error> {
        if time < self.now {
            self.rewind()?;
        }
        while self.now < time && self.tick() {}
        Ok(())
    }

    /// Goes to the latest moment before now at which `wanted` held, but not to one before `limit`.
    pub fn go_back_to(&mut self, limit: Time, wanted: impl Fn(&Self) -> bool) -> Result<(), Error> {
        let (end, mut found) = (self.now, limit);
        self.go_to(limit)?;
        while self.now < end {
            if wanted(self) {
                found = self.now;
            }
            self.tick();
        }
        self.go_to(found)
    }

    fn rewind(&mut self) -> Result<(), Error> {
        self.tam.flush()?;
        let tape = &self.tape;
        self.tam = Tam::new(self.tam.program(), &self.options, tape.clone(), tape.clone())?;
        tape.0.borrow_mut().position = Position::default();
        (self.now, self.previous, self.error) = (0, None, None);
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
