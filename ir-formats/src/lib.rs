//! The seven streams of the Septet compiler, and what several passes must agree on.
//!
//! - [`formats`] declares the operators of each stream. Start there.
//! - [`grammar`] says in which orders their records can come.
//! - [`stream`] reads and writes them. A pass sees only [`Streams`].
//! - [`text`] is their text form.
//! - [`tables`] holds the spellings, names and types that travel beside the program.
//! - [`languages`] has one row of rules for each language.
//! - [`codes`] lists every error and warning, [`fix`] mends their causes, and [`listing`]
//!   shows them.
//! - [`cli`] is the command line of the pass programs.

#[macro_use]
pub mod declare;

mod annotation;
pub mod arithmetic;
pub mod cli;
pub mod codes;
mod diagnostic;
pub mod fix;
pub mod formats;
pub mod grammar;
mod header;
pub mod languages;
pub mod limits;
pub mod listing;
mod primitive;
pub mod source;
mod source_map;
mod span;
pub mod stream;
#[cfg(feature = "suite")]
pub mod suite;
pub mod tables;
pub mod text;
mod whole_file;

pub use annotation::{Annotation, Part};
pub use diagnostic::{Diagnostic, Related, Report, Severity};
pub use fix::{Edit, Fix, Message};
pub use header::{Header, Language, Machine, Stage};
pub use primitive::{Failure, Primitive};
pub use source_map::SourceMap;
pub use span::Span;
pub use stream::{Input, Output, Record, Result, StreamError, Streams};
pub use tables::{Name, Spelling, StringIndex, Type};
pub use whole_file::WholeFile;
