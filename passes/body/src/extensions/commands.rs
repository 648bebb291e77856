//! Assignments that locate their targets first, first values, and the ways to leave early.

use ir_formats::codes::body::{BAD_RETURN, MISPLACED_BREAK};
use ir_formats::formats::{Access, Ending};
use ir_formats::{Diagnostic, Name, Result, Span, Type};

use crate::commands::Routine;
use crate::operands::{Form, Place};
use crate::recovery::Purpose;
use crate::{Checker, Out};

/// Command ::= (Place target)^n Value^n assign
pub fn assign(checker: &mut Checker, count: u32, span: Span) -> Result<()> {
    let mut operands = checker.pop_many(2 * count as usize)?;
    let (targets, values) = operands.split_at_mut(count as usize);
    for (target, value) in targets.iter().zip(values) {
        checker.expect(value, target.ty, Purpose::Assignment(target.span, target.name()))?;
    }
    checker.emit(Out::Assign { count }, span);
    Ok(())
}

/// Declaration ::= Value initialize
pub fn initialize(checker: &mut Checker, name: Name, ty: Type, span: Span) -> Result<()> {
    let mut value = checker.pop()?;
    checker.expect(&mut value, ty, Purpose::Initial(name))?;
    checker.emit(Out::Initialize { name, ty }, span);
    Ok(())
}

pub fn break_loop(checker: &mut Checker, span: Span) {
    if checker.routine.loops == 0 {
        let error = Diagnostic::new(MISPLACED_BREAK, span, "`break` is not inside a loop")
            .help("to leave the function, use `return`");
        checker.streams.report(error);
    }
}

pub fn return_nothing(checker: &mut Checker, span: Span) {
    let Routine { name, result, .. } = checker.routine;
    if !matches!(result, Type::VOID | Type::POISON) {
        let tables = checker.streams.tables();
        let message = format!("`{}` must return a value", tables.spell(name));
        let error = Diagnostic::new(BAD_RETURN, span, message)
            .label(format!("expected a value of type {}", checker.wording().show_type(result)));
        checker.streams.report(tables.with_declaration(error, name));
    }
}

/// The place in which a function with commands for a body builds its result.
pub fn result(checker: &mut Checker, span: Span) {
    let Routine { name, result, ending, .. } = checker.routine;
    if ending == Ending::Plain {
        let error = Diagnostic::new(BAD_RETURN, span, "there is no result to set here")
            .help("the innermost routine must be a function whose body is `do` and a command");
        checker.streams.report(checker.streams.tables().with_declaration(error, name));
        return checker.push_poison(span);
    }
    checker.emit(Out::ResultPlace, span);
    checker.push(result, Form::Place(Place::whole(name, Access::ReadWrite).part()), span);
}
