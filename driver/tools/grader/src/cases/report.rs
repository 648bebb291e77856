//! What `driver test` says: to a person, as JSON, or as JUnit XML.

use std::path::Path;
use std::time::Duration;

use serde_json::json;

use super::Test;
use crate::junit::{self, Row};
use crate::wording::visible;
use crate::{Result, files};

pub struct Graded {
    pub name: String,
    /// What is wrong: one line, and perhaps details after it.
    failure: Option<String>,
    time: Duration,
}

impl Graded {
    pub fn new(case: &Path, result: Result<()>, time: Duration) -> Graded {
        let failure = result.err().map(|error| visible(&error.to_string()));
        Graded { name: visible(&case.to_string_lossy()), failure, time }
    }

    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    fn row(&self) -> Row<'_> {
        Row { class: "septet", name: &self.name, failure: self.failure.as_deref(), time: self.time }
    }
}

/// Writes the reports, and gives what is for standard output.
pub fn write(cases: &[Graded], skipped: usize, test: &Test) -> Result<Vec<u8>> {
    let failed = cases.iter().filter(|case| !case.passed()).count();
    let mut shown = for_people(cases, failed, skipped, test.bless).into_bytes();
    files::deliver(&test.json, as_json(cases, failed, skipped), &mut shown)?;
    let rows: Vec<_> = cases.iter().map(Graded::row).collect();
    files::deliver(&test.junit, junit::report(&rows)?, &mut shown)?;
    Ok(shown)
}

fn for_people(cases: &[Graded], failed: usize, skipped: usize, blessed: bool) -> String {
    let mut text = String::new();
    for Graded { name, failure, .. } in cases {
        if let Some(failure) = failure {
            text += &format!("FAILED {name}: {}\n\n", failure.replace('\n', "\n    "));
        }
    }
    let verb = if blessed { "blessed" } else { "passed" };
    text += &format!("{} {verb}, {failed} failed", cases.len() - failed);
    if skipped > 0 {
        text += &format!(", {skipped} in other languages skipped");
    }
    text + "\n"
}

fn as_json(cases: &[Graded], failed: usize, skipped: usize) -> Vec<u8> {
    let object = |case: &Graded| {
        let Graded { name, failure, time } = case;
        json!({
            "name": name, "passed": case.passed(), "failure": failure, "seconds": time.as_secs_f64(),
        })
    };
    let objects: Vec<_> = cases.iter().map(object).collect();
    let passed = cases.len() - failed;
    let report =
        json!({ "passed": passed, "failed": failed, "skipped": skipped, "cases": objects });
    format!("{report:#}\n").into_bytes()
}
