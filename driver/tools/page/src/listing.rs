//! Hartmann's listing: the numbered source, and under each line its messages and its code.

use std::collections::BTreeMap;

use ir_formats::Severity;
use ir_formats::source::Source;
use septet_compiler::Listing;
use septet_compiler::machine::Code;

use crate::Subject;

/// What stands under each line of the source. Line 0 has what belongs to none.
type Notes = BTreeMap<usize, Vec<String>>;

/// A rejected program has messages and no code.
pub fn listing(subject: &Subject) -> String {
    let source = Source::new(subject.source());
    let mut notes = Notes::new();
    if let Some(listing) = subject.listing() {
        add_messages(listing, &source, &mut notes);
    }
    if let Some(code) = subject.code() {
        add_code(code, &mut notes);
    }

    let mut lines = Vec::new();
    for number in (1..=source.lines()).filter(|_| !source.text().is_empty()) {
        lines.push(format!("{number:5}  {}", source.line(number)));
        lines.extend(notes.remove(&number).unwrap_or_default());
    }
    lines.extend(notes.into_values().flatten());
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

fn add_messages(listing: &Listing, source: &Source, notes: &mut Notes) {
    for message in &listing.messages {
        let (span, report) = (message.diagnostic.span, &message.diagnostic.report);
        let severity = match message.diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        let place = source.location(span.start);
        // Tabs are kept, so that the mark stands under its character at any tab width.
        let before = source.line(place.line).chars().take(place.column - 1);
        let indent: String = before.map(|it| if it == '\t' { it } else { ' ' }).collect();
        let note = format!("*****  {indent}^ {severity}[{}]: {}", report.code, report.message);
        notes.entry(place.line).or_default().push(note);
    }
    let more = listing.more_errors + listing.more_warnings;
    if more > 0 {
        notes.entry(0).or_default().push(format!("*****  messages that are not listed: {more}"));
    }
}

fn add_code(code: &dyn Code, notes: &mut Notes) {
    for address in code.addresses() {
        let Some(instruction) = code.instruction(address) else { continue };
        let notes = notes.entry(code.line(address).unwrap_or(0)).or_default();
        if let Some(routine) = code.routine_at(address).filter(|it| it.code.start == address) {
            notes.push(format!("{:12}{}:", "", routine.name));
        }
        let name = instruction.name.map_or(String::new(), |name| format!("; {name}"));
        notes.push(format!("{address:18}:  {:<24}{name}", instruction.text));
    }
}

/// A terminal must not obey what the source holds.
pub(crate) fn printable(line: &str) -> String {
    line.replace(|it: char| it.is_control() && it != '\t', " ")
}
