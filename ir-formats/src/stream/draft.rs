//! Backpatching for a stream whose records have no fixed size.

use std::marker::PhantomData;

use super::codec::Encoder;
use crate::Span;
use crate::declare::Operators;

/// The first records of a stream, already packed, with gaps for the operators that are not yet
/// known. [`super::Writer::from_draft`] copies the bytes and encodes only what goes in the gaps.
pub struct Draft<Op, Gap> {
    pub(super) encoder: Encoder,
    /// Each gap, with the offset in the bytes where its operator belongs.
    pub(super) gaps: Vec<(usize, Gap)>,
    pub(super) span: Span,
    operators: PhantomData<Op>,
}

impl<Op, Gap> Default for Draft<Op, Gap> {
    fn default() -> Self {
        let (encoder, gaps, span, operators) = Default::default();
        Draft { encoder, gaps, span, operators }
    }
}

impl<Op: Operators, Gap> Draft<Op, Gap> {
    #[inline(always)]
    pub fn push(&mut self, op: Op, span: Span) {
        op.encode(&mut self.encoder);
        self.end_record(span);
    }

    #[inline]
    pub fn leave(&mut self, gap: Gap, span: Span) {
        self.gaps.push((self.encoder.bytes.len(), gap));
        self.end_record(span);
    }

    #[inline]
    fn end_record(&mut self, span: Span) {
        self.encoder.span_after(self.span, span);
        self.span = span;
    }
}
