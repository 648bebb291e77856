//! Concurrent Pascal's components as they are used: their entries, `init` and `with`.

use ir_formats::codes::body::{BAD_INIT, NOT_A_RECORD};
use ir_formats::formats::{Access, Layout};
use ir_formats::tables::{ComponentKind, Member, NameKind, Shape, Tables};
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Spelling, Type};
use rustc_hash::FxHashMap;

use super::SpecialCallee;
use crate::calls::{Call, Callee, OpenCall};
use crate::operands::{Form, Operand, Place};
use crate::recovery::PrivateRoutines;
use crate::{Checker, Out};

/// The members of each component type that has been selected from, by their spellings.
#[derive(Default)]
pub struct Members {
    by_type: FxHashMap<Type, FxHashMap<Spelling, Member>>,
    private: PrivateRoutines,
}

impl Members {
    pub fn note(&mut self, tables: &Tables, layout: Layout, span: Span) {
        self.private.note(tables, layout, span);
    }

    /// Selects an entry of a class or monitor. Gives false if this is no component.
    pub fn select(
        &mut self,
        checker: &mut Checker,
        component: &Operand,
        spelling: Spelling,
        at: Span,
    ) -> bool {
        let (Some(place), &Shape::Component { kind, ref members, .. }) =
            (component.place(), checker.types().shape(component.ty))
        else {
            return false;
        };
        let tables = checker.streams.tables();
        let index = self.by_type.entry(component.ty).or_insert_with(|| index(tables, members));
        let member = index.get(&spelling).copied();
        let shown = kind != ComponentKind::Process && spelling != Spelling::MISSING;
        let span = component.span.to(at);
        match member.filter(|member| shown && member.entry) {
            Some(Member { name, ty, .. }) if tables.types.signature(ty).is_some() => {
                checker.emit(Out::Address, component.span);
                checker.push(ty, Form::Routine(name, Callee::Special(SpecialCallee::Entry)), span);
            }
            Some(Member { name, ty, offset, .. }) => {
                checker.emit(Out::Offset { words: offset }, span);
                let place = Place { root: name, access: Access::ReadOnly, ..place.part() };
                checker.push(ty, Form::Place(place), span);
            }
            None => {
                // If a member lacks its name in the source, this may be the one.
                if !index.contains_key(&Spelling::MISSING)
                    && checker.lacking.is_news(component.ty, spelling)
                {
                    let wording = checker.wording();
                    let error =
                        wording.not_an_entry(component, member, &self.private, spelling, at);
                    checker.streams.report_with_fixes(error);
                }
                checker.push_poison(span);
            }
        }
        true
    }
}

/// Of two members with one spelling, the first counts.
fn index(tables: &Tables, members: &[Member]) -> FxHashMap<Spelling, Member> {
    members.iter().rev().map(|&member| (tables.name(member.name).spelling, member)).collect()
}

pub fn call_entry(checker: &mut Checker, mut call: Call) -> Result<Type> {
    let Some((parameters, result)) = checker.parameters_for(&call)? else {
        return Ok(Type::POISON);
    };
    for (argument, parameter) in call.arguments.iter_mut().zip(parameters) {
        checker.pass(argument, parameter)?;
    }
    checker.emit(Out::CallEntry { name: call.name, signature: call.signature }, call.span);
    Ok(result)
}

/// Place init Arguments. This is the part before the arguments.
pub fn init(checker: &mut Checker) -> Result<()> {
    let mut component = checker.pop()?;
    let is_parameter = checker.streams.tables().name(component.name()).kind == NameKind::Parameter;
    match (component.place(), checker.types().shape(component.ty)) {
        (Some(_), &Shape::Component { kind, initial, signature, .. }) if !is_parameter => {
            checker.emit(Out::Address, component.span);
            let callee = SpecialCallee::Initial { process: kind == ComponentKind::Process };
            component.ty = signature;
            component.form = Form::Routine(initial, Callee::Special(callee));
        }
        _ => {
            let error = bad_init(checker, &component);
            checker.reject(&mut component, error);
        }
    }
    checker.operands.push(component);
    checker.calls.push(OpenCall { in_expression: false, passing: Vec::new() });
    Ok(())
}

fn bad_init(checker: &Checker, operand: &Operand) -> Diagnostic {
    let phrase = checker.wording().quote(operand.span);
    let error = |message| Diagnostic::new(BAD_INIT, operand.span, message);
    let error = match checker.types().shape(operand.ty) {
        Shape::Component { .. } => {
            error(format!("{phrase} is a parameter, and cannot be initialized here"))
                .help("a component is initialized by the one that declares it as a variable")
        }
        _ => error(format!("{phrase} is not a class, monitor or process"))
            .label(checker.wording().what_it_is(operand)),
    };
    checker.streams.tables().with_declaration(error, operand.name())
}

/// Checks the arguments of an `init`, and writes `start` to run the initial statement.
pub fn call_initial(checker: &mut Checker, mut call: Call, start: Out) -> Result<Type> {
    let Some((parameters, result)) = checker.parameters_for(&call)? else {
        return Ok(Type::POISON);
    };
    for (argument, parameter) in call.arguments.iter_mut().zip(parameters) {
        checker.pass(argument, parameter)?;
        if parameter.mode.by_reference() {
            // The component keeps the address plus 1, so that 0 can mean it has none yet.
            let add_one = Out::Apply { primitive: Primitive::Succ, count: 1 };
            checker.append(&mut argument.operand, add_one);
        }
    }
    checker.emit(start, call.span);
    Ok(result)
}

/// Declaration ::= Place with
pub fn with(checker: &mut Checker, name: Name, span: Span) -> Result<()> {
    let mut variable = checker.pop()?;
    let opens = match checker.types().shape(variable.ty) {
        Shape::Component { kind, .. } => *kind != ComponentKind::Process,
        shape => matches!(shape, Shape::Record { .. }),
    };
    let place = variable.place();
    if !opens || place.is_none() {
        let message = "`with` takes a record, a class or a monitor";
        let error = Diagnostic::new(NOT_A_RECORD, variable.span, message)
            .label(checker.wording().what_it_is(&variable));
        checker.reject(&mut variable, error);
    }
    let place = place.unwrap_or(Place::whole(name, Access::ReadWrite));
    checker.inferred[name.index()] = Some((variable.ty, place.part()));
    checker.emit(Out::With { name, ty: variable.ty }, span);
    Ok(())
}
