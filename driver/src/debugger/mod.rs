//! `driver debug`: steps through a run, forwards and backwards, on the plain engine.
//!
//! Input: a program, and commands from a terminal or a pipe. Output: the program's own on standard
//! output, each byte once; the debugger's answers on standard error.
//!
//! [`timeline`] can put the machine at any moment of the run, and [`motion`] chooses the moment.
//! [`views`] and [`paths`] only look: no command changes what the program does.

mod breakpoints;
mod commands;
mod console;
mod motion;
mod names;
mod paths;
mod stops;
mod timeline;
mod views;

use std::io;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use ir_formats::listing;

use crate::files::is_standard;
use crate::inspect::{Activation, Inspector};
use crate::load::{self, Loaded};
use crate::options::Options;
use crate::status::{Status, say};
use breakpoints::Breakpoints;
use commands::Reply;
use console::Console;
use stops::Stops;
use timeline::{Time, Timeline};

struct Debugger<'a> {
    inspector: &'a Inspector<'a>,
    listing: &'a listing::Options,
    stops: Stops,
    breakpoints: Breakpoints,
    timeline: Timeline<'a>,
    /// Where the first line is about to run.
    start: Time,
    /// Where each move so far began, for `back`.
    moves: Vec<Time>,
    /// What `print` and `stack` look at: a process, and one of its frames, counted from the latest.
    process: u32,
    frame: usize,
}

pub fn debug(file: &Path, options: &Options) -> Result<Status> {
    let Loaded { program, listing } = load::program(file, options)?;
    say(&listing);
    let Some(program) = program else { return Ok(Status::Rejected) };
    let mut console = Console::open()?;
    // A terminal can serve the program and the debugger in turn, but a pipe holds only commands.
    let input: Box<dyn io::Read> = match options.input.as_deref() {
        path if path.is_none_or(is_standard) && !console.is_terminal() => Box::new(io::empty()),
        _ => crate::files::reader(options.input.as_deref().unwrap_or("-".as_ref()))?,
    };
    let inspector = Inspector::new(&program);
    let mut debugger = Debugger {
        inspector: &inspector,
        listing: &options.listing,
        stops: Stops::new(&inspector),
        breakpoints: Breakpoints::default(),
        timeline: Timeline::new(
            &program,
            crate::load::for_machine(options),
            input,
            console.interrupt(),
        )?,
        start: 0,
        moves: Vec::new(),
        process: 0,
        frame: 0,
    };

    let mut reply = Reply::Text(debugger.begin());
    loop {
        let is_mid_line = debugger.timeline.flush().context("cannot write the program's output")?;
        let Reply::Text(text) = reply else { return Ok(Status::Done) };
        console.answer(&text, is_mid_line)?;
        let Some(line) = console.command()? else { return Ok(Status::Done) };
        reply = debugger.obey(&line).unwrap_or_else(|error| Reply::Text(format!("{error}\n")));
    }
}

impl Debugger<'_> {
    fn activations(&self, process: u32) -> impl Iterator<Item = Activation> {
        self.inspector.activations(self.timeline.tam(), process)
    }

    fn selected(&self) -> Result<Activation> {
        let activation = self.activations(self.process).nth(self.frame);
        activation.ok_or_else(|| anyhow!("there is no frame {}", self.frame))
    }
}
