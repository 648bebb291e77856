//! The records of a stream as a student's pass wrote them, read without any check.

use std::ops::Deref;

use ir_formats::Span;
use ir_formats::source::cut;
use ir_formats::stream::MAGIC;
use septet_compiler::as_text;

use crate::files::plain_text;

const NOT_RECORDS: [&str; 7] =
    ["septet", "language", "machine", "optimize", "source", "text", "end"];

/// How many records are shown on each side of one that matters.
const NEIGHBOURS: usize = 5;
const WIDTH: usize = 100;

pub struct Records(Vec<Record>);

pub struct Record {
    /// The line of the stream that it stands on.
    pub number: usize,
    /// Without its span.
    pub text: String,
    pub span: Span,
}

impl Records {
    pub fn text_of(stream: &[u8]) -> String {
        match stream.starts_with(MAGIC) {
            true => as_text(stream).unwrap_or_default(),
            false => plain_text(stream).replace('\r', "\n"),
        }
    }

    pub fn of(stream: &[u8]) -> Records {
        let (mut records, mut span) = (Vec::new(), Span::default());
        for (number, line) in (1..).zip(Records::text_of(stream).lines()) {
            let mut words = words(line);
            if let Some(own) = words.last().and_then(|word| span_in(word)) {
                span = own;
                words.pop();
            }
            if words.first().is_some_and(|op| !NOT_RECORDS.contains(op)) {
                records.push(Record { number, text: words.join(" "), span });
            }
        }
        Records(records)
    }

    /// One record, marked, among its neighbours.
    pub fn around(&self, at: usize) -> String {
        let shown = self.iter().enumerate().skip(at.saturating_sub(NEIGHBOURS));
        let shown = shown.take_while(|&(index, _)| index <= at + NEIGHBOURS / 2);
        shown.map(|(index, record)| record.row(index == at)).collect()
    }
}

impl Deref for Records {
    type Target = [Record];

    fn deref(&self) -> &[Record] {
        &self.0
    }
}

impl Record {
    pub fn op(&self) -> &str {
        self.text.split(' ').next().unwrap_or_default()
    }

    /// The words of an `error` record.
    pub fn message(&self) -> String {
        let message = words(&self.text).get(2).and_then(|word| serde_json::from_str(word).ok());
        message.unwrap_or_else(|| self.text.clone())
    }

    pub fn row(&self, is_marked: bool) -> String {
        row(self.number, &self.text, is_marked)
    }
}

/// A line of a listing.
pub fn row(number: usize, text: &str, is_marked: bool) -> String {
    let mark = if is_marked { '>' } else { ' ' };
    format!("  {mark} {number:3} | {}", cut(text, WIDTH)).trim_end().to_owned() + "\n"
}

/// Blanks divide words, except in a string, and `#` starts a comment.
fn words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        let length = match line.chars().next() {
            None | Some('#') => return words,
            Some('"') => string_length(line),
            Some(_) => line.find(char::is_whitespace),
        };
        let word;
        (word, line) = line.split_at(length.unwrap_or(line.len()));
        words.push(word);
    }
}

fn string_length(text: &str) -> Option<usize> {
    let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
    strings.next()?.ok().map(|_| strings.byte_offset())
}

fn span_in(word: &str) -> Option<Span> {
    let (start, end) = word.strip_prefix('@')?.split_once("..")?;
    Some(Span::new(start.parse().ok()?, end.parse().ok()?))
}
