//! Pass 6: code selection.
//!
//! Reads .ir5 and writes .ir6: instructions of the stack machine, with labels for code addresses.
//! It knows the height of the stack after every instruction, and so a local simply lives wherever
//! the top of the stack was when it was declared. A program with errors gets no code.
//!
//! The files beside this one hold Watt and Brown's code templates, and give the code of `-O0`.
//! `optimize` has better code for some records, and `extensions` what Triangle does not need.
//! [`targets`] has passes of its own for other machines.

mod blocks;
mod code;
mod control;
mod extensions;
mod optimize;
mod places;
mod routines;
pub mod targets;
mod values;

use ir_formats::codes::select::FRAME_TOO_LARGE;
use ir_formats::formats::ir6::{Label, Op as Out};
use ir_formats::formats::{Control, Layout, ir5::Op as In};
use ir_formats::tables::Column;
use ir_formats::{Diagnostic, Input, Machine, Output, Record, Result, Streams};

/// Reads .ir5 and writes .ir6.
pub fn run(input: Input, output: Output) -> Result<()> {
    let needs_text = |_language| false;
    let mut pass = Pass {
        streams: Streams::open_without_text(input, output, needs_text)?,
        routine: routines::main_program(),
        code: Default::default(),
        operands: Default::default(),
        constructs: Vec::new(),
        entities: Column::default(),
        labels: 0,
        start: None,
        optimizer: Default::default(),
        extensions: Default::default(),
    };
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
    /// The innermost routine, which at first is the program, and its code so far.
    routine: routines::Routine,
    code: code::Code,
    operands: values::Operands,
    constructs: Vec<blocks::OpenConstruct>,
    /// What each name stands for.
    entities: Column<Option<blocks::Entity>>,
    labels: u32,
    /// Where the program starts, once a routine has been written in front of it.
    start: Option<Label>,
    optimizer: optimize::Optimizer,
    extensions: extensions::Extensions,
}

impl Pass<'_> {
    fn program(&mut self) -> Result<()> {
        let most = i64::from(self.streams.header().machine.maxint());
        while let Some(Record { op, span }) = self.streams.read()? {
            if self.streams.tables().errors() > 0 {
                return Ok(());
            }
            self.code.span = span;
            let improved = self.streams.header().optimize && optimize::translate(self, op)?;
            if !improved {
                self.translate(op)?;
            }
            if self.code.height > most {
                self.frame_too_large(most);
            }
        }
        self.end_program()
    }

    #[inline(always)] // Saves a call for each record.
    fn translate(&mut self, op: In) -> Result<()> {
        match op {
            In::Literal { value } => self.literal(value),
            In::Apply { primitive, count } => self.apply(primitive, count)?,
            In::Aggregate { count } => self.aggregate(count)?,

            In::Place { name } => self.place(name)?,
            In::Offset { words } => self.field(words)?,
            In::Index { array } => self.index(array)?,
            In::Fetch { ty } => self.fetch(ty)?,
            In::Store => self.store()?,
            In::Address => self.address()?,

            In::Control(Control::Block) => self.open(blocks::Construct::Block { locals: 0 }),
            In::Constant { name, ty } => self.constant(name, ty)?,
            In::Layout(Layout::Variable { name, ty }) => self.variable(name, ty)?,
            In::Control(end @ (Control::EndBlock | Control::EndValueBlock)) => {
                self.end_block(end)?
            }

            In::Control(Control::If | Control::Choose) => self.then_branch()?,
            In::Control(word @ (Control::Else | Control::Otherwise)) => self.else_branch(word)?,
            In::Control(end @ (Control::EndIf | Control::EndChoose)) => self.end_if(end)?,
            In::Control(Control::Loop) => self.start_loop(),
            In::Control(Control::While) => self.leave_loop_if(false)?,
            In::Control(Control::EndLoop) => self.end_loop()?,

            In::Layout(Layout::Routine { name }) => self.declare_routine(name),
            In::Layout(Layout::Body { name, signature, ending, .. }) => {
                self.body(name, signature, ending)?
            }
            In::Layout(Layout::Parameter { name, ty, offset, indirect }) => {
                self.bind(name, ty, offset, indirect)
            }
            In::Control(Control::ReturnValue) => self.return_value()?,
            In::Layout(Layout::EndBody) => self.end_body()?,
            In::Call { name, signature } => self.call(name, signature)?,
            In::Closure { name } => self.closure(name)?,
            In::PrimitiveClosure { primitive } => self.primitive_closure(primitive),

            _ => extensions::translate(self, op)?,
        }
        Ok(())
    }

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// The book's machine has no primitives for checks, so they are left out there.
    fn has_checks(&self) -> bool {
        self.streams.header().machine != Machine::Book
    }

    fn frame_too_large(&mut self, most: i64) {
        let message = "the frame is too large for the machine";
        let error = Diagnostic::new(FRAME_TOO_LARGE, self.code.span, message)
            .label(format!("with this it needs {} words", self.code.height))
            .help(format!("the limit is the address space, which is {most} words"));
        self.streams.report(error);
    }
}
