//! Reading and writing streams.
//!
//! A file is the bytes `SEPT`, the stage, the version, the header, the records, and an end record.
//! A record is the number of its operator, its arguments and its span.

pub mod codec;
mod draft;
mod error;
mod held;
mod packed;
mod pending;
mod reader;
mod shortcut;
mod skim;
mod start;
mod streams;
mod view;
mod writer;

pub use draft::Draft;
pub use error::{Malformed, Position, Result, StreamError};
pub use held::Held;
pub(crate) use packed::Packer;
pub use pending::{Aside, Pending};
pub use reader::{Carried, Item, Reader};
pub use start::stage_of;
pub(crate) use start::{check_version, write_start};
pub use streams::Streams;
pub use view::{Described, Value, View, all_operators};
pub use writer::Writer;

use crate::Span;

pub const MAGIC: &[u8; 4] = b"SEPT";

/// The version of the formats that this release writes, and the newest that it reads.
pub const VERSION: u8 = 1;

/// The number of the end record, which has neither arguments nor span.
pub const END: u8 = 255;

/// How many bytes are read or written at a time.
pub(crate) const CHUNK: usize = 64 << 10;

pub type Input<'a> = &'a mut (dyn std::io::Read + Send);
pub type Output<'a> = &'a mut (dyn std::io::Write + Send);

/// An operator with its arguments, and the piece of source that caused it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record<Op> {
    pub op: Op,
    pub span: Span,
}
