//! Pass 6: code selection.
//!
//! Reads .ir5 and writes .ir6: instructions of the stack machine, with labels for code addresses.
//! It knows the height of the stack after every instruction, and so a local simply lives wherever
//! the top of the stack was when it was declared. A place is only described until it is used,
//! which lets offsets and constant indices fold into one address.
//!
//! A routine's code is collected, tidied by [`peephole`] and written whole. `-O0` turns off
//! everything that is conditional on `optimize`. A program with errors gets no code.

mod blocks;
mod branches;
mod code;
mod components;
mod loops;
mod operand;
mod peephole;
mod places;
mod routines;
mod values;

use ir_formats::codes::select::FRAME_TOO_LARGE;
use ir_formats::formats::ir6::{Label, Op as Out};
use ir_formats::formats::{Control, Layout, ir5::Op as In};
use ir_formats::tables::{Column, Types};
use ir_formats::{Diagnostic, Input, Machine, Output, Record, Result, Span, StreamError, Streams};

use blocks::{Binding, Construct};
use code::Code;
use operand::Operand;
use peephole::Peephole;
use routines::Routine;

/// Reads .ir5 and writes .ir6.
pub fn run(input: Input, output: Output) -> Result<()> {
    let streams = Streams::open(input, output)?;
    let (optimize, machine) = (streams.header().optimize, streams.header().machine);
    let mut pass =
        Pass { streams, optimize, machine, code: Code::default(), state: State::default() };
    let outcome = pass.program();
    // The records around a mistake need not add up, and its error record may come after them.
    while pass.streams.read()?.is_some() {}
    if pass.streams.tables().errors() == 0 {
        outcome?;
    }
    pass.streams.finish()
}

struct Pass<'a> {
    streams: Streams<'a, In, Out>,
    optimize: bool,
    machine: Machine,
    /// The code so far of the innermost routine, which at first is the program.
    code: Code,
    state: State,
}

#[derive(Default)]
struct State {
    /// The span of the record in hand, which its instructions get.
    span: Span,
    operands: Vec<Operand>,
    /// The open blocks, branches, loops and bodies.
    constructs: Vec<Construct>,
    /// The operands under this many belong to an outer construct.
    floor: usize,
    /// By name.
    bindings: Column<Binding>,
    /// The static level of the innermost frame. That of the program is 0.
    level: u32,
    routine: Routine,
    labels: u32,
    /// Where the program starts, once a routine has been written in front of it.
    start: Option<Label>,
    has_processes: bool,
    peephole: Peephole,
}

impl Pass<'_> {
    fn program(&mut self) -> Result<()> {
        let most = i64::from(self.machine.maxint());
        while let Some(Record { op, span }) = self.streams.read()? {
            if self.streams.tables().errors() > 0 {
                return Ok(());
            }
            self.state.span = span;
            self.record(op)?;
            if self.code.height > most {
                self.frame_too_large(most);
            }
        }
        self.end_program()
    }

    #[inline(always)]
    fn record(&mut self, op: In) -> Result<()> {
        match op {
            In::Control(control) => self.control(control)?,
            In::Layout(layout) => self.layout(layout)?,

            In::Literal { value } => self.literal(value),
            In::Apply { primitive, count } => self.apply(primitive, count)?,
            In::Aggregate { count } => self.aggregate(count)?,
            In::Place { name } => self.place(name)?,
            In::Offset { words } => self.offset(words)?,
            In::Index { array } => self.index(array)?,
            In::Fetch { ty } => self.fetch(ty)?,
            In::Address => self.address()?,
            In::Store => self.store()?,
            In::Constant { name, ty } => self.constant(name, ty)?,
            In::Call { name, signature } => self.call(name, signature)?,
            In::Closure { name } => self.closure(name)?,
            In::PrimitiveClosure { primitive } => self.primitive_closure(primitive),
            In::Missing => {
                return Err(self.streams.malformed("an operand is missing, and no error says why"));
            }

            // Triangle needs none of the rest.
            In::Assign { count } => self.assign(count)?,
            In::FetchAgain { ty } => self.fetch_again(ty)?,
            In::Dereference => self.dereference()?,
            In::RealLiteral { value } => self.literals(value.0),
            In::Characters { string } => {
                let text = self.streams.tables().string(string).to_owned();
                self.literals(text.chars().map(|character| character as i32));
            }
            In::Allocate => self.allocate()?,
            In::Resize { words } => self.resize(words)?,
            In::Initialize { name, ty } => self.initialize(name, ty)?,
            In::With { name, ty } => self.with(name, ty)?,
            In::ResultPlace => self.result_place()?,
            In::ForConstant { name } => self.for_constant(name)?,
            In::For { enter, again, step } => self.for_variable(enter, again, step)?,
            In::CaseLabel { value } => self.case_label(value)?,
            In::ThisComponent => self.this_component()?,
            In::CallEntry { name, signature } => self.call_entry(name, signature)?,
            In::StartProcess { name, signature } => self.start_process(name, signature)?,
        }
        Ok(())
    }

    fn control(&mut self, control: Control) -> Result<()> {
        match control {
            Control::Block => self.block(),
            Control::EndBlock => self.end_block(false)?,
            Control::EndValueBlock => self.end_block(true)?,
            Control::If | Control::Choose => self.branch()?,
            Control::Else => self.other_branch(false)?,
            Control::Otherwise => self.other_branch(true)?,
            Control::EndIf => self.end_branches(false)?,
            Control::EndChoose => self.end_branches(true)?,
            Control::Loop => self.start_loop(),
            Control::While => self.loop_test(true)?,
            Control::Until => self.loop_test(false)?,
            Control::EndLoop => self.end_loop()?,
            Control::ReturnValue => self.return_value()?,

            Control::Return => self.return_from_routine()?,
            Control::EndFor => self.end_for()?,
            Control::Break => self.break_loop()?,
            Control::Halt => self.emit(Out::Halt),
            Control::Case => self.case()?,
            Control::Arm => self.arm()?,
            Control::EndArm => self.end_arm()?,
            Control::EndCase => self.end_case()?,
        }
        Ok(())
    }

    fn layout(&mut self, layout: Layout) -> Result<()> {
        match layout {
            Layout::Variable { name, ty } => self.variable(name, ty)?,
            Layout::Routine { name } => self.declare_routine(name),
            Layout::Body { name, signature, ending, .. } => self.body(name, signature, ending)?,
            Layout::Parameter { name, ty, offset, indirect } => {
                self.bind_local(name, ty, offset, indirect)
            }
            Layout::EndBody => self.end_body()?,

            Layout::Component { .. } => self.component(),
            Layout::Member { name, ty, offset, indirect } => {
                self.member(name, ty, offset as i32, indirect)
            }
            Layout::InitialBody { name, signature } => self.initial_body(name, signature)?,
            Layout::EndComponent => self.end_component()?,
        }
        Ok(())
    }

    #[inline(always)]
    fn emit(&mut self, op: Out) {
        self.code.emit(op, self.state.span);
    }

    fn new_label(&mut self) -> Label {
        self.state.labels += 1;
        Label(self.state.labels)
    }

    #[inline]
    fn types(&self) -> &Types {
        &self.streams.tables().types
    }

    /// An object file has no primitives for checks, so they are left out there.
    fn has_checks(&self) -> bool {
        self.machine != Machine::Book
    }

    #[cold]
    fn misplaced(&self) -> StreamError {
        self.streams.malformed("this record does not belong to the construct that is open")
    }

    #[cold]
    fn frame_too_large(&mut self, most: i64) {
        let error = Diagnostic::new(
            FRAME_TOO_LARGE,
            self.state.span,
            "the frame is too large for the machine",
        )
        .label(format!("with this it needs {} words", self.code.height))
        .help(format!("the limit is the address space, which is {most} words"));
        self.streams.report(error);
    }
}
