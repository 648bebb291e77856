//! The standard routines of Parva and Concurrent Pascal that no one signature describes.

use ir_formats::languages::Generic;
use ir_formats::tables::{Mode, Parameter, Shape};
use ir_formats::{Name, Primitive, Result, Span, Type};

use super::SpecialCallee;
use super::arguments::{address, refuse};
use super::monitors::Monitors;
use super::values::type_check;
use crate::calls::{Argument, Call, Callee};
use crate::operands::Form;
use crate::{Checker, Out, recovery};

const INTEGER: Parameter = Parameter { mode: Mode::Value, ty: Type::INTEGER };

/// The name of such a routine.
pub fn generic(checker: &mut Checker, name: Name, generic: Generic, span: Span) {
    checker.emit(Out::PrimitiveClosure { primitive: Primitive::Id }, span);
    let callee = Callee::Special(SpecialCallee::Generic(generic));
    checker.push(Type::POISON, Form::Routine(name, callee), span);
}

/// Checks the arguments and writes the call. Gives the type of the result.
pub fn call(
    checker: &mut Checker,
    monitors: &Monitors,
    generic: Generic,
    mut call: Call,
) -> Result<Type> {
    let count = match generic {
        Generic::Max | Generic::Min => call.arguments.len().max(1),
        Generic::Stop => 2,
        Generic::Io => 3,
        _ => 1,
    };
    if call.arguments.len() != count {
        recovery::wrong_count(checker, &call, count);
        return Ok(Type::POISON);
    }
    let (arguments, span) = (&mut call.arguments[..], call.span);
    match generic {
        Generic::Max => extreme(checker, Primitive::Max, arguments, span),
        Generic::Min => extreme(checker, Primitive::Min, arguments, span),
        Generic::Abs => magnitude(checker, &mut arguments[0], span),
        Generic::Succ => neighbour(checker, Primitive::AddFull, &mut arguments[0], span),
        Generic::Pred => neighbour(checker, Primitive::SubFull, &mut arguments[0], span),
        Generic::Chr => {
            checker.pass(&mut arguments[0], INTEGER)?;
            Ok(keep_within(checker, Type::CHARACTER, span))
        }
        Generic::Attribute => on_ordinals(checker, Primitive::Attribute, arguments, span),
        Generic::Stop => on_ordinals(checker, Primitive::Stop, arguments, span),
        Generic::Io => io(checker, arguments, span),
        Generic::Delay => monitors.on_queue(checker, Primitive::Delay, &mut arguments[0], span),
        Generic::Continue => {
            monitors.on_queue(checker, Primitive::Continue, &mut arguments[0], span)
        }
    }
}

fn extreme(
    checker: &mut Checker,
    primitive: Primitive,
    arguments: &mut [Argument],
    span: Span,
) -> Result<Type> {
    for argument in arguments.iter_mut() {
        checker.pass(argument, INTEGER)?;
    }
    for _ in 1..arguments.len() {
        checker.apply(primitive, 2, span);
    }
    let has = |ty| arguments.iter().any(|argument| argument.operand.ty == ty);
    Ok([Type::POISON, Type::INTEGER].into_iter().find(|&ty| has(ty)).unwrap_or(Type::CHARACTER))
}

fn magnitude(checker: &mut Checker, argument: &mut Argument, span: Span) -> Result<Type> {
    match argument_value(checker, argument)? {
        Type::INTEGER => checker.apply(Primitive::Abs, 1, span),
        Type::REAL => checker.apply(Primitive::AbsReal, 1, span),
        _ => refuse(checker, argument, "an integer or a real"),
    }
    Ok(checker.types().class(argument.operand.ty))
}

fn neighbour(
    checker: &mut Checker,
    step: Primitive,
    argument: &mut Argument,
    span: Span,
) -> Result<Type> {
    let ty = ordinal_argument(checker, argument)?;
    checker.emit(Out::Literal { value: 1 }, span);
    checker.apply(step, 2, span);
    Ok(keep_within(checker, ty, span))
}

fn keep_within(checker: &mut Checker, ty: Type, span: Span) -> Type {
    for op in type_check(checker, ty) {
        checker.emit(op, span);
    }
    ty
}

fn on_ordinals(
    checker: &mut Checker,
    primitive: Primitive,
    arguments: &mut [Argument],
    span: Span,
) -> Result<Type> {
    for argument in arguments.iter_mut() {
        ordinal_argument(checker, argument)?;
    }
    checker.apply(primitive, arguments.len() as u32, span);
    Ok(Type::INTEGER)
}

/// `io(buffer, request, device)`
fn io(checker: &mut Checker, arguments: &mut [Argument], span: Span) -> Result<Type> {
    for argument in &mut arguments[..2] {
        address(checker, argument, Mode::Var);
        if !checker.types().is_passive(argument.operand.ty) {
            refuse(checker, argument, "a passive type");
        }
    }
    if !is_request(checker, arguments[1].operand.ty) {
        let wanted = "a record that starts with two fields of index types, operation and status";
        refuse(checker, &mut arguments[1], wanted);
    }
    ordinal_argument(checker, &mut arguments[2])?;
    checker.apply(Primitive::Io, 3, span);
    Ok(Type::VOID)
}

fn is_request(checker: &Checker, ty: Type) -> bool {
    let types = checker.types();
    let Shape::Record { fields } = types.shape(ty) else { return false };
    fields.len() >= 2 && fields[..2].iter().all(|field| types.range(field.ty).is_some())
}

fn ordinal_argument(checker: &mut Checker, argument: &mut Argument) -> Result<Type> {
    let ty = argument_value(checker, argument)?;
    if checker.types().range(ty).is_none() {
        refuse(checker, argument, "an index type");
    }
    Ok(checker.types().class(argument.operand.ty))
}

fn argument_value(checker: &mut Checker, argument: &mut Argument) -> Result<Type> {
    checker.fetch(&mut argument.operand);
    checker.settle(&mut argument.operand)?;
    Ok(checker.types().class(argument.operand.ty))
}
