//! What `driver test` says: to a person, as JSON, or as JUnit XML.

use std::io;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use ir_formats::source::cut;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use serde_json::json;
use similar::TextDiff;

use super::{Test, save};

/// How much of a difference is shown.
const MOST_LINES: usize = 40;
const LINE_WIDTH: usize = 200;

pub struct Graded {
    pub name: String,
    /// What is wrong: one line, and perhaps details after it.
    failure: Option<String>,
    time: Duration,
}

impl Graded {
    pub fn new(case: &Path, result: Result<()>, time: Duration) -> Graded {
        let failure = result.err().map(|error| visible(&format!("{error:#}")));
        Graded { name: visible(&case.to_string_lossy()), failure, time }
    }

    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }
}

/// A program can write anything, but neither a terminal nor XML can take it.
fn visible(text: &str) -> String {
    let is_unseen = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    let shown = |c: char| if is_unseen(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

pub fn difference(expected: &str, found: &str) -> String {
    let lines = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(expected, found);
    let all = lines.unified_diff().header("expected", "found").to_string();
    let all: Vec<_> = all.split_terminator('\n').collect();
    let mut shown: Vec<_> = all.iter().take(MOST_LINES).map(|line| cut(line, LINE_WIDTH)).collect();
    if all.len() > MOST_LINES {
        shown.push(format!("... and {} more lines", all.len() - MOST_LINES).into());
    }
    shown.join("\n")
}

/// Writes the reports, and gives what is for standard output.
pub fn write(cases: &[Graded], test: &Test) -> Result<Vec<u8>> {
    let failed = cases.iter().filter(|case| !case.passed()).count();
    let mut shown = for_people(cases, failed, test.bless).into_bytes();
    let reports = [(&test.json, as_json(cases, failed)), (&test.junit, as_junit(cases, failed)?)];
    for (path, report) in reports {
        match path {
            Some(path) if path.as_os_str() == "-" => shown = report,
            Some(path) => save(path, &test.folders[0], &report)?,
            None => {}
        }
    }
    Ok(shown)
}

fn for_people(cases: &[Graded], failed: usize, blessed: bool) -> String {
    let mut text = String::new();
    for Graded { name, failure, .. } in cases {
        if let Some(failure) = failure {
            text += &format!("FAILED {name}: {}\n\n", failure.replace('\n', "\n    "));
        }
    }
    let verb = if blessed { "blessed" } else { "passed" };
    text + &format!("{} {verb}, {failed} failed\n", cases.len() - failed)
}

fn as_json(cases: &[Graded], failed: usize) -> Vec<u8> {
    let object = |case: &Graded| {
        let Graded { name, failure, time } = case;
        json!({
            "name": name, "passed": case.passed(), "failure": failure, "seconds": time.as_secs_f64(),
        })
    };
    let objects: Vec<_> = cases.iter().map(object).collect();
    let report = json!({ "passed": cases.len() - failed, "failed": failed, "cases": objects });
    format!("{report:#}\n").into_bytes()
}

fn as_junit(cases: &[Graded], failed: usize) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let (tests, failures) = (cases.len().to_string(), failed.to_string());
    xml.create_element("testsuite")
        .with_attributes([("name", "septet"), ("tests", &tests), ("failures", &failures)])
        .write_inner_content(|xml| cases.iter().try_for_each(|case| junit_case(case, xml)))?;
    Ok([xml.into_inner(), b"\n".to_vec()].concat())
}

fn junit_case(case: &Graded, xml: &mut Writer<Vec<u8>>) -> io::Result<()> {
    let time = format!("{:.3}", case.time.as_secs_f64());
    let attributes = [("classname", "septet"), ("name", &case.name), ("time", &time)];
    let element = xml.create_element("testcase").with_attributes(attributes);
    match &case.failure {
        None => element.write_empty(),
        Some(failure) => element.write_inner_content(|xml| {
            let summary = failure.lines().next().unwrap_or_default();
            let element = xml.create_element("failure").with_attribute(("message", summary));
            element.write_text_content(BytesText::new(failure)).map(drop)
        }),
    }
    .map(drop)
}
