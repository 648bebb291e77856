//! The model answers, and the starters.
//!
//! A Python starter is the model answer with most of its methods emptied, so the two cannot drift.

use ir_formats::Stage;

pub const MODULE: &str = include_str!("../../python/septet.py");

const MANIFEST: &str =
    "[package]\nname = \"pass\"\nversion = \"0.1.0\"\nedition = \"2021\"\n\n[workspace]\n";

struct Material {
    model: &'static str,
    /// The methods that the starter has in full, beside `__init__`: those that `putint(1)` needs.
    given: &'static str,
    rust: &'static str,
}

macro_rules! material {
    ($number:literal, $pass:literal, $given:literal) => {
        Material {
            model: include_str!(concat!("../../python/pass", $number, "_", $pass, ".py")),
            given: $given,
            rust: include_str!(concat!("../../rust/", $pass, ".rs")),
        }
    };
}

const MATERIALS: [Material; 7] = [
    material!(1, "lex", "translate word integer punctuation spelling reject peek take take_all"),
    material!(2, "syntax", "program command call argument expression primary"),
    material!(3, "name", "new_name look_up on_use"),
    material!(4, "decl", "on_error on_use signature"),
    material!(
        5,
        "body",
        "push pop mismatch on_integer on_missing on_use_routine on_use_standard \
         on_call_procedure on_argument on_end_call"
    ),
    material!(6, "select", "translate push pop new_label on_literal on_apply"),
    material!(
        7,
        "assemble",
        "translate patched on_routine on_local on_end_locals on_end_routine end_range"
    ),
];

fn material(pass: Stage) -> &'static Material {
    &MATERIALS[pass as usize - 1]
}

/// With its number, since a `select.py` would hide a module of Python's own.
pub fn file_name(pass: Stage) -> String {
    format!("pass{}_{}.py", pass as u8, pass.pass())
}

pub fn model(pass: Stage) -> &'static str {
    material(pass).model
}

/// Each method that is not given keeps only its heading and its docstring.
pub fn python(pass: Stage) -> String {
    let is_given =
        |name| name == "__init__" || material(pass).given.split(' ').any(|it| it == name);
    let mut starter = Vec::new();
    let mut lines = model(pass).lines().peekable();
    while let Some(line) = lines.next() {
        starter.push(line);
        let method = line.strip_prefix("    def ").and_then(|rest| rest.split('(').next());
        if method.is_none_or(is_given) {
            continue;
        }
        let mut body = Vec::new();
        while let Some(line) = lines.next_if(|it| it.is_empty() || it.starts_with("        ")) {
            body.push(line);
        }
        let blank_lines = body.iter().rev().take_while(|line| line.is_empty()).count();
        starter.extend(docstring(&body));
        starter.push("        raise NotImplementedError");
        starter.extend([""].repeat(blank_lines));
    }
    starter.join("\n") + "\n"
}

fn docstring<'a>(body: &'a [&'static str]) -> &'a [&'static str] {
    let mut quotes = 0;
    for (at, line) in body.iter().enumerate() {
        quotes += line.matches("\"\"\"").count();
        match quotes {
            0 => break,
            1 => {}
            _ => return &body[..=at],
        }
    }
    &[]
}

/// A package that needs only Rust's standard library.
pub fn rust(pass: Stage) -> [(&'static str, &'static str); 3] {
    [
        ("Cargo.toml", MANIFEST),
        ("src/main.rs", material(pass).rust),
        ("src/septet.rs", include_str!("../../rust/septet.rs")),
    ]
}
