//! The trace that a broken phrase leaves in the output: the variables and routines that it names.
//!
//! An editor needs them most while a line is half written, as in `n := n + p.`. They become the
//! arguments of a call of `missing`, in a region about which pass 7 lists nothing.

use ir_formats::formats::{Control, Passing, Phrase, TypeSyntax, ir2::Op};
use ir_formats::{Record, Span, Spelling};

use super::draft::{self, Note};
use crate::parser::Parser;

/// How many records a trace keeps, so that deep nesting cannot copy a long one again and again.
const LONGEST: usize = 200;

/// Each is `use (field | subscript missing index)*`.
#[derive(Default)]
pub struct Trace {
    places: Vec<Vec<Record<Op>>>,
}

impl Trace {
    /// Takes back the records from this mark on, and keeps the places among them.
    pub fn take(p: &mut Parser, from: usize) -> Trace {
        let mut finder = Finder::default();
        p.output.drain(from, |record| finder.look_at(record));
        Trace { places: finder.places }
    }

    /// Writes it as a command, if there is anything in it.
    pub fn emit_command(self, p: &mut Parser) {
        let spans = self.places.iter().flatten().map(|record| record.span);
        if let Some(span) = spans.reduce(Span::to) {
            self.emit_call(p, Phrase::CallProcedure, span);
        }
    }

    /// Writes it as the value that stands at `span`.
    pub fn emit_value(self, p: &mut Parser, span: Span) {
        if self.places.is_empty() {
            p.emit(Phrase::Missing, span);
        } else {
            self.emit_call(p, Phrase::CallFunction, span);
        }
    }

    fn emit_call(self, p: &mut Parser, opening: Phrase, span: Span) {
        draft::note(p, Note::Doubt(span));
        p.emit(Phrase::Missing, span);
        p.emit(opening, span);
        for place in self.places {
            let whole = place[0].span.to(place[place.len() - 1].span);
            for record in place {
                p.output.push(record);
            }
            p.emit(Phrase::Argument { passing: Passing::Any }, whole);
        }
        p.emit(Phrase::EndCall, span);
    }
}

#[derive(Default)]
struct Finder {
    places: Vec<Vec<Record<Op>>>,
    kept: usize,
    /// The place that the last record was part of, and those whose subscripts are open.
    current: Option<usize>,
    subscripted: Vec<Option<usize>>,
    /// How many scopes are open. Their declarations are lost, so their uses would mean other things.
    scopes: usize,
    /// The last record was `static`, after which no command may stand.
    is_static: bool,
}

impl Finder {
    fn look_at(&mut self, record @ Record { op, span }: Record<Op>) {
        let last = self.current.take();
        let is_static = std::mem::replace(&mut self.is_static, op == TypeSyntax::Static.into());
        match op {
            Op::Control(Control::Block) => self.scopes += 1,
            Op::Control(Control::EndBlock | Control::EndValueBlock) => {
                self.scopes = self.scopes.saturating_sub(1);
            }
            _ if self.scopes > 0 || is_static || self.kept >= LONGEST => {}
            Op::Use { spelling } if spelling != Spelling::MISSING => {
                self.places.push(Vec::new());
                self.extend(Some(self.places.len() - 1), &[record]);
            }
            Op::Phrase(Phrase::Field { spelling }) if spelling != Spelling::MISSING => {
                self.extend(last, &[record]);
            }
            Op::Phrase(Phrase::Subscript) => self.subscripted.push(last),
            Op::Phrase(Phrase::Index) => {
                let ops = [Phrase::Subscript, Phrase::Missing, Phrase::Index];
                let array = self.subscripted.pop().flatten();
                self.extend(array, &ops.map(|op| Record { op: op.into(), span }));
            }
            _ => {}
        }
    }

    fn extend(&mut self, place: Option<usize>, records: &[Record<Op>]) {
        if let Some(place) = place {
            self.places[place].extend(records);
            self.kept += records.len();
        }
        self.current = place;
    }
}
