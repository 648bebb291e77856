//! `driver debug`: the debugger on a terminal or a pipe.
//!
//! Input: a program, and commands. Output: the program's own on standard output, each byte once;
//! the debugger's answers on standard error.
//!
//! `commands` is the table of what can be typed. Those in `moves` change where the run stands,
//! and those in `views` only look. `terminal` does all the reading and writing.

mod commands;
mod moves;
mod terminal;
mod views;

use std::fs::File;
use std::io;

use ir_formats::listing;
use ir_formats::source::Source;
use septet_vm_interface::{self as machine, Code, Frame, Time};

use crate::{Refusal, Session};
use terminal::Terminal;

/// Start from [`Options::new`] and assign to the fields.
#[derive(Debug)]
#[non_exhaustive]
pub struct Options {
    pub run: machine::Options,
    /// How a failure is shown.
    pub listing: listing::Options,
    /// What the program reads. Without a file it shares the terminal with the debugger, and has
    /// no input if the commands come from a pipe.
    pub input: Option<File>,
}

impl Options {
    pub fn new(run: machine::Options, listing: listing::Options) -> Options {
        Options { run, listing, input: None }
    }
}

struct Console<'a> {
    session: Session,
    code: &'a dyn Code,
    source: Source<'a>,
    listing: listing::Options,
    terminal: Terminal,
    /// Where each move so far began, for `back`.
    moves: Vec<Time>,
    /// What `print` and `stack` look at: a process, and one of its frames, counted from the latest.
    process: u32,
    frame: usize,
}

/// Why a command has no answer of its own.
enum Break {
    /// The reason is the answer, and the session goes on.
    Refused(Refusal),
    Quit,
    Broken(io::Error),
}

type Answer = Result<String, Break>;

impl From<Refusal> for Break {
    fn from(refusal: Refusal) -> Break {
        Break::Refused(refusal)
    }
}

impl From<io::Error> for Break {
    fn from(error: io::Error) -> Break {
        Break::Broken(error)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Break> {
    Err(Refusal::new(reason).into())
}

/// Obeys commands from standard input until they end, or until something cannot be read or written.
pub fn debug(code: &dyn Code, options: Options) -> io::Result<()> {
    let Options { mut run, listing, input } = options;
    let terminal = Terminal::open(input)?;
    run.stop = Some(terminal.interrupt());
    let session = Session::new(code, &run)
        .map_err(|notice| io::Error::other(notice.diagnostic.report.message))?;
    let (source, process) = (Source::new(&code.header().text), session.machine().current_process());
    let mut console =
        Console { session, code, source, listing, terminal, moves: Vec::new(), process, frame: 0 };

    let mut answer = console.restart();
    loop {
        console.terminal.show_output(&console.session.take_output())?;
        match answer {
            Ok(text) => console.terminal.answer(&text)?,
            Err(Break::Refused(refusal)) => console.terminal.answer(&format!("{refusal}\n"))?,
            Err(Break::Quit) => return Ok(()),
            Err(Break::Broken(error)) => return Err(error),
        }
        let Some(line) = console.terminal.command()? else { return Ok(()) };
        answer = console.obey(&line);
    }
}

impl Console<'_> {
    fn selected(&self) -> crate::Result<Frame> {
        self.session.frame(self.process, self.frame)
    }
}
