//! The task sheet. Its prose is in the folder `sheets`; its grammars, tables and examples come
//! from the compiler, and list only the records that the visible programs need.

use std::collections::{BTreeMap, BTreeSet};

use ir_formats::declare::{Operator, mnemonic};
use ir_formats::stream::{Value, View};
use ir_formats::{Stage, grammar};
use septet_compiler::{Choices, Compiler, Input, Stream, before};

use super::programs::{self, LEVELS, Program};
use super::{Course, PYTHON, RUST_BUILD, starter};
use crate::Result;
use crate::assignment::Limits;

const JOBS: [&str; 7] = [
    include_str!("../../sheets/lex.md"),
    include_str!("../../sheets/syntax.md"),
    include_str!("../../sheets/name.md"),
    include_str!("../../sheets/decl.md"),
    include_str!("../../sheets/body.md"),
    include_str!("../../sheets/select.md"),
    include_str!("../../sheets/assemble.md"),
];

const PYTHON_MODULE: &str = "\
`septet.py` does all that for you, so read it first. It calls your method `on_end_if` for a record \
`end-if`, and copies\na record that has no method. `self.emit` writes a record, and \
`raise self.error(...)` reports a mistake and stops.\nYou can `print` while you debug, since that \
goes to standard error.";

const RUST_MODULE: &str = "`src/septet.rs` reads and writes this form for you, so read it first.";

/// Puts each value in the place of its `{name}`.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut text = template.to_owned();
    for (name, value) in values {
        text = text.replace(&format!("{{{name}}}"), value);
    }
    text
}

pub fn task(course: &Course, programs: &[Program]) -> Result<String> {
    let pass = course.pass;
    let mut compiled = Vec::new();
    for program in programs.iter().filter(|program| program.is_good) {
        let input = Input::new("first.tri", program.source.as_str(), &Choices::default())?;
        compiled.push(Compiler::new().streams(&input).streams);
    }
    let example = |stage: Stage| compiled[0][stage as usize - 1].text();
    let example_input = before(pass).map_or(Ok(programs[0].source.clone()), example)?;

    let mut streams = String::new();
    for (stage, verb) in before(pass).map(|it| (it, "read")).into_iter().chain([(pass, "write")]) {
        streams += &format!("## The stream that you {verb}: .{}\n\n", stage.extension());
        if let Some(rules) = grammar::triangle(stage) {
            streams += &format!("```text\n{rules}```\n\n");
        }
        streams += &records(compiled.iter().map(|all| &all[stage as usize - 1]))?;
    }
    if programs.iter().any(|program| !program.is_good) {
        streams +=
            "To report a mistake, write `error \"any-code\" \"any words\" \"\" [ ] [ ] @7..8`.\n\n";
    }
    if pass != Stage::Lex {
        streams += &format!("## How to read a stream's grammar\n\n{}", grammar::NOTATION);
    }

    let file = starter::file_name(pass);
    let (starter, build, module) = match course.rust {
        true => ("Complete `src/main.rs`.".to_owned(), format!("{RUST_BUILD}\n"), RUST_MODULE),
        false => (
            format!(
                "Complete `{file}`, where each method that raises `NotImplementedError` is yours to write. You need\nPython 3.9 or later."
            ),
            String::new(),
            PYTHON_MODULE,
        ),
    };
    let values = [
        ("number", &*(pass as u8).to_string()),
        ("pass", pass.pass()),
        ("with", &format!("{}={}", pass.pass(), course.command(PYTHON))),
        ("first", &programs[0].path()),
        ("seconds", &Limits::default().seconds.to_string()),
        ("starter", &starter),
        ("build", &build),
        ("module", module),
        ("levels", &levels(pass)),
        ("job", JOBS[pass as usize - 1]),
        ("example-input", &example_input),
        ("example-output", &example(pass)?),
        ("streams", streams.trim_end_matches('\n')),
        ("triangle", include_str!("../../sheets/triangle.md").trim_end()),
    ];
    Ok(fill(include_str!("../../sheets/task.md"), &values))
}

pub fn staff(pass: Stage, seed: u64) -> String {
    let file = starter::file_name(pass);
    let values = [
        ("number", &*(pass as u8).to_string()),
        ("pass", pass.pass()),
        ("with", &format!("{}={PYTHON} {file}", pass.pass())),
        ("file", &file),
        ("seed", &seed.to_string()),
    ];
    fill(include_str!("../../sheets/staff.md"), &values)
}

fn levels(pass: Stage) -> String {
    let mut table = "| Level | Adds | Marks |\n|---|---|--:|\n".to_owned();
    for (level, weight) in LEVELS.iter().zip(programs::weights(pass)) {
        table += &format!("| `{}` | {} | {weight} |\n", level.name, level.topics);
    }
    table
}

/// The number and the name of each.
type Words = BTreeSet<(u32, &'static str)>;

/// A table of the operators in these streams, each with the words that it has been seen to take.
fn records<'a>(streams: impl Iterator<Item = &'a Stream>) -> Result<String> {
    let mut seen: BTreeMap<u8, (&Operator, Words)> = BTreeMap::new();
    for stream in streams {
        let mut bytes = stream.bytes.as_slice();
        let mut view = View::open(&mut bytes)?;
        while let Some(record) = view.read()? {
            let operator = record.op.operator;
            let (_, words) = seen.entry(operator.number).or_insert((operator, BTreeSet::new()));
            for argument in &record.op.arguments {
                if let Value::Word(word) = argument {
                    words.insert((word.number, word.variant));
                }
            }
        }
    }
    let mut table = "| Record | Meaning |\n|---|---|\n".to_owned();
    for (operator, words) in seen.into_values().filter(|(it, _)| it.variant != "Warning") {
        let slots = operator.arguments.iter().map(|slot| format!(" {}", slot.name.to_uppercase()));
        let form = mnemonic(operator.variant) + &slots.collect::<String>();
        let words: Vec<_> = words.iter().map(|(_, word)| format!("`{}`", mnemonic(word))).collect();
        let words =
            if words.is_empty() { String::new() } else { format!(" Words: {}.", words.join(", ")) };
        table += &format!("| `{form}` | {}{words} |\n", operator.meaning.trim());
    }
    Ok(table + "\n")
}
