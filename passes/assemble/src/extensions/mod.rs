//! What only the other languages and the book's object files need of pass 7.

mod book;
mod listings;

use ir_formats::formats::{code, ir6};
use ir_formats::{Record, Span};

pub use book::BookLimits;
pub use listings::Listings;

/// The debugger's record for a name in a component, which has no start and no end.
pub fn member(op: ir6::Op, span: Span) -> Option<Record<code::Op>> {
    let ir6::Op::Member { name, ty, level, offset, indirect } = op else { return None };
    Some(Record { op: code::Op::Member { name, ty, level, offset, indirect }, span })
}
