//! The code file's tables of routines and variables, for call chains and the debugger.
//!
//! In .ir6 a routine or a local starts and ends among the instructions. Here it becomes one
//! record with two addresses, in the order of the starts.

use ir_formats::Record;
use ir_formats::formats::code::Op;

use crate::assembler::Fault;

#[derive(Default)]
pub struct DebugTables {
    pub records: Vec<Record<Op>>,
    /// Where the records are that have not ended: a routine and its locals, the latest last.
    open: Vec<usize>,
    /// Where the open routine is in `open`.
    routine: Option<usize>,
}

impl DebugTables {
    pub fn add(&mut self, record: Record<Op>) {
        self.records.push(record);
    }

    pub fn start_local(&mut self, local: Record<Op>) {
        self.start(local);
    }

    pub fn end_locals(&mut self, count: usize, address: u32) -> Result<(), Fault> {
        let first_local = self.routine.map_or(0, |routine| routine + 1);
        let first = self.open.len().checked_sub(count).filter(|&first| first >= first_local);
        self.end_from(first.ok_or("there are not that many locals to end")?, address);
        Ok(())
    }

    pub fn start_routine(&mut self, routine: Record<Op>) -> Result<(), Fault> {
        if self.routine.replace(self.open.len()).is_some() {
            return Err("a routine starts inside another");
        }
        self.start(routine);
        Ok(())
    }

    /// Its locals end with it.
    pub fn end_routine(&mut self, address: u32) -> Result<(), Fault> {
        let routine = self.routine.take().ok_or("no routine has been started")?;
        self.end_from(routine, address);
        Ok(())
    }

    pub fn finish(&mut self, address: u32) -> Result<(), Fault> {
        self.end_from(0, address);
        self.routine.map_or(Ok(()), |_| Err("the last routine has no `end-routine`"))
    }

    fn start(&mut self, record: Record<Op>) {
        self.open.push(self.records.len());
        self.add(record);
    }

    fn end_from(&mut self, first: usize, address: u32) {
        for at in self.open.drain(first..) {
            if let Op::Routine { end, .. } | Op::Local { end, .. } = &mut self.records[at].op {
                *end = address;
            }
        }
    }
}
