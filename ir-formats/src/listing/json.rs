//! A message for a program: one JSON object on one line.

use serde::Serialize;

use super::{Listing, excerpt};
use crate::source::Location;
use crate::{Diagnostic, Edit, Fix, Severity, Span};

#[derive(Default, Serialize)]
struct Object<'a> {
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    file: &'a str,
    #[serde(flatten)]
    extent: Extent,
    label: &'a str,
    related: Vec<RelatedObject<'a>>,
    notes: &'a [String],
    help: &'a [String],
    fixes: Vec<FixObject<'a>>,
}

/// The end is just after the last character, so an empty span ends where it starts.
#[derive(Serialize)]
struct Extent {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct RelatedObject<'a> {
    #[serde(flatten)]
    extent: Extent,
    label: &'a str,
}

#[derive(Serialize)]
struct FixObject<'a> {
    title: &'a str,
    edits: Vec<EditObject<'a>>,
    sure: bool,
}

#[derive(Serialize)]
struct EditObject<'a> {
    #[serde(flatten)]
    extent: Extent,
    text: &'a str,
}

/// It has all the fields of a message, for readers that take them from every line.
#[derive(Serialize)]
struct NotListed<'a> {
    #[serde(flatten)]
    object: Object<'a>,
    more_errors: usize,
    more_warnings: usize,
}

pub fn message(
    listing: &Listing,
    diagnostic: &Diagnostic,
    fixes: &[Fix],
    notes: &[String],
) -> String {
    let Diagnostic { severity, span, report } = diagnostic;
    let related = report.related.iter().map(|related| RelatedObject {
        extent: marked(listing, related.span),
        label: &related.label,
    });
    line(&Object {
        severity: if *severity == Severity::Error { "error" } else { "warning" },
        code: &report.code,
        message: &report.message,
        file: listing.file,
        extent: marked(listing, *span),
        label: &report.label,
        related: related.collect(),
        notes,
        help: &report.help,
        fixes: fixes.iter().map(|fix| fix_object(listing, fix)).collect(),
    })
}

pub fn not_listed(file: &str, message: &str, more_errors: usize, more_warnings: usize) -> String {
    let object =
        Object { severity: "note", code: "not-listed", message, file, ..Object::default() };
    line(&NotListed { object, more_errors, more_warnings })
}

/// JSON requires only the ASCII controls to be escaped, but a terminal obeys the others too.
fn line(object: &impl Serialize) -> String {
    let json = serde_json::to_string(object).expect("texts and numbers can be written as JSON");
    crate::text::escape_unseen(&json)
}

fn fix_object<'a>(listing: &Listing, fix: &'a Fix) -> FixObject<'a> {
    let edit = |edit: &'a Edit| EditObject { extent: exact(listing, edit.span), text: &edit.text };
    FixObject { title: &fix.title, edits: fix.edits.iter().map(edit).collect(), sure: fix.is_sure }
}

/// What the human form marks.
fn marked(listing: &Listing, span: Span) -> Extent {
    let Some(source) = &listing.source else { return Extent::default() };
    let bytes = excerpt::marked(source, span);
    Extent::new(source.location(bytes.start as u32), source.location(bytes.end as u32))
}

/// An edit may take in a line end, and may lie after the last one.
fn exact(listing: &Listing, span: Span) -> Extent {
    let Some(source) = &listing.source else { return Extent::default() };
    let location = |offset: u32| {
        if offset as usize >= source.text().len() && source.text().ends_with('\n') {
            Location { line: source.lines() + 1, column: 1 }
        } else {
            source.location(offset)
        }
    };
    Extent::new(location(span.start), location(span.end))
}

impl Extent {
    fn new(start: Location, end: Location) -> Self {
        Extent {
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

impl Default for Extent {
    fn default() -> Self {
        Extent { line: 1, column: 1, end_line: 1, end_column: 1 }
    }
}
