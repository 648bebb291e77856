//! What the rows of all the sheets say, and the sentences that explain them.

use ir_formats::source::cut;
use serde::Serialize;

use super::digits::Digits;
use super::offsets::Offsets;
use crate::numbering::Numbering;

/// How many characters of a row are shown.
const ROW_WIDTH: usize = 400;

/// In the order of `KINDS` in `web/sheets.js`.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Record,
    Instruction,
    /// A table record, in the stream of the pass that has made it.
    Entry,
    /// A table record or a message that a pass only hands on.
    Carried,
    Error,
    Warning,
    Node,
    Heading,
}

pub struct Form<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub meaning: u32,
    /// What stands after the text, more faintly: a type, or the name of an operand.
    pub note: &'a str,
    /// Where the name that it uses is declared.
    pub declared: Option<Offsets>,
}

impl Form<'_> {
    pub fn new(kind: Kind, text: &str) -> Form<'_> {
        Form { kind, text, meaning: 0, note: "", declared: None }
    }
}

#[derive(Default, Serialize)]
pub struct Forms {
    length: u32,
    /// Six numbers for each: its kind, its meaning, the lengths of its text and its note, and the
    /// start and end of its declaration, which are -1 if it has none.
    fields: Digits,
    /// The texts and notes, one after another.
    words: String,
    meanings: Numbering<String>,
}

impl Forms {
    pub fn new() -> Forms {
        let mut forms = Forms::default();
        // This is the meaning of a form that is given none.
        forms.meaning(String::new());
        forms
    }

    pub fn meaning(&mut self, meaning: String) -> u32 {
        self.meanings.number(meaning)
    }

    /// Gives its number. The maker of a sheet can tell that a form is not new without wording it.
    pub fn add(&mut self, Form { kind, text, meaning, note, declared }: Form) -> u32 {
        let [text, note] = [text, note].map(|words| self.add_words(words));
        let [start, end] = declared.map_or([-1, -1], |span| span.map(|offset| offset as i32));
        for number in [kind as i32, meaning as i32, text, note, start, end] {
            self.fields.push(number);
        }
        self.length += 1;
        self.length - 1
    }

    /// Gives their length as JavaScript counts it.
    fn add_words(&mut self, words: &str) -> i32 {
        let words = cut(words, ROW_WIDTH);
        self.words += &words;
        (if words.is_ascii() { words.len() } else { words.encode_utf16().count() }) as i32
    }
}
