//! From the records of .ir6 to those of .code.
//!
//! An instruction that names a label leaves a gap in the draft, filled when all labels are known.

use ir_formats::formats::code::{self, Instruction, Register};
use ir_formats::formats::ir6::{Label, Op};
use ir_formats::stream::{Draft, Position, Writer};
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Header, Machine, Output, Record, Result, Span, StreamError};

use crate::book::Book;
use crate::debug_tables::DebugTables;
use crate::labels::Labels;

/// Why a record cannot stand where it does.
pub type Fault = &'static str;

pub struct Assembler {
    draft: Draft<code::Op, (Use, Label)>,
    /// The address of the next instruction.
    address: u32,
    labels: Labels,
    tables: DebugTables,
    book: Option<Book>,
}

/// What an instruction does with the address of its label.
#[derive(Clone, Copy)]
enum Use {
    Call { link: Register },
    Jump,
    Jumpif { n: i32 },
    Load,
}

impl Use {
    fn of(self, address: u32) -> Instruction {
        let (d, r) = (address as i32, Register::CB);
        match self {
            Use::Call { link } => Instruction::Call { n: link, d, r },
            Use::Jump => Instruction::Jump { d, r },
            Use::Jumpif { n } => Instruction::Jumpif { n, d, r },
            Use::Load => Instruction::Loada { d, r },
        }
    }
}

impl Assembler {
    pub fn new(machine: Machine) -> Self {
        let (draft, address, labels, tables) = Default::default();
        let book = (machine == Machine::Book).then(Book::default);
        Assembler { draft, address, labels, tables, book }
    }

    #[inline(always)]
    pub fn take(
        &mut self,
        Record { op, span }: Record<Op>,
        position: impl Fn() -> Position,
    ) -> std::result::Result<(), Fault> {
        let here = self.address;
        match op {
            Op::Load { n, d, r } => self.emit(Instruction::Load { n, d, r }, span),
            Op::Loada { d, r } => self.emit(Instruction::Loada { d, r }, span),
            Op::Loadi { n } => self.emit(Instruction::Loadi { n }, span),
            Op::Loadl { d } => self.emit(Instruction::Loadl { d }, span),
            Op::Store { n, d, r } => self.emit(Instruction::Store { n, d, r }, span),
            Op::Storei { n } => self.emit(Instruction::Storei { n }, span),
            Op::Calli { takes, gives } => self.emit(Instruction::Calli { takes, gives }, span),
            Op::Return { n, d } => self.emit(Instruction::Return { n, d }, span),
            Op::Push { d } => self.emit(Instruction::Push { d }, span),
            Op::Pop { n, d } => self.emit(Instruction::Pop { n, d }, span),
            Op::Halt => self.emit(Instruction::Halt, span),
            Op::Primitive { primitive } => self.emit(Instruction::Primitive { primitive }, span),

            Op::Call { link, label } => self.refer(Use::Call { link }, label, span, position()),
            Op::Jump { label } => self.refer(Use::Jump, label, span, position()),
            Op::Jumpif { n, label } => self.refer(Use::Jumpif { n }, label, span, position()),
            Op::LoadLabel { label } => self.refer(Use::Load, label, span, position()),
            Op::Label { label } => self.labels.define(label, here)?,

            Op::Routine { name, signature, level } => {
                let op = code::Op::Routine { name, signature, level, start: here, end: here };
                self.tables.start_routine(Record { op, span })?;
            }
            Op::EndRoutine => self.tables.end_routine(here)?,
            Op::Local { name, ty, offset, indirect } => {
                let op = code::Op::Local { name, ty, offset, indirect, start: here, end: here };
                self.tables.start_local(Record { op, span });
            }
            Op::EndLocals { count } => self.tables.end_locals(count as usize, here)?,
            Op::Member { name, ty, level, offset, indirect } => {
                let op = code::Op::Member { name, ty, level, offset, indirect };
                self.tables.add(Record { op, span });
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.draft.push(instruction.into(), span);
        self.advance(instruction, span);
    }

    fn refer(&mut self, usage: Use, label: Label, span: Span, position: Position) {
        self.labels.refer(label, position, span);
        self.draft.leave((usage, label), span);
        self.advance(usage.of(0), span);
    }

    #[inline(always)]
    fn advance(&mut self, instruction: Instruction, span: Span) {
        if let Some(book) = &mut self.book {
            book.check(instruction, self.address, span);
        }
        self.address = self.address.saturating_add(1);
    }

    /// Checks that nothing is left open after the `last` record, and gives this pass's messages.
    pub fn finish(&mut self, last: Position) -> Result<Vec<Diagnostic>> {
        self.labels.check_all_defined()?;
        let ended = self.tables.finish(self.address);
        ended.map_err(|fault| StreamError::malformed(fault, last, Span::default()))?;
        Ok(self.book.take().map_or_else(Vec::new, |book| book.finish(self.address)))
    }

    /// The instructions, then the table records of the earlier passes, then routines and variables.
    pub fn write(
        self,
        output: Output,
        header: &Header,
        entries: impl Iterator<Item = Record<Entry>>,
    ) -> Result<()> {
        let fill = |(usage, label): (Use, Label)| {
            usage.of(self.labels.address(label).expect("`finish` has checked the labels")).into()
        };
        let mut writer = Writer::from_draft(output, header, self.draft, fill)?;
        entries.for_each(|entry| writer.enter(&entry.op, entry.span));
        self.tables.records.into_iter().for_each(|record| writer.emit(record.op, record.span));
        writer.finish()
    }
}
