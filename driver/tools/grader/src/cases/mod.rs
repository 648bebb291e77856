//! `driver test`: runs cases, several at a time, and reports on them in the order of their names.
//!
//! A case is a whole `program` with its expected output or, under `--pass`, a stream of a `suite`
//! with the stream that the pass should make of it.

mod fair;
mod program;
mod report;
mod suite;

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ir_formats::{Stage, WholeFile};
use rayon::prelude::*;
use septet_compiler::{Input, Loaded, Product, Stream, machine};
use walkdir::WalkDir;

use report::Graded;

/// What keeps a case from running for ever, unless the options say otherwise.
const MAX_STEPS: u64 = 100_000_000;
const TIME_LIMIT: Duration = Duration::from_secs(10);

pub struct Test {
    /// Folders, which are searched to any depth, or single cases.
    pub folders: Vec<PathBuf>,
    /// Test only this pass, on a suite of its input and output streams.
    pub pass: Option<Stage>,
    /// Write the expected files, and do not compare with them.
    pub bless: bool,
    /// Where the reports go. One that goes to `-` takes the place of the text for people.
    pub json: Option<PathBuf>,
    pub junit: Option<PathBuf>,
}

/// The compiler and the machine, as the caller has set them up.
pub trait Toolchain: Sized + Sync {
    /// The same with the words of a case's `.flags`, and with this time limit unless it has one.
    fn for_case(&self, flags: Vec<String>, time_limit: Duration) -> Result<Self>;
    fn open(&self, case: &Path) -> Result<Input>;
    fn load(&self, case: &Path) -> Result<Loaded>;
    /// Runs the passes up to `last`, and keeps `all` their streams if asked.
    fn run_to(&self, input: Input, last: Stage, all: Option<&mut Vec<Stream>>) -> Result<Product>;
    fn for_run(&self) -> machine::Options;
}

pub struct Results {
    /// For standard output.
    pub shown: Vec<u8>,
    pub all_passed: bool,
}

pub fn test(test: &Test, toolchain: &impl Toolchain) -> Result<Results> {
    let mut cases = BTreeSet::new();
    for folder in &test.folders {
        cases.extend(find(folder, test)?);
    }
    let cases = Vec::from_iter(cases);
    if test.bless {
        check_names_differ(&cases)?;
    }
    let grade = |case: &PathBuf| {
        let started = Instant::now();
        let result = for_case(case, toolchain).and_then(|toolchain| match test.pass {
            Some(pass) if test.bless => suite::bless(case, pass, &toolchain),
            Some(pass) => suite::grade(case, pass, &toolchain),
            None if test.bless => program::bless(case, &toolchain),
            None => program::grade(case, &toolchain),
        });
        Graded::new(case, result, started.elapsed())
    };
    let mut graded: Vec<_> = cases.par_iter().with_max_len(1).map(grade).collect();
    graded.sort_by(|one, other| one.name.cmp(&other.name));
    let shown = report::write(&graded, test)?;
    Ok(Results { shown, all_passed: graded.iter().all(Graded::passed) })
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
fn for_case<T: Toolchain>(case: &Path, given: &T) -> Result<T> {
    let flags = beside(case, "flags")?.unwrap_or_default();
    let words = shlex::split(&String::from_utf8_lossy(&flags).replace('\r', ""));
    let words = words.context("its .flags has an unclosed quote")?;
    given.for_case(words, TIME_LIMIT).map_err(|error| {
        let error = error.to_string();
        let reason = error.lines().next().unwrap_or_default();
        anyhow!("its .flags is wrong: {}", reason.trim_start_matches("error: "))
    })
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
        Some(bytes) => save(&path, case, bytes),
        None if path.exists() => fs::remove_file(&path).with_context(|| cannot("remove", &path)),
        None => Ok(()),
    }
}

fn save(path: &Path, made_from: &Path, bytes: &[u8]) -> Result<()> {
    WholeFile::save(path, &[made_from], bytes).with_context(|| cannot("write", path))
}

fn cannot(verb: &str, path: &Path) -> String {
    format!("cannot {verb} {}", path.display())
}
