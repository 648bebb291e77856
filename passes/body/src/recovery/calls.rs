//! The messages for calls, their arguments and their results.

use ir_formats::codes::body::{ARGUMENT_COUNT, ARGUMENT_KIND, BAD_CALL, BAD_RETURN};
use ir_formats::formats::{Access, Passing};
use ir_formats::languages::{Generic, Standard};
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Fix, Language, Message, Name, Primitive, Span, Type};

use super::Wording;
use crate::Checker;
use crate::calls::{Argument, Call, is_function};
use crate::operands::{Form, Operand};

/// Reports the call of what is no routine, or of a routine of the wrong kind.
pub fn wrong_call(checker: &mut Checker, routine: &mut Operand, in_expression: bool) {
    // A function whose result has an unknown type, such as `void`, may be meant as a procedure:
    // its body is then a command, and so are its calls.
    let own_result = checker.types().signature(routine.ty).map(|(_, result)| result);
    let result = own_result.map(|own| if in_expression { checker.routine.result } else { own });
    let error = checker.wording().bad_call(routine, in_expression);
    if result == Some(Type::POISON) {
        (routine.ty, routine.form) = (Type::POISON, Form::Value);
    }
    checker.reject(routine, error);
}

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
    let mut error = Diagnostic::new(ARGUMENT_COUNT, call.span, message)
        .label(format!("this call has {}", count(call.arguments.len())));
    let standard = checker.wording().standard(call.name);
    error.report.help.extend(habit(standard, call.arguments.len()).map(String::from));
    if let Some(Standard::Routine(.., Primitive::Wait)) = standard {
        error = error.help("`wait` waits only for the clock");
    }
    checker.streams.report(tables.with_declaration(error, call.name));
}

/// What to say when a standard routine is called as one like it is in another language.
fn habit(standard: Option<Standard>, arguments: usize) -> Option<&'static str> {
    use Primitive::{Get, Geteol, Getint, Put, Puteol, Putint, PutintLine, Wait};
    Some(match (standard?, arguments) {
        (Standard::Generic(Generic::Continue), 0) => {
            "`continue(q)` wakes the process in a queue; nothing skips to the next round of a loop"
        }
        (Standard::Routine(.., Wait), 1) => {
            "a `monitor` lets in one process at a time; there `delay(q)` waits in a `queue`, and `continue(q)` wakes"
        }
        (Standard::Routine(.., Put | Putint | PutintLine), 2..) => "call it once for each value",
        (Standard::Routine(.., Get | Getint), 2..) => "call it once for each variable",
        (Standard::Routine(.., Puteol), 1..) => "it only ends the line; write the value before it",
        (Standard::Routine(.., Geteol), 1..) => "it only skips the rest of the line",
        _ => return None,
    })
}

/// Reports an argument that is not a value, variable, procedure or function, as is needed.
pub fn wrong_passing(checker: &mut Checker, argument: &mut Argument, needed: Passing, ty: Type) {
    let error = checker.wording().wrong_passing(argument, needed, ty);
    checker.reject(&mut argument.operand, error);
}

impl Wording<'_> {
    fn bad_call(&self, routine: &Operand, in_expression: bool) -> Message {
        let (phrase, command) = (self.quote(routine.span), self.rules.notation.command);
        let error = |message| Diagnostic::new(BAD_CALL, routine.span, message);
        let error = match routine.form {
            Form::Routine(name, _) if in_expression => {
                let error = error(format!("{phrase} gives no value"))
                    .label(format!("it can be called only as a {command}"));
                match self.standard(name) {
                    Some(Standard::Routine(&[(mode, _)], ..)) if mode.by_reference() => {
                        error.help("it reads into the variable that is its argument")
                    }
                    _ => error,
                }
            }
            Form::Routine(..) => {
                error(format!("{phrase} is a function, and cannot be called as a {command}"))
                    .label("its result would be lost")
                    .help("assign the result to a variable")
            }
            _ if self.types.element_size(routine.ty).is_some() => {
                let error = error(format!("{phrase} is an array, and cannot be called"))
                    .help("a subscript goes in brackets");
                let error = self.tables.with_declaration(error, routine.name());
                return match self.brackets(routine) {
                    Some(fix) if in_expression => error.fix(fix),
                    _ => error.into(),
                };
            }
            _ if matches!(self.types.shape(routine.ty), Shape::Component { .. }) => {
                error(format!("{phrase} is a component, and cannot be called"))
                    .help("a class, monitor or process is started by `init`, as in `init v(1)`")
            }
            _ => {
                let error = error(format!("{phrase} is not a routine, and cannot be called"))
                    .label(self.what_it_is(routine));
                let text = self.tables.spell(routine.name());
                match (self.standard(routine.name()), self.rules.standard(text)) {
                    (None, Some(Standard::Routine(..) | Standard::Generic(..))) => {
                        error.help(format!("it hides the standard `{text}`, so rename it"))
                    }
                    _ => error,
                }
            }
        };
        self.tables.with_declaration(error, routine.name()).into()
    }

    /// Turns the parentheses after an array into brackets, if they plainly hold one subscript.
    fn brackets(&self, array: &Operand) -> Option<Fix> {
        let inside = self.after(array.span).strip_prefix('(')?;
        let length = inside.find(['(', ')', ',', '\'', '\n'])?;
        let is_nested = matches!(*self.types.shape(array.ty),
            Shape::Array { element, .. } if self.types.element_size(element).is_some());
        if is_nested || inside[..length].trim().is_empty() || !inside[length..].starts_with(')') {
            return None;
        }
        let start = (self.source.len() - inside.len()) as u32;
        let end = start + length as u32;
        let (open, close) =
            if self.language == Language::ConcurrentPascal { ("(.", ".)") } else { ("[", "]") };
        let fix = Fix::new(format!("write `{open}` and `{close}`"));
        Some(fix.replace(Span::new(start - 1, start), open).replace(Span::new(end, end + 1), close))
    }

    fn wrong_passing(&self, argument: &Argument, needed: Passing, ty: Type) -> Message {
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
        let help = match (needed, &operand.form, self.rules.notation.marking_var) {
            (Passing::Var, Form::Place(place), marking) if place.access != Access::ReadOnly => {
                marking.map(|(add, _)| add.to_owned())
            }
            (Passing::Var, ..) if self.language == Language::Minitriangle => Some(
                "`in`, `out` and `var` all pass a variable; a parameter with none of them takes any value"
                    .to_owned(),
            ),
            (Passing::Var, ..) => Some("put the value in a variable, and pass that".to_owned()),
            (Passing::Value, Form::Place(_), Some((_, remove))) if passing == Passing::Var => {
                Some(remove.to_owned())
            }
            (Passing::Proc | Passing::Func, &Form::Routine(name, _), _)
                if is_function(self.tables, operand) == (needed == Passing::Func) =>
            {
                Some(format!("write `{needed} {}`", self.tables.spell(name)))
            }
            _ => None,
        };
        let Some(help) = help else { return error.into() };
        match self.marking(argument, needed, ty, &help) {
            Some(fix) => error.help(help).fix(fix),
            None => error.help(help).into(),
        }
    }

    /// Gives an argument the word that Triangle wants before it, if nothing else is wrong with it.
    fn marking(&self, argument: &Argument, needed: Passing, ty: Type, title: &str) -> Option<Fix> {
        let Argument { operand, span, .. } = argument;
        let suits = match operand.form {
            Form::Place(place) => needed == Passing::Value || place.access == Access::ReadWrite,
            Form::Routine(..) => matches!(needed, Passing::Proc | Passing::Func),
            _ => false,
        };
        let is_triangle = matches!(self.language, Language::Triangle | Language::TriangleExtended);
        let in_parentheses = span.end != operand.span.end;
        if !suits || !is_triangle || in_parentheses || !self.types.same(operand.ty, ty) {
            return None;
        }
        let word = if needed == Passing::Value { String::new() } else { format!("{needed} ") };
        Some(Fix::new(title).replace(Span::new(span.start, operand.span.start), word).sure())
    }

    pub fn no_result(&self, routine: Name, span: Span) -> Message {
        let message = format!("`{}` has no result to return", self.tables.spell(routine));
        let error = Diagnostic::new(BAD_RETURN, span, message)
            .help("write `return` alone, or give the function a type");
        let error = self.tables.with_declaration(error, routine);
        match span.text(self.source).strip_prefix("return") {
            Some(rest) => {
                let alone = if rest.ends_with(';') { "return;" } else { "return" };
                error.fix(Fix::new("write `return` alone").replace(span, alone))
            }
            None => error.into(),
        }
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
