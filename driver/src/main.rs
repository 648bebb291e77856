//! The program `driver`: it joins the seven passes to each other and to the machine.
//!
//! Input: a command line. Output: what the user's program writes, on standard output, and
//! everything else on standard error. It knows no grammar and no instruction.
//!
//! A file goes through `input`, which tells what it is; `pipeline`, which runs the passes that
//! remain; and `load`, which makes a program of the result. `commands` has the rest.

mod arguments;
mod cases;
mod commands;
mod debugger;
mod failure;
mod input;
mod inspect;
mod load;
mod page;
mod pipeline;
mod stats;
mod status;
mod tam_files;
mod trace;

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;

use arguments::{Command, Options};
use status::Status;

fn main() -> ExitCode {
    let (command, options) = arguments::parse();
    ExitCode::from(dispatch(&command, &options) as u8)
}

fn dispatch(command: &Command, options: &Options) -> Status {
    let on = |file: &Path, result: Result<Status>| status::conclude(result, file, &options.listing);
    match command {
        Command::Run { file } => on(file, commands::run(file, options)),
        Command::Check { files } => {
            let statuses = files.iter().map(|file| on(file, commands::check(file, options)));
            statuses.max().unwrap_or(Status::Done)
        }
        Command::Build { file, output } => {
            on(file, commands::build(file, output.as_deref(), options))
        }
        Command::Dump { file, after } => on(file, commands::dump(file, *after, options)),
        Command::Debug { file } => on(file, debugger::debug(file, options)),
        Command::Explain { file, output } => {
            on(file, page::explain(file, output.as_deref(), options))
        }
        Command::Test(test) => on(Path::new(""), cases::test(test, options)),
        Command::Completions { shell } => on(Path::new(""), commands::completions(*shell)),
    }
}
