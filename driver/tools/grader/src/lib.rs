//! Runs cases, makes assignments and marks them.
//!
//! - [`cases`] is `driver test`: the strict comparison, for regression suites.
//! - [`course`] is `driver course`, which makes an assignment for one pass.
//! - [`grade`] is `driver grade`, which marks a pass by how programs behave.
//!
//! The folder `python` holds the whole compiler again, for Triangle. Those are the model answers.

#[macro_use]
mod error;

mod assignment;
pub mod cases;
pub mod course;
mod expected;
mod files;
pub mod grade;
mod junit;
mod run;
mod wording;

use std::path::Path;
use std::time::Duration;

use ir_formats::Stage;
use septet_compiler::{Input, Loaded, Product, Stream, machine};

pub use error::{Error, Result};

/// The compiler and the machine, as the caller has set them up. A failure is given in words.
pub trait Toolchain: Sized + Sync {
    /// The same, with the words of a case's `.flags`.
    fn with_flags(&self, flags: Vec<String>) -> Result<Self, String>;
    fn open(&self, case: &Path) -> Result<Input, String>;
    fn load(&self, case: &Path) -> Result<Loaded, String>;
    /// Runs the passes up to `last`, and keeps `all` their streams if asked.
    fn run_to(
        &self,
        input: Input,
        last: Stage,
        all: Option<&mut Vec<Stream>>,
    ) -> Result<Product, String>;
    fn for_run(&self) -> (machine::Options, septet_vm::Options);
    /// How long a case may take.
    fn time_limit(&self) -> Duration;
}

#[non_exhaustive]
pub struct Results {
    /// For standard output.
    pub shown: Vec<u8>,
    pub all_passed: bool,
}
