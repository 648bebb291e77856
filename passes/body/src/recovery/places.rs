//! The messages for places that cannot be read, changed, selected from or subscripted.

use ir_formats::codes::body::{
    ACTIVE_VALUE, NO_SUCH_FIELD, NOT_A_RECORD, NOT_A_VALUE, NOT_A_VARIABLE, NOT_AN_ARRAY,
    REPEATED_FIELD, WHOLE_VALUE, WRITE_ONLY,
};
use ir_formats::formats::Access;
use ir_formats::tables::{NameKind, Shape, nearest};
use ir_formats::{Diagnostic, Span, Spelling, Type};
use rustc_hash::FxHashSet;

use super::Wording;
use crate::Checker;
use crate::calls::is_function;
use crate::operands::{Form, Operand, Place};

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
    if record.place().is_some() && matches!(checker.types().shape(ty), Shape::Record { .. }) {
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
    pub fn not_a_value(&self, operand: &Operand) -> Diagnostic {
        let phrase = self.quote(operand.span);
        let error = |code, what| Diagnostic::new(code, operand.span, format!("{phrase} {what}"));
        let error = match operand.form {
            Form::Place(Place { access: Access::WriteOnly, .. }) => {
                error(WRITE_ONLY, "cannot be read")
                    .label("an `out` parameter can only be assigned")
                    .help("declare the parameter with `var` to read it as well")
            }
            Form::Place(_) if !self.types.is_passive(operand.ty) => {
                error(ACTIVE_VALUE, "cannot be copied or compared")
                    .label("it is or holds a component or a queue")
            }
            Form::Place(_) => error(WHOLE_VALUE, "cannot be used as a whole")
                .label(format!("it has the type {}", self.show_type(operand.ty)))
                .help("use its elements or fields one at a time"),
            _ if is_function(self.tables, operand) => {
                let text = self.tables.spell(operand.name());
                let arguments = match self.types.signature(operand.ty) {
                    Some(([], _)) => "",
                    _ => "...",
                };
                error(NOT_A_VALUE, "is a function, not a value")
                    .help(format!("to call it, write `{text}({arguments})`"))
            }
            _ => error(NOT_A_VALUE, "is a procedure, and has no value"),
        };
        self.tables.with_declaration(error, operand.name())
    }

    pub fn not_a_variable(&self, operand: &Operand) -> Diagnostic {
        let name = operand.name();
        let (text, kind) = (self.tables.spell(name), self.tables.name(name).kind);
        let message = format!("{} cannot be changed", self.quote(operand.span));
        let error = Diagnostic::new(NOT_A_VARIABLE, operand.span, message);
        let error = match kind {
            NameKind::Parameter if operand.place().is_some() => error
                .label(format!("`{text}` is a constant parameter"))
                .help("declare the parameter with `var`, or copy it to a variable"),
            NameKind::Variable => {
                error.label("outside its class, an entry variable can only be read")
            }
            NameKind::Unknown | NameKind::With => error.label("this is a value, not a variable"),
            _ => error.label(format!("`{text}` is {}, not a variable", kind.noun())),
        };
        self.tables.with_declaration(error, name)
    }

    fn not_a_record(&self, operand: &Operand, span: Span) -> Diagnostic {
        let message = format!("{} is not a record, so it has no fields", self.quote(operand.span));
        let error = Diagnostic::new(NOT_A_RECORD, span, message).label(self.what_it_is(operand));
        self.tables.with_declaration(error, operand.name())
    }

    fn no_such_field(&self, record: &Operand, ty: Type, field: Spelling, at: Span) -> Diagnostic {
        let text = self.tables.spelling(field);
        let message = format!("{} has no field `{text}`", self.quote(record.span));
        let mut error = Diagnostic::new(NO_SUCH_FIELD, at, message)
            .label(format!("not a field of {}", self.show_type(ty)));
        if let Shape::Record { fields } = self.types.shape(ty)
            && self.is_worth_a_search()
            && let Some(near) =
                nearest(text, fields.iter().map(|field| self.tables.spelling(field.spelling)))
        {
            error = error.help(format!("did you mean `{near}`?"));
        }
        self.tables.with_declaration(error, record.name())
    }

    pub fn repeated_field(&self, field: Spelling, first: Span, again: Span) -> Diagnostic {
        let message = format!("the field `{}` is given twice", self.tables.spelling(field));
        Diagnostic::new(REPEATED_FIELD, again, message)
            .label("given again here")
            .related(first, "first given here")
    }

    pub fn not_an_array(&self, operand: &Operand) -> Diagnostic {
        let phrase = self.quote(operand.span);
        let message = format!("{phrase} is not an array variable, so it takes no subscript");
        let mut error =
            Diagnostic::new(NOT_AN_ARRAY, operand.span, message).label(self.what_it_is(operand));
        if let Form::Routine(..) = operand.form {
            error = error.help("the arguments of a call go in parentheses");
        }
        self.tables.with_declaration(error, operand.name())
    }
}
