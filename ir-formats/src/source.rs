//! From byte offsets in the source to the lines and columns that people count.

use std::ops::Range;

use crate::Span;

/// Characters are counted ahead in blocks of this many bytes, so that a column costs the same
/// on a line of any length.
const BLOCK: usize = 1024;

/// A source text with an index of its lines. Making one reads the whole text.
#[derive(Clone, Debug)]
pub struct Source<'a> {
    text: &'a str,
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

/// A line, and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        // A line end at the very end starts no line: there would be nothing to show of it.
        let starts = text.match_indices('\n').map(|(at, _)| at + 1).filter(|&at| at < text.len());
        let line_starts = [0].into_iter().chain(starts).map(|at| at as u32).collect();
        let mut characters_before_block = vec![0];
        let mut total = 0;
        for block in text.as_bytes().chunks(BLOCK) {
            total += characters(block) as u32;
            characters_before_block.push(total);
        }
        Source { text, line_starts, characters_before_block }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    /// How many lines there are. An empty text has one.
    pub fn lines(&self) -> usize {
        self.line_starts.len()
    }

    /// The line that holds this offset, or else the last.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its line end. A line that does not exist is empty.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of = |line: usize| self.line_starts.get(line.wrapping_sub(1)).copied();
        let last_end = self.text.strip_suffix('\n').unwrap_or(self.text).len();
        let Some(start) = start_of(line) else { return last_end..last_end };
        start as usize..start_of(line + 1).map_or(last_end, |next| next as usize - 1)
    }

    pub fn line(&self, line: usize) -> &'a str {
        &self.text[self.line_range(line)]
    }

    /// An offset beyond the text counts as the end of the last line.
    pub fn location(&self, offset: u32) -> Location {
        let line = self.line_of(offset);
        let range = self.line_range(line);
        let offset = Span::new(offset, offset).within(self.text).start.min(range.end);
        let column = self.characters_before(offset) - self.characters_before(range.start) + 1;
        Location { line, column }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        let in_block = characters(&self.text.as_bytes()[block * BLOCK..offset]);
        self.characters_before_block[block] as usize + in_block
    }
}

/// In UTF-8 each character has one byte that is not of the form `10xxxxxx`.
fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// The first `most` characters, followed by `...` if there are more.
pub fn cut(text: &str, most: usize) -> std::borrow::Cow<'_, str> {
    if text.len() <= most {
        return text.into();
    }
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}
