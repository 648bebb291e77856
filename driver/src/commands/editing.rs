//! `driver debug`, which calls the debugger.

use std::path::PathBuf;

use crate::debugger;
use crate::options::Options;
use crate::status::{Status, conclude};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Step through a run, forwards and backwards
    Debug {
        /// A source, a stream or machine code
        file: PathBuf,
    },
}

pub fn obey(Command::Debug { file }: &Command, options: &Options) -> Status {
    conclude(debugger::debug(file, options), file, options)
}
