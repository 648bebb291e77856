//! `driver explain`, which calls the page.

use std::path::PathBuf;

use anyhow::Result;

use crate::options::Options;
use crate::page;
use crate::status::Status;

/// Write a page that shows all passes side by side, and a run of the machine
#[derive(clap::Args)]
pub struct Explain {
    /// A source, an intermediate file or a code file
    pub file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,
}

pub fn explain(Explain { file, output }: &Explain, options: &Options) -> Result<Status> {
    page::explain(file, output.as_deref(), options)
}
