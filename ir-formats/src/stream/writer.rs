//! Writes a stream, a buffer at a time.

use std::io;
use std::marker::PhantomData;

use super::codec::Encoder;
use super::{CHUNK, END, Output, Result};
use crate::declare::{Format, Operators};
use crate::tables::Entry;
use crate::{Header, Span};

/// A failure to write is kept for [`Writer::finish`], so that a pass need not test every record.
pub struct Writer<'a, Op> {
    output: Output<'a>,
    encoder: Encoder,
    span: Span,
    failure: Option<io::Error>,
    format: PhantomData<Op>,
}

impl<'a, Op: Format> Writer<'a, Op> {
    pub fn create(output: Output<'a>, header: &Header) -> Result<Self> {
        super::write_start(output, Op::STAGE, header)?;
        let (encoder, span) = Default::default();
        Ok(Writer { output, encoder, span, failure: None, format: PhantomData })
    }

    #[inline(always)]
    pub fn emit(&mut self, op: impl Into<Op>, span: Span) {
        self.write(&op.into(), span);
    }

    pub fn enter(&mut self, entry: &Entry, span: Span) {
        self.write(entry, span);
    }

    #[inline(always)]
    fn write(&mut self, op: &impl Operators, span: Span) {
        op.encode(&mut self.encoder);
        self.end_record(span);
    }

    fn end_record(&mut self, span: Span) {
        self.encoder.span_after(self.span, span);
        self.span = span;
        if self.encoder.bytes.len() >= CHUNK {
            self.flush();
        }
    }

    #[cold]
    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.output.write_all(&self.encoder.bytes).err();
        }
        self.encoder.bytes.clear();
    }

    /// Writes the end record.
    pub fn finish(mut self) -> Result<()> {
        self.encoder.byte(END);
        self.flush();
        Ok(self.failure.map_or_else(|| self.output.flush(), Err)?)
    }
}
