//! Writes a stream, a buffer at a time.

use std::io;
use std::marker::PhantomData;

use super::codec::Decoder;
use super::packed::Packed;
use super::{CHUNK, Carried, Draft, END, Held, Output, Record, Result};
use crate::declare::{Format, Operators};
use crate::tables::{Entry, Tables};
use crate::{Annotation, Header, Message, Span};

/// A failure to write is kept for [`Writer::finish`], so that a pass need not test every record.
pub struct Writer<'a, Op> {
    output: Output<'a>,
    pub(super) packed: Packed,
    failure: Option<io::Error>,
    format: PhantomData<Op>,
}

impl<'a, Op: Format> Writer<'a, Op> {
    pub fn create(output: Output<'a>, header: &Header) -> Result<Self> {
        super::write_start(output, Op::STAGE, header)?;
        Ok(Writer::after_header(output))
    }

    pub(super) fn after_header(output: Output<'a>) -> Self {
        Writer { output, packed: Packed::default(), failure: None, format: PhantomData }
    }

    /// Starts a stream with the records of a draft, and fills its gaps.
    pub fn from_draft<Gap>(
        output: Output<'a>,
        header: &Header,
        draft: Draft<Op, Gap>,
        fill: impl Fn(Gap) -> Op,
    ) -> Result<Self> {
        let mut writer = Writer::create(output, header)?;
        let (bytes, mut written) = (draft.packed.bytes(), 0);
        for (at, gap) in draft.gaps {
            writer.copy(&bytes[written..at]);
            writer.packed.push_operator(&fill(gap));
            written = at;
        }
        writer.copy(&bytes[written..]);
        writer.packed.start = draft.packed.start;
        Ok(writer)
    }

    fn copy(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(CHUNK) {
            self.packed.extend(chunk);
            self.flush_if_full();
        }
    }

    #[inline(always)]
    pub fn emit(&mut self, op: impl Into<Op>, span: Span) {
        self.write(&op.into(), span);
    }

    pub fn enter(&mut self, entry: &Entry, span: Span) {
        self.write(entry, span);
        self.flush_if_full();
    }

    /// Writes records that have been held back, whose indices are in these tables.
    pub fn enter_held(&mut self, held: &Held<Entry>, tables: &Tables) {
        // Only the first has a span that counts from another record than it did.
        let bytes = held.draft.packed.bytes();
        let mut decoder = Decoder::new(bytes, tables);
        let Some(first) = Entry::decode(decoder.byte(), &mut decoder) else { return };
        self.enter(&first, decoder.span_after(Span::default()));
        self.copy(&bytes[decoder.position()..]);
        self.packed.start = held.draft.packed.start;
    }

    pub fn annotate(&mut self, annotation: &Annotation, span: Span) {
        self.write(annotation, span);
        self.flush_if_full();
    }

    /// Hands on a record that a reader has met on its way.
    pub fn carry(&mut self, carried: &Carried) {
        match carried {
            Carried::Entry(entry) => self.enter(&entry.op, entry.span),
            Carried::Annotation(annotation) => self.annotate(&annotation.op, annotation.span),
        }
    }

    /// Writes an error or a warning, and after it each of its fixes, with the same span.
    pub fn report(&mut self, message: impl Into<Message>) {
        let Message { diagnostic, fixes } = message.into();
        let Record { op, span } = diagnostic.into();
        self.enter(&op, span);
        for fix in fixes {
            self.annotate(&fix.into(), span);
        }
    }

    #[inline(always)]
    pub(super) fn write(&mut self, op: &impl Operators, span: Span) {
        while !self.packed.push_if_room(op, span) {
            self.make_room();
        }
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self) {
        self.flush_if_full();
        self.packed.make_room(0);
    }

    /// Writes a record whose operator and arguments are bytes already.
    pub(super) fn relay(&mut self, operator: &[u8], span: Span) {
        self.packed.extend(operator);
        self.packed.push_span(span);
        self.flush_if_full();
    }

    #[inline(always)]
    fn flush_if_full(&mut self) {
        if self.packed.len() >= CHUNK {
            self.flush();
        }
    }

    #[cold]
    #[inline(never)]
    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.output.write_all(self.packed.bytes()).err();
        }
        self.packed.clear();
    }

    /// Writes the end record.
    pub fn finish(mut self) -> Result<()> {
        self.packed.extend(&[END]);
        self.flush();
        Ok(self.failure.map_or_else(|| self.output.flush(), Err)?)
    }
}
