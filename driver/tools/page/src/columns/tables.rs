//! The tables that a pass has built: spellings, names, scopes, types, frames and labels.
//!
//! They are read back from its stream, so those of a replaced pass are shown as well.

use std::borrow::Cow;

use ir_formats::formats::{Layout, ir4, ir6};
use ir_formats::source::cut;
use ir_formats::tables::{Entry, Scope, Shape, Tables};
use ir_formats::{Name, Record, Span, Stage, Type};
use serde::Serialize;

use super::offsets::{Offsets, Units};
use super::streams::Listed;
use crate::{Result, Subject};

/// How many characters of a cell are shown.
const CELL_WIDTH: usize = 200;

#[derive(Serialize)]
pub struct Table {
    title: &'static str,
    headings: &'static [&'static str],
    rows: Vec<(Offsets, Vec<String>)>,
}

/// The title and the headings of a table.
type Head = (&'static str, &'static [&'static str]);

const SPELLINGS: Head = ("spellings", &["#", "spelling"]);
const STRINGS: Head = ("strings", &["#", "string"]);
const NAMES: Head = ("names", &["#", "name", "scope", "kind"]);
const SCOPES: Head = ("scopes", &["#", "in", "declares"]);
const TYPES: Head = ("types", &["#", "words", "type"]);
const CONSTANTS: Head = ("constants", &["name", "value", "type"]);
const OFFSETS: Head = ("offsets", &["in", "name", "offset", "type"]);
const FRAMES: Head = ("frames", &["name", "at", "words", "type"]);
const LABELS: Head = ("labels", &["label", "address", "in"]);

struct Builder<'a> {
    built: Vec<Table>,
    tables: &'a Tables,
    units: &'a Units,
}

/// Adds a row to a table, and makes the table if this is its first.
macro_rules! row {
    ($builder:expr, $head:expr, $span:expr, $($cell:expr),+) => {
        $builder.add($head, $span, vec![$($cell.to_string()),+])
    };
}

pub fn built_by(listed: &Listed, subject: &Subject, units: &Units) -> Result<Vec<Table>> {
    let decl = if listed.stage == Stage::Decl { subject.decode::<ir4::Op>()? } else { None };
    let select = if listed.stage >= Stage::Select { subject.decode::<ir6::Op>()? } else { None };
    let mut builder = Builder { built: Vec::new(), tables: &listed.tables, units };
    builder.entries(&listed.new_entries);
    if let Some(decl) = &decl {
        builder.offsets(&decl.records);
    }
    if let Some(select) = &select {
        builder.tables = &select.tables;
        match listed.stage {
            Stage::Select => builder.frames(&select.records),
            // Code has no labels, so they are taken from the stream that it was made of.
            _ => builder.labels(&select.records),
        }
    }
    Ok(builder.built)
}

impl Builder<'_> {
    fn add(&mut self, (title, headings): Head, span: Span, mut cells: Vec<String>) {
        let at = self.built.iter().position(|table| table.title == title).unwrap_or_else(|| {
            self.built.push(Table { title, headings, rows: Vec::new() });
            self.built.len() - 1
        });
        for cell in &mut cells {
            if let Cow::Owned(shorter) = cut(cell, CELL_WIDTH) {
                *cell = shorter;
            }
        }
        self.built[at].rows.push((self.units.offsets(span), cells));
    }

    fn entries(&mut self, entries: &[Record<Entry>]) {
        let tables = self.tables;
        let mut declared = std::collections::HashMap::<Scope, Vec<&str>>::new();
        for name in tables.names() {
            declared.entry(tables.name(name).scope).or_default().push(tables.spell(name));
        }
        for &Record { ref op, span } in entries {
            match op {
                Entry::Spelling { index, text } => row!(self, SPELLINGS, span, index.0.0, text),
                Entry::String { index, text } => {
                    row!(self, STRINGS, span, index.0.0, format!("{text:?}"));
                }
                Entry::Name { index, kind, scope, .. } => {
                    row!(self, NAMES, span, index.0.0, tables.spell(index.0), scope.0, kind);
                }
                Entry::Scope { scope, parent } => {
                    let names = declared.remove(scope).unwrap_or_default().join(", ");
                    row!(self, SCOPES, span, scope.0, parent.0, names);
                }
                Entry::Type { index, size, shape } => self.ty(index.0, *size, shape, span),
                Entry::ConstantValue { name, ty, words } => {
                    let value = match words[..] {
                        [word] => tables.describe_value(*ty, word),
                        _ => format!("{words:?}"),
                    };
                    row!(self, CONSTANTS, span, tables.spell(*name), value, tables.describe(*ty));
                }
                _ => {}
            }
        }
    }

    /// A type, and under a record type the offset of each field.
    fn ty(&mut self, ty: Type, size: u32, shape: &Shape, span: Span) {
        let tables = self.tables;
        let written = tables.describe(ty);
        let name = tables.types.name(ty).map(|name| tables.spell(name)).filter(|&it| it != written);
        let name = name.map_or(String::new(), |name| format!("{name} = "));
        row!(self, TYPES, span, ty.0, size, name + &written);
        let Shape::Record { fields } = shape else { return };
        for field in fields {
            let (name, ty) = (tables.spelling(field.spelling), tables.describe(field.ty));
            let size = tables.types.size(field.ty);
            row!(self, TYPES, span, "", size, format!(" +{} {name}: {ty}", field.offset));
        }
    }

    /// Where pass 4 has put the parameters of routines and the members of components.
    fn offsets(&mut self, records: &[Record<ir4::Op>]) {
        // A component is named by its initial routine, which comes after its members.
        let mut members: Vec<Vec<Record<Layout>>> = Vec::new();
        let mut routine = Name::NONE;
        for &Record { op, span } in records {
            let ir4::Op::Layout(op) = op else { continue };
            match op {
                Layout::Body { name, .. } => routine = name,
                Layout::Parameter { .. } => self.offset(routine, Record { op, span }),
                Layout::Component { .. } => members.push(Vec::new()),
                Layout::Member { .. } => {
                    if let Some(members) = members.last_mut() {
                        members.push(Record { op, span });
                    }
                }
                Layout::InitialBody { name, .. } => {
                    routine = name;
                    for member in members.pop().unwrap_or_default() {
                        self.offset(routine, member);
                    }
                }
                _ => {}
            }
        }
    }

    fn offset(&mut self, owner: Name, Record { op, span }: Record<Layout>) {
        let (name, ty, offset, indirect) = match op {
            Layout::Parameter { name, ty, offset, indirect } => {
                (name, ty, format!("{offset}[LB]"), indirect)
            }
            Layout::Member { name, ty, offset, indirect } => {
                (name, ty, format!("+{offset}"), indirect)
            }
            _ => return,
        };
        let (owner, name) = (self.tables.spell(owner), self.tables.spell(name));
        row!(self, OFFSETS, span, owner, name, offset, self.held(ty, indirect).1);
    }

    fn frames(&mut self, records: &[Record<ir6::Op>]) {
        let mut base = "LB";
        for &Record { op, span } in records {
            match op {
                ir6::Op::Routine { name, level, .. } => {
                    base = if level == 0 { "SB" } else { "LB" };
                    row!(self, FRAMES, span, self.routine(name), "", "", format!("level {level}"));
                }
                ir6::Op::Local { name, ty, offset, indirect } => {
                    let (name, (words, ty)) = (self.tables.spell(name), self.held(ty, indirect));
                    let place = format!("{offset}[{base}]");
                    row!(self, FRAMES, span, format!(" {name}"), place, words, ty);
                }
                _ => {}
            }
        }
    }

    /// A label stands for the number of instructions before it.
    fn labels(&mut self, records: &[Record<ir6::Op>]) {
        use ir6::Op::*;
        let (mut address, mut routine) = (0, Name::NONE);
        for &Record { op, span } in records {
            match op {
                Label { label } => {
                    row!(self, LABELS, span, label.0, address, self.routine(routine))
                }
                Routine { name, .. } => routine = name,
                EndRoutine | Local { .. } | EndLocals { .. } | Member { .. } => {}
                _ => address += 1,
            }
        }
    }

    /// The size and type of what a frame holds for a name.
    fn held(&self, ty: Type, indirect: bool) -> (u32, String) {
        match self.tables.describe(ty) {
            written if indirect => (1, format!("address of {written}")),
            written => (self.tables.types.size(ty), written),
        }
    }

    fn routine(&self, name: Name) -> &str {
        if name == Name::NONE { "main program" } else { self.tables.spell(name) }
    }
}
