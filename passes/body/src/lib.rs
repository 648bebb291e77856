//! Pass 5: body analysis.
//!
//! Reads .ir4 and writes .ir5. It runs the program's expressions on a stack of operands that hold
//! types in place of values, checks each operator against them, and writes the specific operator
//! that those types select. A wrong operand becomes poison, which every later check accepts, so
//! one mistake gets one message.

mod aggregates;
mod arguments;
mod calls;
mod commands;
mod compatibility;
mod components;
mod counting;
mod draft;
mod generics;
mod mismatch;
mod operand;
mod operators;
mod places;
mod routines;
mod transfers;

use ir_formats::formats::{Control, Phrase, ir4::Op as In, ir5::Op as Out};
use ir_formats::languages::Rules;
use ir_formats::tables::{Column, ComponentKind, Shape, Tables, Types};
use ir_formats::{Input, Name, Output, Record, Result, Span, Spelling, Streams, Type, limits};
use rustc_hash::FxHashSet;

use calls::Call;
use counting::{Case, Counters};
use draft::Draft;
use operand::{Form, Operand, Place};
use routines::Routine;

/// Reads .ir4 and writes .ir5.
pub fn run(input: Input, output: Output) -> Result<()> {
    // Aggregates within aggregates are checked by recursion.
    limits::with_deep_stack(|| {
        let streams = Streams::open(input, output)?;
        let mut pass = Pass { rules: streams.rules(), streams, state: State::default() };
        while let Some(record) = pass.streams.read()? {
            pass.record(record)?;
        }
        if !pass.state.operands.is_empty() {
            return Err(pass.streams.malformed("an operand is never used"));
        }
        pass.streams.finish()
    })
}

struct Pass<'a> {
    streams: Streams<'a, In, Out>,
    rules: &'static Rules,
    state: State,
}

#[derive(Default)]
struct State {
    operands: Vec<Operand>,
    /// The output for the command in hand.
    draft: Draft,
    /// Whether the record before was `value`, which waits to see if it ends an argument.
    value_due: bool,
    /// By name: what a constant or a `with` has turned out to be.
    inferred: Column<Option<(Type, Place)>>,
    /// The fields and entries that a type has been reported to lack. Once is enough.
    lacking: FxHashSet<(Type, Spelling)>,

    /// The names of the fields among the operands.
    field_names: Vec<(Spelling, Span)>,
    calls: Vec<Call>,
    /// For each open condition, whether it is an `and-then`.
    conditions: Vec<bool>,
    counters: Counters,
    cases: Vec<Case>,
    /// The innermost routine, which at first is the program, and those around it.
    routine: Routine,
    outer_routines: Vec<Routine>,
    components: Vec<ComponentKind>,
}

impl Pass<'_> {
    #[inline(always)]
    fn record(&mut self, Record { op, span }: Record<In>) -> Result<()> {
        if std::mem::take(&mut self.state.value_due)
            && !matches!(op, In::Phrase(Phrase::Argument { .. }))
        {
            self.value()?;
        }
        match op {
            In::Phrase(phrase) => self.phrase(phrase, span)?,
            In::Control(control) => self.control(control, span)?,
            In::Layout(layout) => self.layout(layout, span)?,

            In::UseVariable { name, ty, access } => {
                self.variable(name, ty, Place::whole(name, access), span)
            }
            In::UseInferred { name } => self.inferred(name, span)?,
            In::UseKnown { name, ty, value } => self.known(name, ty, value, span),
            In::UseRoutine { name, signature } => self.routine(name, signature, span),
            In::UseStandard { name, signature } => self.standard_routine(name, signature, span)?,
            In::Constant { name } => self.constant(name, span)?,

            // Triangle needs none of the rest.
            In::Initialize { name, ty } => self.initialize(name, ty, span)?,
            In::DynamicArray { name, ty } => self.dynamic_array(name, ty, span)?,
            In::NewArray { ty } => self.new_array(ty, span)?,
            In::ForConstant { name } => self.for_constant(name, span)?,
            In::With { name } => self.with(name, span)?,
        }
        if self.state.operands.is_empty() {
            self.state.draft.write(&mut self.streams);
        }
        Ok(())
    }

    #[inline(always)]
    fn phrase(&mut self, phrase: Phrase, span: Span) -> Result<()> {
        match phrase {
            Phrase::Integer { value } => self.known(Name::NONE, Type::INTEGER, value, span),
            Phrase::Character { value } => {
                self.known(Name::NONE, Type::CHARACTER, value as i32, span)
            }
            Phrase::Missing => self.push_poison(span),
            Phrase::Value => self.value_follows()?,
            Phrase::Field { spelling } => self.field(spelling, span)?,
            Phrase::Subscript => self.subscript()?,
            Phrase::Index => self.index(span)?,
            Phrase::Unary { operator } => self.unary(operator, span)?,
            Phrase::Binary { operator } => self.binary(operator, span)?,
            Phrase::ArrayValue { count } => self.array_value(count, span)?,
            Phrase::FieldValue { spelling } => self.state.field_names.push((spelling, span)),
            Phrase::RecordValue { count } => self.record_value(count, span)?,
            Phrase::CallProcedure => self.call(false)?,
            Phrase::CallFunction => self.call(true)?,
            Phrase::Argument { passing } => self.argument(passing, span)?,
            Phrase::EndCall => self.end_call(span)?,
            Phrase::Store => self.store(span)?,

            // Triangle needs none of the rest.
            Phrase::Target => self.target()?,
            Phrase::Assign { count } => self.assign(count, span)?,
            Phrase::Boolean { value } => self.known(Name::NONE, Type::BOOLEAN, value.into(), span),
            Phrase::Real { value } => self.give(Out::RealLiteral { value }, Type::REAL, span),
            Phrase::Null => self.give(Out::Literal { value: 0 }, Type::NULL, span),
            Phrase::StringLiteral { string } => {
                let length = self.tables().string(string).chars().count() as u32;
                let ty = self.streams.intern(Shape::string(length), span)?;
                self.give(Out::Characters { string }, ty, span);
            }
            Phrase::EmptySet => self.empty_set(span),
            Phrase::Include => self.include(span)?,
            Phrase::AndThen => self.condition(true, span)?,
            Phrase::OrElse => self.condition(false, span)?,
            Phrase::EndCondition => self.end_condition(span)?,
            Phrase::Result => self.result(span),
            Phrase::Counter => self.counter()?,
            Phrase::From => self.from(span)?,
            Phrase::For { direction } => self.for_variable(direction, span)?,
            Phrase::Label => self.label()?,
            Phrase::Increment => self.step(true, span)?,
            Phrase::Decrement => self.step(false, span)?,
            Phrase::Read => self.read(span)?,
            Phrase::Write => self.write(span)?,
            Phrase::WriteString { string } => self.write_string(string, span),
            Phrase::Show { spelling } => self.show(spelling, span)?,
            Phrase::Perform { primitive } => self.apply(primitive, 0, span),
            Phrase::Init => self.init()?,
        }
        Ok(())
    }

    fn control(&mut self, control: Control, span: Span) -> Result<()> {
        match control {
            Control::If | Control::While | Control::Until | Control::Choose => self.test()?,
            Control::EndChoose => return self.end_choose(span),
            Control::EndValueBlock => return self.end_value_block(span),
            Control::Loop => self.state.routine.loops += 1,
            Control::EndLoop => self.end_loop()?,
            Control::ReturnValue => self.return_value(span)?,
            Control::Return => self.return_nothing(span),
            Control::Break => self.break_loop(span),
            Control::EndFor => self.end_for()?,
            Control::Case => return self.case(),
            Control::EndCase => drop(self.streams.pop(&mut self.state.cases, "`case`")?),
            Control::Block
            | Control::EndBlock
            | Control::Else
            | Control::EndIf
            | Control::Otherwise
            | Control::Halt
            | Control::Arm
            | Control::EndArm => {}
        }
        self.emit(control, span);
        Ok(())
    }

    #[inline]
    fn tables(&self) -> &Tables {
        self.streams.tables()
    }

    #[inline]
    fn types(&self) -> &Types {
        &self.tables().types
    }

    /// A value of one word that is known. `name` is the constant that it came from, if any.
    #[inline]
    fn known(&mut self, name: Name, ty: Type, value: i32, span: Span) {
        self.emit(Out::Literal { value }, span);
        self.push(ty, Form::Known { name, value }, span);
    }
}
