//! The program's input and output, as bytes and words.
//!
//! Output is buffered, and written before the input is asked for more, so a prompt is seen before
//! the machine waits. In the input, CR LF counts as LF.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use septet_vm_interface::Options;

use crate::{Fault, Result, fail};

const BUFFER_BYTES: usize = 32 << 10;

pub struct Terminal<'a> {
    input: Box<dyn Read + 'a>,
    sink: Box<dyn Write + 'a>,
    pub(crate) options: Options,
    /// The bytes not yet written to the sink.
    pub(crate) output: Vec<u8>,
    pub(crate) reading: Reading,
}

/// How far the input has been read.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// The bytes that have been read and not taken.
    pub ahead: VecDeque<u8>,
    /// Whether the input has said that it has no more.
    is_exhausted: bool,
    /// Whether the program has looked for a byte and found none.
    has_met_end: bool,
}

impl<'a> Terminal<'a> {
    pub(crate) fn new(
        input: Box<dyn Read + 'a>,
        sink: Box<dyn Write + 'a>,
        options: &Options,
    ) -> Self {
        let options = options.clone();
        Terminal { input, sink, options, output: Vec::new(), reading: Reading::default() }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result {
        self.output.extend_from_slice(bytes);
        if self.output.len() >= BUFFER_BYTES {
            self.flush().map_err(Fault::Unwritable)?;
            self.attend()?;
        }
        Ok(())
    }

    /// Shows a text on standard error, after the output so far.
    pub fn dump(&mut self, text: &str) -> Result {
        if !self.options.no_dumps {
            self.flush().map_err(Fault::Unwritable)?;
            // A dump that nobody can read is no reason to stop the program.
            let _ = io::stderr().write_all(text.as_bytes());
        }
        Ok(())
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        let written = self.sink.write_all(&self.output).and_then(|()| self.sink.flush());
        self.output.clear();
        written
    }

    /// Shows the output to whoever watches, and heeds the stop flag. No loop fails to call this.
    #[inline]
    pub(crate) fn attend(&mut self) -> Result {
        if self.options.interactive && !self.output.is_empty() {
            self.flush().map_err(Fault::Unwritable)?;
        }
        if self.options.is_stopped() { Err(Fault::Interrupted.into()) } else { Ok(()) }
    }

    /// The next byte. The first read that meets the end of the input gives 0.
    pub fn byte(&mut self) -> Result<u8> {
        let had_met_end = self.reading.has_met_end;
        match self.take_if(|_| true)? {
            Some(byte) => Ok(byte),
            None if !had_met_end => Ok(0),
            None => fail!(Input, "expected a character, but the input has ended"),
        }
    }

    /// Skips through the next end of line, if there is one.
    pub fn skip_line(&mut self) -> Result {
        while self.take_if(|_| true)?.is_some_and(|byte| byte != b'\n') {}
        Ok(())
    }

    /// Skips blanks, reads up to the next one, and gives what that word stands for.
    pub fn word<T>(&mut self, expected: &str, meaning: fn(&str) -> Option<T>) -> Result<T> {
        while self.take_if(|byte| byte <= b' ')?.is_some() {}
        let mut bytes = Vec::new();
        while let Some(byte) = self.take_if(|byte| byte > b' ')? {
            if bytes.len() == BUFFER_BYTES {
                fail!(Input, "a word of the input is longer than {BUFFER_BYTES} bytes");
            }
            bytes.push(byte);
        }
        if bytes.is_empty() {
            fail!(Input, "expected {expected}, but the input has ended");
        }
        let word = String::from_utf8_lossy(&bytes);
        let Some(value) = meaning(&word) else {
            fail!(Input, "expected {expected} in the input, found {:?}", format!("{word:.40}"));
        };
        Ok(value)
    }

    pub fn integer(&mut self) -> Result<i32> {
        self.word("an integer of 32 bits", |word| word.parse().ok())
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>> {
        if self.peek(0)? == Some(b'\r') && self.peek(1)? == Some(b'\n') {
            self.reading.ahead.pop_front();
        }
        let byte = self.peek(0)?.filter(|&byte| is_wanted(byte));
        Ok(byte.and_then(|_| self.reading.ahead.pop_front()))
    }

    fn peek(&mut self, distance: usize) -> Result<Option<u8>> {
        while self.reading.ahead.len() <= distance && !self.reading.is_exhausted {
            self.refill()?;
        }
        self.reading.has_met_end |= self.reading.ahead.is_empty();
        Ok(self.reading.ahead.get(distance).copied())
    }

    fn refill(&mut self) -> Result {
        self.flush().map_err(Fault::Unwritable)?;
        self.attend()?;
        let mut chunk = vec![0; BUFFER_BYTES];
        match self.input.read(&mut chunk) {
            Ok(0) => self.reading.is_exhausted = true,
            Ok(count) => self.reading.ahead.extend(&chunk[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => fail!(Input, "the input cannot be read: {error}"),
        }
        Ok(())
    }
}
