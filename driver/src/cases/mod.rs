//! `driver test`: runs cases, several at a time, and reports on them in the order of their names.
//!
//! A case is a whole `program` with its expected output or, under `--pass`, a stream of a `suite`
//! with the stream that the pass should make of it.

mod fair;
mod program;
mod report;
mod suite;

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use ir_formats::Stage;
use ir_formats::listing::MessageFormat;
use walkdir::WalkDir;

use crate::arguments::{self, Options};
use crate::commands::verdict;
use crate::input::cannot;
use crate::status::Status;
use report::Graded;

/// What keeps a case from running for ever, unless the options say otherwise.
const MAX_STEPS: u64 = 100_000_000;
const TIME_LIMIT: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
Examples:
  driver test cases                        NAME.tri, with NAME.out and perhaps .in, .flags, .err
  driver test cases --bless                write NAME.out and NAME.err from what happens now
  driver test cases --pass name --bless    make a suite for pass 3 from those programs
  driver test cases --pass name --with 'name=python3 name.py' --junit marks.xml";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Folders, which are searched to any depth, or single cases
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,

    /// Test only this pass, on a suite of its input and output streams
    #[arg(long, value_parser = arguments::pass())]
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

pub fn test(test: &Test, options: &Options) -> Result<Status> {
    if let Some(pass) = test.pass.filter(|_| !test.bless)
        && let Some(other) = options.with.iter().find(|replacement| replacement.stage != pass)
    {
        bail!("--pass tests `{}`, but --with replaces `{}`", pass.pass(), other.stage.pass());
    }
    let mut cases = BTreeSet::new();
    for folder in &test.folders {
        cases.extend(find(folder, test)?);
    }
    let cases = Vec::from_iter(cases);
    if test.bless {
        check_names_differ(&cases)?;
    }
    let graded = in_parallel(&cases, |case| {
        let started = Instant::now();
        let result = options_for(case, options).and_then(|options| match test.pass {
            Some(pass) if test.bless => suite::bless(case, pass, &options),
            Some(pass) => suite::grade(case, pass, &options),
            None if test.bless => program::bless(case, &options),
            None => program::grade(case, &options),
        });
        Graded::new(case, result, started.elapsed())
    });
    report::write(&graded, test)?;
    Ok(verdict(graded.iter().all(Graded::passed)))
}

fn find(folder: &Path, test: &Test) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder) {
        let unreadable = |error: walkdir::Error| match error.path().zip(error.io_error()) {
            Some((path, why)) => anyhow!("{}: {why}", cannot("read", path)),
            None => error.into(),
        };
        let path = entry.map_err(unreadable)?.into_path();
        files.extend(path.is_file().then_some(path));
    }
    let (cases, wanted) = match test.pass {
        Some(pass) => (suite::cases(files, pass, test.bless), suite::wanted(pass, test.bless)),
        None => (program::cases(files), "programs".to_owned()),
    };
    ensure!(!cases.is_empty(), "there are no cases in {}: it holds no {wanted}", folder.display());
    Ok(cases)
}

fn check_names_differ(cases: &[PathBuf]) -> Result<()> {
    let mut names = BTreeSet::new();
    match cases.iter().map(|case| case.with_extension("")).find(|it| !names.insert(it.clone())) {
        Some(name) => bail!("two cases are called {}, and would share their files", name.display()),
        None => Ok(()),
    }
}

/// The options of the command line, then those of the case.
fn options_for(case: &Path, given: &Options) -> Result<Options> {
    let mut options = match beside(case, "flags")? {
        Some(flags) => {
            let words = shlex::split(&String::from_utf8_lossy(&flags).replace('\r', ""));
            let words = words.context("its .flags has an unclosed quote")?;
            arguments::with_more(words).map_err(|error| {
                let error = error.to_string();
                let reason = error.lines().next().unwrap_or_default();
                anyhow!("its .flags is wrong: {}", reason.trim_start_matches("error: "))
            })?
        }
        None => given.clone(),
    };
    options.run.max_steps.get_or_insert(MAX_STEPS);
    options.time_limit.get_or_insert(TIME_LIMIT);
    options.listing.message_format = MessageFormat::Json;
    Ok(options)
}

/// The file of a case that has this extension, if there is one.
fn beside(case: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    let path = case.with_extension(extension);
    match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).with_context(|| cannot("read", &path)),
    }
}

/// Writes such a file, or removes it if the case should have none.
fn put_beside(case: &Path, extension: &str, bytes: Option<&[u8]>) -> Result<()> {
    let path = case.with_extension(extension);
    match bytes {
        Some(bytes) => crate::load::save(&path, case, bytes),
        None if path.exists() => fs::remove_file(&path).with_context(|| cannot("remove", &path)),
        None => Ok(()),
    }
}

/// Each worker takes the next case that nobody has.
fn in_parallel(cases: &[PathBuf], grade: impl Fn(&Path) -> Graded + Sync) -> Vec<Graded> {
    let next = AtomicUsize::new(0);
    let work = || -> Vec<Graded> {
        let taken = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        taken.map(|case| grade(case)).collect()
    };
    let workers = thread::available_parallelism().map_or(1, usize::from).min(cases.len());
    let mut graded: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a case ends")).collect()
    });
    graded.sort_by(|one, other| one.name.cmp(&other.name));
    graded
}
