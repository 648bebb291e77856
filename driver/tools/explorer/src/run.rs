//! One run, and what is kept of it to compare with the others.

use std::io::{self, Read, Write};
use std::sync::{Mutex, PoisonError};

use ir_formats::Failure;
use septet_compiler::machine::{Code, Ending, Options, Process};

/// A run that writes more than this is stopped.
pub const MOST_OUTPUT: usize = 64 << 10;

#[derive(PartialEq, Eq, Hash)]
pub struct Outcome {
    pub output: String,
    pub end: End,
    /// A sentence for each process that has not finished, if none of them can go on.
    pub waiting: Vec<String>,
}

#[derive(PartialEq, Eq, Hash)]
pub enum End {
    Halted,
    Failed {
        code: String,
        message: String,
        line: Option<usize>,
    },
    /// Where a run stands at a limit is a matter of chance, so that is not kept.
    OutOfSteps,
    TooMuchOutput,
}

pub fn run(code: &dyn Code, options: &Options, input: &SharedInput) -> Outcome {
    let mut output = Bounded(Vec::new());
    let outcome = code.run(options, &mut Reader { input, position: 0 }, &mut output);
    let (end, is_stuck) = match outcome.ending {
        Ending::Halted { .. } => (End::Halted, true),
        Ending::Failed(it) if it.failure == Some(Failure::Steps) => (End::OutOfSteps, false),
        Ending::Failed(it) => {
            let (line, report) = (code.line(it.address), it.diagnostic.report);
            let end = End::Failed { code: report.code, message: report.message, line };
            (end, it.failure == Some(Failure::Deadlock))
        }
        _ => (End::TooMuchOutput, false),
    };
    let waiting = outcome.waiting.iter().filter(|_| is_stuck).map(|it| describe(it, code));
    Outcome { output: String::from_utf8_lossy(&output.0).into(), end, waiting: waiting.collect() }
}

fn describe(process: &Process, code: &dyn Code) -> String {
    let mut sentence = match &process.name {
        Some(name) => format!("`{name}` {}", process.state),
        None => format!("process {} {}", process.number, process.state),
    };
    if let Some(queue) = &process.queue {
        sentence += &format!(" (`{queue}`)");
    }
    if let Some(line) = code.line(process.address) {
        sentence += &format!(" at line {line}");
    }
    sentence
}

/// Input that is read only as far as some run wants it, and is kept for the others.
pub struct SharedInput(Mutex<Kept>);

struct Kept {
    bytes: Vec<u8>,
    /// What has not been read yet, until it ends.
    rest: Option<Box<dyn Read + Send>>,
}

impl SharedInput {
    pub fn new(input: Box<dyn Read + Send>) -> SharedInput {
        SharedInput(Mutex::new(Kept { bytes: Vec::new(), rest: Some(input) }))
    }
}

struct Reader<'a> {
    input: &'a SharedInput,
    position: usize,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut kept = self.input.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Kept { bytes, rest } = &mut *kept;
        if let Some(source) = rest.as_mut().filter(|_| self.position == bytes.len()) {
            match source.read(buffer)? {
                0 => *rest = None,
                length => bytes.extend_from_slice(&buffer[..length]),
            }
        }
        let length = (&bytes[self.position..]).read(buffer)?;
        self.position += length;
        Ok(length)
    }
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = MOST_OUTPUT - self.0.len();
        self.0.write(&bytes[..bytes.len().min(room)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
