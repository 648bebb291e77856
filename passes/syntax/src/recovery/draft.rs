//! The first parse, which hopes that the program is correct.
//!
//! What it writes is kept here until it has got through the window without an error. From then
//! on it is the final parse.

use ir_formats::formats::ir2::Op;
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Record, Span};

use super::Stage;
use crate::parser::Parser;

#[derive(Default)]
pub struct Draft {
    records: Vec<Record<Op>>,
    /// Each with the number of records that come before it.
    notes: Vec<(usize, Note)>,
}

/// What is written beside the records of the program.
pub enum Note {
    Message(Diagnostic),
    Entry(Entry, Span),
    /// Nothing that the later passes say of this region is to be listed.
    Doubt(Span),
}

/// Writes the pending records: now in the final parse, later in the draft, and never in a trial.
pub fn write(p: &mut Parser) {
    match &mut p.recovery.stage {
        Stage::Draft(draft) => p.output.flush(|&record| draft.records.push(record)),
        Stage::Trial(_) => p.output.clear(),
        Stage::Final => p.output.flush(
            #[inline(always)]
            |record| p.streams.emit_record(record),
        ),
    }
}

/// The same for a note.
pub fn note(p: &mut Parser, note: Note) {
    match (&mut p.recovery.stage, note) {
        (Stage::Draft(draft), note) => draft.notes.push((draft.records.len(), note)),
        (Stage::Trial(_), _) => {}
        (Stage::Final, Note::Message(diagnostic)) => p.streams.report(diagnostic),
        (Stage::Final, Note::Doubt(region)) => p.streams.doubt(region, None),
        (Stage::Final, Note::Entry(entry, span)) => {
            if p.fault.is_none() {
                p.fault = p.streams.enter(entry, span).err();
            }
        }
    }
}

/// If this parse is the draft, writes what it has so far and makes it the final one.
pub fn publish(p: &mut Parser) {
    let Stage::Draft(draft) = &mut p.recovery.stage else { return };
    let Draft { records, notes } = std::mem::take(draft);
    p.recovery.stage = Stage::Final;
    let mut written = 0;
    for (before, withheld) in notes {
        emit(p, &records[written..before]);
        note(p, withheld);
        written = before;
    }
    emit(p, &records[written..]);
}

fn emit(p: &mut Parser, records: &[Record<Op>]) {
    for record in records {
        p.streams.emit(record.op, record.span);
    }
}
