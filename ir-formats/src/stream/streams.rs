//! The two streams of a pass.

use super::shortcut::Shortcut;
use super::skim::NeedsText;
use super::{Input, Output, Reader, Record, Result, StreamError, Writer};
use crate::declare::{Format, Operators};
use crate::languages::Rules;
use crate::tables::{Entry, Shape, Tables, Type, Types};
use crate::{Annotation, Diagnostic, Header, Message, Span};

/// What a pass reads and what it writes. The pass sees only the records of the program: table
/// records and errors are entered in [`Streams::tables`] and copied to the output as they go by.
pub struct Streams<'a, In, Out> {
    reader: Reader<'a, In>,
    writer: Writer<'a, Out>,
    shortcut: Shortcut,
}

impl<'a, In: Format, Out: Format> Streams<'a, In, Out> {
    pub fn open(input: Input<'a>, output: Output<'a>) -> Result<Self> {
        Streams::start(input, output, None)
    }

    /// As [`Streams::open`], for a pass that seldom or never quotes the source. Unless it
    /// `needs_text` for the language, the text is passed on, but [`Streams::header`] may lack it.
    pub fn open_without_text(
        input: Input<'a>,
        output: Output<'a>,
        needs_text: NeedsText,
    ) -> Result<Self> {
        Streams::start(input, output, Some(needs_text))
    }

    fn start(input: Input<'a>, output: Output<'a>, needs_text: Option<NeedsText>) -> Result<Self> {
        let next = Some((Out::STAGE, &mut *output as Output));
        let reader = Reader::open_stage(input, Some(In::STAGE), next, needs_text)?;
        Ok(Streams { reader, writer: Writer::after_header(output), shortcut: Shortcut::default() })
    }

    pub fn header(&self) -> &Header {
        &self.reader.header
    }

    /// The span of the whole source, without the blanks at its end.
    pub fn whole_source(&self) -> Span {
        Span::new(0, self.reader.trimmed_length as u32)
    }

    pub fn rules(&self) -> &'static Rules {
        self.header().language.rules()
    }

    #[inline]
    pub fn tables(&self) -> &Tables {
        &self.reader.tables
    }

    /// The next record of the program, or `None` at the end.
    #[inline(always)]
    pub fn read(&mut self) -> Result<Option<Record<In>>> {
        self.reader.read_relaying(|operator, span| self.writer.relay(operator, span))
    }

    /// Says that the pass only writes these records again as they are, so that
    /// [`Streams::read_changed`] may do that for it.
    pub fn leave_unchanged<Group: Operators + Into<In> + Into<Out>>(&mut self) {
        self.shortcut.add(Group::OWN);
    }

    /// As [`Streams::read`], but first copies what it quickly can of the records that are to be
    /// left unchanged. The pass must still be ready for any of them.
    #[inline(always)]
    pub fn read_changed(&mut self) -> Result<Option<Record<In>>> {
        self.reader.copy(&self.shortcut, &mut self.writer.packed);
        self.read()
    }

    #[inline(always)]
    pub fn emit(&mut self, op: impl Into<Out>, span: Span) {
        self.writer.emit(op, span);
    }

    /// As [`Streams::emit`], for a record that has been kept.
    #[inline(always)]
    pub fn emit_record(&mut self, record: &Record<Out>) {
        self.writer.write(&record.op, record.span);
    }

    /// Adds to the tables, and writes the record that tells the later passes.
    pub fn enter(&mut self, entry: Entry, span: Span) -> Result<()> {
        self.reader.tables.enter(&entry, span).map_err(|why| self.malformed(why))?;
        self.writer.enter(&entry, span);
        Ok(())
    }

    /// [`Types::intern`], with the size that the shape has by the usual layout.
    pub fn intern(&mut self, shape: Shape, span: Span) -> Result<Type> {
        let size = self.tables().types.size_of(&shape);
        Types::intern(self, shape, size, span)
    }

    /// Writes an error or a warning about the user's program. The pass goes on.
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.report_with_fixes(diagnostic);
    }

    /// As [`Streams::report`], for a message that may say how to mend its cause.
    #[cold]
    pub fn report_with_fixes(&mut self, message: impl Into<Message>) {
        let message = message.into();
        self.reader.tables.count(message.diagnostic.severity);
        self.writer.report(message);
    }

    pub fn annotate(&mut self, annotation: &Annotation, span: Span) {
        self.writer.annotate(annotation, span);
    }

    /// Says that the records still to be written for `region` are a guess, so that pass 7 lists
    /// nothing that passes 3 to 6 say of it. If they find an error there, the guess was bad, and
    /// the error that was reported at the span `guess` loses its advice.
    pub fn doubt(&mut self, region: Span, guess: Option<Span>) {
        let doubt = Annotation::new(Annotation::DOUBT, "");
        match guess {
            Some(guess) => self.annotate(&doubt.part(guess, ""), region),
            None => self.annotate(&doubt, region),
        }
    }

    /// Says that the next error takes the place of the earlier messages that start in `region`.
    pub fn supersede(&mut self, region: Span) {
        self.annotate(&Annotation::new(Annotation::SUPERSEDE, ""), region);
    }

    /// Says that the record read last cannot stand where it does.
    #[cold]
    pub fn malformed(&self, reason: impl Into<String>) -> StreamError {
        self.reader.malformed(reason)
    }

    /// Takes the top of one of the pass's stacks, which a well-formed stream never leaves empty.
    #[inline]
    pub fn pop<T>(&self, stack: &mut Vec<T>, what: &str) -> Result<T> {
        stack.pop().ok_or_else(|| self.lacks(what))
    }

    #[cold]
    pub fn lacks(&self, what: &str) -> StreamError {
        self.malformed(format!("this record needs {what} before it"))
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finish()
    }
}
