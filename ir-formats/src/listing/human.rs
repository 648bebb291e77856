//! A message for a person: title, place, marked excerpts, notes and help.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

use super::Listing;
use super::excerpt::{Excerpt, excerpts};
use crate::source::cut;
use crate::{Diagnostic, Severity};

/// How many related places and lines of help are shown, and how many characters of any text.
const MOST_PARTS: usize = 10;
const MOST_CHARACTERS: usize = 2000;

pub fn message(listing: &Listing, diagnostic: &Diagnostic, notes: &[String]) -> String {
    let Diagnostic { severity, span, report } = diagnostic;
    let level = if *severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let origin = Origin::path(harmless(listing.file));
    let mut elements: Vec<Element> = Vec::new();
    match &listing.source {
        Some(source) => {
            let start = source.location(span.start);
            elements.push(origin.line(start.line).char_column(start.column).into());
            let related = report.related.iter().take(MOST_PARTS).map(|it| (it.span, &it.label));
            let (spans, labels): (Vec<_>, Vec<_>) =
                [(*span, &report.label)].into_iter().chain(related).unzip();
            let excerpts = excerpts(source, spans.into_iter());
            elements.extend(excerpts.into_iter().map(|excerpt| snippet(excerpt, &labels)));
        }
        None => {
            elements.push(origin.into());
            let label = Some(&report.label).filter(|label| !label.is_empty());
            elements.extend(label.map(|label| Level::NOTE.message(harmless(label)).into()));
        }
    }
    let help = report.help.iter().take(MOST_PARTS).map(|help| (Level::HELP, help));
    let remarks = notes.iter().map(|note| (Level::NOTE, note)).chain(help);
    elements.extend(remarks.map(|(level, text)| level.message(harmless(text)).into()));

    let title = level.primary_title(harmless(&report.message)).id(harmless(&report.code));
    let renderer = if listing.colored { Renderer::styled() } else { Renderer::plain() };
    let rendered = renderer.render(&[title.elements(elements)]);

    // An excerpt may start in the middle of a line, so the place is given apart from it.
    // The renderer then takes it for a piece of another file, and heads it with `:::`.
    let is_heading = |line: &&str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
    rendered.lines().filter(|line| !is_heading(line)).collect::<Vec<_>>().join("\n")
}

/// The first label is that of the message's own place.
fn snippet(excerpt: Excerpt, labels: &[&String]) -> Element<'static> {
    let annotations = excerpt.marks.into_iter().map(|(mark, position)| {
        let kind = if position == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let label = harmless(labels[position]).replace('\n', " ");
        kind.span(mark).label(Some(label).filter(|label| !label.is_empty()))
    });
    Snippet::source(excerpt.text).line_start(excerpt.first_line).annotations(annotations).into()
}

/// A text can quote the source, which may hold anything.
fn harmless(text: &str) -> String {
    cut(text, MOST_CHARACTERS).replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
