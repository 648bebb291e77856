//! The messages for calls, their arguments and their results.

use ir_formats::codes::body::{ARGUMENT_COUNT, ARGUMENT_KIND, BAD_CALL, BAD_RETURN};
use ir_formats::formats::Passing;
use ir_formats::{Diagnostic, Name, Span};

use super::Wording;
use crate::Checker;
use crate::calls::{Argument, Call, is_function};
use crate::operands::{Form, Operand};

/// Reports a call that does not have this many arguments.
pub fn wrong_count(checker: &mut Checker, call: &Call, wanted: usize) {
    // A poisoned argument may be what is left of a comma too many, or of one too few.
    if call.arguments.iter().any(|argument| argument.operand.is_poison()) {
        return;
    }
    let count = |count| match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    };
    let tables = checker.streams.tables();
    let message = format!("`{}` takes {}", tables.spell(call.name), count(wanted));
    let error = Diagnostic::new(ARGUMENT_COUNT, call.span, message)
        .label(format!("this call has {}", count(call.arguments.len())));
    checker.streams.report(tables.with_declaration(error, call.name));
}

/// Reports an argument that is not a value, variable, procedure or function, as is needed.
pub fn wrong_passing(checker: &mut Checker, argument: &mut Argument, needed: Passing) {
    let error = checker.wording().wrong_passing(argument, needed);
    checker.reject(&mut argument.operand, error);
}

impl Wording<'_> {
    pub fn bad_call(&self, routine: &Operand, in_expression: bool) -> Diagnostic {
        let (phrase, command) = (self.quote(routine.span), self.rules.notation.command);
        let error = |message| Diagnostic::new(BAD_CALL, routine.span, message);
        let error = match routine.form {
            Form::Routine(..) if in_expression => error(format!("{phrase} gives no value"))
                .label(format!("it can be called only as a {command}")),
            Form::Routine(..) => {
                error(format!("{phrase} is a function, and cannot be called as a {command}"))
                    .label("its result would be lost")
                    .help("assign the result to a variable")
            }
            _ if self.types.element_size(routine.ty).is_some() => {
                error(format!("{phrase} is an array, and cannot be called"))
                    .help("a subscript goes in brackets")
            }
            _ => error(format!("{phrase} is not a routine, and cannot be called"))
                .label(self.what_it_is(routine)),
        };
        self.tables.with_declaration(error, routine.name())
    }

    fn wrong_passing(&self, argument: &Argument, needed: Passing) -> Diagnostic {
        let &Argument { ref operand, passing, span, routine, number } = argument;
        let text = self.tables.spell(routine);
        let message = format!("argument {number} of `{text}` must be {}", noun(needed));
        let label = if passing == needed {
            self.what_it_is(operand)
        } else {
            format!("this passes {}", noun(passing))
        };
        let error = Diagnostic::new(ARGUMENT_KIND, span, message).label(label);
        let error = self.tables.with_declaration(error, routine);
        match (needed, &operand.form, self.rules.notation.marking_var) {
            (Passing::Var, Form::Place(_), Some((add, _))) => error.help(add),
            (Passing::Var, Form::Place(_), None) => error,
            (Passing::Var, ..) => error.help("put the value in a variable, and pass that"),
            (Passing::Value, Form::Place(_), Some((_, remove))) if passing == Passing::Var => {
                error.help(remove)
            }
            (Passing::Proc | Passing::Func, &Form::Routine(name, _), _)
                if is_function(self.tables, operand) == (needed == Passing::Func) =>
            {
                error.help(format!("write `{needed} {}`", self.tables.spell(name)))
            }
            _ => error,
        }
    }

    pub fn no_result(&self, routine: Name, span: Span) -> Diagnostic {
        let message = format!("`{}` has no result to return", self.tables.spell(routine));
        let error = Diagnostic::new(BAD_RETURN, span, message)
            .help("write `return` alone, or give the function a type");
        self.tables.with_declaration(error, routine)
    }
}

fn noun(passing: Passing) -> &'static str {
    match passing {
        Passing::Var => "a variable",
        Passing::Proc => "a procedure",
        Passing::Func => "a function",
        Passing::Value | Passing::Any => "a value",
    }
}
