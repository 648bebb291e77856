//! Records that are only kept for later, packed as tightly as in a file.

use super::codec::Decoder;
use super::{Draft, Record};
use crate::Span;
use crate::declare::Operators;
use crate::tables::Tables;

/// A [`Draft`] without gaps, which can therefore be read again.
pub struct Held<Op> {
    pub(super) draft: Draft<Op, ()>,
}

impl<Op> Default for Held<Op> {
    fn default() -> Self {
        Held { draft: Draft::default() }
    }
}

impl<Op: Operators> Held<Op> {
    #[inline]
    pub fn push(&mut self, op: Op, span: Span) {
        self.draft.push(op, span);
    }

    /// Takes a record whose operator and arguments are bytes already.
    pub(super) fn push_bytes(&mut self, operator: &[u8], span: Span) {
        self.draft.packed.extend(operator);
        self.draft.packed.push_span(span);
    }

    /// The records in the order in which they came.
    pub fn records(&self) -> impl Iterator<Item = Record<Op>> {
        // These bytes are our own, so what the decoder thinks of their indices does not matter.
        self.records_in(Tables::none())
    }

    /// As [`Held::records`], for records with lists, which are decoded only as far as their
    /// indices are in these tables.
    pub fn records_in<'a>(&'a self, tables: &'a Tables) -> impl Iterator<Item = Record<Op>> {
        let mut decoder = Decoder::new(self.draft.packed.bytes(), tables);
        let mut span = Span::default();
        std::iter::from_fn(move || {
            let op = Op::decode(decoder.byte(), &mut decoder)?;
            span = decoder.span_after(span);
            (!decoder.ran_out()).then_some(Record { op, span })
        })
    }
}
