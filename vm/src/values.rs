//! Words of the store as text, by their type: briefly for a debugger, in full for `put-variable`.
//!
//! Types come from the code file and the words from the program, so neither is trusted: every
//! walk is bounded, and none recurses deeply.

use std::fmt::Write;

use ir_formats::arithmetic::Real;
use ir_formats::declare::Table;
use ir_formats::tables::{Shape, Tables};
use ir_formats::{Spelling, Type};

use crate::Tam;
use crate::error::Result;

/// A brief value is cut after about this many bytes, and at this depth.
const LENGTH: usize = 400;
const DEPTH: usize = 8;

impl Tam<'_> {
    /// The value at a data address, on one line, cut short with `...` if it is long.
    pub fn show_at(&self, address: i64, ty: Type) -> String {
        self.show(self.words_from(address), ty)
    }

    /// The same for a value that starts with these words, such as a constant.
    pub fn show(&self, words: &[i32], ty: Type) -> String {
        let mut text = String::new();
        self.brief(words, ty, DEPTH, &mut text);
        text
    }

    fn words_from(&self, address: i64) -> &[i32] {
        usize::try_from(address).ok().and_then(|start| self.store.get(start..)).unwrap_or_default()
    }

    fn brief(&self, words: &[i32], ty: Type, depth: usize, text: &mut String) {
        let tables = &self.program.tables;
        let Some(words) = words.get(..tables.types.size(ty) as usize) else {
            return text.push('?');
        };
        let unnamed = |element: Type, length: u32| {
            let size = tables.types.size(element) as usize;
            (0..length as usize).map(move |index| ("", index.saturating_mul(size), element))
        };
        match *tables.types.shape(ty) {
            Shape::Array { length, .. } if tables.types.is_string(ty) => {
                let shown: String =
                    words.iter().take(LENGTH).map(|&code| character(code)).collect();
                *text += &format!("{shown:?}{}", if length as usize > LENGTH { "..." } else { "" });
            }
            Shape::Array { length, element, .. } => {
                self.list(['[', ']'], words, unnamed(element, length), depth, text);
            }
            Shape::Record { ref fields } => {
                let fields = fields
                    .iter()
                    .map(|it| (tables.spelling(it.spelling), it.offset as usize, it.ty));
                self.list(['{', '}'], words, fields, depth, text);
            }
            Shape::Component { ref members, .. } => {
                // Routines take no room, and a component that is a parameter lies elsewhere.
                let held = members.iter().filter(|it| it.size == tables.types.size(it.ty));
                let held = held.map(|it| (tables.spell(it.name), it.offset as usize, it.ty));
                self.list(['{', '}'], words, held, depth, text);
            }
            Shape::Reference | Shape::HeapArray { .. } | Shape::DynamicArray { .. }
                if words == [0] =>
            {
                text.push_str(self.program.header.language.rules().notation.null);
            }
            Shape::Reference => match tables.types.referent(ty) {
                Some(record) if depth > 0 => {
                    self.brief(self.words_from(words[0].into()), record, depth - 1, text);
                }
                _ => text.push_str("..."),
            },
            Shape::HeapArray { element } | Shape::DynamicArray { element } => {
                match self.words_from(words[0].into()) {
                    [length @ (0..), elements @ ..] => {
                        self.list(
                            ['[', ']'],
                            elements,
                            unnamed(element, *length as u32),
                            depth,
                            text,
                        );
                    }
                    _ => text.push('?'),
                }
            }
            Shape::Routine { .. } => {
                *text += &match self.program.primitive_at(words[1].into()) {
                    Some(primitive) => primitive.to_string(),
                    None => match self.program.routine_at(words[1] as u32) {
                        Some(routine) => tables.spell(routine.name).to_owned(),
                        None => format!("the routine at {}", words[1]),
                    },
                };
            }
            Shape::Set { member } => {
                let members = (0..128).filter(|m| words[*m as usize / 32] >> (m % 32) & 1 == 1);
                let members: Vec<_> = members.map(|m| simple(tables, &[m], member)).collect();
                *text += &format!("{{{}}}", members.join(", "));
            }
            _ => *text += &simple(tables, words, ty),
        }
    }

    /// Shows parts, each given as its name (if any), offset and type.
    fn list<'t>(
        &self,
        [open, close]: [char; 2],
        words: &[i32],
        parts: impl Iterator<Item = (&'t str, usize, Type)>,
        depth: usize,
        text: &mut String,
    ) {
        text.push(open);
        for (index, (name, offset, ty)) in parts.enumerate() {
            text.push_str(if index > 0 { ", " } else { "" });
            if text.len() > LENGTH || depth == 0 {
                text.push_str("...");
                break;
            }
            if !name.is_empty() {
                *text += &format!("{name} = ");
            }
            self.brief(words.get(offset..).unwrap_or_default(), ty, depth - 1, text);
        }
        text.push(close);
    }

    /// Each part counts as a step, so that the limit on steps bounds the walk.
    pub(crate) fn put_variable(&mut self) -> Result {
        let [address, ty, spelling] = self.pop_all()?;
        self.check_entry(Table::Type, ty)?;
        self.check_entry(Table::Spelling, spelling)?;
        let tables = &self.program.tables;
        let start = self.object(address, tables.types.size(Type(ty)) as usize)?.start;
        let mut path = tables.spelling(Spelling(spelling as u32)).to_owned();
        // The parts that are open: address, type, the length of the path, and the next subpart.
        let mut open = vec![(start, Type(ty), path.len(), 0)];
        while let Some((start, ty, path_length, next)) = open.pop() {
            path.truncate(path_length);
            let (offset, part) = match *tables.types.shape(ty) {
                _ if tables.types.size(ty) == 0 => continue,
                Shape::Array { length, .. } if next == length as usize => continue,
                Shape::Array { element, low, .. } => {
                    let _ = write!(path, "[{}]", i64::from(low) + next as i64);
                    (next * tables.types.size(element) as usize, element)
                }
                Shape::Record { ref fields } => {
                    let Some(field) = fields.get(next) else { continue };
                    let _ = write!(path, ".{}", tables.spelling(field.spelling));
                    (field.offset as usize, field.ty)
                }
                _ => {
                    let line = format!("{path} = {}\n", self.show(&self.store[start..], ty));
                    self.terminal.write(line.as_bytes())?;
                    continue;
                }
            };
            self.count_inner_step()?;
            open.extend([
                (start, ty, path_length, next + 1),
                (start + offset, part, path.len(), 0),
            ]);
        }
        Ok(())
    }
}

/// A value that has no parts.
fn simple(tables: &Tables, words: &[i32], ty: Type) -> String {
    let ty = match *tables.types.shape(ty) {
        Shape::Subrange { base, .. } => base,
        _ => ty,
    };
    match (ty, tables.types.shape(ty), words) {
        (Type::REAL, _, &[low, high]) => {
            let digits = f64::from(Real([low, high])).to_string();
            if digits.contains('.') { digits } else { digits + ".0" }
        }
        (Type::BOOLEAN, _, &[truth @ (0 | 1)]) => (truth == 1).to_string(),
        (Type::CHARACTER, _, &[code]) => format!("{:?}", character(code)),
        (Type::QUEUE, _, [0]) => "empty".to_owned(),
        (Type::QUEUE, _, [process]) => format!("process {process}"),
        (_, Shape::Enumeration { values }, &[ordinal]) if (ordinal as usize) < values.len() => {
            tables.spell(values[ordinal as usize]).to_owned()
        }
        (_, _, [word]) => word.to_string(),
        _ => "{}".to_owned(),
    }
}

fn character(code: i32) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
