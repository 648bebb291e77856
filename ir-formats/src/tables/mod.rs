//! The records that are written once and travel on to the code file, and the tables they build.

mod column;
mod equivalence;
mod nearest;
mod notation;
mod shape;
mod texts;
mod types;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub use column::Column;
pub use nearest::nearest;
pub use shape::{ComponentKind, Field, Member, Mode, Parameter, Shape, Type};
pub use types::{Holds, Types};

use texts::Texts;

use crate::declare::{Argument, Kind, Table};
use crate::stream::Packer;
use crate::stream::codec::{Decoder, Encoder};
use crate::{Annotation, Diagnostic, Language, Record, Report, Severity, Span, fix};

number! {
    /// One for each distinct identifier, counted from 1.
    pub struct Spelling: Index(Spelling);
}

number! {
    /// One for each string literal, counted from 0.
    pub struct StringIndex: Index(String);
}

number! {
    /// One for each declared thing, counted from 1.
    pub struct Name: Index(Name);
}

number! {
    /// One for each scope, in the order in which they open.
    pub struct Scope: Scope;
}

impl Spelling {
    /// Stands for an identifier that the source lacks.
    pub const MISSING: Spelling = Spelling(0);
}

impl Name {
    /// No name, and also that of the main program.
    pub const NONE: Name = Name(0);
}

impl Scope {
    /// The standard environment.
    pub const STANDARD: Scope = Scope(0);
}

impl NameKind {
    /// What a message calls a name of this kind.
    pub fn noun(self) -> String {
        match self {
            NameKind::With => "a field".to_owned(),
            _ => format!("a {self}"),
        }
    }
}

/// The index that a record defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct New<T>(pub T);

words! {
    pub enum NameKind {
        /// Its declaration was broken, so any use is accepted.
        Unknown = 0,
        /// A constant.
        Constant = 1,
        /// A variable.
        Variable = 2,
        /// A parameter.
        Parameter = 3,
        /// A procedure.
        Procedure = 4,
        /// A function.
        Function = 5,
        /// A type.
        Type = 6,
        /// The variable that a `with` statement has opened.
        With = 7,
    }
}

operators! {
    /// The records that every stream may hold, anywhere before their first use.
    pub enum Entry {
        /// An identifier. Spelling 0 stands for a missing one and is not written.
        Spelling { index: New<Spelling>, text: String } = 240,
        /// The characters of a string literal.
        String { index: New<StringIndex>, text: String } = 241,
        /// A declared thing; the span is its defining occurrence. Scope 0 holds the standard names.
        Name { index: New<Name>, spelling: Spelling, kind: NameKind, scope: Scope } = 242,
        /// A scope that has ended, and the one around it; the span is its whole extent.
        Scope { scope: Scope, parent: Scope } = 243,
        /// A type and its size in words. Pass 4 counts up from 9, and pass 5 down from -1.
        Type { index: New<Type>, size: u32, shape: Shape } = 244,
        /// Completes a reference type with the record type that it refers to.
        Referent { reference: Type, record: Type } = 245,
        /// The name by which messages call a type.
        TypeName { ty: Type, name: Name } = 246,
        /// The value of a constant that takes no storage, for the debugger.
        ConstantValue { name: Name, ty: Type, words: Vec<i32> } = 247,
        /// A mistake in the program.
        Error { report: Report } = 248,
        /// A likely mistake, which does not stop the program from running.
        Warning { report: Report } = 249,
        /// Text that a pragma has asked to have shown on standard error.
        Listing { text: String } = 250,
        /// A pragma has asked to have the code listed on standard error.
        ListCode = 251,
    }
}

impl Entry {
    /// The numbers of the records that say nothing to the user.
    pub(crate) const DEFINITIONS: RangeInclusive<u8> = 240..=247;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameEntry {
    pub spelling: Spelling,
    pub kind: NameKind,
    pub scope: Scope,
    pub span: Span,
}

/// What the table records so far have said. Any index that a reader hands out is valid here.
#[derive(Clone, Debug)]
pub struct Tables {
    spellings: Texts,
    strings: Texts,
    names: Vec<NameEntry>,
    pub types: Types,
    language: Language,
    errors: usize,
    annotations: Vec<Record<Annotation>>,
}

impl Tables {
    pub fn new(language: Language) -> Self {
        let (spelling, scope, span) = Default::default();
        let mut spellings = Texts::default();
        spellings.push("");
        Tables {
            spellings,
            strings: Texts::default(),
            names: vec![NameEntry { spelling, kind: NameKind::Unknown, scope, span }],
            types: Types::new(language.rules().structural_equivalence),
            language,
            errors: 0,
            annotations: Vec::new(),
        }
    }

    /// Tables with nothing in them.
    pub fn none() -> &'static Tables {
        static NONE: LazyLock<Tables> = LazyLock::new(|| Tables::new(Language::Triangle));
        &NONE
    }

    pub fn spelling(&self, spelling: Spelling) -> &str {
        self.spellings.get(spelling.index())
    }

    pub fn string(&self, string: StringIndex) -> &str {
        self.strings.get(string.index())
    }

    #[inline]
    pub fn name(&self, name: Name) -> &NameEntry {
        &self.names[name.index()]
    }

    /// The name as the source spells it.
    pub fn spell(&self, name: Name) -> &str {
        self.spelling(self.name(name).spelling)
    }

    /// Makes a message point at the declaration of a name, if the program has one.
    pub fn with_declaration(&self, message: Diagnostic, name: Name) -> Diagnostic {
        match *self.name(name) {
            NameEntry { scope: Scope::STANDARD, .. } | NameEntry { kind: NameKind::With, .. } => {
                message
            }
            NameEntry { span, .. } => {
                message.related(span, format!("`{}` is declared here", self.spell(name)))
            }
        }
    }

    pub fn spellings(&self) -> impl Iterator<Item = Spelling> + use<> {
        (1..self.spellings.len() as u32).map(Spelling)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        (1..self.names.len() as u32).map(Name)
    }

    pub fn next_name(&self) -> Name {
        Name(self.names.len() as u32)
    }

    /// How many errors have been read or reported so far.
    #[inline]
    pub fn errors(&self) -> usize {
        self.errors
    }

    #[inline(always)]
    pub fn has(&self, table: Table, index: i64) -> bool {
        match table {
            Table::Spelling => (index as usize) < self.spellings.len(),
            Table::String => (index as usize) < self.strings.len(),
            Table::Name => (index as usize) < self.names.len(),
            Table::Type => self.types.has(index),
        }
    }

    /// Takes in a record, or says why it is malformed.
    pub fn enter(&mut self, entry: &Entry, span: Span) -> Result<(), &'static str> {
        match *entry {
            Entry::Spelling { index, ref text } => {
                is_next(index.0.index(), self.spellings.len())?;
                self.spellings.push(text);
            }
            Entry::String { index, ref text } => {
                is_next(index.0.index(), self.strings.len())?;
                self.strings.push(text);
            }
            Entry::Name { index, spelling, kind, scope } => {
                is_next(index.0.index(), self.names.len())?;
                self.names.push(NameEntry { spelling, kind, scope, span });
            }
            Entry::Type { index, size, ref shape } => self.types.add(index.0, size, shape)?,
            Entry::Referent { reference, record } => self.types.complete(reference, record)?,
            Entry::TypeName { ty, name } => self.types.call(ty, name),
            Entry::Error { .. } => self.count(Severity::Error),
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn count(&mut self, severity: Severity) {
        self.errors += usize::from(severity == Severity::Error);
    }

    /// The annotations that have been read so far, but for fixes, which belong to their messages.
    pub fn annotations(&self) -> &[Record<Annotation>] {
        &self.annotations
    }

    pub(crate) fn annotate(&mut self, annotation: &Record<Annotation>) {
        if !fix::is_fix(&annotation.op) {
            self.annotations.push(annotation.clone());
        }
    }
}

const OUT_OF_TURN: &str = "a table record does not define the next index of its table";

fn is_next(index: usize, defined: usize) -> Result<(), &'static str> {
    if index == defined { Ok(()) } else { Err(OUT_OF_TURN) }
}

impl<T> From<T> for New<T> {
    fn from(index: T) -> Self {
        New(index)
    }
}

impl<T: Argument> Argument for New<T> {
    const KIND: Kind = match T::KIND {
        Kind::Index(table) => Kind::New(table),
        _ => panic!("only an index can be new"),
    };

    fn encode(&self, to: &mut Encoder) {
        self.0.encode(to);
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        self.0.pack(to)
    }

    fn decode(from: &mut Decoder) -> Self {
        New(from.without_table_check(T::decode))
    }
}
