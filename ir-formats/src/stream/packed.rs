//! Records on their way out, as bytes. Every record that a pass writes comes through here.
//!
//! An [`Encoder`] tests for room at every byte. A record of the program is short, so here there is
//! one test for the whole record, which is then written into a window of fixed size.

use super::codec::{Encoder, fold};
use crate::Span;
use crate::declare::Operators;

/// An index into a window is a byte, and so needs no check. The longest operator has six numbers.
const WINDOW: usize = 256;

/// Writes numbers into a window, in the form that [`Encoder`] gives them.
pub struct Packer<'a> {
    window: &'a mut [u8; WINDOW],
    length: u8,
}

impl<'a> Packer<'a> {
    #[inline(always)]
    fn after(used: usize, bytes: &'a mut [u8]) -> Option<Self> {
        Some(Packer { window: bytes.get_mut(used..used + WINDOW)?.first_chunk_mut()?, length: 0 })
    }

    #[inline(always)]
    pub fn byte(&mut self, byte: u8) {
        self.window[usize::from(self.length)] = byte;
        self.length = self.length.wrapping_add(1);
    }

    #[inline(always)]
    pub fn count(&mut self, mut count: u32) {
        while count >= 0x80 {
            self.byte(count as u8 | 0x80);
            count >>= 7;
        }
        self.byte(count as u8);
    }

    #[inline(always)]
    pub fn integer(&mut self, integer: i32) {
        self.count(fold(integer));
    }

    #[inline(always)]
    fn span_after(&mut self, previous_start: u32, span: Span) {
        let distance = fold(span.start.wrapping_sub(previous_start) as i32);
        let length = span.end.saturating_sub(span.start);
        if distance | length < 0x80 {
            self.byte(distance as u8);
            self.byte(length as u8);
        } else {
            self.count(distance);
            self.count(length);
        }
    }
}

#[derive(Default)]
pub struct Packed {
    /// The first `used` are records, and the rest is room.
    bytes: Vec<u8>,
    used: usize,
    /// Where the span of the last record starts.
    pub start: u32,
    /// Serves for the operators that have texts or lists.
    encoder: Encoder,
}

impl Packed {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.used]
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.used
    }

    /// Forgets the bytes. The next span still counts from the last one.
    pub fn clear(&mut self) {
        self.used = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, op: &impl Operators, span: Span) {
        while !self.push_if_room(op, span) {
            self.make_room(0);
        }
    }

    #[inline(always)]
    pub fn push_if_room(&mut self, op: &impl Operators, span: Span) -> bool {
        let Some(mut packer) = Packer::after(self.used, &mut self.bytes) else { return false };
        if op.pack(&mut packer) {
            packer.span_after(self.start, span);
            self.used += usize::from(packer.length);
            self.start = span.start;
        } else {
            self.push_operator(op);
            self.push_span(span);
        }
        true
    }

    /// The first half of a record.
    pub fn push_operator(&mut self, op: &impl Operators) {
        if let Some(mut packer) = Packer::after(self.used, &mut self.bytes)
            && op.pack(&mut packer)
        {
            self.used += usize::from(packer.length);
            return;
        }
        let mut encoder = std::mem::take(&mut self.encoder);
        op.encode(&mut encoder);
        self.extend(&encoder.bytes);
        encoder.bytes.clear();
        self.encoder = encoder;
    }

    /// The second half of a record.
    #[inline]
    pub fn push_span(&mut self, span: Span) {
        if self.used + WINDOW > self.bytes.len() {
            self.make_room(0);
        }
        let mut packer = Packer::after(self.used, &mut self.bytes).expect("there is room");
        packer.span_after(self.start, span);
        self.used += usize::from(packer.length);
        self.start = span.start;
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        let end = self.used + bytes.len();
        if end > self.bytes.len() {
            self.make_room(bytes.len());
        }
        self.bytes[self.used..end].copy_from_slice(bytes);
        self.used = end;
    }

    /// The bytes after the records, for one who writes records there and then calls `advance`.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.bytes[self.used..]
    }

    #[inline(always)]
    pub fn advance(&mut self, bytes: usize, last_start: u32) {
        self.used += bytes;
        self.start = last_start;
    }

    /// Room is cleared a little at a time, so that it is still in the cache when it is used.
    #[cold]
    #[inline(never)]
    pub fn make_room(&mut self, wanted: usize) {
        self.bytes.resize(self.bytes.len().max(self.used + wanted + 16 * WINDOW), 0);
    }
}
