//! The errors and warnings that pass 7 lists, each with the pass that found it.

use std::io;

use ir_formats::limits::LISTED_ERRORS;
use ir_formats::listing::{self, Listing};
use ir_formats::{Diagnostic, Header, Severity, Stage};
use serde::Serialize;

use super::streams::Listed;
use super::texts::{Offsets, Texts};

#[derive(Serialize)]
pub struct Message {
    pass: u8,
    severity: &'static str,
    span: Offsets,
    summary: String,
    /// As a terminal shows it.
    text: String,
}

/// The messages, and how many more there are.
pub fn list(
    header: &Header,
    streams: &[Listed],
    options: &listing::Options,
    texts: &Texts,
) -> (Vec<Message>, usize) {
    let mut found = Vec::new();
    for listed in streams {
        let messages = listed.new_entries.iter().cloned().filter_map(Diagnostic::from_entry);
        found.extend(messages.map(|message| (listed.stream.stage, message)));
    }
    // The messages of pass 7 itself are in no stream, and it alone knows which are worth listing.
    let ir6 = streams.iter().find(|listed| listed.stream.stage == Stage::Select);
    let outcome = ir6.and_then(|ir6| {
        septet_assemble::run(&mut ir6.stream.bytes.as_slice(), &mut io::sink(), options).ok()
    });
    let (messages, unlisted) = match outcome {
        Some(outcome) => (outcome.messages, outcome.more_errors + outcome.more_warnings),
        None => {
            let first = found.iter().take(LISTED_ERRORS).map(|(_, message)| message.clone());
            (first.collect(), found.len().saturating_sub(LISTED_ERRORS))
        }
    };

    let listing = Listing::new(&listing::Options::plain(), &header.source_name, &header.text);
    let messages = messages.into_iter().map(|message| {
        let finder = found.iter().find(|(_, other)| {
            (other.span, &other.report.code) == (message.span, &message.report.code)
        });
        Message {
            pass: finder.map_or(Stage::Assemble, |&(stage, _)| stage) as u8,
            severity: if message.severity == Severity::Error { "error" } else { "warning" },
            span: texts.offsets(message.span),
            text: listing.message(&message, &[]),
            summary: message.report.message,
        }
    });
    (messages.collect(), unlisted)
}
