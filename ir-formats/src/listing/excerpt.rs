//! Picks the pieces of the source that a message shows. Their size does not depend on the source.

use std::ops::Range;

use crate::source::Source;
use crate::{Edit, Span};

/// A phrase of more lines than this, or with a long one, is marked only where it starts.
const PHRASE_LINES: usize = 6;

/// A line of more bytes than this is shown only to `CONTEXT` bytes from the mark.
const LINE_BYTES: usize = 200;
const CONTEXT: usize = 40;

/// Marks that are this many bytes apart or less share an excerpt.
const NEAR: usize = 2000;

pub struct Excerpt {
    pub text: String,
    pub first_line: usize,
    /// Each mark in `text`, with the position of its span in the list that was given.
    pub marks: Vec<(Range<usize>, usize)>,
}

/// The bytes of a span, which neither go beyond the last line nor finish with a line end.
pub fn marked(source: &Source, span: Span) -> Range<usize> {
    let text = &source.text()[..source.line_range(source.lines()).end];
    let Range { start, end } = span.within(text);
    start..end - usize::from(text[start..end].ends_with('\n'))
}

/// Excerpts that hold all these spans, in the order of the source.
pub fn excerpts(source: &Source, spans: impl Iterator<Item = Span>) -> Vec<Excerpt> {
    let mut marks: Vec<_> = spans.map(|span| shortened(source, span)).zip(0..).collect();
    marks.sort_by_key(|(mark, _)| mark.start);
    let mut windows: Vec<(Range<usize>, Vec<_>)> = Vec::new();
    for (mark, position) in marks {
        let window = window(source, &mark);
        match windows.last_mut() {
            Some((last, marks)) if can_join(source, last, &window) => {
                last.end = last.end.max(window.end);
                marks.push((mark, position));
            }
            _ => windows.push((window, vec![(mark, position)])),
        }
    }
    windows.into_iter().map(|(window, marks)| excerpt(source, window, marks)).collect()
}

/// Whether an excerpt would hold all that an edit takes away, and what it puts there is short.
pub fn is_shown_whole(source: &Source, edit: &Edit) -> bool {
    shortened(source, edit.span) == marked(source, edit.span)
        && edit.text.len() <= LINE_BYTES
        && edit.text.lines().count() <= PHRASE_LINES
}

fn shortened(source: &Source, span: Span) -> Range<usize> {
    let mark = marked(source, span);
    let (first, last) = (source.line_of(mark.start as u32), source.line_of(mark.end as u32));
    let is_short = |line| source.line_range(line).len() <= LINE_BYTES;
    let lines_are_shown = last - first < PHRASE_LINES && (first..=last).all(is_short);
    if lines_are_shown || (first == last && mark.len() <= LINE_BYTES) {
        return mark;
    }
    let end = source.line_range(first).end.min(mark.start + 2 * CONTEXT);
    on_boundaries(source, mark.start..end)
}

/// The mark, and as much of its lines as is shown.
fn window(source: &Source, mark: &Range<usize>) -> Range<usize> {
    let line = |offset: usize| source.line_range(source.line_of(offset as u32));
    let (first, last) = (line(mark.start), line(mark.end));
    let reach = |line: &Range<usize>| if line.len() > LINE_BYTES { CONTEXT } else { LINE_BYTES };
    let start = first.start.max(mark.start.saturating_sub(reach(&first)));
    on_boundaries(source, start..last.end.min(mark.end + reach(&last)))
}

/// Windows that do not overlap are joined only across whole lines.
fn can_join(source: &Source, earlier: &Range<usize>, later: &Range<usize>) -> bool {
    later.start <= earlier.end
        || (later.start - earlier.end <= NEAR
            && !is_cut_after(source, earlier.end)
            && !is_cut_before(source, later.start))
}

fn excerpt(source: &Source, window: Range<usize>, marks: Vec<(Range<usize>, usize)>) -> Excerpt {
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let before = dots(is_cut_before(source, window.start));
    let after = dots(is_cut_after(source, window.end));
    // The renderer gives the ASCII controls a picture. These are the others, two bytes for two.
    let middle = source.text()[window.clone()].replace(|c| ('\u{80}'..='\u{9f}').contains(&c), "¤");
    let moved = |offset: usize| offset - window.start + before.len();
    Excerpt {
        text: format!("{before}{middle}{after}\n"),
        first_line: source.line_of(window.start as u32),
        marks: marks
            .into_iter()
            .map(|(mark, at)| (moved(mark.start)..moved(mark.end), at))
            .collect(),
    }
}

fn is_cut_before(source: &Source, offset: usize) -> bool {
    offset > 0 && !source.text()[..offset].ends_with('\n')
}

fn is_cut_after(source: &Source, offset: usize) -> bool {
    offset < source.text().len() && !source.text()[offset..].starts_with('\n')
}

fn on_boundaries(source: &Source, bytes: Range<usize>) -> Range<usize> {
    Span::new(bytes.start as u32, bytes.end as u32).within(source.text())
}
