//! The column of each pass: what the pass is for, and its stream or the reason why there is none.

use ir_formats::Stage;
use septet_compiler::Origin;
use serde::Serialize;

use super::offsets::Units;
use super::sheet::Sheet;
use super::streams::Listed;
use super::tables::{self, Table};
use crate::{Result, Subject};

#[derive(Serialize)]
pub struct Pass {
    number: u8,
    name: &'static str,
    extension: &'static str,
    adds: &'static str,
    removes: &'static str,
    /// What has taken its place.
    replacement: Option<String>,
    sheet: Option<Sheet>,
    tables: Vec<Table>,
    /// Whether it has written the assembly text of a target, in place of a stream.
    writes_code: bool,
    /// Why it has written nothing.
    absence: Option<String>,
    broke_down: bool,
}

impl Pass {
    /// Takes the rows out of `listed`.
    pub fn new(
        stage: Stage,
        subject: &Subject,
        listed: Option<&mut Listed>,
        units: &Units,
    ) -> Result<Pass> {
        let (adds, removes) = work(stage);
        let is_next = subject.streams.last().is_some_and(|it| it.stage as u8 + 1 == stage as u8);
        let writes_code = is_next && stage == Stage::Select && subject.code().is_some();
        let mut pass = Pass {
            number: stage as u8,
            name: stage.pass(),
            extension: stage.extension(),
            adds,
            removes,
            replacement: None,
            sheet: None,
            tables: Vec::new(),
            writes_code,
            absence: None,
            broke_down: is_next && subject.loaded.is_err(),
        };
        if let Some(Origin::Replacement(name)) = subject.stream(stage).map(|it| &it.origin) {
            pass.replacement = Some(name.clone());
        }
        if let Some(listed) = listed {
            pass.tables = tables::built_by(listed, subject, units)?;
            pass.sheet = Some(std::mem::take(&mut listed.sheet));
        } else if !writes_code {
            pass.absence = Some(absence(stage, is_next, subject));
        }
        Ok(pass)
    }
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

fn absence(stage: Stage, is_next: bool, subject: &Subject) -> String {
    let Some(first) = subject.streams.first() else {
        return match &subject.loaded {
            Ok(_) => "This is machine code, which goes through no pass.".to_owned(),
            Err(breakdown) => format!("No stream: {breakdown}"),
        };
    };
    match (&subject.loaded, subject.code()) {
        _ if stage < first.stage => format!(
            "This was made from the output of pass `{}`, so the streams before it are not known.",
            first.stage.pass()
        ),
        (Ok(_), Some(code)) => {
            format!("The assembler of the {} takes the place of this pass.", code.machine_name())
        }
        (Ok(_), None) => "No code, since the program has errors.".to_owned(),
        (Err(breakdown), _) if is_next => format!("No stream: {breakdown}"),
        (Err(_), _) => "This pass had no input, since one before it broke down.".to_owned(),
    }
}
