//! The program's input and output, as bytes, characters, numbers and words.
//!
//! Output is buffered, and written before the input is asked for more, so a prompt is seen before
//! the machine waits. No more input is asked for than the program needs to look at.

use std::io::{ErrorKind, Read, Write};

use crate::error::{Result, fail};
use crate::{Error, InputRules, Options, StopFlag};

const BUFFER_BYTES: usize = 32 << 10;

/// How many times an unfinished line is passed over before somebody who watches is shown it.
const PATIENCE: u32 = 64;

/// What Java's rules give for a character at the end of the input.
const END: i32 = -1;

pub(crate) struct Terminal<'a> {
    input: Box<dyn Read + 'a>,
    sink: Box<dyn Write + 'a>,
    /// The bytes not yet written to the sink are `output[..filled]`.
    output: Box<[u8]>,
    filled: usize,
    /// How many of them `put_at_once` may gather: none if the output is watched.
    room: usize,
    patience: u32,
    rules: InputRules,
    stop: Option<StopFlag>,
    /// Whether the stop flag has ended the run.
    pub stopped: bool,
    pub reading: Reading,
}

/// How far the input has been read.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// The bytes not yet taken are `buffer[at..]`.
    pub buffer: Vec<u8>,
    at: usize,
    /// Whether the input has said that it has no more.
    exhausted: bool,
    /// Whether the program has looked for a byte and found none.
    pub met_end: bool,
    /// The character that was read last, or `None` before the first.
    last: Option<i32>,
}

impl<'a> Terminal<'a> {
    pub fn new(input: Box<dyn Read + 'a>, sink: Box<dyn Write + 'a>, options: &Options) -> Self {
        Terminal {
            input,
            sink,
            output: vec![0; BUFFER_BYTES].into(),
            filled: 0,
            room: if options.interactive { 0 } else { BUFFER_BYTES },
            patience: PATIENCE,
            rules: options.input_rules,
            stop: options.stop.clone(),
            stopped: false,
            reading: Reading::default(),
        }
    }

    fn is_watched(&self) -> bool {
        self.room == 0
    }

    /// Sees to the world outside: the stop flag, and an unfinished line. Every engine calls this
    /// after a bounded amount of work, so no clock is needed.
    #[inline]
    pub fn attend(&mut self) -> Result {
        if self.is_watched() && self.filled > 0 {
            self.patience -= 1;
            if self.patience == 0 {
                self.flush()?;
            }
        }
        self.heed_stop_flag()
    }

    #[inline]
    fn heed_stop_flag(&mut self) -> Result {
        if self.stop.as_ref().is_some_and(StopFlag::is_set) {
            self.stopped = true;
            fail!(Steps, "the program was stopped");
        }
        Ok(())
    }

    pub fn go_back_to(&mut self, reading: &Reading) {
        self.filled = 0;
        self.reading.clone_from(reading);
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result {
        match self.output.get_mut(self.filled..self.filled + bytes.len()) {
            Some(free) => {
                free.copy_from_slice(bytes);
                self.filled += bytes.len();
            }
            None => self.write_in_parts(bytes)?,
        }
        if self.is_watched() && bytes.contains(&b'\n') {
            self.flush()?;
        }
        Ok(())
    }

    #[cold]
    fn write_in_parts(&mut self, bytes: &[u8]) -> Result {
        bytes.chunks(BUFFER_BYTES).try_for_each(|part| self.flush().and_then(|()| self.write(part)))
    }

    pub fn flush(&mut self) -> Result {
        let bytes = &self.output[..std::mem::take(&mut self.filled)];
        let written = self.sink.write_all(bytes).and_then(|()| self.sink.flush());
        self.patience = PATIENCE;
        written.map_err(Error::Output)
    }

    #[inline]
    pub fn put(&mut self, code: i32) -> Result {
        match char::from_u32(code as u32) {
            Some(character) if character.is_ascii() => self.write(&[code as u8]),
            Some(character) => self.write(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => fail!(Range, "{code} is not the code of a character"),
        }
    }

    // For the fast engine: each gives `None` unless it can do its work on ASCII within the buffers.

    #[inline(always)]
    pub fn put_at_once(&mut self, code: i32) -> Option<()> {
        let fits = (0..128).contains(&code) && self.filled < self.room;
        *self.output.get_mut(self.filled).filter(|_| fits)? = code as u8;
        self.filled += 1;
        Some(())
    }

    #[inline(always)]
    pub fn peek_at_once(&self) -> Option<u8> {
        let byte = *self.reading.buffer.get(self.reading.at)?;
        (byte.is_ascii() && byte != b'\r' && self.rules == InputRules::Book).then_some(byte)
    }

    #[inline(always)]
    pub fn get_at_once(&mut self) -> Option<u8> {
        let byte = self.peek_at_once()?;
        self.reading.at += 1;
        self.reading.last = Some(byte.into());
        Some(byte)
    }

    /// For native code: the output that it may fill, and the input that it may take if it is ASCII.
    #[cfg(native)]
    pub fn windows(&mut self) -> (&mut [u8], &[u8]) {
        let Reading { buffer, at, .. } = &self.reading;
        let input = if self.rules == InputRules::Book { &buffer[*at..] } else { &[] };
        (self.output.get_mut(self.filled..self.room).unwrap_or_default(), input)
    }

    #[cfg(native)]
    pub fn advance(&mut self, written: usize, read: usize) {
        self.filled += written;
        if read > 0 {
            self.reading.at += read;
            self.reading.last = Some(self.reading.buffer[self.reading.at - 1].into());
        }
    }

    // Bytes

    /// The byte that lies this far ahead, without taking it.
    #[inline]
    fn ahead(&mut self, distance: usize) -> Result<Option<u8>> {
        if self.reading.at + distance >= self.reading.buffer.len() {
            self.refill(distance)?;
        }
        Ok(self.reading.buffer.get(self.reading.at + distance).copied())
    }

    #[cold]
    fn refill(&mut self, distance: usize) -> Result {
        self.reading.buffer.drain(..std::mem::take(&mut self.reading.at));
        while self.reading.buffer.len() <= distance && !self.reading.exhausted {
            self.flush()?;
            self.heed_stop_flag()?;
            let mut chunk = [0; BUFFER_BYTES];
            match self.input.read(&mut chunk) {
                Ok(0) => self.reading.exhausted = true,
                Ok(count) => self.reading.buffer.extend_from_slice(&chunk[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => fail!(Input, "the input cannot be read: {error}"),
            }
        }
        self.reading.met_end |= self.reading.buffer.is_empty();
        Ok(())
    }

    pub fn raw_byte(&mut self) -> Result<Option<u8>> {
        let byte = self.ahead(0)?;
        self.reading.at += usize::from(byte.is_some());
        Ok(byte)
    }

    pub fn take_if(&mut self, byte: u8) -> Result<bool> {
        let found = self.ahead(0)? == Some(byte);
        self.reading.at += usize::from(found);
        Ok(found)
    }

    /// The next byte, where CR LF counts as LF unless the rules are Java's.
    #[inline]
    fn peek(&mut self) -> Result<Option<u8>> {
        if self.ahead(0)? == Some(b'\r')
            && self.rules == InputRules::Book
            && self.ahead(1)? == Some(b'\n')
        {
            self.reading.at += 1;
        }
        Ok(self.reading.buffer.get(self.reading.at).copied())
    }

    /// Takes the next byte if it is of this kind.
    #[inline]
    fn accept(&mut self, kind: impl FnOnce(&u8) -> bool) -> Result<Option<u8>> {
        let byte = self.peek()?.filter(kind);
        if let Some(byte) = byte {
            self.reading.at += 1;
            self.reading.last = Some(byte.into());
        }
        Ok(byte)
    }

    fn skip_blanks(&mut self) -> Result {
        while self.accept(|&byte| byte <= b' ')?.is_some() {}
        Ok(())
    }

    /// Says whether there was an end of line to skip.
    pub fn skip_line(&mut self) -> Result<bool> {
        while self.accept(|&byte| byte != b'\n')?.is_some() {}
        Ok(self.accept(|_| true)?.is_some())
    }

    pub fn get_byte(&mut self) -> Result<u8> {
        let met_before = self.reading.met_end;
        match self.accept(|_| true)? {
            Some(byte) => Ok(byte),
            None if !met_before => Ok(0),
            None => ended("a character"),
        }
    }

    // The book's primitives

    #[inline]
    pub fn eol(&mut self) -> Result<bool> {
        Ok(match self.rules {
            InputRules::Book => matches!(self.peek()?, None | Some(b'\n')),
            InputRules::Java => self.reading.last == Some(b'\n'.into()),
        })
    }

    #[inline]
    pub fn eof(&mut self) -> Result<bool> {
        Ok(match self.rules {
            InputRules::Book => self.ahead(0)?.is_none(),
            InputRules::Java => self.reading.last == Some(END),
        })
    }

    #[inline]
    pub fn get(&mut self) -> Result<i32> {
        match self.accept(|_| true)? {
            Some(byte @ ..=127) => Ok(byte.into()),
            Some(byte) => self.rest_of_character(byte),
            None if self.rules == InputRules::Java => Ok(*self.reading.last.insert(END)),
            None => ended("a character"),
        }
    }

    /// Bytes that are not UTF-8 give the replacement character.
    fn rest_of_character(&mut self, first: u8) -> Result<i32> {
        let mut bytes = vec![first];
        while bytes.len() < first.leading_ones().min(4) as usize
            && let Some(byte) = self.accept(|byte| byte.leading_ones() == 1)?
        {
            bytes.push(byte);
        }
        let character = String::from_utf8_lossy(&bytes).chars().next();
        Ok(character.unwrap_or(char::REPLACEMENT_CHARACTER) as i32)
    }

    /// By the book's rules, a last line that lacks its end is given one.
    pub fn geteol(&mut self) -> Result {
        if !self.skip_line()? {
            let within_line =
                self.reading.last.replace(b'\n'.into()).is_some_and(|it| it != i32::from(b'\n'));
            if !within_line || self.rules == InputRules::Java {
                return ended("an end of line");
            }
        }
        Ok(())
    }

    pub fn getint(&mut self, maxint: i32) -> Result<i32> {
        self.skip_blanks()?;
        let mut sign = 1;
        while let Some(byte) = self.accept(|byte| b"+-".contains(byte))? {
            sign = if byte == b'-' { -1 } else { 1 };
        }
        match self.peek()? {
            Some(b'0'..=b'9') => {}
            None if self.rules == InputRules::Java => {}
            None => return ended("an integer"),
            Some(_) => {
                let found = char::from_u32(self.get()? as u32).unwrap_or_default();
                fail!(Input, "expected an integer in the input, found {found:?}");
            }
        }
        let mut magnitude: i64 = 0;
        while let Some(digit) = self.accept(u8::is_ascii_digit)? {
            magnitude = 10 * magnitude + i64::from(digit - b'0');
            if magnitude > maxint.into() {
                let more = if self.accept(u8::is_ascii_digit)?.is_some() { "..." } else { "" };
                fail!(Input, "{magnitude}{more} in the input is beyond maxint, {maxint}");
            }
        }
        if self.rules == InputRules::Java {
            self.get()?;
        }
        Ok(sign * magnitude as i32)
    }

    // Lines and words

    pub fn getint_line(&mut self) -> Result<i32> {
        if self.peek()?.is_none() {
            return ended("an integer");
        }
        let mut value: i32 = 0;
        while let Some(digit) = self.accept(u8::is_ascii_digit)? {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        }
        self.skip_line()?;
        Ok(value)
    }

    /// Reads the bytes up to the next blank, and gives what they stand for.
    fn word<T>(&mut self, expected: &str, meaning: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        self.skip_blanks()?;
        let mut bytes = Vec::new();
        while let Some(byte) = self.accept(|&byte| byte > b' ')? {
            if bytes.len() == BUFFER_BYTES {
                fail!(Input, "a word of the input is longer than {BUFFER_BYTES} bytes");
            }
            bytes.push(byte);
        }
        let word = String::from_utf8_lossy(&bytes);
        match meaning(&word) {
            Some(value) => Ok(value),
            None if word.is_empty() => ended(expected),
            None => {
                fail!(Input, "expected {expected} in the input, found {:?}", format!("{word:.40}"))
            }
        }
    }

    pub fn word_integer(&mut self) -> Result<i32> {
        self.word("an integer of 32 bits", |word| word.parse().ok())
    }

    /// `real = [sign] digits ["." digits [exponent]]`
    pub fn word_real(&mut self) -> Result<f64> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
        self.word("a number", |word| {
            let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
            let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
            let sound = is_digits(whole) && is_digits(fraction.split(['e', 'E']).next()?);
            word.parse().ok().filter(|real: &f64| sound && real.is_finite())
        })
    }

    pub fn word_boolean(&mut self) -> Result<bool> {
        self.word("`true` or `false`", |word| word.parse().ok())
    }

    pub fn word_answer(&mut self) -> Result<bool> {
        self.word("true, false, yes or no", |word| {
            match word.bytes().next()?.to_ascii_lowercase() {
                b't' | b'y' => Some(true),
                b'f' | b'n' => Some(false),
                _ => None,
            }
        })
    }
}

fn ended<T>(expected: &str) -> Result<T> {
    fail!(Input, "expected {expected}, but the input has ended")
}
