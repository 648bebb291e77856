//! A message for a person: title, place, marked excerpts, notes, help and mended lines.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer, Snippet};

use super::Listing;
use super::excerpt::{Excerpt, excerpts, is_shown_whole};
use crate::source::{Source, cut};
use crate::{Diagnostic, Fix, Severity, fix};

/// How many related places, lines of help and fixes are shown, and how many characters of any text.
const MOST_PARTS: usize = 10;
const MOST_CHARACTERS: usize = 2000;

pub fn message(
    listing: &Listing,
    diagnostic: &Diagnostic,
    fixes: &[Fix],
    notes: &[String],
) -> String {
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
    let fixes = &fixes[..fixes.len().min(MOST_PARTS)];
    let help = report.help.iter().filter(|&help| fixes.iter().all(|fix| fix.title != *help));
    let help = help.take(MOST_PARTS).map(|help| (Level::HELP, help));
    let remarks = notes.iter().map(|note| (Level::NOTE, note)).chain(help);
    elements.extend(remarks.map(|(level, text)| level.message(harmless(text)).into()));

    let title = level.primary_title(harmless(&report.message)).id(harmless(&report.code));
    let renderer = if listing.colored { Renderer::styled() } else { Renderer::plain() };
    let mut groups = vec![title.elements(elements)];
    groups.extend(fixes.iter().map(|fix| mended(fix, listing.source.as_ref())));
    let rendered = renderer.render(&groups);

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

/// The title of a fix and, unless that would be long, the lines that it changes.
fn mended(fix: &Fix, source: Option<&Source>) -> Group<'static> {
    let group = Group::with_title(Level::HELP.secondary_title(harmless(&fix.title)));
    let Some(source) = source else { return group };
    let edits = fix::edits(source.text(), [fix]);
    if edits.len() > MOST_PARTS || !edits.iter().all(|edit| is_shown_whole(source, edit)) {
        return group;
    }
    let excerpts = excerpts(source, edits.iter().map(|edit| edit.span));
    group.elements(excerpts.into_iter().map(|excerpt| {
        let patches = excerpt.marks.into_iter().map(|(mark, position)| {
            // A mark leaves out a final line end, but an edit takes it away.
            let edit = edits[position];
            let end = excerpt.text.len().min(mark.start + edit.span.text(source.text()).len());
            Patch::new(mark.start..end, harmless(&edit.text))
        });
        let patches: Vec<_> = patches.collect();
        Snippet::source(excerpt.text).line_start(excerpt.first_line).patches(patches)
    }))
}

/// A text can quote the source, which may hold anything.
fn harmless(text: &str) -> String {
    cut(text, MOST_CHARACTERS).replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
