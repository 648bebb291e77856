//! `driver check`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ir_formats::listing::MessageFormat;
use septet_compiler::Compiler;

use crate::compile::Job;
use crate::files;
use crate::options::Options;
use crate::status::{Status, conclude, say, verdict};

/// Only report errors
#[derive(clap::Args)]
pub struct Check {
    /// Sources, streams or machine code
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// First apply the fixes that are sure, and write the file anew
    #[arg(long)]
    fix: bool,
}

pub fn check(Check { files, fix }: &Check, options: &Options) -> Status {
    let statuses = files.iter().map(|file| conclude(check_one(file, *fix, options), file, options));
    statuses.max().unwrap_or(Status::Done)
}

fn check_one(file: &Path, fix: bool, options: &Options) -> Result<Status> {
    let mut job = Job::open(file, options)?;
    if fix {
        ensure!(file.is_file(), "--fix writes the file anew, so it cannot take a pipe");
        // Our own passes may not know the language that a replaced pass reads.
        ensure!(options.with.is_empty(), "--fix cannot be used together with --with");
        let mended = Compiler::new().warnings(options.warnings()).mend(&job.input)?;
        if mended.fixes > 0 {
            files::save(file, &[], &mended.input.bytes)?;
            if options.listing.message_format == MessageFormat::Human {
                let plural = if mended.fixes == 1 { "" } else { "es" };
                say(&format!("{}: applied {} fix{plural}\n", file.display(), mended.fixes));
            }
        }
        job.input = mended.input;
    }
    let product = job.compile()?;
    say(&product.listing.render(&options.listing));
    Ok(verdict(product.is_accepted()))
}
