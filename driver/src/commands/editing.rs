//! `driver debug`, which calls the debugger.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use septet_debugger::console;

use crate::compile::Job;
use crate::files::{cannot, is_standard};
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
    conclude(debug(file, options), file, options)
}

fn debug(file: &Path, options: &Options) -> Result<Status> {
    let Some(code) = Job::open(file, options)?.code()? else { return Ok(Status::Rejected) };
    let mut choices = console::Options::new(options.for_run(), options.listing);
    if let Some(path) = options.input.as_deref().filter(|path| !is_standard(path)) {
        choices.input = Some(File::open(path).with_context(|| cannot("read", path))?);
    }
    console::debug(&*code, choices)?;
    Ok(Status::Done)
}
