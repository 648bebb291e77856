//! Shows text that a program or a student has written.

use std::time::Duration;

use ir_formats::source::cut;
use similar::TextDiff;

/// How much of a difference is shown.
const MOST_LINES: usize = 40;
pub const LINE_WIDTH: usize = 200;

/// A program can write anything, but neither a terminal nor XML can take it.
pub fn visible(text: &str) -> String {
    let is_unseen = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    let shown = |c: char| if is_unseen(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

pub fn indented(text: &str) -> String {
    text.lines()
        .map(|line| format!("    {}", cut(line, LINE_WIDTH)).trim_end().to_owned() + "\n")
        .collect()
}

pub fn difference(expected: &str, found: &str) -> String {
    difference_under(expected, found, |_| None)
}

/// The same, with a heading above the changes to some of the expected lines, counted from 0.
pub fn difference_under(
    expected: &str,
    found: &str,
    heading: impl Fn(usize) -> Option<String>,
) -> String {
    let lines = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(expected, found);
    let mut all = "--- expected\n+++ found\n".to_owned();
    let do_ends_differ = expected.ends_with('\n') != found.ends_with('\n');
    for hunk in lines.unified_diff().missing_newline_hint(do_ends_differ).iter_hunks() {
        let first_change = hunk.ops().iter().find(|op| op.tag() != similar::DiffTag::Equal);
        if let Some(heading) = first_change.and_then(|op| heading(op.old_range().start)) {
            all += &format!("{heading}\n");
        }
        all += &hunk.to_string();
    }
    let all: Vec<_> = all.split_terminator('\n').collect();
    let mut shown: Vec<_> = all.iter().take(MOST_LINES).map(|line| cut(line, LINE_WIDTH)).collect();
    if all.len() > MOST_LINES {
        shown.push(format!("... and {} more lines", all.len() - MOST_LINES).into());
    }
    shown.join("\n")
}
