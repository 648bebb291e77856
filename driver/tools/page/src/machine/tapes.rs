//! The input and output of a recorded run. The machine holds each, and so does the recorder.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::rc::Rc;

/// How many bytes of output a page holds.
const MOST_OUTPUT: usize = 100_000;

/// Keeps what has been read, so that a second run can read it again.
#[derive(Clone)]
pub struct Reading {
    rest: Rc<RefCell<Box<dyn Read>>>,
    read: Rc<RefCell<Vec<u8>>>,
}

/// Refuses to take more than a page holds.
#[derive(Clone, Default)]
pub struct Writing(Rc<RefCell<(Vec<u8>, u32)>>);

impl Reading {
    pub fn new(input: Box<dyn Read>) -> Reading {
        Reading { rest: Rc::new(RefCell::new(input)), read: Rc::default() }
    }

    /// All the input, from its start.
    pub fn rewind(self) -> impl Read {
        io::Cursor::new(self.read.take()).chain(self.rest.replace(Box::new(io::empty())))
    }
}

impl Read for Reading {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.rest.borrow_mut().read(buffer)?;
        self.read.borrow_mut().extend(&buffer[..count]);
        Ok(count)
    }
}

impl Writing {
    /// The length of the output as JavaScript counts.
    pub fn units(&self) -> u32 {
        self.0.borrow().1
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.borrow().0).into_owned()
    }
}

impl Write for Writing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (written, units) = &mut *self.0.borrow_mut();
        let bytes = &bytes[..bytes.len().min(MOST_OUTPUT - written.len())];
        for &byte in bytes {
            // In UTF-8 the first byte of a character tells whether it takes two units.
            *units += match byte {
                0x80..0xc0 => 0,
                0xf0.. => 2,
                _ => 1,
            };
        }
        written.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
