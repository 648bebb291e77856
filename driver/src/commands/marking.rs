//! `driver test`, which calls the grader.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use ir_formats::Stage;
use septet_compiler::{Input, Loaded, Product, Stream, machine};
use septet_grader::cases;

use crate::compile::Job;
use crate::files;
use crate::options::{self, Options};
use crate::status::{Status, verdict};

/// The options of the command line, as they would be with these words after them.
type WithMore = fn(Vec<String>) -> Result<Options, clap::Error>;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run folders of cases, or compare one pass with a suite
    Test(Test),
}

const TEST_EXAMPLES: &str = "\
Examples:
  driver test cases                        NAME.tri, with NAME.out and perhaps .in, .flags, .err
  driver test cases --bless                write NAME.out and NAME.err from what happens now
  driver test cases --pass name --bless    make a suite for pass 3 from those programs
  driver test cases --pass name --with 'name=python3 name.py' --junit marks.xml";

#[derive(clap::Args)]
#[command(after_help = TEST_EXAMPLES)]
pub struct Test {
    /// Folders, which are searched to any depth, or single cases
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Test only this pass, on a suite of its input and output streams
    #[arg(long, value_parser = options::pass())]
    pass: Option<Stage>,
    /// Write the expected files, and do not compare with them
    #[arg(long)]
    bless: bool,
    /// Also write a report as JSON; with -, write only that, on standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Likewise as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub fn obey(
    Command::Test(test): &Command,
    options: &Options,
    with_more: WithMore,
) -> Result<Status> {
    let Test { folders, pass, bless, json, junit } = test;
    if let Some(pass) = pass.filter(|_| !bless)
        && let Some((other, _)) = options.with.iter().find(|(stage, _)| *stage != pass)
    {
        bail!("--pass tests `{}`, but --with replaces `{}`", pass.pass(), other.pass());
    }
    let (folders, json, junit) = (folders.clone(), json.clone(), junit.clone());
    let test = cases::Test { folders, pass: *pass, bless: *bless, json, junit };
    let results = cases::test(&test, &Toolchain { options: options.clone(), with_more })?;
    files::print(results.shown)?;
    Ok(verdict(results.all_passed))
}

struct Toolchain {
    options: Options,
    with_more: WithMore,
}

impl cases::Toolchain for Toolchain {
    fn for_case(&self, flags: Vec<String>, time_limit: Duration) -> Result<Toolchain> {
        let mut options = (self.with_more)(flags).map_err(|error| anyhow!("{error}"))?;
        options.time_limit.get_or_insert(time_limit);
        Ok(Toolchain { options, with_more: self.with_more })
    }

    fn open(&self, case: &Path) -> Result<Input> {
        files::open(case, self.options.choices())
    }

    fn load(&self, case: &Path) -> Result<Loaded> {
        Job::open(case, &self.options)?.with_messages_as_data().load()
    }

    fn run_to(&self, input: Input, last: Stage, all: Option<&mut Vec<Stream>>) -> Result<Product> {
        let file = PathBuf::from(&input.name);
        Job::new(input, &file, &self.options).run_to(last, all)
    }

    fn for_run(&self) -> machine::Options {
        self.options.for_run()
    }
}
