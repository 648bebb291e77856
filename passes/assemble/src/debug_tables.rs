//! The code file's tables of routines and variables, for call chains and the debugger.
//!
//! In .ir6 a routine or a local starts and ends among the instructions. Here it becomes one
//! record with two addresses, in the order of the starts.

use ir_formats::formats::{code, ir6};
use ir_formats::{Record, Span};

use crate::Fault;

#[derive(Default)]
pub struct DebugTables {
    pub records: Vec<Record<code::Op>>,
    /// Where the records are that have not ended: a routine and its locals, the latest last.
    open: Vec<usize>,
    /// Where the open routine is in `open`.
    routine: Option<usize>,
}

impl DebugTables {
    /// Takes a record that stands before the instruction at `address`.
    pub fn record(
        &mut self,
        Record { op, span }: Record<ir6::Op>,
        address: u32,
    ) -> Result<(), Fault> {
        let (start, end) = (address, address);
        match op {
            ir6::Op::Routine { name, signature, level } => {
                if self.routine.replace(self.open.len()).is_some() {
                    return Err("a routine starts inside another");
                }
                self.start(code::Op::Routine { name, signature, level, start, end }, span);
            }
            ir6::Op::EndRoutine => {
                let routine = self.routine.take().ok_or("no routine has been started")?;
                self.end_from(routine, address);
            }
            ir6::Op::Local { name, ty, offset, indirect } => {
                self.start(code::Op::Local { name, ty, offset, indirect, start, end }, span);
            }
            ir6::Op::EndLocals { count } => {
                let first_local = self.routine.map_or(0, |routine| routine + 1);
                if count as usize > self.open.len() - first_local {
                    return Err("there are not that many locals to end");
                }
                self.end_from(self.open.len() - count as usize, address);
            }
            _ => self.records.extend(crate::extensions::member(op, span)),
        }
        Ok(())
    }

    pub fn finish(&mut self, address: u32) -> Result<(), Fault> {
        if self.routine.is_some() {
            return Err("the last routine has no `end-routine`");
        }
        self.end_from(0, address);
        Ok(())
    }

    fn start(&mut self, op: code::Op, span: Span) {
        self.open.push(self.records.len());
        self.records.push(Record { op, span });
    }

    fn end_from(&mut self, first: usize, address: u32) {
        use code::Op::{Local, Routine};
        for at in self.open.drain(first..) {
            if let Routine { end, .. } | Local { end, .. } = &mut self.records[at].op {
                *end = address;
            }
        }
    }
}
