//! The way back from assembly text to the source that it was compiled from.
//!
//! The texts of the other machines have no room for tables, so pass 6 hands this to the machine
//! beside the text.

use crate::formats::code;
use crate::tables::{Entry, Tables};
use crate::{Header, Record, Span};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceMap {
    pub header: Header,
    pub tables: Tables,
    /// The source of each instruction of the text, in order.
    pub spans: Vec<Span>,
    /// The `routine` and `local` records of a code file. Their addresses are places in `spans`.
    pub records: Vec<Record<code::Op>>,
    /// The `scope` and `constant-value` records.
    pub entries: Vec<Record<Entry>>,
}

impl SourceMap {
    /// The map of a text that has no instructions yet.
    pub fn new(header: Header, tables: Tables) -> SourceMap {
        SourceMap { header, tables, spans: Vec::new(), records: Vec::new(), entries: Vec::new() }
    }
}
