//! The wording of messages, the hints in them, and the warnings. Nothing here changes what a
//! correct program means.

mod calls;
mod entries;
mod fields;
mod flow;
mod mismatch;
mod mistyped;
mod operators;
mod places;
mod remedies;
mod unassigned;

use ir_formats::languages::Rules;
use ir_formats::tables::{Tables, Types};
use ir_formats::{Header, Language, Span, Type, limits};

pub use calls::{wrong_call, wrong_count, wrong_passing};
pub use entries::PrivateRoutines;
pub use fields::{Lacking, bad_field};
pub use mismatch::{BRANCHES_ALIKE, ELEMENTS_ALIKE, Purpose};
pub use mistyped::{Mistyped, mismatch};
pub use operators::bad_operands;
pub use unassigned::Unassigned;

use crate::Streams;
use crate::calls::is_function;
use crate::operands::{Form, Operand};

/// All that is needed to word a message. Its methods are in the file for their kind of phrase.
pub struct Wording<'a> {
    tables: &'a Tables,
    types: &'a Types,
    rules: &'static Rules,
    language: Language,
    source: &'a str,
}

impl<'a> Wording<'a> {
    pub fn new(streams: &'a Streams) -> Self {
        let tables = streams.tables();
        let Header { language, text: source, .. } = streams.header();
        Wording {
            tables,
            types: &tables.types,
            rules: streams.rules(),
            language: *language,
            source,
        }
    }

    /// A type as a message shows it.
    pub fn show_type(&self, ty: Type) -> String {
        format!("`{}`", self.tables.describe(ty))
    }

    /// A phrase as a message shows it: its text, if that is short.
    pub fn quote(&self, span: Span) -> String {
        match span.text(self.source) {
            text if (1..=40).contains(&text.len()) && !text.contains('\n') => format!("`{text}`"),
            _ => "this".to_owned(),
        }
    }

    /// The source up to a span, without the space at its end.
    fn before(&self, span: Span) -> &str {
        self.source[..span.within(self.source).start].trim_end()
    }

    /// The source after a span, without the space at its start.
    fn after(&self, span: Span) -> &str {
        self.source[span.within(self.source).end..].trim_start()
    }

    /// Where a word stands in a stretch of the source, if only in a comment.
    fn occurrences(&self, word: &str, stretch: Span) -> Vec<Span> {
        let range = stretch.within(self.source);
        let mut start = range.start as u32;
        let mut found = Vec::new();
        let is_break = |it: &u8| !it.is_ascii_alphanumeric() && it.is_ascii();
        for other in self.source.as_bytes()[range].split(is_break) {
            let span = Span::new(start, start + other.len() as u32);
            if other == word.as_bytes()
                || !self.rules.case_sensitive && other.eq_ignore_ascii_case(word.as_bytes())
            {
                found.push(span);
            }
            start = span.end + 1;
        }
        found
    }

    /// For the label of a message that says what an operand is not.
    pub fn what_it_is(&self, operand: &Operand) -> String {
        let phrase = self.quote(operand.span);
        match operand.form {
            Form::Routine(..) if is_function(self.tables, operand) => {
                format!("{phrase} is a function")
            }
            Form::Routine(..) => format!("{phrase} is a procedure"),
            _ => format!("{phrase} has the type {}", self.show_type(operand.ty)),
        }
    }

    /// Whether the next message can still be listed. A hint that takes a search is wasted on one
    /// that cannot, and many of them would take quadratic time.
    fn is_worth_a_search(&self) -> bool {
        self.tables.errors() < limits::LISTED_ERRORS
    }
}
