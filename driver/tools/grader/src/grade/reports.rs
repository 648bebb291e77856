//! One student's marks: for that student, as JSON, as JUnit XML, and for Gradescope.

use std::io;

use serde_json::{Value, json};

use super::marks::{CaseMarks, LevelMarks, Marks, rounded};
use super::{feedback, quoted, word};
use crate::junit::{self, Row};
use crate::wording::{indented, visible};

/// How many lines are shown of what a pass has said. The last of them have the cause.
const COMPLAINT_LINES: usize = 14;

pub fn for_people(marks: &Marks) -> String {
    let mut text = format!("{}\n\n", marks.assignment.title);
    let width = marks.levels.iter().map(|it| it.level.name.len()).max().unwrap_or_default();
    for level in &marks.levels {
        let (name, weight) = (&level.level.name, level.level.weight);
        let (score, passed, cases) = (level.score(), level.passed(), level.cases.len());
        text +=
            &format!("  {name:width$}  {score:6.2} of {weight:<3}  {passed:2} of {cases} cases\n");
    }
    text += &format!("\nScore: {} of {}\n", marks.score(), marks.max_score());
    if marks.levels.iter().any(LevelMarks::has_discount) {
        text +=
            "A rejection counts only in proportion to the good programs of its level that run.\n";
    }
    text.extend(marks.flags.iter().map(|flag| format!("Flagged: {flag}\n")));
    if let Some(obstacle) = &marks.obstacle {
        let (summary, details) = obstacle.split_once('\n').unwrap_or((obstacle, ""));
        text += &format!("\nNothing could be marked: {summary}\n{}", indented(details));
    } else if let Some(case) = marks.first_to_mend() {
        text += &format!("\nStart with {}", explained(case));
        text += &commands(marks, case);
    }
    visible(&text)
}

pub fn one_case(marks: &Marks) -> String {
    let text = marks.cases().map(|it| match it.passed() {
        true => format!("{} passes\n", it.case.name),
        false => explained(it) + &commands(marks, it),
    });
    visible(&text.collect::<String>())
}

fn explained(marks: &CaseMarks) -> String {
    let failure = marks.failure.as_deref().unwrap_or_default();
    let (summary, details) = failure.split_once('\n').unwrap_or((failure, ""));
    let details: Vec<_> = details.lines().collect();
    let skipped = if marks.case.expected.is_good() && summary.starts_with("its output") {
        0
    } else {
        details.len().saturating_sub(COMPLAINT_LINES)
    };
    let mut text =
        format!("{}: {summary}\n{}", marks.case.name, indented(&details[skipped..].join("\n")));
    if let Some(pointer) = &marks.pointer {
        text += &format!("\n{}", feedback::listing(marks.case, pointer.line));
        if !pointer.explanation.is_empty() {
            text += &format!("\n{}", pointer.explanation);
        }
    }
    text
}

fn commands(marks: &Marks, failed: &CaseMarks) -> String {
    let passes = &marks.assignment.passes;
    let with = passes.iter().map(|(stage, it)| quoted(&format!("{}={}", stage.pass(), it.line)));
    let with: String = with.map(|argument| format!(" --with {argument}")).collect();
    let (folder, case) = (word(&marks.assignment.folder), quoted(&failed.case.name));
    let last = passes.last().map_or("", |(stage, _)| stage.pass());
    let line = failed.pointer.as_ref().and_then(|pointer| pointer.line);
    let lines = line.map(|line| format!(" --lines {line}")).unwrap_or_default();
    format!(
        "\nTo repeat it:\n    driver grade {folder}{with} --case {case}\n\
         To see what your pass writes (or ours, without --with):\n    driver dump {} --after {last}{lines}{with}\n",
        word(&failed.case.path),
    )
}

pub fn pretty(report: &Value) -> Vec<u8> {
    format!("{report:#}\n").into_bytes()
}

pub fn json(marks: &Marks) -> Value {
    let level_row = |it: &LevelMarks| {
        json!({
            "name": it.level.name, "score": it.score(), "max_score": it.level.weight,
            "passed": it.passed(), "failed": it.cases.len() - it.passed(),
            "feedback": it.first_to_mend().map(|case| visible(&explained(case))),
        })
    };
    let mut cases = Vec::new();
    for LevelMarks { level, cases: own } in &marks.levels {
        cases.extend(own.iter().map(|it| {
            json!({
                "name": it.case.name, "level": level.name, "passed": it.passed(),
                "score": rounded(it.score), "max_score": rounded(level.share()),
                "failure": it.failure.as_deref().map(visible), "seconds": it.time.as_secs_f64(),
            })
        }));
    }
    json!({
        "title": marks.assignment.title, "score": marks.score(), "max_score": marks.max_score(),
        "flags": marks.flags, "levels": Vec::from_iter(marks.levels.iter().map(level_row)),
        "cases": cases,
    })
}

pub fn junit(marks: &Marks) -> io::Result<Vec<u8>> {
    let mut rows = Vec::new();
    for LevelMarks { level, cases } in &marks.levels {
        rows.extend(cases.iter().map(|it| Row {
            class: &level.name,
            name: &it.case.name,
            failure: it.failure.as_deref(),
            time: it.time,
        }));
    }
    junit::report(&rows)
}

/// A student sees the score of each level at once. The feedback would give the hidden programs
/// away, so it waits until the marks are published; and a flag is for the staff alone.
pub fn gradescope(marks: &Marks) -> Value {
    let mut tests = Vec::new();
    for (number, level) in (1..).zip(&marks.levels) {
        let (name, failed) = (&level.level.name, level.first_to_mend());
        tests.push(json!({
            "name": name, "number": number.to_string(), "visibility": "visible",
            "score": level.score(), "max_score": level.level.weight,
            "status": if failed.is_none() { "passed" } else { "failed" },
            "output": format!("{} of {} cases pass.", level.passed(), level.cases.len()),
        }));
        tests.extend(failed.map(|case| {
            json!({
                "name": format!("{name}: the smallest failing case"), "number": format!("{number}.1"),
                "visibility": "after_published", "status": "failed", "output": visible(&explained(case)),
            })
        }));
    }
    tests.extend(marks.flags.iter().map(|flag| {
        json!({ "name": "Flagged", "visibility": "hidden", "status": "failed", "output": flag })
    }));
    json!({
        "score": marks.score(), "execution_time": marks.time.as_secs(),
        "output": marks.assignment.title, "stdout_visibility": "hidden",
        "output_format": "text", "test_output_format": "text", "test_name_format": "text",
        "tests": tests,
    })
}
