//! The Septet compiler as a library: bytes in; streams, messages and code out.
//!
//! ```
//! use septet_compiler::{Choices, Compiler, Input, machine};
//!
//! let input = Input::new("answer.tri", "putint(6 * 7)", &Choices::default())?;
//! let loaded = Compiler::new().load(&input)?;
//! assert!(loaded.listing.messages.is_empty());
//!
//! let code = loaded.code.expect("the program has no errors");
//! let mut output = Vec::new();
//! let outcome = code.run(&machine::Options::default(), &mut &b""[..], &mut output);
//! assert!(outcome.ending.notice().is_none());
//! assert_eq!(output, b"42");
//! # Ok::<(), septet_compiler::Error>(())
//! ```
//!
//! - [`Input::new`] is the one door: it decides what kind of file some bytes are.
//! - A [`Compiler`] takes an input through the passes that remain. It can stop at any pass, show
//!   every [`Stream`], and take a [`Replacement`] for any pass.
//! - The [`Product`] has the code and a [`Listing`] of the messages.
//! - [`machine`] runs the code, whichever machine it is for.
//!
//! Nothing here uses a file, a thread or a process, so it also runs in a browser.

mod compiler;
mod error;
mod excerpt;
mod foreign;
mod input;
mod listing;
mod machine_code;
mod mending;
mod passes;
mod product;
mod replacement;
mod stream;
mod targets;

pub use compiler::{Compilation, Compiler};
pub use error::{Breakdown, Error, Result};
pub use excerpt::Excerpt;
pub use input::{Choices, Content, Input, language_name, machine_name};
pub use ir_formats::{Language, Machine, Stage};
pub use listing::{Listing, Warnings};
pub use machine_code::Notation;
pub use mending::Mended;
pub use passes::{Feed, Runner, Verdict, run_pass};
pub use product::{Loaded, Product};
pub use replacement::Replacement;
pub use septet_select::targets::Target;
pub use septet_vm_interface as machine;
pub use stream::{Origin, Stream, as_text, before};
