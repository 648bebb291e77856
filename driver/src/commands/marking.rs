//! `driver test`, `driver course` and `driver grade`, which call the grader.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use ir_formats::Stage;
use septet_compiler::{Input, Loaded, Product, Stream, machine};
use septet_grader::{cases, course, grade};

use crate::compile::Job;
use crate::files;
use crate::options::{self, Options, WithMore};
use crate::status::{Status, verdict};

const TIME_LIMIT: Duration = Duration::from_secs(10);

const TEST_EXAMPLES: &str = "\
Examples:
  driver test cases                        NAME.tri, with NAME.out and perhaps .in, .flags, .err
  driver test cases --bless                write NAME.out and NAME.err from what happens now
  driver test cases --pass name --bless    make a suite for pass 3 from those programs
  driver test cases --pass name --with 'name=python3 name.py' --junit report.xml";

const COURSE_EXAMPLES: &str = "\
Examples:
  driver course a6 --pass select           make a6/handout and a6/staff
  driver grade a6/handout --with 'select=python3 pass6_select.py'
  driver grade a6/staff --submissions class --out marks";

#[derive(Clone, clap::Subcommand)]
pub enum Command {
    /// Run folders of cases, or compare one pass with a suite
    #[command(after_help = TEST_EXAMPLES)]
    Test {
        /// Folders, which are searched to any depth, or single cases
        #[arg(required = true, value_name = "DIR")]
        folders: Vec<PathBuf>,
        /// Test only this pass, on a suite of its input and output streams
        #[arg(long, value_parser = options::pass())]
        pass: Option<Stage>,
        /// Write the expected files, and do not compare with them
        #[arg(long)]
        bless: bool,
        #[command(flatten)]
        reports: Reports,
    },
    /// Make an assignment: DIR/handout for the students, and DIR/staff with cases from --seed
    #[command(after_help = COURSE_EXAMPLES)]
    Course {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The pass that the students write
        #[arg(long, value_parser = options::pass())]
        pass: Stage,
        /// Hand out a starter in Rust, and not in Python
        #[arg(long)]
        rust: bool,
    },
    /// Mark the pass that --with names, or a whole class, by how programs behave
    #[command(after_help = COURSE_EXAMPLES)]
    Grade {
        /// The handout or the staff folder of an assignment
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Run only this case, such as 1-expressions/first
        #[arg(long, value_name = "NAME")]
        case: Option<String>,
        /// Mark each student's folder in this one; --with is then as in assignment.toml by default
        #[arg(long, value_name = "FOLDER", conflicts_with_all = ["junit", "gradescope"])]
        submissions: Option<PathBuf>,
        /// Where marks.csv and each student's report go
        #[arg(long, value_name = "FOLDER", default_value = "marks", requires = "submissions")]
        out: PathBuf,
        #[command(flatten)]
        reports: Reports,
        /// Likewise as Gradescope's results.json
        #[arg(long, value_name = "FILE")]
        gradescope: Option<PathBuf>,
    },
}

#[derive(Clone, clap::Args)]
pub struct Reports {
    /// Also write a report as JSON; with -, write only that, on standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Likewise as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub fn obey(command: &Command, options: &Options, with_more: WithMore) -> Result<Status> {
    let toolchain = Toolchain { options: options.clone(), with_more };
    let results = match command.clone() {
        Command::Test { folders, pass, bless, reports: Reports { json, junit } } => {
            if let Some(pass) = pass.filter(|_| !bless)
                && let Some((other, _)) = options.with.iter().find(|(stage, _)| *stage != pass)
            {
                bail!("--pass tests `{}`, but --with replaces `{}`", pass.pass(), other.pass());
            }
            let language = options.choices().language;
            cases::test(&cases::Test { folders, pass, language, bless, json, junit }, &toolchain)?
        }
        Command::Course { folder, pass, rust } => {
            files::print(course::make(
                &folder,
                &course::Course { pass, seed: options.seed, rust },
            )?)?;
            return Ok(Status::Done);
        }
        Command::Grade { folder, case, submissions, out, reports, gradescope } => {
            let (Reports { json, junit }, class) = (reports, submissions.zip(Some(out)));
            let (with, time_limit) = (options.with.clone(), options.time_limit);
            let task =
                grade::Grade { folder, with, time_limit, case, class, json, junit, gradescope };
            grade::grade(&task, &toolchain)?
        }
    };
    files::print(results.shown)?;
    Ok(verdict(results.all_passed))
}

struct Toolchain {
    options: Options,
    with_more: WithMore,
}

fn in_words(error: anyhow::Error) -> String {
    format!("{error:#}")
}

impl septet_grader::Toolchain for Toolchain {
    fn with_flags(&self, flags: Vec<String>) -> Result<Toolchain, String> {
        let mut options = (self.with_more)(flags).map_err(|error| error.to_string())?;
        options.time_limit.get_or_insert(TIME_LIMIT);
        Ok(Toolchain { options, with_more: self.with_more })
    }

    fn open(&self, case: &Path) -> Result<Input, String> {
        files::open(case, self.options.choices()).map_err(in_words)
    }

    fn load(&self, case: &Path) -> Result<Loaded, String> {
        let job = Job::open(case, &self.options).map_err(in_words)?;
        job.with_messages_as_data().load().map_err(in_words)
    }

    fn run_to(
        &self,
        input: Input,
        last: Stage,
        all: Option<&mut Vec<Stream>>,
    ) -> Result<Product, String> {
        let file = PathBuf::from(&input.name);
        Job::new(input, &file, &self.options).run_to(last, all).map_err(in_words)
    }

    fn for_run(&self) -> (machine::Options, septet_vm::Options) {
        (self.options.for_run(), self.options.for_tam())
    }

    fn time_limit(&self) -> Duration {
        self.options.time_limit.unwrap_or(TIME_LIMIT)
    }
}
