//! The ways of passing an argument that Triangle lacks.

use ir_formats::codes::body::TYPE_MISMATCH;
use ir_formats::formats::{Access, Passing};
use ir_formats::languages::Rules;
use ir_formats::tables::{Mode, Parameter};
use ir_formats::{Diagnostic, Primitive, Result, Type};

use super::values::type_check;
use crate::calls::Argument;
use crate::operands::Operand;
use crate::{Checker, Out, recovery};

/// Whether an argument needs more than the rules of Triangle.
pub fn is_special(rules: &Rules, mode: Mode, operand: &Operand) -> bool {
    match mode {
        Mode::Routine => false,
        Mode::Value | Mode::Copy => rules.fits_arguments,
        Mode::Var => operand.place().is_some_and(|place| place.access == Access::WriteOnly),
        Mode::In | Mode::Out | Mode::Univ | Mode::UnivVar => true,
    }
}

pub fn pass(checker: &mut Checker, argument: &mut Argument, parameter: Parameter) -> Result<()> {
    let (Parameter { mode, ty }, purpose) = (parameter, argument.purpose());
    match mode {
        Mode::Univ => {
            checker.fetch(&mut argument.operand);
            checker.append(&mut argument.operand, Out::Resize { words: checker.types().size(ty) });
            expect_nominal_size(checker, argument, ty);
        }
        Mode::UnivVar => pass_universal_place(checker, argument, ty),
        _ if mode.by_reference() => {
            address(checker, argument, mode);
            checker.expect_same(&mut argument.operand, ty, purpose);
        }
        _ => fit_value(checker, argument, ty)?,
    }
    Ok(())
}

/// A string is cut or padded, and an ordinal value is checked against the parameter's range.
fn fit_value(checker: &mut Checker, argument: &mut Argument, ty: Type) -> Result<()> {
    let (purpose, operand) = (argument.purpose(), &mut argument.operand);
    checker.fetch(operand);
    if checker.types().is_string(ty) && checker.types().is_string(operand.ty) {
        checker.append(operand, Out::Resize { words: checker.types().size(ty) });
        return Ok(());
    }
    checker.expect(operand, ty, purpose)?;
    for op in type_check(checker, ty) {
        checker.append(operand, op);
    }
    Ok(())
}

fn pass_universal_place(checker: &mut Checker, argument: &mut Argument, ty: Type) {
    address(checker, argument, Mode::UnivVar);
    expect_nominal_size(checker, argument, ty);
    // Equal sizes on the PDP-11 need not be equal here, and the routine must not reach outside.
    let [has, needs] = [argument.operand.ty, ty].map(|ty| checker.types().size(ty) as i32);
    if has < needs {
        let scratch = Out::Apply { primitive: Primitive::Scratch, count: 3 };
        for op in [Out::Literal { value: has }, Out::Literal { value: needs }, scratch] {
            checker.append(&mut argument.operand, op);
        }
    }
}

/// Checks that an argument is a place that allows what its parameter does, and takes its address.
pub fn address(checker: &mut Checker, argument: &mut Argument, mode: Mode) {
    let access = argument.operand.place().map(|place| place.access);
    match (mode, access) {
        (Mode::In, None) => {
            return recovery::wrong_passing(checker, argument, Passing::Var, Type::POISON);
        }
        // The routine may read it, and fetching says why that is wrong.
        (Mode::In | Mode::Var, Some(Access::WriteOnly)) => checker.fetch(&mut argument.operand),
        (Mode::In, _) => {}
        _ => checker.expect_variable(&mut argument.operand),
    }
    checker.append(&mut argument.operand, Out::Address);
}

fn expect_nominal_size(checker: &mut Checker, argument: &mut Argument, ty: Type) {
    let found = argument.operand.ty;
    let [has, needs] = [found, ty].map(|ty| checker.types().nominal_size(ty));
    if has != needs || !checker.types().is_passive(found) {
        let model = checker.wording().show_type(ty);
        refuse(checker, argument, &format!("a passive type of {needs} bytes, like {model}"));
    }
}

/// Reports an argument whose type is not among those that `wanted` describes.
pub fn refuse(checker: &mut Checker, argument: &mut Argument, wanted: &str) {
    let Argument { operand, routine, number, .. } = argument;
    let (tables, found) = (checker.streams.tables(), checker.wording().show_type(operand.ty));
    let message = format!("argument {number} of `{}` has the wrong type", tables.spell(*routine));
    let error = Diagnostic::new(TYPE_MISMATCH, operand.span, message)
        .label(format!("expected {wanted}, found {found}"));
    checker.reject(operand, tables.with_declaration(error, *routine));
}
