//! `driver run`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use ir_formats::listing::MessageFormat;
use septet_compiler::machine::{self, Ending};
use septet_terminal::{Interrupt, Interruptible};

use crate::compile::Job;
use crate::options::Options;
use crate::status::{Status, say};
use crate::{files, stats};

/// Compile and run, which is also what `driver FILE` does
#[derive(clap::Args)]
pub struct Run {
    /// A source, a stream, machine code, or - for standard input
    pub file: PathBuf,
}

pub fn run(Run { file }: &Run, options: &Options) -> Result<Status> {
    let loaded = Job::open(file, options)?.load()?;
    let listing = loaded.listing.render(&options.listing);
    say(&listing);
    let Some(code) = loaded.code else { return Ok(Status::Rejected) };

    let input = files::reader(options.input.as_deref().unwrap_or("-".as_ref()))?;
    let interrupt = Interrupt::catch()?;
    let mut input = Interruptible::new(input, interrupt.flag.clone())?;
    let mut output = septet_terminal::output();
    let mut choices = options.for_run();
    choices.stop = Some(interrupt.flag.clone());
    choices.interactive = io::stdout().is_terminal();
    let started = Instant::now();
    let outcome = match options.trace {
        true => machine::trace(&*code, &choices, Box::new(input), output, &mut io::stderr()),
        false => code.run(&choices, &mut input, &mut output),
    };
    if options.stats {
        stats::run(&outcome, started.elapsed(), &options.listing);
    }

    if let Some(notice) = outcome.ending.notice() {
        // On a terminal, the program may have left a line unfinished.
        let shares_terminal = choices.interactive && io::stderr().is_terminal();
        let is_human = options.listing.message_format == MessageFormat::Human;
        let is_hidden =
            options.listing.no_warnings && matches!(outcome.ending, Ending::Halted { .. });
        if !is_hidden {
            say(if shares_terminal || is_human && !listing.is_empty() { "\n" } else { "" });
            say(&notice.render(&*code, &options.listing));
        }
    }
    interrupt.obey();
    match outcome.ending {
        Ending::Halted { .. } => Ok(Status::Done),
        Ending::Unwritable(error) => Err(error).context("cannot write the program's output"),
        _ => Ok(Status::Failed),
    }
}
