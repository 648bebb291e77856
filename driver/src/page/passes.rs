//! The column of each pass: what the pass is for, and its stream or the reason why there is none.

use anyhow::Result;
use ir_formats::Stage;
use serde::Serialize;

use super::streams::{Listed, Row};
use super::tables::{self, Table};
use super::texts::Texts;
use crate::load::Loaded;
use crate::options::Options;

#[derive(Serialize)]
pub struct Pass {
    number: u8,
    name: &'static str,
    extension: &'static str,
    adds: &'static str,
    removes: &'static str,
    /// The command that has taken its place.
    replacement: Option<String>,
    /// Why it has no stream.
    absence: Option<String>,
    broke_down: bool,
    rows: Vec<Row>,
    tables: Vec<Table>,
}

/// What a pass adds to the program's records, and what it removes from them.
fn work(stage: Stage) -> (&'static str, &'static str) {
    match stage {
        Stage::Lex => ("tokens and numbered spellings", "blanks and comments"),
        Stage::Syntax => ("structure, in postfix order", "punctuation and syntax errors"),
        Stage::Name => ("the declaration that each identifier means", "scope rules"),
        Stage::Decl => ("types, sizes and offsets to each use", "type syntax"),
        Stage::Body => ("operators that fit their operands", "type checks"),
        Stage::Select => ("instructions, labels and frames", "nested structure"),
        Stage::Assemble => ("code addresses and debug tables", "labels"),
    }
}

/// `all` are the streams that there are, and there is at least one.
pub fn pass(
    stage: Stage,
    all: &[Listed],
    loaded: &Result<Loaded>,
    options: &Options,
    texts: &mut Texts,
) -> Result<Pass> {
    let (first, last) = (all[0].stream, all[all.len() - 1].stream);
    let listed = all.iter().find(|listed| listed.stream.stage == stage);
    let is_next = stage as u8 == last.stage as u8 + 1;
    let absence = match loaded {
        _ if listed.is_some() => None,
        _ if stage < first.stage => Some(format!(
            "This page was made from the output of pass `{}`, so the streams before it are not known.",
            first.stage.pass()
        )),
        Ok(_) => Some("No code: this pass has listed the errors instead.".to_owned()),
        Err(breakdown) if is_next => Some(format!("No stream: {breakdown:#}")),
        Err(_) => Some("This pass had no input, since one before it broke down.".to_owned()),
    };
    let has_run =
        listed.map_or(is_next, |listed| listed.stream.origin != septet_compiler::Origin::Given);
    let replacement = options.with.iter().rfind(|it| has_run && it.0 == stage);
    let (adds, removes) = work(stage);
    Ok(Pass {
        number: stage as u8,
        name: stage.pass(),
        extension: stage.extension(),
        adds,
        removes,
        replacement: replacement.map(|replacement| replacement.1.line.clone()),
        absence,
        broke_down: is_next && loaded.is_err(),
        rows: listed.map_or(Vec::new(), |listed| listed.rows.clone()),
        tables: listed.map_or(Ok(Vec::new()), |listed| tables::built_by(listed, all, texts))?,
    })
}
