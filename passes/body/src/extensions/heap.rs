//! What lies on the heap: the records of extended Triangle's recursive types, its dynamic arrays,
//! and the arrays of Parva. A variable holds the address.

use ir_formats::formats::Access;
use ir_formats::tables::Shape;
use ir_formats::{Name, Primitive, Result, Span, Spelling, Type};

use crate::operands::{Form, Operand, Place};
use crate::recovery::Purpose;
use crate::{Checker, Out};

/// Where a reference is expected, an aggregate of its record type goes to the heap.
pub fn allocate_record(
    checker: &mut Checker,
    aggregate: &mut Operand,
    reference: Type,
    purpose: Purpose,
) -> Result<bool> {
    let Some(record) = checker.types().referent(reference) else { return Ok(false) };
    if !checker.fill_in(aggregate, record, purpose)? {
        return Ok(false);
    }
    checker.append(aggregate, Out::Allocate);
    if !aggregate.is_poison() {
        aggregate.ty = reference;
    }
    Ok(true)
}

/// Selects a field through a reference, if that is what this is.
pub fn field(checker: &mut Checker, reference: &Operand, spelling: Spelling, at: Span) -> bool {
    let types = checker.types();
    let field = types.referent(reference.ty).and_then(|record| types.field(record, spelling));
    let (Some(place), Some(field)) = (reference.place(), field) else { return false };
    let span = reference.span.to(at);
    checker.emit(Out::Fetch { ty: reference.ty }, span);
    checker.apply(Primitive::CheckNull, 1, span);
    checker.emit(Out::Dereference, span);
    checker.emit(Out::Offset { words: field.offset }, span);
    // The record is a variable even if the reference is not.
    checker.push(field.ty, Form::Place(Place { access: Access::ReadWrite, ..place.part() }), span);
    true
}

/// Fetches the address of an array that is going to be subscripted, if this is one on the heap.
pub fn subscript(checker: &mut Checker, array: &Operand) -> bool {
    let on_heap = element_of(checker, array.ty).is_some();
    if on_heap {
        checker.emit(Out::Fetch { ty: array.ty }, array.span);
    }
    on_heap
}

pub fn index(
    checker: &mut Checker,
    place: Place,
    array: Type,
    mut index: Operand,
    span: Span,
) -> Result<()> {
    let Some(element) = element_of(checker, array) else {
        checker.push_poison(span);
        return Ok(());
    };
    checker.expect(&mut index, Type::INTEGER, Purpose::Subscript)?;
    checker.emit(Out::Literal { value: checker.types().size(element) as i32 }, span);
    checker.apply(Primitive::Element, 3, span);
    checker.emit(Out::Dereference, span);
    checker.push(element, Form::Place(place.part()), span);
    Ok(())
}

fn element_of(checker: &Checker, array: Type) -> Option<Type> {
    match *checker.types().shape(array) {
        Shape::HeapArray { element } | Shape::DynamicArray { element } => Some(element),
        _ => None,
    }
}

/// Declaration ::= Value dynamic-array
pub fn dynamic_array(checker: &mut Checker, name: Name, ty: Type, span: Span) -> Result<()> {
    allocate_array(checker, Primitive::NewDynamic, ty, span)?;
    checker.emit(Out::Initialize { name, ty }, span);
    Ok(())
}

/// Value ::= Value new-array
pub fn new_array(checker: &mut Checker, ty: Type, span: Span) -> Result<()> {
    allocate_array(checker, Primitive::NewArray, ty, span)?;
    checker.push(ty, Form::Value, span);
    Ok(())
}

fn allocate_array(checker: &mut Checker, primitive: Primitive, ty: Type, span: Span) -> Result<()> {
    let mut length = checker.pop()?;
    checker.expect(&mut length, Type::INTEGER, Purpose::Length)?;
    let element_size = checker.types().element_size(ty).unwrap_or(0);
    checker.emit(Out::Literal { value: element_size as i32 }, span);
    checker.apply(primitive, 2, span.to(length.span));
    Ok(())
}
