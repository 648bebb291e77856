//! The messages for places that cannot be read, changed or subscripted.

use ir_formats::codes::body::{
    ACTIVE_VALUE, NOT_A_VALUE, NOT_A_VARIABLE, NOT_AN_ARRAY, WHOLE_VALUE, WRITE_ONLY,
};
use ir_formats::formats::Access;
use ir_formats::tables::{NameKind, Scope, Shape};
use ir_formats::{Diagnostic, Fix, Language, Message};

use super::Wording;
use crate::calls::is_function;
use crate::operands::{Form, Operand, Place};

impl Wording<'_> {
    pub fn not_a_value(&self, operand: &Operand) -> Message {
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
            _ if is_function(self.tables, operand) => return self.uncalled_function(operand),
            _ => error(NOT_A_VALUE, "is a procedure, and has no value"),
        };
        self.tables.with_declaration(error, operand.name()).into()
    }

    fn uncalled_function(&self, function: &Operand) -> Message {
        let text = self.tables.spell(function.name());
        let message = format!("{} is a function, not a value", self.quote(function.span));
        let error = Diagnostic::new(NOT_A_VALUE, function.span, message);
        let error = self.tables.with_declaration(error, function.name());
        let Some(([], _)) = self.types.signature(function.ty) else {
            return error.help(format!("to call it, write `{text}(...)`")).into();
        };
        let fix = Fix::new(format!("write `{text}()`")).insert(function.span.end, "()");
        let is_standard = self.tables.name(function.name()).scope == Scope::STANDARD;
        let fix = if is_standard { fix.sure() } else { fix };
        error.help("write `()` after the name of a routine that has no parameters").fix(fix)
    }

    pub fn not_a_variable(&self, operand: &Operand) -> Diagnostic {
        let name = operand.name();
        let (text, kind) = (self.tables.spell(name), self.tables.name(name).kind);
        let message = format!("{} cannot be changed", self.quote(operand.span));
        let error = Diagnostic::new(NOT_A_VARIABLE, operand.span, message);
        let error = match kind {
            NameKind::Parameter if operand.place().is_some() => error
                .label(format!("`{text}` is a constant parameter"))
                .help("copy it to a variable; or, to change the caller's variable, declare it with `var`"),
            NameKind::Variable => {
                error.label("outside its class, an entry variable can only be read")
            }
            NameKind::Unknown | NameKind::With => error.label("this is a value, not a variable"),
            _ if self.before(self.tables.name(name).span).split_whitespace().next_back() == Some("for") => error
                .label(format!("`{text}` is the counter of a `for`, which is a constant in its body"))
                .help("to skip values or to stop early, count with a variable and `while`"),
            _ => error.label(format!("`{text}` is {}, not a variable", kind.noun())),
        };
        let error = match (kind, self.language) {
            (NameKind::Function, Language::TriangleExtended) => {
                error.help("a function whose body starts with `do` gives its value by `result E`")
            }
            (NameKind::Function, Language::Parva) => {
                error.help("a function gives its value by `return`")
            }
            _ => error,
        };
        self.tables.with_declaration(error, name)
    }

    pub fn not_an_array(&self, operand: &Operand) -> Diagnostic {
        let phrase = self.quote(operand.span);
        let message = format!("{phrase} is not an array variable, so it takes no subscript");
        let mut error =
            Diagnostic::new(NOT_AN_ARRAY, operand.span, message).label(self.what_it_is(operand));
        if let Form::Routine(..) = operand.form {
            error = error.help("the arguments of a call go in parentheses");
        } else if let Shape::Record { .. } = self.types.shape(operand.ty) {
            error = error.help("a field is selected by `.` and its name, as in `r.x`");
        }
        self.tables.with_declaration(error, operand.name())
    }
}
