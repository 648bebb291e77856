//! Places in the source as JavaScript counts them: in UTF-16 units, where a span counts bytes.

use ir_formats::Span;

/// The start and end of a span, in units.
pub type Offsets = [u32; 2];

pub struct Units {
    /// For each character of the source beyond ASCII: where it ends, in bytes and in units.
    wide_ends: Vec<(u32, u32)>,
    bytes: u32,
}

impl Units {
    pub fn new(source: &str) -> Units {
        let (mut wide_ends, mut units) = (Vec::new(), 0);
        for (at, character) in source.char_indices() {
            units += character.len_utf16() as u32;
            if !character.is_ascii() {
                wide_ends.push(((at + character.len_utf8()) as u32, units));
            }
        }
        Units { wide_ends, bytes: source.len() as u32 }
    }

    /// An edited stream may have any span, so it is kept within the source.
    pub fn offsets(&self, span: Span) -> Offsets {
        [span.start, span.end.max(span.start)].map(|offset| {
            let offset = offset.min(self.bytes);
            let before = self.wide_ends.partition_point(|&(end, _)| end <= offset);
            let (end, units) = self.wide_ends[..before].last().copied().unwrap_or_default();
            units + (offset - end)
        })
    }
}
