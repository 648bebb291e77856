//! Why a stream cannot be read or written. A mistake in the user's program is never one of these.

use std::{fmt, io};

use super::VERSION;
use crate::{Span, Stage};

pub type Result<T> = std::result::Result<T, StreamError>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    #[error(transparent)]
    Io(#[from] io::Error),
    /// There is no input at all, as when the pass in front has failed.
    #[error("the stream is empty")]
    Empty,
    #[error("this is not a Septet stream")]
    NotAStream,
    #[error("wrong stage: expected .{} (the output of pass `{}`), found .{} (of pass `{}`)",
        .expected.extension(), .expected.pass(), .found.extension(), .found.pass())]
    WrongStage { expected: Stage, found: Stage },
    #[error("the stream has the newer format version {0}; this release reads up to {VERSION}")]
    NewerVersion(u8),
    #[error("the stream is cut short: it has no end record")]
    CutShort,
    #[error("malformed stream, {}: {}", .0.position, .0.reason)]
    Malformed(Box<Malformed>),
}

#[derive(Debug)]
pub struct Malformed {
    pub reason: String,
    pub position: Position,
    /// The span of the record that was read last.
    pub span: Span,
}

/// Where in a stream something is, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    Header,
    Record(usize),
    /// In the text form.
    Line(usize),
}

impl StreamError {
    /// The reason may quote the stream, so its control characters are replaced.
    pub fn malformed(reason: impl Into<String>, position: Position, span: Span) -> Self {
        let reason = reason.into().replace(char::is_control, "\u{fffd}");
        StreamError::Malformed(Box::new(Malformed { reason, position, span }))
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Position::Header => write!(f, "header"),
            Position::Record(number) => write!(f, "record {number}"),
            Position::Line(number) => write!(f, "line {number}"),
        }
    }
}
