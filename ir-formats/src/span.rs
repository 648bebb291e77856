//! Places in the source text.

use std::ops::Range;

/// A stretch of the decoded source text, in bytes.
///
/// A span that was read from a stream may point anywhere: cut text with [`Span::within`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// The least span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The last byte, such as the closing bracket of a phrase.
    pub fn last(self) -> Span {
        Span::new(self.end.saturating_sub(1).max(self.start), self.end)
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The nearest range that can be cut from `text`.
    pub fn within(self, text: &str) -> Range<usize> {
        let boundary = |offset: u32| {
            let last = text.len().min(offset as usize);
            (0..=last).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        boundary(self.start)..boundary(self.end.max(self.start))
    }

    pub fn text(self, text: &str) -> &str {
        &text[self.within(text)]
    }
}
