//! A debugger for any machine, which steps through a run forwards and backwards.
//!
//! A [`Session`] is its core. It reads and writes nothing, and its answers are plain data, so it
//! serves both the [`console`] of `driver debug` and an editor.
//!
//! The machine's `Timeline` can go to any moment of a run. `forward` and `backward` choose the
//! moment, by the lines of the source, the `breakpoints` and the `watches`. An `expression` only
//! looks: nothing here changes what the program does.

mod backward;
mod breakpoints;
pub mod console;
mod expression;
mod forward;
mod places;
mod session;
mod watches;

use septet_vm_interface::NoValue;

pub use breakpoints::Breakpoint;
pub use expression::{Datum, Expression};
pub use forward::{Motion, Move, Progress};
pub use places::Place;
pub use session::{Reason, Session, Stop};
pub use watches::{Change, Watch};

/// Why the debugger cannot do what was asked, in words for the user. The session goes on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(String);

pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    pub fn new(reason: impl Into<String>) -> Refusal {
        Refusal(reason.into())
    }
}

impl From<NoValue> for Refusal {
    fn from(reason: NoValue) -> Refusal {
        Refusal(reason.to_string())
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(Refusal::new(reason))
}
