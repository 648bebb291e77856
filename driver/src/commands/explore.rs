//! `driver explore`, which calls the explorer.

use std::path::PathBuf;

use anyhow::Result;
use ir_formats::listing::MessageFormat;

use crate::compile::Job;
use crate::files;
use crate::options::Options;
use crate::status::Status;

/// Run a program with processes under many seeds, and group the outcomes
#[derive(clap::Args)]
pub struct Explore {
    /// A source, a stream or a code file
    pub file: PathBuf,
    /// How many seeds to try, from that of --seed upwards
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
}

pub fn explore(Explore { file, runs }: &Explore, options: &Options) -> Result<Status> {
    let Some(code) = Job::open(file, options)?.code()? else { return Ok(Status::Rejected) };
    let input = files::reader(options.input.as_deref().unwrap_or("-".as_ref()))?;
    let exploration = septet_explorer::explore(&*code, &options.for_run(), *runs, input);
    files::print(match options.listing.message_format {
        MessageFormat::Human => exploration.to_string(),
        MessageFormat::Json => exploration.to_json(),
    })?;
    Ok(Status::Done)
}
