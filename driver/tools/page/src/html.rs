//! The page of `driver explain`: one HTML file with the columns and a recorded run.
//!
//! It is `web/page.html`, with the style, the script and the data put into it.
//! Invariant: the user's text is only ever in the data.

use std::io::Read;

use septet_compiler::machine;
use serde::Serialize;

use crate::machine::Recording;
use crate::{Columns, Result, Subject};

macro_rules! web {
    ($($file:literal),+ $(,)?) => { concat!($(include_str!(concat!("../web/", $file))),+) };
}

const STYLE: &str = web!(
    "style/base.css",
    "style/bench.css",
    "style/columns.css",
    "style/store.css",
    "style/machine.css"
);

/// The modules of the script, each after those that it needs as it starts.
const SCRIPT: &str = web!(
    "dom.js",
    "data.js",
    "rows.js",
    "sheets.js",
    "focus.js",
    "list.js",
    "records.js",
    "tables.js",
    "column.js",
    "diagram.js",
    "tree.js",
    "messages.js",
    "machine/cells.js",
    "machine/arrows.js",
    "machine/store.js",
    "machine/terminal.js",
    "machine/controls.js",
    "machine/machine.js",
    "layout.js",
    "help.js",
    "workbench.js",
    "explain/source.js",
    "explain/replay.js",
    "explain/main.js",
);

/// Start from `Options::default()` and assign to the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub machine: machine::Options,
    /// How many instructions are recorded.
    pub length: u64,
    /// How many steps the run may take once the recording is cut, unless `machine` sets a limit.
    pub unrecorded_steps: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options { machine: Default::default(), length: 50_000, unrecorded_steps: 100_000_000 }
    }
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Page {
    pub html: String,
    /// If the recording is cut, a sentence that says where and why.
    pub cut: Option<String>,
}

/// All that the script is told. `web/data.js` has the same types.
#[derive(Serialize)]
struct Data {
    columns: Columns,
    recording: Option<Recording>,
}

/// The program reads `input`, if there is any.
pub fn page(subject: &Subject, input: Option<Box<dyn Read>>, options: &Options) -> Result<Page> {
    let columns = Columns::of(subject)?;
    let recording = subject.code().map(|code| Recording::of(code, input, options));
    let cut = recording.as_ref().and_then(|recording| recording.cut.clone());
    let data = serde_json::to_string(&Data { columns, recording }).expect("the data have no maps");
    // Only a `<` can end a script element, or start a comment in it. The data go in last, so that
    // nothing in them is taken for a place to fill.
    let html = web!("explain/page.html")
        .replace("{{style}}", STYLE)
        .replace("{{script}}", &without_imports(SCRIPT))
        .replace("{{data}}", &data.replace('<', "\\u003c"));
    Ok(Page { html, cut })
}

/// Joined into one module, the scripts have nothing to import from each other.
fn without_imports(script: &str) -> String {
    let mut kept = String::new();
    let mut is_in_import = false;
    for line in script.split_inclusive('\n') {
        if is_in_import || line.starts_with("import ") {
            is_in_import = !line.contains(';');
        } else {
            kept += line;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    /// A browser would refuse the whole script.
    #[test]
    fn no_two_modules_declare_the_same_name() {
        let mut names = HashSet::new();
        for line in super::SCRIPT.lines() {
            let line = line.trim_start_matches("export ").trim_start_matches("async ");
            if let Some(("const" | "let" | "function" | "class", rest)) = line.split_once(' ') {
                let name = rest.split([' ', '(']).next().unwrap();
                assert!(name == "{" || names.insert(name), "`{name}` is declared twice");
            }
        }
        assert!(names.contains("Workbench"));
    }
}
