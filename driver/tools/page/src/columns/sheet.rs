//! A list of rows: the records of a stream, the nodes of a tree, or the instructions of the code.
//!
//! Most rows read like some other row. So what a row says, its *form*, is kept apart from where it
//! stands.

use ir_formats::source::cut;
use serde::{Serialize, Serializer};

use super::offsets::Offsets;
use crate::numbering::Numbering;

/// How many characters of a row are shown.
const ROW_WIDTH: usize = 400;

#[derive(Default, Serialize)]
pub struct Sheet {
    length: usize,
    /// Four numbers for each: how far its start is from that of the row before, its length, its
    /// depth and the number of its form. As [`digits`] they are far quicker to read than as JSON.
    rows: String,
    #[serde(skip)]
    latest_start: i32,
    /// One for each row that is an instruction.
    pub addresses: Vec<u32>,
}

impl Sheet {
    pub fn push(&mut self, [start, end]: Offsets, depth: u32, form: u32) {
        let (start, end) = (start as i32, end as i32);
        for number in [start - self.latest_start, end - start, depth as i32, form as i32] {
            digits(number, &mut self.rows);
        }
        self.latest_start = start;
        self.length += 1;
    }

    pub fn len(&self) -> usize {
        self.length
    }
}

/// Writes a number as a stream does, but with five bits in a character: from `^` up if more are to
/// come, and else from `0` up.
fn digits(number: i32, to: &mut String) {
    let mut folded = ((number << 1) ^ (number >> 31)) as u32;
    while folded >= 32 {
        to.push(char::from(b'^' + (folded % 32) as u8));
        folded /= 32;
    }
    to.push(char::from(b'0' + folded as u8));
}

/// The forms of all the sheets, and the sentences that explain them.
#[derive(Serialize)]
pub struct Forms {
    forms: Vec<Form>,
    meanings: Numbering<String>,
}

impl Forms {
    pub fn new() -> Forms {
        let mut forms = Forms { forms: Vec::new(), meanings: Numbering::default() };
        // This is the meaning of a form that is given none.
        forms.meaning(String::new());
        forms
    }

    pub fn meaning(&mut self, meaning: String) -> u32 {
        self.meanings.number(meaning)
    }

    /// Gives its number. The maker of a sheet can tell that a form is not new without wording it.
    pub fn add(&mut self, form: Form) -> u32 {
        self.forms.push(form);
        self.forms.len() as u32 - 1
    }
}

#[derive(Default)]
pub struct Form {
    pub kind: &'static str,
    pub text: String,
    pub meaning: u32,
    /// What stands after the text, more faintly: a type, or the name of an operand.
    pub note: String,
    /// Where the name that it uses is declared.
    pub declared: Option<Offsets>,
}

impl Form {
    pub fn new(kind: &'static str, text: String) -> Form {
        let text = if text.len() > ROW_WIDTH { cut(&text, ROW_WIDTH).into_owned() } else { text };
        Form { kind, text, ..Form::default() }
    }
}

/// As a list, since the names of the fields would double its length.
impl Serialize for Form {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        (self.kind, &self.text, self.meaning, &self.note, self.declared).serialize(to)
    }
}
