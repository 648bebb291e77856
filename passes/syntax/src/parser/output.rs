//! The parser's output. Records wait in a buffer, where a rule can put them in the order that the
//! later passes need, or take back a phrase that turned out to be broken.

use ir_formats::formats::{Phrase, TypeSyntax, ir2::Op};
use ir_formats::tables::{Entry, Mode};
use ir_formats::{Record, Span, Spelling};

use super::{Aside, Parser};
use crate::keys::Keys;
use crate::token::Word;

/// How many records gather before they are written.
const BATCH: usize = 1 << 10;

/// A place in the output. It is good for as long as the output is being held.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// The count of doubts at some moment.
#[derive(Clone, Copy)]
pub struct Doubts(usize);

impl Parser<'_> {
    #[inline]
    pub fn emit(&mut self, op: impl Into<Op>, span: Span) {
        self.pending.push(Record { op: op.into(), span });
    }

    /// Writes a record that spans from `first` to the token that was consumed last.
    #[inline]
    pub fn emit_since(&mut self, op: impl Into<Op>, first: Span) {
        self.emit(op, self.since(first));
    }

    /// Writes a use of a constant, variable or routine.
    #[inline]
    pub fn emit_use(&mut self, Word { spelling, span }: Word) {
        match spelling {
            Spelling::MISSING => self.emit(Phrase::Missing, span),
            _ => self.emit(Op::Use { spelling }, span),
        }
    }

    /// Writes a use of a type's name.
    pub fn emit_type_use(&mut self, Word { spelling, span }: Word) {
        match spelling {
            Spelling::MISSING => self.emit(TypeSyntax::MissingType, span),
            _ => self.emit(Op::TypeUse { spelling }, span),
        }
    }

    /// Writes a table record.
    pub fn enter(&mut self, entry: Entry, span: Span) {
        if self.trial.is_none() && self.fault.is_none() {
            self.fault = self.streams.enter(entry, span).err();
        }
    }

    /// Keeps all that `rule` emits from being written until it ends. It gets the mark of its start.
    #[inline]
    pub fn holding<T>(&mut self, rule: impl FnOnce(&mut Self, Mark) -> T) -> T {
        self.holders += 1;
        let result = rule(self, self.mark());
        self.holders -= 1;
        result
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        debug_assert!(self.holders > 0, "a mark is good only inside `holding`");
        Mark(self.pending.len())
    }

    /// Moves the records between these marks to the end.
    #[inline]
    pub fn postpone(&mut self, from: Mark, to: Mark) {
        self.pending.postpone(from.0, to.0);
    }

    /// Takes back the records after this mark.
    pub fn retract(&mut self, mark: Mark) -> impl Iterator<Item = Record<Op>> + use<> {
        let mut records = Vec::new();
        self.pending.drain(mark.0, |record| records.push(record));
        records.into_iter()
    }

    /// Takes what `rule` emits out of the output. It keeps for as long as the output is being held.
    pub fn set_aside<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> (T, Aside) {
        let start = self.mark();
        (rule(self), self.pending.set_aside(start.0))
    }

    pub fn put_back(&mut self, asides: impl IntoIterator<Item = Aside>) {
        asides.into_iter().for_each(|aside| self.pending.put_back(aside));
    }

    pub fn emit_all(&mut self, records: impl IntoIterator<Item = Record<Op>>) {
        records.into_iter().for_each(|record| self.pending.push(record));
    }

    #[inline]
    pub fn doubts(&self) -> Doubts {
        Doubts(self.doubts)
    }

    /// Whether there has been an error or a doubtful token since then.
    #[inline]
    pub fn in_doubt(&self, since: Doubts) -> bool {
        self.doubts != since.0
    }

    /// Keeps what `rule` emits only if it is sound, and says whether it was. To guess at a broken
    /// phrase would make the later passes complain of things that the user never wrote.
    #[inline]
    pub fn if_sound(&mut self, rule: impl FnOnce(&mut Self)) -> bool {
        self.if_sound_since(self.doubts(), rule)
    }

    #[inline]
    fn if_sound_since(&mut self, doubts: Doubts, rule: impl FnOnce(&mut Self)) -> bool {
        self.holding(|p, start| {
            rule(p);
            if p.in_doubt(doubts) {
                p.pending.truncate(start.0);
            }
            !p.in_doubt(doubts)
        })
    }

    /// Parses a nested value. One that is not sound becomes `missing`.
    #[inline]
    pub fn value(&mut self, rule: impl FnOnce(&mut Self)) {
        self.nested_or(Phrase::Missing.into(), rule);
    }

    /// Parses a nested type. One that is not sound becomes `missing-type`.
    #[inline]
    pub fn type_phrase(&mut self, rule: impl FnOnce(&mut Self)) {
        self.nested_or(TypeSyntax::MissingType.into(), rule);
    }

    #[inline]
    fn nested_or(&mut self, placeholder: Op, rule: impl FnOnce(&mut Self)) {
        let first = self.span();
        if !self.if_sound(|p| p.nested(rule)) {
            self.emit_since(placeholder, first);
        }
    }

    /// Parses a keyword, a name, and by `rule` the rest of its declaration. One that is not sound
    /// still declares the name, as `unknown`.
    #[inline]
    pub fn declaration(&mut self, keys: Keys, rule: impl FnOnce(&mut Self, Word)) {
        let doubts = self.doubts();
        self.advance();
        let name = self.identifier(keys);
        self.declare(name, doubts, |p| rule(p, name));
    }

    /// The same for a declaration that began at `doubts` and has been parsed as far as its name.
    #[inline]
    pub fn declare(&mut self, name: Word, doubts: Doubts, rule: impl FnOnce(&mut Self)) {
        if !self.if_sound_since(doubts, rule) {
            self.declare_unknown(name);
        }
    }

    /// A declaration that lacks its name becomes a nameless variable, which excuses a later use.
    #[cold]
    pub fn declare_unknown(&mut self, Word { spelling, span }: Word) {
        if spelling == Spelling::MISSING {
            self.emit(TypeSyntax::MissingType, span);
            self.emit(Op::Variable { spelling }, span);
        } else {
            self.emit(Op::Unknown { spelling }, span);
        }
    }

    /// Declares a parameter that began at `doubts`, with the type that `rule` emits. One that is
    /// not sound may be used in any way.
    #[inline]
    pub fn parameter(
        &mut self,
        name: Word,
        mode: Mode,
        doubts: Doubts,
        rule: impl FnOnce(&mut Self),
    ) {
        let sound = self.if_sound_since(doubts, rule);
        if !sound {
            self.emit(TypeSyntax::MissingType, name.span);
        }
        let mode = if sound { mode } else { Mode::Copy };
        self.emit(Op::Parameter { mode, spelling: name.spelling }, name.span);
    }

    /// Declares a routine whose heading began at `doubts`. If the heading was not sound, the body
    /// is still checked, but no call is.
    pub fn declare_routine(&mut self, Word { spelling, span }: Word, doubts: Doubts) {
        if self.in_doubt(doubts) && spelling != Spelling::MISSING {
            self.emit(Op::Routine { spelling: Spelling::MISSING }, span);
            self.emit(Op::Unknown { spelling }, span);
        } else {
            self.emit(Op::Routine { spelling }, span);
        }
    }

    #[inline]
    pub(super) fn write_if_due(&mut self) {
        if self.pending.len() >= BATCH && self.holders == 0 {
            self.write_pending();
        }
    }

    #[inline(never)]
    pub(super) fn write_pending(&mut self) {
        self.pending.drain(0, |Record { op, span }| self.streams.emit(op, span));
        self.pending.clear();
    }
}
