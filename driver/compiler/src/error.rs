//! Why the compiler could not do its job. A mistake in the user's program is never one of these.

use std::io;

use ir_formats::{Stage, StreamError};
use septet_lex::OptionError;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The choices do not suit the source.
    #[error(transparent)]
    Choice(#[from] OptionError),
    /// The input is damaged, or is not of a kind that can do what was asked.
    #[error("{0}")]
    BadInput(String),
    /// A replacement has failed, or has written a stream that a later pass cannot take.
    #[error("{reason}")]
    Replacement { stage: Stage, reason: String },
    #[error(transparent)]
    Breakdown(#[from] Breakdown),
    #[error(transparent)]
    Stream(#[from] StreamError),
}

/// Why one of our own passes has not finished.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Breakdown {
    /// It has said what is wrong with its input.
    #[error("pass `{}` stopped: {}", .0.pass(), .1)]
    Refused(Stage, String),
    #[error("pass `{}` died: {}", .0.pass(), .1)]
    Died(Stage, String),
    /// The system has no pipe or thread to spare.
    #[error("cannot join the passes: {0}")]
    Io(io::Error),
}

impl From<io::Error> for Breakdown {
    fn from(error: io::Error) -> Self {
        Breakdown::Io(error)
    }
}
