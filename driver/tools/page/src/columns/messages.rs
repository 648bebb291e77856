//! The errors and warnings that pass 7 lists, each with the pass that found it and with its fixes.

use ir_formats::limits::LISTED_ERRORS;
use ir_formats::listing::{Listing, Options};
use ir_formats::{Diagnostic, Fix, Severity, Stage};
use serde::Serialize;

use super::offsets::{Offsets, Units};
use super::streams::Listed;
use crate::Subject;

#[derive(Serialize)]
pub struct Message {
    /// There is none for the message of an assembler.
    pass: Option<u8>,
    severity: &'static str,
    span: Offsets,
    summary: String,
    help: Vec<String>,
    /// As a terminal shows it.
    text: String,
    fixes: Vec<Mend>,
}

#[derive(Serialize)]
struct Mend {
    title: String,
    edits: Vec<(Offsets, String)>,
}

/// The messages, and how many more there are.
pub fn list(subject: &Subject, streams: &[Listed], units: &Units) -> (Vec<Message>, usize) {
    let mut found = Vec::new();
    for listed in streams {
        let messages = listed.new_entries.iter().cloned().filter_map(Diagnostic::from_entry);
        found.extend(messages.map(|message| (listed.stage, message)));
    }
    // The messages of pass 7 itself are in no stream, and it alone knows which are worth listing.
    let (messages, unlisted) = match subject.listing() {
        Some(listing) => (listing.messages.clone(), listing.more_errors + listing.more_warnings),
        None => {
            let first = found.iter().take(LISTED_ERRORS).map(|(_, it)| it.clone().into());
            (first.collect(), found.len().saturating_sub(LISTED_ERRORS))
        }
    };

    let listing = Listing::new(&Options::plain(), subject.file(), subject.source());
    let last = streams.last().map(|last| last.stage as u8 + 1);
    let last = last.map(|number| number.min(Stage::Assemble as u8));
    let messages = messages.into_iter().map(|ir_formats::Message { diagnostic, fixes, .. }| {
        let finder = found.iter().find(|(_, other)| {
            other.span == diagnostic.span && other.report.code == diagnostic.report.code
        });
        Message {
            pass: finder.map(|&(stage, _)| stage as u8).or(last),
            severity: if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            span: units.offsets(diagnostic.span),
            text: listing.message_with_fixes(&diagnostic, &fixes, &[]),
            summary: diagnostic.report.message,
            help: diagnostic.report.help,
            fixes: fixes.into_iter().map(|fix| mend(fix, units)).collect(),
        }
    });
    (messages.collect(), unlisted)
}

fn mend(fix: Fix, units: &Units) -> Mend {
    let edits = fix.edits.into_iter().map(|edit| (units.offsets(edit.span), edit.text));
    Mend { title: fix.title, edits: edits.collect() }
}
