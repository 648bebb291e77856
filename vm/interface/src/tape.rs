//! The input and output of a run that may be repeated.
//!
//! All the input is kept, so that it can be read again. Output that has been written once is
//! dropped when it is written again.

use std::cell::{RefCell, RefMut};
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;

/// The machine holds it as its reader and its writer, and the timeline holds it too.
#[derive(Clone, Default)]
pub struct SharedTape(Rc<RefCell<Tape>>);

#[derive(Default)]
pub struct Tape {
    pub input: Vec<u8>,
    pub input_has_ended: bool,
    /// Whether the machine has asked for input that is not there yet.
    pub is_starved: bool,
    /// The output that the tool has not taken yet.
    pub new_output: Vec<u8>,
    /// The bytes of output up to the furthest moment that the run has reached.
    pub furthest: usize,
    pub position: Position,
}

/// How many bytes the run has read and written.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub read: usize,
    pub written: usize,
}

impl SharedTape {
    pub fn get(&self) -> RefMut<'_, Tape> {
        self.0.borrow_mut()
    }
}

impl Read for SharedTape {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let tape = &mut *self.get();
        let mut rest = &tape.input[tape.position.read..];
        if rest.is_empty() && !tape.input_has_ended {
            tape.is_starved = true;
            return Err(ErrorKind::WouldBlock.into());
        }
        let count = rest.read(buffer)?;
        tape.position.read += count;
        Ok(count)
    }
}

impl Write for SharedTape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let tape = &mut *self.get();
        if let Some(new) = bytes.get(tape.furthest - tape.position.written..) {
            tape.new_output.extend_from_slice(new);
            tape.furthest += new.len();
        }
        tape.position.written += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
