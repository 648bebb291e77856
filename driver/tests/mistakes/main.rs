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
//! that does not work. `SEPTET_MISTAKES=DIR` tries the files of another folder.

mod compile;

use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::ValueEnum;
use ir_formats::listing::{Listing, Options};
use ir_formats::{Language, Message, Severity};

#[test]
fn each_mistake_gets_its_one_message() {
    let cases = || Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mistakes/cases");
    let folder = env::var_os("SEPTET_MISTAKES").map_or_else(cases, PathBuf::from);
    let mut faults = Vec::new();
    let mut count = 0;
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let language = Language::from_str(name, false).unwrap();
        let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let mut found = String::new();
        for case in format!("\n{expected}").split("\n== ").skip(1) {
            let (heading, rest) = case.split_once('\n').unwrap();
            let program = format!("{}\n", rest.split("\n--\n").next().unwrap().trim_end());
            let messages = messages(&program, language);
            found += &format!("== {heading}\n{program}--\n{}\n", render(&program, &messages));
            let fault = judge(heading, &program, language, &messages);
            faults.extend(fault.map(|fault| format!("{name}: {heading}: {fault}")));
            count += 1;
        }
        if env::var_os("SEPTET_BLESS").is_some() {
            fs::write(&path, found).unwrap();
        } else if found != expected {
            let difference = similar::TextDiff::from_lines(&expected, &found);
            faults.push(format!("{name} has other messages:\n{}", difference.unified_diff()));
        }
    }
    assert!(count > 0, "no cases were found");
    assert!(faults.is_empty(), "{} of {count} fail:\n{}", faults.len(), faults.join("\n"));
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
