//! Pass 5: body analysis.
//!
//! Reads .ir4 and writes .ir5. It runs the program's expressions on a stack of operands that hold
//! types in place of values, checks each operator against them, and writes the specific operator
//! that those types select. A wrong operand becomes poison, which every later check accepts, so
//! one mistake gets one message.
//!
//! Start with `operands`. Then `places`, `operators`, `commands`, `calls` and `aggregates` each
//! check one kind of phrase. `recovery` words the messages, and `extensions` serves the other
//! languages.

mod aggregates;
mod calls;
mod commands;
mod extensions;
mod operands;
mod operators;
mod places;
mod recovery;

use ir_formats::formats::{Control, Layout, Phrase, ir4::Op as In, ir5::Op as Out};
use ir_formats::languages::Rules;
use ir_formats::stream::Pending;
use ir_formats::tables::{Column, Types};
use ir_formats::{Input, Name, Output, Record, Result, Span, Spelling, Type, limits};

use aggregates::Open;
use calls::OpenCall;
use commands::Routine;
use extensions::Extensions;
use operands::{Operand, Place};
use recovery::{Lacking, Mistyped, Unassigned, Wording};

type Streams<'a> = ir_formats::Streams<'a, In, Out>;

/// Reads .ir4 and writes .ir5.
pub fn run(input: Input, output: Output) -> Result<()> {
    // Aggregates within aggregates are checked by recursion.
    limits::with_deep_stack(|| {
        let mut checker = Checker::new(Streams::open(input, output)?);
        let mut extensions = Extensions::default();
        while let Some(Record { op, span }) = checker.streams.read()? {
            checker.check(op, span, &mut extensions)?;
        }
        if !checker.operands.is_empty() {
            return Err(checker.streams.malformed("an operand is never used"));
        }
        checker.unassigned.warn(&mut checker.streams);
        checker.streams.finish()
    })
}

struct Checker<'a> {
    streams: Streams<'a>,
    rules: &'static Rules,
    operands: Vec<Operand>,
    /// The output for the command in hand, held until its last operand has been used. In
    /// `p(x, y)`, whether x is fetched is known only at the end, and then a record is inserted.
    pending: Pending<Out>,
    /// Whether the record before was `value`, which waits to see if it ends an argument.
    value_due: bool,
    /// By name: what a constant has turned out to be.
    inferred: Column<Option<(Type, Place)>>,
    /// The parts of the open operands of the command in hand.
    aggregates: Vec<Open>,
    /// The names of the fields among the operands.
    field_names: Vec<(Spelling, Span)>,
    calls: Vec<OpenCall>,
    /// The innermost routine, which at first is the program, and those around it.
    routine: Routine,
    outer_routines: Vec<Routine>,
    lacking: Lacking,
    mistyped: Mistyped,
    unassigned: Unassigned,
}

impl<'a> Checker<'a> {
    fn new(streams: Streams<'a>) -> Self {
        Checker {
            rules: streams.rules(),
            streams,
            operands: Vec::new(),
            pending: Pending::default(),
            value_due: false,
            inferred: Column::default(),
            aggregates: Vec::new(),
            field_names: Vec::new(),
            calls: Vec::new(),
            routine: Routine::PROGRAM,
            outer_routines: Vec::new(),
            lacking: Lacking::default(),
            mistyped: Mistyped::default(),
            unassigned: Unassigned::default(),
        }
    }

    #[inline(always)]
    fn check(&mut self, op: In, span: Span, extensions: &mut Extensions) -> Result<()> {
        if self.value_due {
            self.value_due = false;
            if !matches!(op, In::Phrase(Phrase::Argument { .. })) {
                self.fetch_top()?;
            }
        }
        match op {
            In::Phrase(phrase) => self.phrase(phrase, span, extensions)?,
            In::Control(control) => self.control(control, span, extensions)?,
            In::Layout(layout) if extensions.takes_layout(layout) => {
                extensions.layout(self, layout, span)?;
            }
            In::Layout(layout) => self.layout(layout, span)?,
            In::UseVariable { name, ty, access } => {
                self.variable(name, ty, Place::whole(name, access), span);
            }
            In::UseInferred { name } => self.inferred_name(name, span)?,
            In::UseKnown { name, ty, value } => self.known(name, ty, value, span),
            In::UseRoutine { name, signature } => self.routine_name(name, signature, span),
            In::UseStandard { name, signature } => self.standard_routine(name, signature, span)?,
            In::Constant { name } => self.constant(name, span)?,
            _ => extensions.declaration(self, op, span)?,
        }
        if self.operands.is_empty() {
            self.aggregates.clear();
            self.pending.flush(|record| {
                self.unassigned.observe(self.streams.tables(), record);
                self.streams.emit_record(record);
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn phrase(&mut self, phrase: Phrase, span: Span, extensions: &mut Extensions) -> Result<()> {
        match phrase {
            Phrase::Integer { value } => self.known(Name::NONE, Type::INTEGER, value, span),
            Phrase::Character { value } => {
                self.known(Name::NONE, Type::CHARACTER, value as i32, span);
            }
            Phrase::Missing => self.push_poison(span),
            Phrase::Value => self.value(extensions)?,
            Phrase::Field { spelling } => self.field(spelling, span, extensions)?,
            Phrase::Subscript => self.subscript()?,
            Phrase::Index => self.index(span)?,
            Phrase::Unary { operator } => self.unary(operator, span)?,
            Phrase::Binary { operator } => self.binary(operator, span)?,
            Phrase::Store => self.store(span)?,
            Phrase::CallProcedure => self.call(false)?,
            Phrase::CallFunction => self.call(true)?,
            Phrase::Argument { passing } => self.argument(passing, span)?,
            Phrase::EndCall => self.end_call(span, extensions)?,
            Phrase::ArrayValue { count } => self.array_value(count, span)?,
            Phrase::FieldValue { spelling } => self.field_names.push((spelling, span)),
            Phrase::RecordValue { count } => self.record_value(count, span)?,
            _ => extensions.phrase(self, phrase, span)?,
        }
        Ok(())
    }

    fn control(&mut self, control: Control, span: Span, extensions: &mut Extensions) -> Result<()> {
        match control {
            Control::Block | Control::EndBlock => {}
            Control::Else | Control::EndIf | Control::Otherwise => {}
            Control::If | Control::While | Control::Choose => self.condition()?,
            Control::Loop => self.routine.loops += 1,
            Control::EndLoop => self.end_loop()?,
            Control::ReturnValue => self.return_value(span)?,
            Control::EndChoose => return self.end_choose(span),
            Control::EndValueBlock => return self.end_value_block(span),
            _ => return extensions.control(self, control, span),
        }
        self.emit(control, span);
        Ok(())
    }

    fn layout(&mut self, layout: Layout, span: Span) -> Result<()> {
        match layout {
            Layout::Body { name, signature, ending, .. } => self.body(name, signature, ending)?,
            Layout::EndBody => {
                self.routine = self.streams.pop(&mut self.outer_routines, "`body`")?
            }
            _ => {}
        }
        self.emit(layout, span);
        Ok(())
    }

    fn types(&self) -> &Types {
        &self.streams.tables().types
    }

    fn wording(&self) -> Wording<'_> {
        Wording::new(&self.streams)
    }
}
