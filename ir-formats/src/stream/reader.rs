//! Reads a stream from left to right, a buffer at a time, and keeps its tables.

use std::io::ErrorKind;
use std::marker::PhantomData;

use super::codec::Decoder;
use super::packed::Packed;
use super::shortcut::{Cursor, Shortcut};
use super::skim::NeedsText;
use super::start::{Start, read_start};
use super::{CHUNK, END, Held, Input, Output, Position, Record, Result, StreamError};
use crate::declare::{Format, Operators};
use crate::tables::{Entry, Tables};
use crate::{Annotation, Header, Span, Stage};

pub enum Item<Op> {
    /// A record of the program.
    Record(Record<Op>),
    /// A record that travels through all the passes. It is already in the reader's tables.
    Entry(Record<Entry>),
    End,
}

/// A record that is no part of the program, and travels through the passes beside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Carried {
    Entry(Record<Entry>),
    Annotation(Record<Annotation>),
}

/// What comes next.
pub(super) enum Next {
    /// A record of any kind, which is still in the buffer.
    Record,
    Carried(Carried),
    End,
}

pub struct Reader<'a, Op> {
    pub header: Header,
    pub tables: Tables,
    pub(super) stage: Stage,
    pub(super) trimmed_length: usize,
    input: Input<'a>,
    buffer: Vec<u8>,
    /// The bytes not yet decoded are `buffer[at..]`.
    at: usize,
    /// The span of the last record, and how many have been read.
    span: Span,
    records: usize,
    /// The line of each record, if the stream came as text. All of it is then in the buffer.
    lines: Option<Vec<usize>>,
    format: PhantomData<Op>,
}

/// What a reader can make of a record's bytes.
pub trait Decode: Sized {
    /// `None` unless the stream has an operator of this number.
    fn from_bytes(stage: Stage, number: u8, from: &mut Decoder) -> Option<Self>;
}

impl<Op: Operators> Decode for Op {
    #[inline(always)]
    fn from_bytes(_: Stage, number: u8, from: &mut Decoder) -> Option<Self> {
        Op::decode(number, from)
    }
}

impl<'a, Op: Format> Reader<'a, Op> {
    /// Takes either form of the stream.
    pub fn open(input: Input<'a>) -> Result<Self> {
        Reader::open_stage(input, Some(Op::STAGE), None, None)
    }
}

impl<'a, Op: Decode> Reader<'a, Op> {
    pub(super) fn open_stage(
        input: Input<'a>,
        expected: Option<Stage>,
        next: Option<(Stage, Output)>,
        needs_text: Option<NeedsText>,
    ) -> Result<Self> {
        let Start { stage, header, trimmed_length, transcribed } =
            read_start(input, expected, next, needs_text)?;
        let (buffer, lines) = match transcribed {
            Some(text) => (text.records, Some(text.lines)),
            None => (Vec::new(), None),
        };
        Ok(Reader {
            tables: Tables::new(header.language),
            header,
            stage,
            trimmed_length,
            input,
            buffer,
            at: 0,
            span: Span::default(),
            records: 0,
            lines,
            format: PhantomData,
        })
    }

    /// The next record of the program, or `None` for ever after the last. The table records on
    /// the way are entered in the tables and then given to `passing`.
    #[inline(always)]
    pub fn read(&mut self, mut passing: impl FnMut(Record<Entry>)) -> Result<Option<Record<Op>>> {
        self.read_all(|carried| {
            if let Carried::Entry(entry) = carried {
                passing(entry);
            }
        })
    }

    /// As [`Reader::read`], but `passing` is given the annotations too.
    #[inline(always)]
    pub fn read_all(&mut self, mut passing: impl FnMut(Carried)) -> Result<Option<Record<Op>>> {
        self.read_after(|reader| reader.give_carried(&mut passing))
    }

    /// As [`Reader::read_all`], but the table records that define spellings, names, types and the
    /// like go straight into `held`. The rest go there only if `passing` gives them back.
    #[inline(always)]
    pub fn read_holding(
        &mut self,
        held: &mut Held<Entry>,
        mut passing: impl FnMut(Carried) -> Option<Record<Entry>>,
    ) -> Result<Option<Record<Op>>> {
        self.read_after(|reader| reader.hold_carried(held, &mut passing))
    }

    /// As [`Reader::read_all`], but gives the bytes of each operator with its arguments, which can
    /// be copied as they are. They have been checked all the same.
    #[inline(always)]
    pub(super) fn read_relaying(
        &mut self,
        mut relay: impl FnMut(&[u8], Span),
    ) -> Result<Option<Record<Op>>> {
        self.read_after(|reader| reader.relay_carried(&mut relay))
    }

    /// Copies the records that come next and take the shortcut, and counts them.
    #[inline(always)]
    pub(super) fn copy(&mut self, shortcut: &Shortcut, output: &mut Packed) -> usize {
        let mut cursor = Cursor { at: self.at, span: self.span };
        let count = shortcut.copy(&self.buffer, &mut cursor, output);
        if count > 0 {
            (self.at, self.span) = (cursor.at, cursor.span);
            self.records += count;
        }
        count
    }

    /// `step` gets past what is not a record of the program, and says if the stream goes on.
    ///
    /// All records leave by one `return`, and the slow path only prepares the next. Were it to
    /// give records too, each would go through memory instead of staying in registers.
    #[inline(always)]
    fn read_after(
        &mut self,
        mut step: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<Option<Record<Op>>> {
        loop {
            if let Some(record) = self.buffered() {
                return Ok(Some(record));
            }
            if !step(self)? {
                return Ok(None);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn give_carried(&mut self, passing: &mut dyn FnMut(Carried)) -> Result<bool> {
        match self.prepare()? {
            Next::Record => {}
            Next::Carried(carried) => passing(carried),
            Next::End => return Ok(false),
        }
        Ok(true)
    }

    #[cold]
    #[inline(never)]
    fn relay_carried(&mut self, relay: &mut dyn FnMut(&[u8], Span)) -> Result<bool> {
        let start = self.at;
        if let Some(end) = self.enter_buffered()? {
            relay(&self.buffer[start..end], self.span);
        } else if let Some((annotation, end)) = self.buffered_operator() {
            self.tables.annotate(&Record { op: annotation, span: self.span });
            relay(&self.buffer[start..end], self.span);
        } else {
            return self.await_record();
        }
        Ok(true)
    }

    #[cold]
    #[inline(never)]
    fn hold_carried(
        &mut self,
        held: &mut Held<Entry>,
        passing: &mut dyn FnMut(Carried) -> Option<Record<Entry>>,
    ) -> Result<bool> {
        let start = self.at;
        if self.buffer.get(start).is_some_and(|number| Entry::DEFINITIONS.contains(number))
            && let Some(end) = self.enter_buffered()?
        {
            held.push_bytes(&self.buffer[start..end], self.span);
            return Ok(true);
        }
        self.give_carried(&mut |carried| {
            if let Some(entry) = passing(carried) {
                held.push(entry.op, entry.span);
            }
        })
    }

    /// Enters the table record that comes next in the buffer, and gives where its arguments end.
    /// An [`Entry`] is large, so this uses it where it is decoded, which `buffered` cannot.
    fn enter_buffered(&mut self) -> Result<Option<usize>> {
        let mut decoder = Decoder::starting_at(self.at, &self.buffer, &self.tables);
        let entry = Entry::decode(decoder.byte(), &mut decoder);
        let end = decoder.position();
        let (Some(entry), None) = (&entry, decoder.fault()) else { return Ok(None) };
        let Some(after) = decoder.last_span_after(self.span) else { return Ok(None) };
        (self.span, self.at) = after;
        self.records += 1;
        self.enter(entry)?;
        Ok(Some(end))
    }

    /// The next item. After the last, it is `End` for ever.
    #[inline]
    pub fn item(&mut self) -> Result<Item<Op>> {
        loop {
            if let Some(record) = self.buffered() {
                return Ok(Item::Record(record));
            }
            match self.prepare()? {
                Next::Record | Next::Carried(Carried::Annotation(_)) => {}
                Next::Carried(Carried::Entry(entry)) => return Ok(Item::Entry(entry)),
                Next::End => return Ok(Item::End),
            }
        }
    }

    /// The next record, if it is a sound one of these operators and lies wholly in the buffer.
    #[inline(always)]
    pub(super) fn buffered<O: Decode>(&mut self) -> Option<Record<O>> {
        let (op, _) = self.buffered_operator()?;
        Some(Record { op, span: self.span })
    }

    /// As `buffered`, but gives the operator and where in the buffer its arguments end.
    #[inline(always)]
    fn buffered_operator<O: Decode>(&mut self) -> Option<(O, usize)> {
        let mut decoder = Decoder::starting_at(self.at, &self.buffer, &self.tables);
        let op = O::from_bytes(self.stage, decoder.byte(), &mut decoder)?;
        if decoder.fault().is_some() {
            return None;
        }
        let end = decoder.position();
        (self.span, self.at) = decoder.last_span_after(self.span)?;
        self.records += 1;
        Some((op, end))
    }

    /// Reads a carried record or the end, or else makes sure that a whole record is in the buffer.
    #[inline(never)]
    pub(super) fn prepare(&mut self) -> Result<Next> {
        if let Some(entry) = self.buffered::<Entry>() {
            self.enter(&entry.op)?;
            return Ok(Next::Carried(Carried::Entry(entry)));
        }
        if let Some(annotation) = self.buffered() {
            self.tables.annotate(&annotation);
            return Ok(Next::Carried(Carried::Annotation(annotation)));
        }
        Ok(if self.await_record()? { Next::Record } else { Next::End })
    }

    fn enter(&mut self, entry: &Entry) -> Result<()> {
        self.tables.enter(entry, self.span).map_err(|why| self.malformed(why))
    }

    /// Reads until the next record is whole, and says whether it is any other than the end record.
    #[inline(never)]
    fn await_record(&mut self) -> Result<bool> {
        loop {
            if self.buffer.get(self.at) == Some(&END) {
                if self.buffer.len() - self.at > 1 || self.refill()? {
                    return Err(self.malformed("something follows the end record"));
                }
                return Ok(false);
            }
            match self.is_whole() {
                Ok(true) => return Ok(true),
                Ok(false) if self.refill()? => {}
                Ok(false) => return Err(StreamError::CutShort),
                Err(fault) => {
                    self.records += 1;
                    return Err(self.malformed(fault));
                }
            }
        }
    }

    /// Whether all of the next record has arrived, or else what is wrong with it.
    fn is_whole(&self) -> std::result::Result<bool, String> {
        let mut decoder = Decoder::starting_at(self.at, &self.buffer, &self.tables);
        let number = decoder.byte();
        let known = Op::from_bytes(self.stage, number, &mut decoder).is_some()
            || Entry::decode(number, &mut decoder).is_some()
            || Annotation::decode(number, &mut decoder).is_some();
        if known {
            decoder.span_after(self.span);
        }
        match decoder.fault() {
            _ if decoder.ran_out() => Ok(false),
            _ if !known => Err(format!(".{} has no operator {number}", self.stage.extension())),
            Some(fault) => Err(fault.to_owned()),
            None => Ok(true),
        }
    }

    /// Reads more bytes. A long record is decoded anew each time, so its bytes are doubled.
    fn refill(&mut self) -> Result<bool> {
        if self.lines.is_some() {
            return Ok(false);
        }
        self.buffer.copy_within(self.at.., 0);
        let kept = self.buffer.len() - self.at;
        let wanted = if kept < CHUNK / 2 { kept + 1 } else { 2 * kept };
        self.buffer.resize(wanted.max(CHUNK), 0);
        self.at = 0;
        let (mut end, mut outcome) = (kept, Ok(()));
        while end < wanted && outcome.is_ok() {
            match self.input.read(&mut self.buffer[end..]) {
                Ok(0) => break,
                Ok(count) => end += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => outcome = Err(error),
            }
        }
        self.buffer.truncate(end);
        outcome?;
        Ok(end > kept)
    }

    /// Where the record is that was read last.
    #[inline]
    pub fn position(&self) -> Position {
        let line = self.lines.as_ref().and_then(|lines| lines.get(self.records.saturating_sub(1)));
        line.map_or(Position::Record(self.records), |&line| Position::Line(line))
    }

    /// Blames the record that was read last.
    #[cold]
    pub fn malformed(&self, reason: impl Into<String>) -> StreamError {
        StreamError::malformed(reason, self.position(), self.span)
    }
}
