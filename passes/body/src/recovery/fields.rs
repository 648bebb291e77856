//! The messages for a field that cannot be selected.

use ir_formats::codes::body::{NO_SUCH_FIELD, NOT_A_RECORD, REPEATED_FIELD};
use ir_formats::tables::{Shape, nearest};
use ir_formats::{Diagnostic, Fix, Message, Span, Spelling, Type};
use rustc_hash::FxHashSet;

use super::Wording;
use crate::Checker;
use crate::operands::{Form, Operand};

/// The fields by which other languages give the length of an array.
const LENGTHS: [&str; 4] = ["length", "size", "len", "count"];

/// The fields and entries that a type has been reported to lack. Once is enough.
#[derive(Default)]
pub struct Lacking {
    reported: FxHashSet<(Type, Spelling)>,
}

impl Lacking {
    /// Whether this is the first time, and the source has the field's identifier.
    pub fn is_news(&mut self, ty: Type, spelling: Spelling) -> bool {
        spelling != Spelling::MISSING && self.reported.insert((ty, spelling))
    }
}

/// Says why a field cannot be selected, and gives poison for it.
pub fn bad_field(checker: &mut Checker, mut record: Operand, spelling: Spelling, at: Span) {
    let span = record.span.to(at);
    let ty = checker.types().referent(record.ty).unwrap_or(record.ty);
    let text = checker.streams.tables().spelling(spelling);
    let is_length = checker.types().element_size(ty).is_some()
        && LENGTHS.iter().any(|length| length.eq_ignore_ascii_case(text));
    if is_length {
        if checker.lacking.is_news(ty, spelling) {
            let error = checker.wording().no_length(&record, spelling, span);
            checker.reject(&mut record, error);
        }
    } else if record.place().is_some() && matches!(checker.types().shape(ty), Shape::Record { .. })
    {
        if checker.lacking.is_news(ty, spelling) {
            let error = checker.wording().no_such_field(&record, ty, spelling, at);
            checker.reject(&mut record, error);
        }
    } else if spelling != Spelling::MISSING {
        let error = checker.wording().not_a_record(&record, span);
        checker.reject(&mut record, error);
    }
    checker.push_poison(span);
}

impl Wording<'_> {
    fn not_a_record(&self, operand: &Operand, span: Span) -> Diagnostic {
        let message = format!("{} is not a record, so it has no fields", self.quote(operand.span));
        let mut error =
            Diagnostic::new(NOT_A_RECORD, span, message).label(self.what_it_is(operand));
        if let (Form::Place(_), &Shape::Array { element, .. }) =
            (&operand.form, self.types.shape(operand.ty))
            && matches!(self.types.shape(element), Shape::Record { .. })
        {
            error = error.help("its elements have fields; choose one by a subscript first");
        } else if operand.ty == Type::QUEUE {
            error = error.help("a queue is an argument: `delay(q)`, `continue(q)` or `empty(q)`");
        }
        self.tables.with_declaration(error, operand.name())
    }

    fn no_length(&self, array: &Operand, field: Spelling, span: Span) -> Message {
        let (language, text) = (self.rules.title, self.tables.spelling(field));
        let message = format!("in {language} an array has no `.{text}`");
        let error = Diagnostic::new(NOT_A_RECORD, span, message).label(self.what_it_is(array));
        let error = self.tables.with_declaration(error, array.name());
        let &Shape::Array { length, .. } = self.types.shape(array.ty) else {
            return error.help("keep the length in a constant or variable beside the array").into();
        };
        let error = error.help(format!("its length is fixed by its type; write `{length}`"));
        if self.after(span).starts_with(['(', ':']) || !self.is_selected_once(text) {
            return error.into();
        }
        error.fix(Fix::new(format!("write `{length}`")).replace(span, length.to_string()))
    }

    fn no_such_field(&self, record: &Operand, ty: Type, field: Spelling, at: Span) -> Message {
        let text = self.tables.spelling(field);
        let message = format!("{} has no field `{text}`", self.quote(record.span));
        let error = Diagnostic::new(NO_SUCH_FIELD, at, message)
            .label(format!("not a field of {}", self.show_type(ty)));
        let error = self.tables.with_declaration(error, record.name());
        let Shape::Record { fields } = self.types.shape(ty) else { return error.into() };
        self.suggest(error, text, fields.iter().map(|field| self.tables.spelling(field.spelling)))
    }

    /// Adds the field or entry that a misspelt one is nearest to, if any is near.
    pub fn suggest<'a>(
        &self,
        error: Diagnostic,
        word: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Message {
        if !self.is_worth_a_search() {
            return error.into();
        }
        let Some(near) = nearest(word, candidates) else { return error.into() };
        let error = error.help(format!("did you mean `{near}`?"));
        if !self.is_selected_once(word) {
            return error.into();
        }
        let fix = Fix::new(format!("write `{near}`")).replace(error.span, near);
        error.fix(if near.eq_ignore_ascii_case(word) { fix.sure() } else { fix })
    }

    /// Only the first selection of a field that is lacking is reported, so to mend just that one
    /// would bring on the next.
    fn is_selected_once(&self, field: &str) -> bool {
        if !self.is_worth_a_search() {
            return false;
        }
        let mut uses = self.occurrences(field, Span::new(0, u32::MAX));
        uses.retain(|&span| self.before(span).ends_with('.'));
        uses.len() == 1
    }

    pub fn repeated_field(&self, field: Spelling, first: Span, again: Span) -> Diagnostic {
        let message = format!("the field `{}` is given twice", self.tables.spelling(field));
        Diagnostic::new(REPEATED_FIELD, again, message)
            .label("given again here")
            .related(first, "first given here")
    }
}
