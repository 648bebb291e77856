//! Why the grader could not do its job. A case that fails is never one of these to its caller.

use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call, a case or an assignment is not as it must be.
    #[error("{0}")]
    Invalid(String),
    #[error("cannot {verb} {}: {reason}", .path.display())]
    File { verb: &'static str, path: PathBuf, reason: io::Error },
    /// Something is wrong with what this file holds.
    #[error("in {}: {reason}", .path.display())]
    In { path: PathBuf, reason: Box<Error> },
    #[error(transparent)]
    Command(#[from] septet_command::BadCommand),
    #[error(transparent)]
    Compiler(#[from] septet_compiler::Error),
    #[error(transparent)]
    Stream(#[from] ir_formats::StreamError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<String> for Error {
    fn from(reason: String) -> Error {
        Error::Invalid(reason)
    }
}

/// For `map_err`: names the file that could not be used.
pub(crate) fn cannot(verb: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |reason| Error::File { verb, path: path.to_owned(), reason }
}

/// For `map_err`: names the file whose content is at fault.
pub(crate) fn within<E: Into<Error>>(path: &Path) -> impl FnOnce(E) -> Error {
    move |reason| Error::In { path: path.to_owned(), reason: Box::new(reason.into()) }
}

/// Returns [`Error::Invalid`] with this message.
macro_rules! refuse {
    ($($message:tt)+) => {
        return Err($crate::Error::Invalid(format!($($message)+)))
    };
}

/// Does so unless a condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            refuse!($($message)+);
        }
    };
}
