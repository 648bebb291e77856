//! How the driver ends: its exit statuses, and what it says when it cannot do its job.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Error, Result};
use ir_formats::listing::{self, Listing, MessageFormat};
use ir_formats::{Diagnostic, Report, Severity, Span, StreamError, cli};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Status {
    Done = 0,
    /// The source has errors, or a case has failed.
    Rejected = cli::REJECTED,
    /// A wrong call, an unreadable file or a bad stream.
    BadInput = cli::BAD_INPUT,
    /// The program has failed while running.
    Failed = 3,
}

/// Writes to standard error.
pub fn say(text: &str) {
    let _nowhere_to_say_so = io::stderr().write_all(text.as_bytes());
}

/// An error that no pass has reported, and whose code is therefore in no pass's table.
pub fn error(code: &str, message: String, span: Span, help: Vec<String>) -> Diagnostic {
    let (label, related) = Default::default();
    let report = Report { code: code.to_owned(), message, label, related, help };
    Diagnostic { severity: Severity::Error, span, report }
}

/// The status of a command on this file. If the command could not be carried out, says why.
pub fn conclude(result: Result<Status>, file: &Path, options: &listing::Options) -> Status {
    let reason = match result {
        Ok(status) => return status,
        Err(reason) if is_closed_pipe(&reason) => return Status::Done,
        Err(reason) => format!("{reason:#}"),
    };
    say(&match options.message_format {
        MessageFormat::Human if options.is_colored() => {
            let style = *clap::builder::Styles::styled().get_error();
            format!("{style}error{style:#}: {reason}\n")
        }
        MessageFormat::Human => format!("error: {reason}\n"),
        MessageFormat::Json => Listing::without_source(options, &file.to_string_lossy())
            .message(&error("bad-input", reason, Span::default(), Vec::new()), &[]),
    });
    Status::BadInput
}

/// Whoever read the output has seen enough, as `head` does.
fn is_closed_pipe(error: &Error) -> bool {
    let io_error = match error.downcast_ref() {
        Some(StreamError::Io(error)) => Some(error),
        _ => error.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
