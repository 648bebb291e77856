//! `--submissions`: marks a folder of students' folders, several at a time.
//!
//! Each is copied, built and run apart, and whatever goes wrong with one costs only its own marks.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use indicatif::{ProgressBar, ProgressStyle};
use ir_formats::source::cut;
use rayon::prelude::*;
use septet_compiler::Replacement;
use serde_json::json;
use tempfile::TempDir;
use walkdir::WalkDir;

use super::attempt::{Student, without_position};
use super::isolation::{self, Isolation};
use super::marks::Marks;
use super::reports;
use crate::assignment::Assignment;
use crate::error::cannot;
use crate::files;
use crate::wording::{LINE_WIDTH, visible};
use crate::{Result, Results};

/// A larger submission is not copied.
const MOST_BYTES: u64 = 256 << 20;

pub fn mark(
    assignment: &Assignment,
    isolation: &Isolation,
    folder: &Path,
    out: &Path,
    json: &Option<PathBuf>,
) -> Result<Results> {
    let is_apart = files::resolved(out) != files::resolved(folder);
    require!(is_apart, "the marks need another folder than the submissions; name it with --out");
    let names = submissions(folder, &[out, &assignment.folder])?;
    // That would be no student's fault.
    let commands = assignment.passes.iter().map(|(_, command)| command).chain(&assignment.build);
    for program in commands.map(|command| &command.words[0]) {
        require!(!isolation.lacks(program), "`{program}` is not on the PATH, so nobody is marked");
    }
    fs::create_dir_all(out).map_err(cannot("make", out))?;

    let style = ProgressStyle::with_template("marking {wide_bar} {pos}/{len}, {eta} left")
        .expect("the template is sound");
    let progress = ProgressBar::new(names.len() as u64).with_style(style);
    progress.tick();
    let mark_one = |name: &OsString| {
        let marks = match prepare(&folder.join(name), assignment) {
            Ok(copy) => Marks::of(&Student::new(assignment, isolation, Some(copy.path().into()))),
            Err(error) => Marks::none(assignment, &error.to_string()),
        };
        // It is written at once, so that an interrupt does not lose it.
        let mut file = name.clone();
        file.push(".txt");
        let saved = files::save(&out.join(file), &[], reports::for_people(&marks).as_bytes());
        progress.inc(1);
        ((visible(&name.to_string_lossy()), marks), saved.err())
    };
    let (class, unsaved): (Vec<_>, Vec<_>) = names.par_iter().with_max_len(1).map(mark_one).unzip();
    progress.finish_and_clear();

    let table = out.join("marks.csv");
    files::save(&table, &[], &spreadsheet(assignment, &class)?)?;
    let mut shown = summary(&class, &table);
    shown.extend(unsaved.iter().flatten().map(|error| visible(&format!("{error}\n"))));
    let named = class.iter().map(|(name, marks)| {
        let mut report = reports::json(marks);
        report["name"] = json!(name);
        report
    });
    let mut shown = shown.into_bytes();
    files::deliver(
        json,
        reports::pretty(&json!({ "submissions": Vec::from_iter(named) })),
        &mut shown,
    )?;
    Ok(Results { shown, all_passed: true })
}

/// A file among them is listed too, so that a student whose archive was not unpacked is not lost.
fn submissions(folder: &Path, others: &[&Path]) -> Result<Vec<OsString>> {
    let others: Vec<_> = others.iter().map(|other| files::resolved(other)).collect();
    let mut names = entries(folder).map_err(cannot("read", folder))?;
    names.retain(|name| {
        let place = files::resolved(&folder.join(name));
        !others.iter().any(|other| other.starts_with(&place))
    });
    require!(!names.is_empty(), "there are no submissions in {}", folder.display());
    Ok(names)
}

/// In order, and without what a system or an archiver leaves behind.
fn entries(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name());
    }
    names.retain(|name| !name.as_encoded_bytes().starts_with(b".") && name != "__MACOSX");
    names.sort();
    Ok(names)
}

/// Copies a submission, and builds it.
fn prepare(submission: &Path, assignment: &Assignment) -> Result<TempDir> {
    require!(submission.is_dir(), "the submission is no folder");
    let root = match &entries(submission)?[..] {
        [] => refuse!("the submission is empty"),
        // An archive often unpacks into a folder of its own.
        [only]
            if submission.join(only).symlink_metadata()?.is_dir()
                && !is_named(only, assignment) =>
        {
            submission.join(only)
        }
        _ => submission.to_owned(),
    };
    let copy = isolation::temporary()?;
    copy_files(&root, copy.path())?;
    if let Some(mut build) = assignment.build.clone() {
        build.folder = Some(copy.path().to_owned());
        // Otherwise every student's program would be built into one folder.
        build.environment.push(("CARGO_TARGET_DIR".into(), None));
        if let Err(why) = build.run(String::new(), None) {
            refuse!("`{}` failed: {}", build.line, without_position(&why));
        }
    }
    Ok(copy)
}

/// Whether a command of the assignment looks in the folder of this name.
fn is_named(folder: &OsString, assignment: &Assignment) -> bool {
    let mut words = assignment.passes.iter().flat_map(|(_, command)| &command.words);
    words.any(|word| Path::new(word).iter().any(|part| part == folder))
}

/// Links are left out, since one could lead to the model answer.
fn copy_files(from: &Path, to: &Path) -> Result<()> {
    let mut bytes = 0;
    for entry in
        WalkDir::new(from).min_depth(1).into_iter().filter_entry(|it| it.file_name() != ".git")
    {
        let entry = entry.map_err(io::Error::from)?;
        let target = to.join(entry.path().strip_prefix(from).expect("the walk starts there"));
        if entry.file_type().is_dir() {
            fs::create_dir(target)?;
        } else if entry.file_type().is_file() {
            bytes += entry.path().metadata()?.len();
            require!(bytes <= MOST_BYTES, "the submission is larger than {} MiB", MOST_BYTES >> 20);
            fs::copy(entry.path(), target).map_err(cannot("read", entry.path()))?;
        }
    }
    Ok(())
}

fn spreadsheet(assignment: &Assignment, class: &[(String, Marks)]) -> io::Result<Vec<u8>> {
    let mut table =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let mut heading = ["submission", "score", "max_score"].map(text).to_vec();
    heading.extend(assignment.levels.iter().map(|level| text(&level.name)));
    heading.extend(["flags", "first_failure"].map(text));
    table.write_record(heading)?;
    for (name, marks) in class {
        let mut row = vec![text(name), marks.score().to_string(), marks.max_score().to_string()];
        row.extend(marks.levels.iter().map(|level| level.score().to_string()));
        row.extend([text(&marks.flags.join("; ")), text(&first_failure(marks))]);
        table.write_record(row)?;
    }
    table.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// In one line.
fn first_failure(marks: &Marks) -> String {
    let Some(failed) = marks.first_to_mend() else { return String::new() };
    let summary = failed.failure.as_deref().and_then(|it| it.lines().next()).unwrap_or_default();
    match marks.obstacle {
        Some(_) => summary.to_owned(),
        None => format!("{}: {summary}", failed.case.name),
    }
}

/// A cell that a spreadsheet will not take for a formula.
fn text(cell: &str) -> String {
    let cell = visible(&cut(cell, LINE_WIDTH)).replace('\n', "\\n");
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

fn summary(class: &[(String, Marks)], table: &Path) -> String {
    let mut scores: Vec<_> = class.iter().map(|(_, marks)| marks.score()).collect();
    scores.sort_by(f64::total_cmp);
    let (count, most) = (scores.len(), class[0].1.max_score());
    let median = super::marks::rounded((scores[(count - 1) / 2] + scores[count / 2]) / 2.0);
    let having = |score| scores.iter().filter(|&&other| other == score).count();
    let mut text = format!(
        "{count} marked: {} with full marks, {} with none, and a median of {median} of {most}\n",
        having(most),
        having(0.0),
    );
    for (name, marks) in class {
        text.extend(marks.flags.iter().map(|flag| format!("Flagged: {name}: {flag}\n")));
    }
    text + &format!(
        "The marks are in {}, and each student's report is beside it.\n",
        table.display()
    )
}
