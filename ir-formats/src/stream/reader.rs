//! Reads a stream from left to right, a buffer at a time, and keeps its tables.

use std::io::{ErrorKind, Read};
use std::marker::PhantomData;

use bincode::error::DecodeError;

use super::codec::Decoder;
use super::{CHUNK, END, Input, MAGIC, Position, Record, Result, StreamError, VERSION};
use crate::declare::{Format, Operators};
use crate::tables::{Entry, Tables};
use crate::{Header, Span, Stage};

pub enum Item<Op> {
    /// A record of the program.
    Record(Record<Op>),
    /// A record that travels through all the passes. It is already in the reader's tables.
    Entry(Record<Entry>),
    End,
}

pub struct Reader<'a, Op> {
    pub header: Header,
    pub tables: Tables,
    input: Input<'a>,
    buffer: Vec<u8>,
    /// The bytes not yet decoded are `buffer[at..end]`.
    at: usize,
    end: usize,
    /// The span of the last record, and how many have been read.
    span: Span,
    records: usize,
    format: PhantomData<Op>,
}

impl<'a, Op: Format> Reader<'a, Op> {
    pub fn open(input: Input<'a>) -> Result<Self> {
        let mut start = Vec::new();
        input.take(MAGIC.len() as u64 + 2).read_to_end(&mut start)?;
        let found = stage_of(&start)?;
        if found != Op::STAGE {
            return Err(StreamError::WrongStage { expected: Op::STAGE, found });
        }
        let header = read_header(input)?;
        Ok(Reader {
            tables: Tables::new(header.language),
            header,
            input,
            buffer: vec![0; CHUNK],
            at: 0,
            end: 0,
            span: Span::default(),
            records: 0,
            format: PhantomData,
        })
    }

    /// The next item. After the last, it is `End` for ever.
    #[inline]
    pub fn item(&mut self) -> Result<Item<Op>> {
        match self.buffered::<Op>() {
            Some(record) => Ok(Item::Record(record)),
            None => self.rare_item(),
        }
    }

    /// The next record, if it is a sound one of these operators and lies wholly in the buffer.
    #[inline(always)]
    pub(super) fn buffered<O: Operators>(&mut self) -> Option<Record<O>> {
        let mut decoder = Decoder::new(&self.buffer[self.at..self.end], &self.tables);
        let op = O::decode(decoder.byte(), &mut decoder)?;
        let span = decoder.span_after(self.span);
        if decoder.ran_out() || decoder.fault().is_some() {
            return None;
        }
        self.at += decoder.position();
        self.span = span;
        self.records += 1;
        Some(Record { op, span })
    }

    /// Everything but a record of the program that is already in the buffer.
    #[inline(never)]
    pub(super) fn rare_item(&mut self) -> Result<Item<Op>> {
        loop {
            if let Some(entry) = self.buffered::<Entry>() {
                self.tables.enter(&entry.op, entry.span).map_err(|why| self.malformed(why))?;
                return Ok(Item::Entry(entry));
            }
            if self.buffer[self.at..self.end].first() == Some(&END) {
                return self.end_record();
            }
            if let Some(record) = self.buffered::<Op>() {
                return Ok(Item::Record(record));
            }
            if let Some(fault) = self.fault() {
                self.records += 1;
                return Err(self.malformed(fault));
            }
            if !self.refill()? {
                return Err(StreamError::CutShort);
            }
        }
    }

    fn end_record(&mut self) -> Result<Item<Op>> {
        if self.end - self.at > 1 || self.refill()? {
            return Err(self.malformed("something follows the end record"));
        }
        Ok(Item::End)
    }

    /// What is wrong with the next record, unless it is only that the rest has not arrived.
    fn fault(&self) -> Option<String> {
        let mut decoder = Decoder::new(&self.buffer[self.at..self.end], &self.tables);
        let number = decoder.byte();
        let known = Op::decode(number, &mut decoder).is_some()
            || Entry::decode(number, &mut decoder).is_some();
        if known {
            decoder.span_after(self.span);
        }
        if decoder.ran_out() {
            None
        } else if known {
            decoder.fault().map(str::to_owned)
        } else {
            Some(format!(".{} has no operator {number}", Op::STAGE.extension()))
        }
    }

    /// Reads more bytes. A long record is decoded anew each time, so its bytes are doubled.
    fn refill(&mut self) -> Result<bool> {
        self.buffer.copy_within(self.at..self.end, 0);
        let kept = self.end - self.at;
        (self.at, self.end) = (0, kept);
        let wanted = if kept < CHUNK / 2 { kept + 1 } else { 2 * kept };
        if self.buffer.len() < wanted {
            self.buffer.resize(wanted, 0);
        }
        while self.end < wanted {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(self.end > kept)
    }

    /// Blames the record that was read last.
    #[cold]
    pub fn malformed(&self, reason: impl Into<String>) -> StreamError {
        StreamError::malformed(reason, Position::Record(self.records), self.span)
    }
}

/// Checks the first six bytes of a binary stream.
fn stage_of(start: &[u8]) -> Result<Stage> {
    match start.strip_prefix(MAGIC) {
        _ if start.is_empty() => Err(StreamError::Empty),
        None if MAGIC.starts_with(start) => Err(StreamError::CutShort),
        None | Some([_, 0, ..]) => Err(StreamError::NotAStream),
        Some(&[_, version, ..]) if version > VERSION => Err(StreamError::NewerVersion(version)),
        Some(&[stage, _, ..]) => Stage::from_number(stage).ok_or(StreamError::NotAStream),
        Some(_) => Err(StreamError::CutShort),
    }
}

fn read_header(mut input: Input) -> Result<Header> {
    let header = bincode::serde::decode_from_std_read(&mut input, super::header_encoding());
    header.map_err(|error| match error {
        DecodeError::Io { inner, .. } if inner.kind() != ErrorKind::UnexpectedEof => inner.into(),
        DecodeError::Io { .. } | DecodeError::UnexpectedEnd { .. } => StreamError::CutShort,
        _ => StreamError::malformed("it cannot be decoded", Position::Header, Span::default()),
    })
}
