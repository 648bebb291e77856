//! A case that is a whole program, with its input in `.in`. A missing file counts as an empty one.

use std::path::{Path, PathBuf};

use septet_compiler::Input;

use crate::expected::Expected;
use crate::run::{self, Conditions, MOST_OUTPUT, Mistake, Run};
use crate::{Result, Toolchain, files};

/// The limit on steps, unless the options give another.
const MAX_STEPS: u64 = 100_000_000;

pub fn cases(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    files.retain(|file| Input::is_program(&file.to_string_lossy()));
    files
}

pub fn grade(case: &Path, toolchain: &impl Toolchain) -> Result<()> {
    let expected = Expected::read(case)?.unwrap_or_default();
    expected.check(&run(case, toolchain, expected.most_output())?, any_is_near)
}

pub fn bless(case: &Path, toolchain: &impl Toolchain) -> Result<()> {
    Expected::like(&run(case, toolchain, MOST_OUTPUT)?)?.write(case)
}

fn run(case: &Path, toolchain: &impl Toolchain, most_output: usize) -> Result<Run> {
    let loaded = toolchain.load(case)?;
    let input = files::beside(case, "in")?.unwrap_or_default();
    let ((mut options, _), time_limit) = (toolchain.for_run(), toolchain.time_limit());
    options.max_steps.get_or_insert(MAX_STEPS);
    Ok(run::run(&loaded, Conditions { options, input: &input, time_limit, most_output }))
}

/// A missing token may be reported on either side of a line break.
fn any_is_near(errors: &[Mistake], line: usize) -> bool {
    errors.iter().any(|error| (error.line - 1..=error.end_line + 1).contains(&line))
}
