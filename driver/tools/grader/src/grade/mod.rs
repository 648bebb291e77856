//! `driver grade`: marks a student's passes by how programs behave, with our other passes round them.
//!
//! An `attempt` is one case: the passes run in `isolation`, and the program is run and judged.
//! The attempts give `marks`, and each that fails gives `feedback`. A `class` is many submissions.

mod attempt;
mod class;
mod divergence;
mod feedback;
mod isolation;
mod marks;
mod records;
mod reports;
mod trace;

use std::path::{Path, PathBuf};
use std::time::Duration;

use ir_formats::Stage;
use septet_command::Command;

use crate::assignment::{Assignment, SETTINGS};
use crate::{Result, Results, Toolchain, files};
use attempt::Student;
use isolation::Isolation;
use marks::Marks;

pub struct Grade {
    /// The `handout` or the `staff` folder of an assignment.
    pub folder: PathBuf,
    /// The student's passes. A class has those of `assignment.toml`, unless these say otherwise.
    pub with: Vec<(Stage, Command)>,
    /// In place of that in `assignment.toml`.
    pub time_limit: Option<Duration>,
    /// Run only the case of this name.
    pub case: Option<String>,
    /// A folder with a folder for each student, and where their marks go.
    pub class: Option<(PathBuf, PathBuf)>,
    /// Where the reports go. One that goes to `-` takes the place of the text for people.
    pub json: Option<PathBuf>,
    pub junit: Option<PathBuf>,
    pub gradescope: Option<PathBuf>,
}

pub fn grade(grade: &Grade, toolchain: &impl Toolchain) -> Result<Results> {
    let mut assignment = Assignment::read(&grade.folder, toolchain)?;
    assignment.time_limit = grade.time_limit.unwrap_or(assignment.time_limit);
    assignment.passes = passes(grade, &assignment)?;

    let mut inputs: Vec<_> = assignment.cases().map(|case| case.path.clone()).collect();
    inputs.push(grade.folder.join(SETTINGS));
    let words = assignment.passes.iter().flat_map(|(_, command)| &command.words);
    inputs.extend(words.map(PathBuf::from).filter(|file| file.is_file()));
    files::check_reports(&[&grade.json, &grade.junit, &grade.gradescope], &inputs)?;

    if let Some(name) = &grade.case {
        keep_only(name, &mut assignment)?;
    }
    let isolation = Isolation::new()?;
    if let Some((submissions, out)) = &grade.class {
        return class::mark(&assignment, &isolation, submissions, out, &grade.json);
    }
    let marks = Marks::of(&Student::new(&assignment, &isolation, None));
    let mut shown = match &grade.case {
        Some(_) => reports::one_case(&marks),
        None => reports::for_people(&marks),
    }
    .into_bytes();
    files::deliver(&grade.json, reports::pretty(&reports::json(&marks)), &mut shown)?;
    files::deliver(&grade.junit, reports::junit(&marks)?, &mut shown)?;
    files::deliver(&grade.gradescope, reports::pretty(&reports::gradescope(&marks)), &mut shown)?;
    Ok(Results { shown, all_passed: marks.cases().all(|case| case.passed()) })
}

/// Every pass of the assignment must be replaced, or our own would earn the marks; and no other.
fn passes(grade: &Grade, assignment: &Assignment) -> Result<Vec<(Stage, Command)>> {
    for (stage, _) in &grade.with {
        let is_set = assignment.passes.iter().any(|(set, _)| set == stage);
        require!(is_set, "--with replaces `{}`, which is no pass of this assignment", stage.pass());
    }
    let mut passes = Vec::new();
    for (stage, usual) in &assignment.passes {
        let command = match grade.with.iter().rfind(|(given, _)| given == stage) {
            Some((_, command)) => command,
            None if grade.class.is_some() => usual,
            None => refuse!(
                "there is no pass `{0}` to mark; give it as in --with \"{0}={1}\"",
                stage.pass(),
                usual.line
            ),
        };
        passes.push((*stage, command.clone()));
    }
    Ok(passes)
}

fn keep_only(name: &str, assignment: &mut Assignment) -> Result<()> {
    let example = assignment.cases().next().map(|case| case.name.clone()).unwrap_or_default();
    for level in &mut assignment.levels {
        level.cases.retain(|case| case.name == name);
    }
    assignment.levels.retain(|level| !level.cases.is_empty());
    require!(
        !assignment.levels.is_empty(),
        "there is no case `{name}`; a name is like `{example}`"
    );
    Ok(())
}

/// A path as one word of a command, for a POSIX shell and for PowerShell.
pub(crate) fn word(path: &Path) -> String {
    quoted(&path.to_string_lossy())
}

fn quoted(text: &str) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || "_-./:".contains(c) || (cfg!(windows) && c == '\\');
    match text.chars().all(is_plain) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', if cfg!(windows) { "''" } else { r"'\''" })),
    }
}
