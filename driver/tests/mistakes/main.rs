//! Programs with one misunderstanding each, and the whole message that each must get.
//!
//! A file of `cases/` is named after its language. A case in it is a heading with the line that the
//! message must be at, the program, a line of dashes, and the message:
//!
//! ```text
//! == a call without parentheses, at line 1
//! puteol
//! --
//! error[missing-parentheses]: ...
//! ```
//!
//! `SEPTET_BLESS=1` rewrites the messages. It cannot hide a second message, a wrong line, or a fix
//! that does not work.

mod compile;

use std::fs;
use std::path::Path;

use clap::ValueEnum;
use ir_formats::listing::{Listing, Options};
use ir_formats::suite::check_file;
use ir_formats::{Language, Message, Severity};

#[test]
fn triangle() {
    check("triangle");
}

#[test]
fn extended_triangle() {
    check("triangle-extended");
}

#[test]
fn minitriangle() {
    check("minitriangle");
}

#[test]
fn concurrent_pascal() {
    check("concurrent-pascal");
}

#[test]
fn parva() {
    check("parva");
}

#[test]
fn epl() {
    check("epl");
}

fn check(name: &str) {
    let language = Language::from_str(name, false).unwrap();
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/mistakes/cases/{name}.txt"));
    let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut found = String::new();
    let mut faults = Vec::new();
    for case in format!("\n{expected}").split("\n== ").skip(1) {
        let (heading, rest) = case.split_once('\n').unwrap();
        let program = format!("{}\n", rest.split("\n--\n").next().unwrap().trim_end());
        let messages = messages(&program, language);
        found += &format!("== {heading}\n{program}--\n{}\n", render(&program, &messages));
        let fault = judge(heading, &program, language, &messages);
        faults.extend(fault.map(|fault| format!("{heading}: {fault}")));
    }
    assert!(!found.is_empty(), "no cases were found");
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    check_file(path, &format!("{}\n", found.trim_end()));
}

/// The errors, or if there are none, the warnings.
fn messages(program: &str, language: Language) -> Vec<Message> {
    let mut messages = compile::messages(program, language);
    let is_error = |message: &Message| message.diagnostic.severity == Severity::Error;
    if messages.iter().any(is_error) {
        messages.retain(is_error);
    }
    messages
}

fn render(program: &str, messages: &[Message]) -> String {
    let options = Options::plain();
    let listing = Listing::new(&options, "program", program);
    let render = |it: &Message| listing.message_with_fixes(&it.diagnostic, &it.fixes, &[]);
    messages.iter().map(|message| format!("{}\n", render(message).trim_end())).collect()
}

fn judge(heading: &str, program: &str, language: Language, messages: &[Message]) -> Option<String> {
    let line: usize = heading.rsplit(' ').next().unwrap().parse().unwrap();
    match messages {
        [only] if compile::line(program, only) == line => {
            compile::broken_fixes(program, language, messages).pop()
        }
        [only] => Some(format!("the message is at line {}", compile::line(program, only))),
        _ => Some(format!("{} messages", messages.len())),
    }
}
