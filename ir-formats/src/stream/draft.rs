//! Backpatching for a stream whose records have no fixed size.

use std::marker::PhantomData;

use super::Reader;
use super::packed::Packed;
use super::shortcut::Shortcut;
use crate::Span;
use crate::declare::{Format, Operators};

/// The first records of a stream, already packed, with gaps for the operators that are not yet
/// known. [`super::Writer::from_draft`] copies the bytes and encodes only what goes in the gaps.
pub struct Draft<Op, Gap> {
    pub(super) packed: Packed,
    /// Each gap, with the offset in the bytes where its operator belongs.
    pub(super) gaps: Vec<(usize, Gap)>,
    shortcut: Option<Shortcut>,
    operators: PhantomData<Op>,
}

impl<Op, Gap> Default for Draft<Op, Gap> {
    fn default() -> Self {
        Draft {
            packed: Packed::default(),
            gaps: Vec::new(),
            shortcut: None,
            operators: PhantomData,
        }
    }
}

impl<Op: Operators, Gap> Draft<Op, Gap> {
    #[inline(always)]
    pub fn push(&mut self, op: Op, span: Span) {
        self.packed.push(&op, span);
    }

    /// Lets [`Draft::copy_unchanged`] take the operators that are declared alike in both streams.
    pub fn leave_unchanged<In: Format>(&mut self) {
        let alike = In::all().filter(|&one| Op::all().any(|other| one.is_like(other)));
        self.shortcut.get_or_insert_default().add(alike);
    }

    /// Copies what it quickly can of the records that come next and need no change, and counts them.
    #[inline(always)]
    pub fn copy_unchanged<In: Format>(&mut self, reader: &mut Reader<In>) -> u32 {
        let Some(shortcut) = &self.shortcut else { return 0 };
        reader.copy(shortcut, &mut self.packed) as u32
    }

    #[inline]
    pub fn leave(&mut self, gap: Gap, span: Span) {
        self.gaps.push((self.packed.len(), gap));
        self.packed.push_span(span);
    }
}
