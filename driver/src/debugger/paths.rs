//! `print`: follows a path through records, arrays and references to the words of a value.
//!
//! ```text
//! Path      ::= identifier { . identifier | [ Subscript { , Subscript } ] }
//! Subscript ::= integer | ' character ' | Path
//! ```

use anyhow::{Context, Result, bail, ensure};
use ir_formats::Type;
use ir_formats::source::cut;
use ir_formats::tables::Shape;

use super::Debugger;

/// How deep subscripts may nest.
const DEPTH: usize = 20;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub ty: Type,
    pub held: Held<'a>,
}

#[derive(Clone, Copy)]
pub enum Held<'a> {
    At(i64),
    Constant(&'a [i32]),
    /// A standard constant.
    Word(i32),
}

impl<'a> Value<'a> {
    fn part(self, offset: i64, ty: Type) -> Value<'a> {
        let held = match self.held {
            Held::At(address) => Held::At(address.saturating_add(offset)),
            Held::Word(_) => self.held,
            Held::Constant(words) => Held::Constant(words.get(offset as usize..).unwrap_or(&[])),
        };
        Value { ty, held }
    }
}

/// The rest of a path that is being read.
struct Text<'t>(&'t str);

impl<'t> Text<'t> {
    fn accept(&mut self, mark: char) -> bool {
        self.0.trim_start().strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    /// An identifier or an integer.
    fn word(&mut self) -> Result<&'t str> {
        let text = self.0.trim_start();
        let rest = text.strip_prefix('-').unwrap_or(text);
        let rest = rest.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        ensure!(rest.len() < text.len(), self.misread());
        self.0 = rest;
        Ok(&text[..text.len() - rest.len()])
    }

    fn character(&mut self) -> Option<char> {
        let mut characters = self.0.trim_start().strip_prefix('\'')?.chars();
        let character = characters.next()?;
        self.0 = characters.as_str().strip_prefix('\'')?;
        Some(character)
    }

    fn misread(&self) -> String {
        let found = match self.0.trim() {
            "" => String::new(),
            rest => format!("cannot read `{}`: ", cut(rest, 40)),
        };
        found + "`print` takes a name, or a part of one such as `a[i].x`"
    }
}

impl<'a> Debugger<'a> {
    pub(super) fn print(&self, path: &str) -> Result<String> {
        let has_tables = !self.inspector.program.routines.is_empty();
        ensure!(has_tables, "this code has no table of names; `stack` shows its words");
        let mut text = Text(path);
        let value = self.path(&mut text, DEPTH)?;
        ensure!(text.0.trim().is_empty(), text.misread());
        Ok(format!("{path} = {}\n", self.show(value)))
    }

    pub(super) fn show(&self, value: Value) -> String {
        self.timeline.tam().show(self.words(&value), value.ty)
    }

    fn path(&self, text: &mut Text, depth: usize) -> Result<Value<'a>> {
        ensure!(depth > 0, "subscripts nest more than {DEPTH} deep");
        let mut value = self.value_of(text.word()?)?;
        loop {
            if text.accept('.') {
                value = self.field(value, text.word()?)?;
            } else if text.accept('[') {
                value = self.element(value, self.subscript(text, depth)?)?;
                while text.accept(',') {
                    value = self.element(value, self.subscript(text, depth)?)?;
                }
                ensure!(text.accept(']'), text.misread());
            } else {
                return Ok(value);
            }
        }
    }

    fn subscript(&self, text: &mut Text, depth: usize) -> Result<i64> {
        if let Some(character) = text.character() {
            return Ok(u32::from(character).into());
        }
        let mut ahead = Text(text.0);
        if let Ok(integer) = ahead.word()?.parse::<i32>() {
            *text = ahead;
            return Ok(integer.into());
        }
        let value = self.path(text, depth - 1)?;
        let is_ordinal = self.inspector.program.tables.types.range(value.ty).is_some();
        ensure!(is_ordinal, "{} cannot be a subscript", self.inspector.type_name(value.ty));
        self.first_word(value)
    }

    pub(super) fn field(&self, whole: Value<'a>, identifier: &str) -> Result<Value<'a>> {
        let tables = &self.inspector.program.tables;
        let record = match tables.types.referent(whole.ty) {
            Some(record) => self.follow(whole, record)?,
            None => whole,
        };
        let found = match (tables.types.shape(record.ty), record.held) {
            (Shape::Record { fields }, _) => fields
                .iter()
                .find(|field| self.is_same(tables.spelling(field.spelling), identifier))
                .map(|field| Ok(record.part(field.offset.into(), field.ty))),
            (Shape::Component { members, .. }, Held::At(address)) => members
                .iter()
                .find(|member| self.is_called(member.name, identifier))
                .map(|member| self.member(address, member.name)),
            _ => None,
        };
        found.with_context(|| {
            format!("{} has no field `{identifier}`", self.inspector.type_name(whole.ty))
        })?
    }

    fn element(&self, array: Value<'a>, index: i64) -> Result<Value<'a>> {
        let types = &self.inspector.program.tables.types;
        let (first, low, length) = match *types.shape(array.ty) {
            Shape::Array { length, element, low, .. } => {
                (array.part(0, element), i64::from(low), i64::from(length))
            }
            Shape::HeapArray { element } | Shape::DynamicArray { element } => {
                let length = self.follow(array, Type::INTEGER)?;
                (length.part(1, element), 0, self.first_word(length)?)
            }
            _ => bail!("{} is not an array", self.inspector.type_name(array.ty)),
        };
        let high = low + length - 1;
        ensure!((low..=high).contains(&index), "index {index} is outside {low}..{high}");
        Ok(first.part((index - low) * i64::from(types.size(first.ty)), first.ty))
    }

    /// The value of type `ty` that a reference refers to.
    fn follow(&self, reference: Value, ty: Type) -> Result<Value<'a>> {
        let address = self.first_word(reference)?;
        let null = self.inspector.program.header.language.rules().notation.null;
        ensure!(address != 0, "the path leads through `{null}`");
        Ok(Value { ty, held: Held::At(address) })
    }

    fn first_word(&self, value: Value) -> Result<i64> {
        self.words(&value)
            .first()
            .map(|&word| word.into())
            .context("the path leads out of the store")
    }

    /// The words from the start of a value on.
    fn words<'w>(&'w self, value: &'w Value) -> &'w [i32] {
        match value.held {
            Held::Word(ref word) => std::slice::from_ref(word),
            Held::Constant(words) => words,
            Held::At(address) => {
                let start = usize::try_from(address).unwrap_or(usize::MAX);
                self.timeline.tam().data().get(start..).unwrap_or_default()
            }
        }
    }
}
