//! All that the page shows of a compilation, as data. `web/data.js` has the same types.
//!
//! Every row, node and message has a span of the source, and that alone links them to each other.

mod code;
mod digits;
mod forms;
mod messages;
mod offsets;
mod passes;
mod sheet;
mod streams;
mod tables;
mod tokens;
mod trees;

use ir_formats::{Machine, Stage};
use septet_compiler::{language_name, machine_name};
use serde::Serialize;

use crate::{Error, Result, Subject};
use forms::Forms;
use offsets::Units;
use sheet::Sheet;

/// A browser cannot scroll through a much longer column.
const MOST_ROWS: usize = 500_000;

#[derive(Serialize)]
pub struct Columns {
    file: String,
    options: String,
    source: String,
    tokens: tokens::Tokens,
    forms: Forms,
    passes: Vec<passes::Pass>,
    tree: Option<Sheet>,
    decorated: Option<Sheet>,
    messages: Vec<messages::Message>,
    unlisted: usize,
    /// What the program's pragmas have asked to see.
    requested: String,
    /// Why the passes have not come to an end.
    breakdown: Option<String>,
    code: Option<code::Listing>,
}

impl Columns {
    pub fn of(subject: &Subject) -> Result<Columns> {
        let source = subject.source();
        check_length(source.lines().count(), "the source", "lines")?;
        let units = Units::new(source);
        let mut forms = Forms::new();
        let mut listed = streams::list(subject.streams, &mut forms, &units)?;
        let (messages, unlisted) = messages::list(subject, &listed, &units);
        let (tree, decorated) = trees::sheets(subject, &mut forms, &units)?;
        let code =
            subject.code().map(|code| code::Listing::of(code, &mut forms, &units)).transpose()?;
        let mut passes = Vec::new();
        for stage in Stage::ALL {
            let stream = listed.iter_mut().find(|listed| listed.stage == stage);
            passes.push(passes::Pass::new(stage, subject, stream, &units)?);
        }
        Ok(Columns {
            file: subject.file().to_owned(),
            options: choices(subject),
            source: source.to_owned(),
            tokens: tokens::of(subject, &units)?,
            forms,
            passes,
            tree,
            decorated,
            messages,
            unlisted,
            requested: subject.listing().map(|it| it.requested.clone()).unwrap_or_default(),
            breakdown: subject.loaded.clone().err(),
            code,
        })
    }
}

/// The language, and the options of pass 1 that are not the usual ones.
fn choices(subject: &Subject) -> String {
    let Some(header) = subject.header().filter(|_| !subject.streams.is_empty()) else {
        return subject.code().map_or("", |code| code.machine_name()).to_owned();
    };
    let mut choices = language_name(header.language).to_owned();
    if header.machine != Machine::default() {
        choices += &format!(" --machine {}", machine_name(header.machine));
    }
    choices + if header.optimize { "" } else { " -O0" }
}

fn check_length(length: usize, whole: &str, parts: &'static str) -> Result<()> {
    if length > MOST_ROWS {
        return Err(Error::TooLong { whole: whole.to_owned(), parts, most: MOST_ROWS });
    }
    Ok(())
}
