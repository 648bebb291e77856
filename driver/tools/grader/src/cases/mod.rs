//! `driver test`: runs cases, several at a time, and reports on them in the order of their names.
//!
//! A case is a whole `program` with its expected output or, under `--pass`, a stream of a `suite`
//! with the stream that the pass should make of it.

mod fair;
mod program;
mod report;
mod suite;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use ir_formats::{Language, Stage};
use rayon::prelude::*;
use septet_compiler::language_name;

use crate::{Result, Results, Toolchain, files};
use report::Graded;

pub struct Test {
    /// Folders, which are searched to any depth, or single cases.
    pub folders: Vec<PathBuf>,
    /// Test only this pass, on a suite of its input and output streams.
    pub pass: Option<Stage>,
    /// Leave out the cases of that suite that are in another language.
    pub language: Option<Language>,
    /// Write the expected files, and do not compare with them.
    pub bless: bool,
    /// Where the reports go. One that goes to `-` takes the place of the text for people.
    pub json: Option<PathBuf>,
    pub junit: Option<PathBuf>,
}

pub fn test(test: &Test, toolchain: &impl Toolchain) -> Result<Results> {
    let mut cases = BTreeSet::new();
    for folder in &test.folders {
        cases.extend(find(folder, test)?);
    }
    let mut cases = Vec::from_iter(cases);
    files::check_reports(&[&test.json, &test.junit], &cases)?;
    let found = cases.len();
    if let (Some(pass), Some(language)) = (test.pass, test.language) {
        cases.retain(|case| suite::is_in(language, case, pass, test.bless));
        require!(!cases.is_empty(), "none of the cases is in {}", language_name(language));
    }
    if test.bless {
        check_names_differ(&cases)?;
    }
    let grade = |case: &PathBuf| {
        let started = Instant::now();
        let result = files::with_flags_of(case, toolchain).and_then(|toolchain| match test.pass {
            Some(pass) if test.bless => suite::bless(case, pass, &toolchain),
            Some(pass) => suite::grade(case, pass, &toolchain),
            None if test.bless => program::bless(case, &toolchain),
            None => program::grade(case, &toolchain),
        });
        Graded::new(case, result, started.elapsed())
    };
    let mut graded: Vec<_> = cases.par_iter().with_max_len(1).map(grade).collect();
    graded.sort_by(|one, other| one.name.cmp(&other.name));
    let shown = report::write(&graded, found - cases.len(), test)?;
    Ok(Results { shown, all_passed: graded.iter().all(Graded::passed) })
}

fn find(folder: &Path, test: &Test) -> Result<Vec<PathBuf>> {
    let files = files::all_in(folder)?;
    let (cases, wanted) = match test.pass {
        Some(pass) => (suite::cases(files, pass, test.bless), suite::wanted(pass, test.bless)),
        None => (program::cases(files), "programs".to_owned()),
    };
    require!(!cases.is_empty(), "there are no cases in {}: it holds no {wanted}", folder.display());
    Ok(cases)
}

fn check_names_differ(cases: &[PathBuf]) -> Result<()> {
    let mut names = BTreeSet::new();
    match cases.iter().map(|case| case.with_extension("")).find(|it| !names.insert(it.clone())) {
        Some(name) => {
            refuse!("two cases are called {}, and would share their files", name.display())
        }
        None => Ok(()),
    }
}
