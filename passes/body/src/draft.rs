//! The output for one command, held until its last operand has been used.
//!
//! What must happen to an operand can depend on what comes after it: in `p(x, y)`, x is fetched
//! only once the call is known to be sound. So a record can be inserted later, right after the
//! records of an operand.

use ir_formats::{Record, Span};

use crate::{Out, Streams};

/// A position between two records of the draft.
pub type Mark = u32;

#[derive(Default)]
pub struct Draft {
    pub records: Vec<Record<Out>>,
    insertions: Vec<(Mark, Record<Out>)>,
}

impl Draft {
    pub fn push(&mut self, op: Out, span: Span) {
        self.records.push(Record { op, span });
    }

    pub fn end(&self) -> Mark {
        self.records.len() as Mark
    }

    /// Puts a record at a mark, after any that were put there before, and moves the mark past it.
    pub fn insert(&mut self, mark: &mut Mark, op: Out, span: Span) {
        if *mark == self.end() {
            self.push(op, span);
            *mark += 1;
        } else {
            self.insertions.push((*mark, Record { op, span }));
        }
    }

    pub fn write(&mut self, streams: &mut Streams) {
        if !self.insertions.is_empty() {
            self.merge();
        }
        for Record { op, span } in self.records.drain(..) {
            streams.emit(op, span);
        }
    }

    fn merge(&mut self) {
        self.insertions.sort_by_key(|&(mark, _)| mark);
        let mut insertions = self.insertions.drain(..).peekable();
        for (record, at) in std::mem::take(&mut self.records).into_iter().zip(0..) {
            while let Some((_, inserted)) = insertions.next_if(|&(mark, _)| mark <= at) {
                self.records.push(inserted);
            }
            self.records.push(record);
        }
    }
}
