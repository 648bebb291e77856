//! A whole stream in memory, and why its translation may stop.
//!
//! The courses' templates are for phrases such as `i++`, which are several records. So a target
//! looks at all the records that remain, and says how many it has translated.

use std::ops::Range;

use ir_formats::declare::Format;
use ir_formats::formats::ir5::Op;
use ir_formats::formats::{Control, Layout};
use ir_formats::stream::{Carried, Position, Reader};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Diagnostic, Header, SourceMap, Span, StreamError};

pub struct Program<Op> {
    pub header: Header,
    pub tables: Tables,
    /// The table records, messages and annotations.
    pub carried: Vec<Carried>,
    pub ops: Vec<Op>,
    pub spans: Vec<Span>,
    positions: Vec<Position>,
}

/// Why a record cannot be translated.
pub enum Refusal {
    /// The machine has no code for this, such as "real numbers".
    Lacks(String),
    Malformed(&'static str),
}

pub const MISPLACED: Refusal =
    Refusal::Malformed("this record does not belong to the construct that is open");

pub fn lacks<T>(what: &str) -> Result<T, Refusal> {
    Err(Refusal::Lacks(what.to_owned()))
}

/// Why a program gets no text.
pub enum Stop {
    /// It has errors: these, or others that are in the stream already.
    Rejected(Vec<Diagnostic>),
    Lacks(String, Span),
    BadStream(StreamError),
}

impl From<StreamError> for Stop {
    fn from(error: StreamError) -> Stop {
        Stop::BadStream(error)
    }
}

impl<Op: Format> Program<Op> {
    pub fn read(mut stream: &[u8]) -> ir_formats::Result<Self> {
        let mut reader = Reader::<Op>::open(&mut stream)?;
        let (mut carried, mut ops, mut spans, mut positions) = (vec![], vec![], vec![], vec![]);
        while let Some(record) = reader.read_all(|it| carried.push(it))? {
            ops.push(record.op);
            spans.push(record.span);
            positions.push(reader.position());
        }
        Ok(Program { header: reader.header, tables: reader.tables, carried, ops, spans, positions })
    }

    /// Offers these records to `translate`, which takes at least one at a time.
    pub fn walk(
        &self,
        Range { mut start, end }: Range<usize>,
        mut translate: impl FnMut(&[Op], &[Span]) -> Result<usize, Refusal>,
    ) -> Result<(), Stop> {
        while start < end {
            let taken = translate(&self.ops[start..end], &self.spans[start..end]);
            start += taken.map_err(|refusal| self.stop_at(start, refusal))?;
        }
        Ok(())
    }

    /// Blames the last record.
    pub fn stop(&self, refusal: Refusal) -> Stop {
        self.stop_at(self.ops.len().saturating_sub(1), refusal)
    }

    fn stop_at(&self, index: usize, refusal: Refusal) -> Stop {
        let span = self.spans.get(index).copied().unwrap_or_default();
        let position = self.positions.get(index).copied().unwrap_or(Position::Header);
        match refusal {
            Refusal::Lacks(what) => Stop::Lacks(what, span),
            Refusal::Malformed(reason) => StreamError::malformed(reason, position, span).into(),
        }
    }

    /// A map that has the scopes and the constants, and no instructions yet.
    pub fn map(&self) -> SourceMap {
        let mut map = SourceMap::new(self.header.clone(), self.tables.clone());
        for carried in &self.carried {
            if let Carried::Entry(entry) = carried
                && matches!(entry.op, Entry::Scope { .. } | Entry::ConstantValue { .. })
            {
                map.entries.push(entry.clone());
            }
        }
        map
    }
}

/// The refusal of a record for which a target has no template.
pub fn unknown(op: Op) -> Refusal {
    let what = match op {
        Op::Apply { primitive, .. } => {
            return Refusal::Lacks(format!("this operation (the primitive `{primitive}`)"));
        }
        Op::Missing => return Refusal::Malformed("an operand is missing, and no error says why"),
        Op::RealLiteral { .. } => "real numbers",
        Op::Aggregate { .. } | Op::Characters { .. } | Op::Resize { .. } => {
            "an array or a record as one value"
        }
        Op::Index { .. } | Op::Offset { .. } => "an array or a record in a frame",
        Op::Closure { .. } | Op::PrimitiveClosure { .. } => "a routine as an argument",
        Op::Allocate | Op::Dereference => "references",
        Op::Constant { .. } | Op::Initialize { .. } => "a declaration with a computed value",
        Op::For { .. } | Op::ForConstant { .. } => "this kind of loop",
        Op::Control(Control::Choose | Control::Otherwise) => "a conditional expression",
        Op::Control(Control::EndValueBlock) => "declarations within an expression",
        Op::Control(Control::Case) => "`case`",
        Op::Layout(Layout::Component { .. }) => "processes, monitors and classes",
        _ => "this construct",
    };
    Refusal::Lacks(what.to_owned())
}
