//! Positions in a text as the editor has it, and offsets in the text that pass 1 has made of it.
//!
//! The editor counts lines, and columns in UTF-16 units. A span counts the bytes of the *decoded*
//! text, in which every line ends with LF, every blank is ASCII, and nothing is invisible.

use ir_formats::Span;
use line_index::{LineIndex, WideEncoding};
use lsp_types::{Position, Range};

/// A text as the editor has it.
#[derive(Clone)]
pub struct Text {
    content: String,
    lines: LineIndex,
}

impl Text {
    pub fn new(content: String) -> Text {
        // The index knows only LF as a line end, and the protocol counts a lone CR too.
        let lines = match content.contains('\r') {
            true => {
                let parts = content.split("\r\n").map(|part| part.replace('\r', "\n"));
                LineIndex::new(&parts.collect::<Vec<_>>().join("\r\n"))
            }
            false => LineIndex::new(&content),
        };
        Text { content, lines }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// The text with this range replaced.
    pub fn edited(&self, range: Range, replacement: &str) -> Text {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Text::new([&self.content[..start], replacement, &self.content[end.max(start)..]].concat())
    }

    /// A position beyond its line is the end of that line.
    fn offset(&self, position: Position) -> usize {
        let Some(line) = self.lines.line(position.line) else { return self.content.len() };
        let text = self.content[line].trim_end_matches(['\r', '\n']);
        let mut units = 0;
        let beyond = text.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        usize::from(line.start()) + beyond.map_or(text.len(), |(at, _)| at)
    }

    fn position(&self, offset: usize) -> Position {
        let offset = Span::new(offset as u32, offset as u32).within(&self.content).start;
        let narrow = self.lines.line_col((offset as u32).into());
        let wide = self.lines.to_wide(WideEncoding::Utf16, narrow);
        Position::new(narrow.line, wide.map_or(narrow.col, |wide| wide.col))
    }
}

/// A text with the way to and from its decoded form.
pub struct Mapping {
    text: Text,
    /// The offsets, decoded and original, from which the two texts run side by side again.
    joints: Vec<(usize, usize)>,
}

impl Mapping {
    /// Decoding keeps a character, drops it, or turns it into a blank or LF; the texts show which.
    pub fn new(text: Text, decoded: &str) -> Mapping {
        let mut joints = vec![(0, 0)];
        if text.as_str() == decoded {
            return Mapping { text, joints };
        }
        let (mut rest, mut original) = (decoded, text.as_str());
        while let Some(character) = original.chars().next().filter(|_| !rest.is_empty()) {
            let length = if original.starts_with("\r\n") { 2 } else { character.len_utf8() };
            original = &original[length..];
            if let Some(after) = rest.strip_prefix(character) {
                rest = after;
                continue;
            }
            if character.is_whitespace() {
                rest = rest.strip_prefix([' ', '\n']).unwrap_or(rest);
            }
            joints.push((decoded.len() - rest.len(), text.as_str().len() - original.len()));
        }
        Mapping { text, joints }
    }

    pub fn offset(&self, position: Position) -> u32 {
        let offset = self.text.offset(position);
        let joint = self.joints.partition_point(|&(_, original)| original <= offset) - 1;
        let (decoded, original) = self.joints[joint];
        (decoded + offset - original) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let joint = self.joints.partition_point(|&(decoded, _)| decoded <= offset as usize) - 1;
        let (decoded, original) = self.joints[joint];
        self.text.position(original + offset as usize - decoded)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end.max(span.start)))
    }

    /// New text for the document, with the line ends that it has already.
    pub fn with_line_ends(&self, new: &str) -> String {
        match new.contains('\n') && self.text.as_str().contains("\r\n") {
            true => new.replace('\n', "\r\n"),
            false => new.to_owned(),
        }
    }
}
