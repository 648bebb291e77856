//! A [`Command`] in place of a pass: what `--with` runs, and what a student hands in.
//!
//! It reads the text form on standard input and writes it on standard output. No shell comes
//! between. Nothing that it does or fails to do keeps its caller waiting past the time limit, and
//! nothing that it starts outlives it.

mod conversation;
mod family;
mod words;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process;
use std::str::FromStr;
use std::time::Duration;

use ir_formats::Header;
use septet_compiler::{Replacement, language_name, machine_name};

pub use conversation::last_words;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Command {
    /// As the user wrote it.
    pub line: String,
    /// The program, and then its arguments.
    pub words: Vec<String>,
    /// Under a limit nobody is watching, so what it writes on standard error is kept for the message.
    pub time_limit: Option<Duration>,
    /// How many bytes it may write. By default, far more than any pass needs for its input.
    pub output_limit: Option<u64>,
    /// Where it runs, if not in the current folder.
    pub folder: Option<PathBuf>,
    /// Variables to set or, with `None`, to remove.
    pub environment: Vec<(OsString, Option<OsString>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadCommand {
    #[error("the command has an unclosed quote")]
    UnclosedQuote,
    #[error("the command is empty")]
    Empty,
}

impl FromStr for Command {
    type Err = BadCommand;

    fn from_str(line: &str) -> Result<Command, BadCommand> {
        let words = words::split(line).ok_or(BadCommand::UnclosedQuote)?;
        if words.is_empty() {
            return Err(BadCommand::Empty);
        }
        let (time_limit, output_limit, folder, environment) = Default::default();
        Ok(Command { line: line.to_owned(), words, time_limit, output_limit, folder, environment })
    }
}

impl Replacement for Command {
    fn name(&self) -> &str {
        &self.line
    }

    fn run(&self, input: String, header: Option<&Header>) -> Result<Vec<u8>, String> {
        let (program, arguments) = self.words.split_first().ok_or("the command is empty")?;
        let mut process = process::Command::new(program);
        process.args(arguments);
        if let Some(folder) = &self.folder {
            process.current_dir(folder);
        }
        for (name, value) in &self.environment {
            match value {
                Some(value) => process.env(name, value),
                None => process.env_remove(name),
            };
        }
        if let Some(header) = header {
            process.env("SEPTET_LANGUAGE", language_name(header.language));
            process.env("SEPTET_MACHINE", machine_name(header.machine));
        }
        conversation::converse(process, input.into_bytes(), self.time_limit, self.output_limit)
    }
}
