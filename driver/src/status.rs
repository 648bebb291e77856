//! How the driver ends: its exit statuses, and what it says when it cannot do its job.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Error, Result};
use ir_formats::listing::{Listing, MessageFormat};
use ir_formats::{Diagnostic, Report, Severity, Span, cli};

use crate::options::Options;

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

pub fn verdict(accepted: bool) -> Status {
    if accepted { Status::Done } else { Status::Rejected }
}

/// Writes to standard error.
pub fn say(text: &str) {
    let _nowhere_to_say_so = io::stderr().write_all(text.as_bytes());
}

/// The status of a command on this file. If the command could not be carried out, says why.
pub fn conclude(result: Result<Status>, file: impl AsRef<Path>, options: &Options) -> Status {
    let options = &options.listing;
    let reason = match result {
        Ok(status) => return status,
        Err(reason) if is_closed_pipe(&reason) => return Status::Done,
        // It may quote a file or a replaced pass, and those must not steer the terminal.
        Err(reason) => format!("{reason:#}").replace(is_unseen, "\u{fffd}"),
    };
    say(&match options.message_format {
        MessageFormat::Human if options.is_colored() => {
            let style = *clap::builder::Styles::styled().get_error();
            format!("{style}error{style:#}: {reason}\n")
        }
        MessageFormat::Human => format!("error: {reason}\n"),
        MessageFormat::Json => {
            let (label, related, help) = Default::default();
            let report = Report { code: "bad-input".into(), message: reason, label, related, help };
            let error = Diagnostic { severity: Severity::Error, span: Span::default(), report };
            Listing::without_source(options, &file.as_ref().to_string_lossy()).message(&error, &[])
        }
    });
    Status::BadInput
}

fn is_unseen(character: char) -> bool {
    character.is_control() && !character.is_ascii_whitespace()
}

/// Whoever read the output has seen enough, as `head` does.
fn is_closed_pipe(error: &Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
