//! Copies the records that a pass would only write again as they are, without decoding them.
//!
//! Most records have arguments and a span of one byte each. One mask then tells that such a record
//! is sound, and one move copies it. Any other record takes the long way, so nothing here decides
//! what a stream means or whether it is well formed.

use super::codec::unfold;
use super::packed::Packed;
use crate::Span;
use crate::declare::{Kind, Operator, are_consecutive};

/// A record is looked at, and copied, as this many bytes.
const WORD: usize = size_of::<u64>();

/// The operators whose records are copied.
pub struct Shortcut {
    by_number: Box<[Pattern; 256]>,
}

/// What the bytes of a short record look like, when they are taken as one number.
#[derive(Clone, Copy, Default)]
struct Pattern {
    /// These bits are zero if each number in the record has one byte.
    top_bits: u64,
    /// The byte after the operator is `least` or more, and has one of this many values.
    /// An operator that is not copied has none.
    values: u8,
    least: u8,
    length: u8,
}

/// Where a reader is.
pub(super) struct Cursor {
    pub at: usize,
    pub span: Span,
}

impl Default for Shortcut {
    fn default() -> Self {
        Shortcut { by_number: Box::new([Pattern::default(); 256]) }
    }
}

impl Shortcut {
    /// The two streams must give these operators the same numbers and arguments.
    pub fn add<'a>(&mut self, operators: impl IntoIterator<Item = &'a Operator>) {
        for operator in operators {
            if let Some(pattern) = Pattern::of(operator) {
                self.by_number[usize::from(operator.number)] = pattern;
            }
        }
    }

    /// Copies the records at the cursor for as long as it can, and counts them.
    #[inline(always)]
    pub(super) fn copy(&self, input: &[u8], cursor: &mut Cursor, output: &mut Packed) -> usize {
        // A span counts from the one before, which must be the same on both sides.
        if output.start != cursor.span.start {
            return 0;
        }
        let room = output.room();
        let (mut at, mut used, mut start, mut count) = (cursor.at, 0, cursor.span.start, 0);
        while let Some(bytes) = input.get(at..).and_then(<[u8]>::first_chunk::<WORD>)
            && let Pattern { top_bits, values, least, length } =
                self.by_number[usize::from(bytes[0])]
            && bytes[1].wrapping_sub(least) < values
            && let word = u64::from_le_bytes(*bytes)
            && word & top_bits == 0
            && let Some(copy) = room.get_mut(used..).and_then(<[u8]>::first_chunk_mut::<WORD>)
        {
            *copy = *bytes;
            let length = usize::from(length);
            let distance = (word >> (8 * (length - 2))) as u32 & 0x7f;
            start = start.wrapping_add(unfold(distance) as u32);
            (at, used, count) = (at + length, used + length, count + 1);
        }
        if count > 0 {
            output.advance(used, start);
            let span = Span::new(start, start.saturating_add(input[at - 1].into()));
            *cursor = Cursor { at, span };
        }
        count
    }
}

impl Pattern {
    /// `None` if an argument needs more of a check than a pattern can make.
    fn of(operator: &Operator) -> Option<Pattern> {
        let (mut least, mut values) = (0, 0x80);
        for (place, slot) in operator.arguments.iter().enumerate() {
            match slot.kind {
                Kind::Integer | Kind::Count | Kind::Character | Kind::Register => {}
                Kind::Word(words) if place == 0 && are_consecutive(words) => {
                    least = u8::try_from(words[0].number).ok()?;
                    values = words.len().min(0x80) as u8;
                }
                _ => return None,
            }
        }
        // The operator, its arguments, and the two numbers of the span.
        let length = 1 + operator.arguments.len() + 2;
        if length > WORD {
            return None;
        }
        let top_bits = (1..length).map(|byte| 0x80 << (8 * byte)).sum();
        Some(Pattern { top_bits, values, least, length: length as u8 })
    }
}
