//! Every message's example gets that message, and the manual lists them all.

use std::collections::HashSet;

use ir_formats::codes::{self, Code};
use ir_formats::suite::check_region;
use ir_formats::{Failure, Severity, Stage};

use crate::shell::{Shell, workspace};

#[test]
fn no_two_messages_share_a_code() {
    let mut names = HashSet::new();
    for code in Stage::ALL.into_iter().flat_map(codes::of) {
        assert!(names.insert(code.name), "{}", code.name);
    }
}

#[test]
fn the_manual_lists_every_failure() {
    let rows = Failure::ALL.iter().zip(Failure::WORDS);
    let rows: String =
        rows.map(|(code, word)| format!("| `{code}` | {} |\n", word.meaning)).collect();
    let table = format!("| Code | Meaning |\n|---|---|\n{rows}");
    check_region(workspace().join("docs/errors.md"), "failures", &table);
}

#[test]
fn the_manual_shows_every_message() {
    let mut text = String::new();
    for stage in Stage::ALL {
        text += &format!("### Pass {}, {}\n\n", stage as u8, stage.pass());
        for code in codes::of(stage) {
            let kind = if code.severity == Severity::Warning { "A warning. " } else { "" };
            text += &format!("#### `{}`\n\n{kind}{}\n\n", code.name, code.meaning);
            if !code.example.is_empty() {
                text += &example(code);
            }
        }
    }
    check_region(workspace().join("docs/errors.md"), "codes", &text);
}

fn example(code: &Code) -> String {
    let Code { name, flags, example, .. } = code;
    let shell = Shell::new();
    shell.write("example", example);
    let ran = shell.run(&format!("driver check {flags} --message-format json example"));
    let messages = ran.exits((code.severity == Severity::Error).into()).messages();
    let first = messages.first().unwrap_or_else(|| panic!("`{name}` gets no message"));
    assert_eq!(first["code"], *name);
    let message = first["message"].as_str().unwrap();
    let flags =
        if *flags == "--lang triangle" { String::new() } else { format!("With `{flags}`: ") };
    format!("```text\n{}\n```\n\n> {flags}{message}\n\n", example.trim_end())
}
