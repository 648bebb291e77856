//! `run`, `check`, `build`, `dump` and `completions`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use clap::CommandFactory;
use ir_formats::listing::MessageFormat;
use ir_formats::{Stage, text};
use septet_vm::{Engine, Error};

use crate::arguments::{Arguments, Options};
use crate::input::{cannot, is_standard};
use crate::load::{self, Compilation, Loaded, Wanted};
use crate::status::{Status, say};
use crate::{failure, stats, tam_files, trace};

pub fn run(file: &Path, options: &Options) -> Result<Status> {
    let Loaded { program, listing } = load::program(file, options)?;
    say(&listing);
    let Some(program) = program else { return Ok(Status::Rejected) };
    let (input, output) = (&mut program_input(options)?, &mut io::stdout().lock());
    let started = Instant::now();
    let machine = options.run.for_machine();
    let (result, engine, steps) = if options.run.trace {
        let (result, steps) = trace::run(&program, &machine, input, output);
        (result, Engine::Plain, steps)
    } else {
        let outcome = septet_vm::run(&program, &machine, input, output);
        (outcome.result, outcome.engine, outcome.steps)
    };
    if options.stats {
        stats::run(engine, steps, started.elapsed(), &options.listing);
    }
    match result {
        Ok(()) => Ok(Status::Done),
        Err(Error::Output(error)) => Err(error).context("cannot write the program's output"),
        Err(Error::Fault(fault)) => {
            // On a terminal, the program may have left a line unfinished.
            let shares_terminal = io::stdout().is_terminal() && io::stderr().is_terminal();
            let follows_warnings =
                !listing.is_empty() && options.listing.message_format == MessageFormat::Human;
            say(if shares_terminal || follows_warnings { "\n" } else { "" });
            say(&failure::message(&program, &fault, &options.listing));
            Ok(Status::Failed)
        }
    }
}

pub fn program_input(options: &Options) -> Result<Box<dyn Read>> {
    Ok(match options.run.input.as_deref() {
        Some(path) if !is_standard(path) => {
            Box::new(File::open(path).with_context(|| cannot("read", path))?)
        }
        _ => Box::new(io::stdin()),
    })
}

pub fn check(file: &Path, options: &Options) -> Result<Status> {
    if tam_files::is_named(file) {
        return tam_files::check(file, options);
    }
    Ok(verdict(load::code(file, options)?.is_some()))
}

pub fn build(file: &Path, output: Option<&Path>, options: &Options) -> Result<Status> {
    if tam_files::is_named(file) || output.is_some_and(tam_files::is_named) {
        return tam_files::build(file, output, options);
    }
    let Some(code) = load::code(file, options)? else { return Ok(Status::Rejected) };
    let beside = file.with_extension(Stage::Assemble.extension());
    match output.unwrap_or(if is_standard(file) { file } else { &beside }) {
        path if !is_standard(path) => load::save(path, file, &code)?,
        _ if io::stdout().is_terminal() => text::to_text(&mut code.as_slice(), &mut io::stdout())?,
        _ => print(&code)?,
    }
    Ok(Status::Done)
}

/// The streams of a broken program are worth seeing too, so they come before any message.
pub fn dump(file: &Path, after: Option<Stage>, options: &Options) -> Result<Status> {
    if tam_files::is_named(file) && after.is_none_or(|after| after == Stage::Assemble) {
        return tam_files::dump(file, options);
    }
    let Compilation { streams, product } = load::compile(file, options, Wanted::AllStreams)?;
    if let Some((first, after)) = streams.first().map(|first| first.stage).zip(after)
        && after < first
    {
        let (file, first, after) = (file.display(), first.pass(), after.pass());
        bail!("{file} is the output of pass `{first}`, which comes after `{after}`");
    }
    for stream in streams.iter().filter(|it| after.is_none_or(|after| after == it.stage)) {
        if after.is_none() && streams.len() > 1 {
            let gap = if stream.stage == streams[0].stage { "" } else { "\n" };
            let (number, pass) = (stream.stage as u8, stream.stage.pass());
            print(format!("{gap}######## after pass {number}, {pass}\n").as_bytes())?;
        }
        text::to_text(&mut stream.bytes.as_slice(), &mut io::stdout())?;
    }
    let product = product?;
    say(&product.listing);
    Ok(verdict(product.stream.is_some()))
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "driver", &mut script);
    print(&script)?;
    Ok(Status::Done)
}

pub fn verdict(accepted: bool) -> Status {
    if accepted { Status::Done } else { Status::Rejected }
}

/// Unlike `print!`, this does not panic at a closed pipe.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).context("cannot write the output")
}
