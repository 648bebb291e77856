//! Why a stream cannot be read or written. A mistake in the user's program is never one of these.

use std::{fmt, io};

use crate::{Span, Stage};

pub type Result<T> = std::result::Result<T, StreamError>;

#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    Io(io::Error),
    /// There is no input at all, as when the pass in front has failed.
    Empty,
    NotAStream,
    WrongStage {
        expected: Stage,
        found: Stage,
    },
    NewerVersion(u8),
    CutShort,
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
    pub fn malformed(reason: impl Into<String>, position: Position, span: Span) -> Self {
        StreamError::Malformed(Box::new(Malformed { reason: reason.into(), position, span }))
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            StreamError::Io(error) => error.fmt(f),
            StreamError::Empty => write!(f, "the stream is empty"),
            StreamError::NotAStream => write!(f, "this is not a Septet stream"),
            StreamError::WrongStage { expected, found } => write!(
                f,
                "wrong stage: expected .{} (the output of pass `{}`), found .{} (of pass `{}`)",
                expected.extension(),
                expected.pass(),
                found.extension(),
                found.pass(),
            ),
            StreamError::NewerVersion(version) => write!(
                f,
                "the stream has the newer format version {version}; this release reads up to {}",
                super::VERSION,
            ),
            StreamError::CutShort => write!(f, "the stream is cut short: it has no end record"),
            StreamError::Malformed(malformed) => {
                write!(f, "malformed stream, {}: {}", malformed.position, malformed.reason)
            }
        }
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

impl std::error::Error for StreamError {}

impl From<io::Error> for StreamError {
    fn from(error: io::Error) -> Self {
        StreamError::Io(error)
    }
}
