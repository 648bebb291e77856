//! What only the other languages need. Each file serves one feature, with what the checker offers
//! to all: its operands, `expect`, `reject` and `emit`. Those that must remember something keep it
//! in a field of [`Extensions`].

pub mod arguments;
mod cases;
mod commands;
mod components;
mod conversions;
mod counting;
mod generics;
pub mod heap;
mod monitors;
pub mod operators;
mod transfers;
mod values;

use ir_formats::formats::{Control, Layout, Phrase};
use ir_formats::languages::Generic;
use ir_formats::{Name, Result, Span, Spelling, Type};

use crate::calls::{Call, Callee};
use crate::operands::Operand;
use crate::{Checker, In, Out};
use cases::Cases;
use components::Members;
pub use conversions::{common_type, convert, fits};
use counting::Counters;
pub use generics::generic;
use monitors::Monitors;
use operators::Conditions;
use values::give;
pub use values::is_readable;

#[derive(Default)]
pub struct Extensions {
    cases: Cases,
    conditions: Conditions,
    counters: Counters,
    members: Members,
    monitors: Monitors,
}

#[derive(Clone, Copy)]
pub enum SpecialCallee {
    /// A standard routine that no one signature describes.
    Generic(Generic),
    /// An entry routine of a component.
    Entry,
    /// The initial statement of a class or monitor, or else of a process.
    Initial { process: bool },
}

/// Whether the name of such a routine has been written as a closure. An entry's has not.
pub fn has_closure(callee: Callee) -> bool {
    !matches!(callee, Callee::Special(SpecialCallee::Entry))
}

impl Extensions {
    pub fn declaration(&mut self, checker: &mut Checker, op: In, span: Span) -> Result<()> {
        match op {
            In::Initialize { name, ty } => commands::initialize(checker, name, ty, span),
            In::DynamicArray { name, ty } => heap::dynamic_array(checker, name, ty, span),
            In::NewArray { ty } => heap::new_array(checker, ty, span),
            In::ForConstant { name } => self.counters.for_constant(checker, name, span),
            In::With { name } => components::with(checker, name, span),
            _ => unreachable!("the checker takes the records of Triangle"),
        }
    }

    pub fn phrase(&mut self, checker: &mut Checker, phrase: Phrase, span: Span) -> Result<()> {
        match phrase {
            Phrase::Boolean { value } => {
                checker.known(Name::NONE, Type::BOOLEAN, value.into(), span);
            }
            Phrase::Real { value } => give(checker, Out::RealLiteral { value }, Type::REAL, span),
            Phrase::Null => give(checker, Out::Literal { value: 0 }, Type::NULL, span),
            Phrase::StringLiteral { string } => values::string(checker, string, span)?,
            Phrase::EmptySet => values::empty_set(checker, span),
            Phrase::Include => values::include(checker, span)?,
            Phrase::AndThen => self.conditions.and_then(checker, span)?,
            Phrase::OrElse => self.conditions.or_else(checker, span)?,
            Phrase::EndCondition => self.conditions.end(checker, span)?,

            Phrase::Target => {
                let target = self.counters.pop_target(checker)?;
                checker.operands.push(target);
            }
            Phrase::Assign { count } => commands::assign(checker, count, span)?,
            Phrase::Result => commands::result(checker, span),
            Phrase::Counter => self.counters.counter(checker)?,
            Phrase::From => counting::from(checker, span)?,
            Phrase::For { direction } => self.counters.for_variable(checker, direction, span)?,
            Phrase::Increment => self.counters.step(checker, true, span)?,
            Phrase::Decrement => self.counters.step(checker, false, span)?,
            Phrase::Label => self.cases.label(checker)?,
            Phrase::Init => components::init(checker)?,

            Phrase::Read => {
                let target = self.counters.pop_target(checker)?;
                transfers::read(checker, target, span);
            }
            Phrase::Write => transfers::write(checker, span)?,
            Phrase::WriteString { string } => transfers::write_string(checker, string, span),
            Phrase::Show { spelling } => transfers::show(checker, spelling, span)?,
            Phrase::Perform { primitive } => checker.apply(primitive, 0, span),
            _ => unreachable!("the checker takes the records of Triangle"),
        }
        Ok(())
    }

    pub fn control(&mut self, checker: &mut Checker, control: Control, span: Span) -> Result<()> {
        match control {
            Control::Until => checker.condition()?,
            Control::Return => commands::return_nothing(checker, span),
            Control::Break => commands::break_loop(checker, span),
            Control::EndFor => self.counters.end_for(checker)?,
            Control::Case => return self.cases.start(checker),
            Control::EndCase => self.cases.end(checker)?,
            _ => {}
        }
        checker.emit(control, span);
        Ok(())
    }

    /// Whether a declaration belongs to a component, whose routines may have a gate to pass.
    pub fn takes_layout(&self, layout: Layout) -> bool {
        self.monitors.in_component()
            || matches!(layout, Layout::Component { .. } | Layout::InitialBody { .. })
    }

    pub fn layout(&mut self, checker: &mut Checker, layout: Layout, span: Span) -> Result<()> {
        self.members.note(checker.streams.tables(), layout, span);
        self.monitors.layout(checker, layout, span)
    }

    /// Selects from a reference or a component. Gives false if it has nothing to say.
    pub fn field(
        &mut self,
        checker: &mut Checker,
        from: &Operand,
        field: Spelling,
        at: Span,
    ) -> bool {
        heap::field(checker, from, field, at) || self.members.select(checker, from, field, at)
    }

    /// Checks the arguments and writes the call. Gives the type of the result.
    pub fn call(
        &mut self,
        checker: &mut Checker,
        callee: SpecialCallee,
        call: Call,
    ) -> Result<Type> {
        let Call { name, signature, .. } = call;
        match callee {
            SpecialCallee::Generic(generic) => {
                generics::call(checker, &self.monitors, generic, call)
            }
            SpecialCallee::Entry => components::call_entry(checker, call),
            SpecialCallee::Initial { process: true } => {
                components::call_initial(checker, call, Out::StartProcess { name, signature })
            }
            SpecialCallee::Initial { process: false } => {
                components::call_initial(checker, call, Out::CallEntry { name, signature })
            }
        }
    }

    /// A function's name alone, where that calls it.
    pub fn bare_call(&mut self, checker: &mut Checker, span: Span) -> Result<()> {
        checker.call(true)?;
        checker.end_call(span, self)
    }
}
