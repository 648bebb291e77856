//! From the records of .ir6 to those of .code, by backpatching.
//!
//! An instruction that names a label leaves a gap in the draft, filled when all labels are known.

use ir_formats::formats::code::{self, Instruction, Register};
use ir_formats::formats::ir6::{Label, Op};
use ir_formats::stream::{Draft, Held, Reader, Writer};
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Machine, Output, Record, Span, StreamError};

use crate::Fault;
use crate::debug_tables::DebugTables;
use crate::extensions::BookLimits;
use crate::labels::Labels;

#[derive(Default)]
pub struct Assembler {
    /// A gap holds an instruction whose d is still to become the address of a label.
    draft: Draft<code::Op, (Instruction, Label)>,
    /// The address of the next instruction.
    address: u32,
    labels: Labels,
    tables: DebugTables,
    book_limits: BookLimits,
}

impl Assembler {
    pub fn new(machine: Machine) -> Self {
        let mut draft = Draft::default();
        let book_limits = BookLimits::new(machine);
        if !book_limits.apply {
            draft.leave_unchanged::<Op>();
        }
        Assembler { draft, book_limits, ..Assembler::default() }
    }

    /// A shortcut: an instruction without a label is the same in both streams.
    pub fn copy_unchanged(&mut self, reader: &mut Reader<Op>) {
        self.address = self.address.saturating_add(self.draft.copy_unchanged(reader));
    }

    pub fn record(&mut self, record: Record<Op>, reader: &Reader<Op>) -> Result<(), Fault> {
        let (d, r) = (0, Register::CB);
        let (instruction, label) = match record.op {
            Op::Load { n, d, r } => (Instruction::Load { n, d, r }, None),
            Op::Loada { d, r } => (Instruction::Loada { d, r }, None),
            Op::Loadi { n } => (Instruction::Loadi { n }, None),
            Op::Loadl { d } => (Instruction::Loadl { d }, None),
            Op::Store { n, d, r } => (Instruction::Store { n, d, r }, None),
            Op::Storei { n } => (Instruction::Storei { n }, None),
            Op::Calli { takes, gives } => (Instruction::Calli { takes, gives }, None),
            Op::Return { n, d } => (Instruction::Return { n, d }, None),
            Op::Push { d } => (Instruction::Push { d }, None),
            Op::Pop { n, d } => (Instruction::Pop { n, d }, None),
            Op::Halt => (Instruction::Halt, None),
            Op::Primitive { primitive } => (Instruction::Primitive { primitive }, None),

            Op::Call { link, label } => (Instruction::Call { n: link, d, r }, Some(label)),
            Op::Jump { label } => (Instruction::Jump { d, r }, Some(label)),
            Op::Jumpif { n, label } => (Instruction::Jumpif { n, d, r }, Some(label)),
            Op::LoadLabel { label } => (Instruction::Loada { d, r }, Some(label)),

            Op::Label { label } => return self.labels.define(label, self.address),
            _ => return self.tables.record(record, self.address),
        };
        match label {
            None => self.draft.push(instruction.into(), record.span),
            Some(label) => {
                self.labels.refer(label, reader.position(), record.span);
                self.draft.leave((instruction, label), record.span);
            }
        }
        self.book_limits.check(instruction, self.address, record.span);
        self.address = self.address.saturating_add(1);
        Ok(())
    }

    /// Checks that nothing is left open, and gives this pass's own messages.
    pub fn finish(&mut self, reader: &Reader<Op>) -> Result<Vec<Diagnostic>, StreamError> {
        self.labels.check_all_defined()?;
        if let Err(fault) = self.tables.finish(self.address) {
            return Err(StreamError::malformed(fault, reader.position(), Span::default()));
        }
        self.book_limits.check_globals(&self.tables.records, &reader.tables.types);
        Ok(self.book_limits.messages(self.address))
    }

    /// The instructions, then the table records of the earlier passes, then routines and variables.
    pub fn write(
        self,
        output: Output,
        reader: &Reader<Op>,
        table_records: Held<Entry>,
    ) -> Result<(), StreamError> {
        let mut writer =
            Writer::from_draft(output, &reader.header, self.draft, |(instruction, label)| {
                let address = self.labels.address(label).expect("`finish` has checked the labels");
                patched(instruction, address).into()
            })?;
        writer.enter_held(&table_records, &reader.tables);
        for record in self.tables.records {
            writer.emit(record.op, record.span);
        }
        writer.finish()
    }
}

fn patched(mut instruction: Instruction, address: u32) -> Instruction {
    use Instruction::{Call, Jump, Jumpif, Loada};
    if let Call { d, .. } | Jump { d, .. } | Jumpif { d, .. } | Loada { d, .. } = &mut instruction {
        *d = address as i32;
    }
    instruction
}
