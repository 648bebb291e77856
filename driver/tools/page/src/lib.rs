//! Shows what the compiler has made of a program: as a web page, or as text.
//!
//! ```
//! use septet_compiler::{Choices, Compiler, Input};
//! use septet_page::Subject;
//!
//! let input = Input::new("answer.tri", "putint(6 * 7)", &Choices::default())?;
//! let compilation = Compiler::new().streams(&input);
//! let loaded = compilation.product?.load(&Default::default())?;
//! let subject = Subject::new(&compilation.streams, Ok(&loaded));
//! assert!(septet_page::tree(&subject)?.contains("Binary *"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - [`page`] makes the file that `driver explain` writes.
//! - [`tree`], [`decorated`] and [`listing`] make the texts of `driver dump --show`.
//! - [`Columns`], [`Picture`] and [`Ending`] are the data that the components in `web/` draw.
//!   The playground gives the same data to the same components.

mod columns;
mod html;
mod listing;
mod machine;
mod numbering;
mod subject;
mod tree;

pub use columns::Columns;
pub use html::{Options, Page, page};
pub use listing::listing;
pub use machine::{Cell, Ending, Picture, Place};
pub use subject::Subject;
pub use tree::{decorated, tree};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(
        "{whole} has more than {most} {parts}, which is the limit for a page; \
         `driver dump` prints streams of any length"
    )]
    TooLong { whole: String, parts: &'static str, most: usize },
    /// The view is made from a stream that is not there.
    #[error("{view} is built from the output of pass `{pass}`, which this input does not have")]
    NoStream { view: &'static str, pass: &'static str },
    #[error(transparent)]
    Stream(#[from] ir_formats::StreamError),
}
