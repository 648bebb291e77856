//! A list of rows: the records of a stream, the nodes of a tree, or the instructions of the code.
//!
//! Most rows read like some other row, so what a row says is kept apart from where it stands.

use ir_formats::source::cut;
use serde::Serialize;

use super::offsets::Offsets;
use crate::numbering::Numbering;

/// How many characters of a row are shown.
const ROW_WIDTH: usize = 400;

#[derive(Default, Serialize)]
pub struct Sheet {
    /// Four numbers for each: how far its start is from that of the row before, its length, its
    /// depth and the number of its form. Small numbers make a short page.
    rows: Vec<i32>,
    #[serde(skip)]
    latest_start: i32,
    forms: Numbering<Form>,
    meanings: Numbering<String>,
    /// One for each row that is an instruction.
    pub addresses: Vec<u32>,
}

/// What a row says.
#[derive(Default, PartialEq, Eq, Hash, Serialize)]
pub struct Form {
    kind: &'static str,
    text: String,
    meaning: u32,
    /// What stands after the text, more faintly: a type, or the name of an operand.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// Where the name that it uses is declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declared: Option<Offsets>,
}

impl Form {
    pub fn new(kind: &'static str, text: &str, meaning: u32) -> Form {
        Form { kind, text: cut(text, ROW_WIDTH).into_owned(), meaning, ..Form::default() }
    }
}

impl Sheet {
    pub fn form(&mut self, kind: &'static str, text: &str, meaning: String) -> Form {
        Form::new(kind, text, self.meaning(meaning))
    }

    pub fn meaning(&mut self, meaning: String) -> u32 {
        self.meanings.number(meaning)
    }

    pub fn number(&mut self, form: Form) -> u32 {
        self.forms.number(form)
    }

    pub fn push(&mut self, [start, end]: Offsets, depth: u32, form: u32) {
        let (start, end) = (start as i32, end as i32);
        self.rows.extend([start - self.latest_start, end - start, depth as i32, form as i32]);
        self.latest_start = start;
    }

    pub fn add(&mut self, offsets: Offsets, depth: u32, form: Form) {
        let form = self.number(form);
        self.push(offsets, depth, form);
    }

    pub fn len(&self) -> usize {
        self.rows.len() / 4
    }
}
