//! Hartmann's listing: the numbered source, and under each line its messages and its code.

use std::collections::BTreeMap;

use ir_formats::Severity;
use ir_formats::source::Source;
use septet_compiler::Listing;
use septet_compiler::machine::Code;

use crate::Subject;

/// What stands under each line of the source. Line 0 has what comes before the first.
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

    let mut lines = notes.remove(&0).unwrap_or_default();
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
        let note = format!("*****  messages that are not listed: {more}");
        notes.entry(usize::MAX).or_default().push(note);
    }
}

fn add_code(code: &dyn Code, notes: &mut Notes) {
    for (address, line) in lines_of(code) {
        let Some(instruction) = code.instruction(address) else { continue };
        let notes = notes.entry(line).or_default();
        if let Some(routine) = code.routine_at(address).filter(|it| it.code.start == address) {
            notes.push(format!("{:12}{}:", "", routine.name));
        }
        let name = instruction.name.map_or(String::new(), |name| format!("; {name}"));
        notes.push(format!("{address:18}:  {:<24}{name}", instruction.text));
    }
}

/// Each address with the line under which it is listed. An instruction that comes from no line goes
/// with the next that does. Those that start the code stand first, and those that end it last.
fn lines_of(code: &dyn Code) -> Vec<(u32, usize)> {
    let (mut listed, mut waiting) = (Vec::new(), Vec::new());
    for address in code.addresses() {
        let Some(line) = code.line(address) else {
            waiting.push(address);
            continue;
        };
        let place = if listed.is_empty() { 0 } else { line };
        listed.extend(waiting.drain(..).map(|address| (address, place)));
        listed.push((address, line));
    }
    listed.extend(waiting.into_iter().map(|address| (address, usize::MAX)));
    listed
}

/// A terminal must not obey what the source holds.
pub(crate) fn printable(line: &str) -> String {
    line.replace(|it: char| it.is_control() && it != '\t', " ")
}
