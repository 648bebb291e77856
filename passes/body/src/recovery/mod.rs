//! The wording of messages, the hints in them, and the warnings. Nothing here changes what a
//! correct program means.

mod calls;
mod mismatch;
mod operators;
mod places;

use ir_formats::languages::Rules;
use ir_formats::tables::{Tables, Types};
use ir_formats::{Span, Type, limits};

pub use calls::{wrong_count, wrong_passing};
pub use mismatch::{BRANCHES_ALIKE, ELEMENTS_ALIKE, Purpose};
pub use operators::bad_operands;
pub use places::{Lacking, bad_field};

use crate::Streams;
use crate::calls::is_function;
use crate::operands::{Form, Operand};

/// All that is needed to word a message. Its methods are in the file for their kind of phrase.
pub struct Wording<'a> {
    tables: &'a Tables,
    types: &'a Types,
    rules: &'static Rules,
    source: &'a str,
}

impl<'a> Wording<'a> {
    pub fn new(streams: &'a Streams) -> Self {
        let tables = streams.tables();
        let source = &streams.header().text;
        Wording { tables, types: &tables.types, rules: streams.rules(), source }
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
    pub fn is_worth_a_search(&self) -> bool {
        self.tables.errors() < limits::LISTED_ERRORS
    }
}
