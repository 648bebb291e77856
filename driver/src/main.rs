//! The program `driver`: arguments, files, piping and the exit status.
//!
//! Input: a command line. Output: what the user's program writes, on standard output, and
//! everything else on standard error. It knows no grammar and no instruction.
//!
//! `arguments` reads the command line, and each of the `commands` goes the same way: `files` reads
//! its FILE, the compiler library tells what that is, and `compile` takes it through the passes,
//! which `pipes` has joined.

mod arguments;
mod commands;
mod compile;
mod files;
mod options;
mod pipes;
mod stats;
mod status;

use std::process::ExitCode;

use arguments::Command;
use commands::{build, check, dump, editing, explain, explore, marking, run};
use status::conclude;

fn main() -> ExitCode {
    let (command, options) = arguments::parse();
    let options = &options;
    let status = match &command {
        Command::Run(it) => conclude(run::run(it, options), &it.file, options),
        Command::Check(it) => check::check(it, options),
        Command::Build(it) => conclude(build::build(it, options), &it.file, options),
        Command::Dump(it) => conclude(dump::dump(it, options), &it.file, options),
        Command::Explain(it) => conclude(explain::explain(it, options), &it.file, options),
        Command::Explore(it) => conclude(explore::explore(it, options), &it.file, options),
        Command::Editing(it) => editing::obey(it, options, arguments::with_more),
        Command::Marking(it) => {
            conclude(marking::obey(it, options, arguments::with_more), "", options)
        }
        Command::Completions { shell } => conclude(arguments::completions(*shell), "", options),
    };
    ExitCode::from(status as u8)
}
