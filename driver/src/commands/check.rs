//! `driver check`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::compile::Job;
use crate::options::Options;
use crate::status::{Status, conclude, say, verdict};

/// Only report errors
#[derive(clap::Args)]
pub struct Check {
    /// Sources, streams or machine code
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn check(Check { files }: &Check, options: &Options) -> Status {
    let statuses = files.iter().map(|file| conclude(check_one(file, options), file, options));
    statuses.max().unwrap_or(Status::Done)
}

fn check_one(file: &Path, options: &Options) -> Result<Status> {
    let product = Job::open(file, options)?.compile()?;
    say(&product.listing.render(&options.listing));
    Ok(verdict(product.is_accepted()))
}
