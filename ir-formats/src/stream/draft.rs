//! Backpatching for a stream whose records have no fixed size.

use std::marker::PhantomData;

use super::packed::Packed;
use crate::Span;
use crate::declare::Operators;

/// The first records of a stream, already packed, with gaps for the operators that are not yet
/// known. [`super::Writer::from_draft`] copies the bytes and encodes only what goes in the gaps.
pub struct Draft<Op, Gap> {
    pub(super) packed: Packed,
    /// Each gap, with the offset in the bytes where its operator belongs.
    pub(super) gaps: Vec<(usize, Gap)>,
    operators: PhantomData<Op>,
}

impl<Op, Gap> Default for Draft<Op, Gap> {
    fn default() -> Self {
        Draft { packed: Packed::default(), gaps: Vec::new(), operators: PhantomData }
    }
}

impl<Op: Operators, Gap> Draft<Op, Gap> {
    #[inline(always)]
    pub fn push(&mut self, op: Op, span: Span) {
        self.packed.push(&op, span);
    }

    #[inline]
    pub fn leave(&mut self, gap: Gap, span: Span) {
        self.gaps.push((self.packed.len(), gap));
        self.packed.push_span(span);
    }
}
