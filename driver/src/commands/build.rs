//! `driver build`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use septet_compiler::as_text;

use crate::compile::Job;
use crate::files::{self, is_standard};
use crate::options::Options;
use crate::status::{Status, say, verdict};

/// Write the code file; or, by the extension of OUT, an object file or assembly text
#[derive(clap::Args)]
pub struct Build {
    /// A source, a stream or machine code
    pub file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .code]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn build(Build { file, output }: &Build, options: &Options) -> Result<Status> {
    let mut choices = options.choices();
    choices.build_into(output.as_ref().filter(|it| !is_standard(it)).and_then(|it| it.to_str()));
    let output = output.clone().or(is_standard(file).then(|| file.clone()));
    let beside = |job: &Job| file.with_extension(job.input.built_extension());
    let output_of = |job: &Job| output.clone().unwrap_or_else(|| beside(job));
    if let Some((start, whole)) = files::open_large(file, &choices) {
        let job = Job::new(start, file, options);
        if let Some(product) = job.build_directly(whole, &output_of(&job))? {
            say(&product.listing.render(&options.listing));
            return Ok(verdict(product.is_accepted()));
        }
    }
    let job = Job::new(files::open(file, choices)?, file, options);
    let output = &output_of(&job);
    let product = job.compile()?;
    say(&product.listing.render(&options.listing));
    if !product.is_accepted() {
        return Ok(Status::Rejected);
    }
    let bytes = product.into_file(&job.input)?;
    match is_standard(output) && io::stdout().is_terminal() && job.input.builds_a_stream() {
        true => files::print(as_text(&bytes)?)?,
        false => files::save(output, &[file], &bytes)?,
    }
    Ok(Status::Done)
}
