//! The output for one command, held until its last operand has been used.
//!
//! What must happen to an operand can depend on what comes after it: in `n + 0.5` the integer is
//! widened, and in `p(x)` the variable is fetched or not. So a record can be inserted later,
//! right after the records of an operand.

use ir_formats::{Record, Span, Streams};

use crate::{In, Out};

/// A position between two records of the draft.
pub type Mark = u32;

#[derive(Default)]
pub struct Draft {
    records: Vec<Record<Out>>,
    insertions: Vec<(Mark, Record<Out>)>,
}

impl Draft {
    #[inline(always)]
    pub fn push(&mut self, op: Out, span: Span) {
        self.records.push(Record { op, span });
    }

    #[inline]
    pub fn end(&self) -> Mark {
        self.records.len() as Mark
    }

    /// Puts a record at a mark, after any that were put there before, and moves the mark past it.
    #[inline]
    pub fn insert(&mut self, mark: &mut Mark, op: Out, span: Span) {
        if *mark == self.end() {
            self.push(op, span);
            *mark += 1;
        } else {
            self.insertions.push((*mark, Record { op, span }));
        }
    }

    /// Takes back the last record.
    pub fn retract(&mut self) {
        self.records.pop();
    }

    #[inline]
    pub fn write(&mut self, streams: &mut Streams<In, Out>) {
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
