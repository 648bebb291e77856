//! `driver debug`, `lsp` and `dap`, which call the debugger and the editor's servers.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use septet_debugger::console;
use septet_editor::{Setup, dap, lsp};

use crate::compile::Job;
use crate::files::{cannot, is_standard};
use crate::options::{Options, WithMore};
use crate::status::{Status, conclude, verdict};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Step through a run, forwards and backwards
    Debug {
        /// A source, a stream or machine code
        file: PathBuf,
    },
    /// Serve an editor as a language server, on standard input and output
    Lsp {
        /// Many editors add this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Serve an editor as a debug adapter, on standard input and output
    Dap,
}

pub fn obey(command: &Command, options: &Options, with_more: WithMore) -> Status {
    let configure = |words| match with_more(words) {
        Ok(it) => Ok(Setup::new(it.choices(), it.warnings(), it.for_run(), it.for_tam())),
        Err(error) => Err(error.to_string()),
    };
    let (input, output) = (io::stdin(), &mut io::stdout());
    let served = match command {
        Command::Debug { file } => return conclude(debug(file, options), file, options),
        Command::Lsp { .. } => lsp::serve(input, output, &configure).map(verdict),
        Command::Dap => dap::serve(input, output, &configure).map(|()| Status::Done),
    };
    conclude(served.context("cannot write to the editor"), "", options)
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
