//! Which options apply to a file: those of the editor's settings, then those of its `.flags` file.
//!
//! Only the driver knows how options are written, so it lends a function that reads them.

use std::fs;
use std::path::Path;

use ir_formats::Language;
use septet_compiler::{Choices, Warnings, language_name, machine};

/// What the options say. None of it can start another program or write a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    pub choices: Choices,
    pub warnings: Warnings,
    pub run: machine::Options,
    pub tam: septet_vm::Options,
}

impl Setup {
    pub fn new(
        choices: Choices,
        warnings: Warnings,
        run: machine::Options,
        tam: septet_vm::Options,
    ) -> Setup {
        Setup { choices, warnings, run, tam }
    }
}

/// Reads the words of some options, or says what is wrong with them.
pub type Configure<'a> = &'a dyn Fn(Vec<String>) -> Result<Setup, String>;

/// The options for a file, as words of a command line. `extended` is the editor's setting.
pub fn words_for(file: &Path, extended: bool) -> Result<Vec<String>, String> {
    let mut words = Vec::new();
    if extended && Language::of_file(file) == Some(Language::Triangle) {
        words.push(format!("--lang={}", language_name(Language::TriangleExtended)));
    }
    let flags = file.with_extension("flags");
    if flags.is_absolute() && flags.is_file() {
        let unreadable = |reason: String| format!("cannot read {}: {reason}", flags.display());
        let bytes = fs::read(&flags).map_err(|error| unreadable(error.to_string()))?;
        let more = septet_lex::decode(bytes).and_then(|text| shlex::split(&text));
        words.extend(more.ok_or_else(|| unreadable("it is no list of options".to_owned()))?);
    }
    Ok(words)
}

/// Of a complaint about options, the first line says what is wrong; the rest is for a terminal.
pub fn read(words: Vec<String>, configure: Configure) -> Result<Setup, String> {
    configure(words).map_err(|complaint| {
        let first = complaint.lines().next().unwrap_or_default();
        format!("the options for this file are wrong: {}", first.trim_start_matches("error: "))
    })
}
