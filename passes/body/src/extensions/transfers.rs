//! Input and output in the languages that have commands for them, and not routines.

use ir_formats::codes::body::BAD_TRANSFER;
use ir_formats::{Diagnostic, Primitive, Result, Span, Spelling, StringIndex, Type};

use crate::operands::Operand;
use crate::{Checker, Out};

pub fn read(checker: &mut Checker, target: Operand, span: Span) {
    checker.emit(Out::Address, span);
    transfer(checker, checker.rules.read, target, "read", span);
}

pub fn write(checker: &mut Checker, span: Span) -> Result<()> {
    let value = checker.pop_settled()?;
    transfer(checker, checker.rules.write, value, "written", span);
    Ok(())
}

/// Applies the primitive that the language has for the operand's type.
fn transfer(
    checker: &mut Checker,
    ways: &[(Type, Primitive)],
    mut operand: Operand,
    verb: &str,
    span: Span,
) {
    let way = ways.iter().find(|&&(ty, _)| checker.types().same(ty, operand.ty));
    if let Some(&(_, primitive)) = way {
        return checker.apply(primitive, 1, span);
    }
    let wording = checker.wording();
    let types: Vec<_> = ways.iter().map(|&(ty, _)| wording.show_type(ty)).collect();
    let message = format!("{} cannot be {verb}", wording.quote(operand.span));
    let error = Diagnostic::new(BAD_TRANSFER, operand.span, message)
        .label(wording.what_it_is(&operand))
        .help(format!("the types that can be {verb} are {}", types.join(", ")));
    checker.reject(&mut operand, error);
}

pub fn write_string(checker: &mut Checker, string: StringIndex, span: Span) {
    checker.emit(Out::Literal { value: string.0 as i32 }, span);
    checker.apply(Primitive::PutString, 1, span);
}

pub fn show(checker: &mut Checker, spelling: Spelling, span: Span) -> Result<()> {
    let ty = checker.pop()?.ty;
    checker.emit(Out::Address, span);
    checker.emit(Out::Literal { value: ty.0 }, span);
    checker.emit(Out::Literal { value: spelling.0 as i32 }, span);
    checker.apply(Primitive::PutVariable, 3, span);
    Ok(())
}
