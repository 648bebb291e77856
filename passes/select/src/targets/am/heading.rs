//! The variables of level 0.
//!
//! The AM has no instructions for input and output: it reads the variables that its text declares
//! before the run, and prints them after it. So it can do only the input and output of a program
//! that has this form.
//!
//! ```text
//! block variable* (place address apply)*  REST  (place address literal literal apply)* end-block
//! ```

use std::ops::Range;

use ir_formats::Primitive::{GetWordBoolean, GetWordInteger, GetWordReal, PutVariable};
use ir_formats::formats::Layout;
use ir_formats::formats::ir5::Op::{self, Address, Apply, Literal, Place};
use ir_formats::tables::{Shape, Tables};
use ir_formats::{Name, Span, Type};

use super::Result;
use crate::targets::program::lacks;

/// The most that the text of the types may take, and how deep they may nest.
const BYTES: usize = 16 << 20;
const DEPTH: usize = 200;

pub struct Heading {
    /// The `variable` records of those that are printed.
    pub declarations: Range<usize>,
    /// Whether they are read too.
    pub reads: bool,
    pub rest: Range<usize>,
}

impl Heading {
    /// Records that do not fit the form are left in the rest, and are refused there.
    pub fn of(ops: &[Op]) -> Heading {
        let declared = ops.iter().skip(1).map_while(|op| match *op {
            Op::Layout(Layout::Variable { name, .. }) => Some(name),
            _ => None,
        });
        let names: Vec<Name> = declared.collect();
        let after = 1 + names.len();
        let end = ops.len().saturating_sub(1 + 5 * names.len());
        let is_each = |start: usize, size: usize, name_in: fn(&[Op]) -> Option<Name>| {
            let phrases = ops[start..].chunks(size).take(names.len()).map(name_in);
            phrases.eq(names.iter().copied().map(Some))
        };
        if names.is_empty() || end < after || !is_each(end, 5, printed) {
            return Heading { declarations: 0..0, reads: false, rest: 0..ops.len() };
        }
        let reads = is_each(after, 3, read);
        let start = if reads { after + 3 * names.len() } else { after };
        Heading { declarations: 1..after, reads, rest: start..end }
    }

    /// `in/out x, y;` or `var a: array[1..3] of int, r: real;`
    pub fn text(&self, variables: &[(Name, Type, Span)], tables: &Tables) -> Result<String> {
        if variables.is_empty() {
            return Ok(String::new());
        }
        let needs_types = variables.iter().any(|&(_, ty, _)| ty != Type::INTEGER);
        let mut text = if self.reads { "in/out" } else { "var" }.to_owned();
        for (index, &(name, ty, _)) in variables.iter().enumerate() {
            text += if index == 0 { " " } else { ", " };
            text += tables.spell(name);
            if needs_types {
                text += ": ";
                write_out(ty, tables, 1, &mut text)?;
            }
        }
        Ok(text + ";\n")
    }
}

fn read(phrase: &[Op]) -> Option<Name> {
    match *phrase {
        [Place { name }, Address, Apply { primitive, .. }] => {
            [GetWordInteger, GetWordReal, GetWordBoolean].contains(&primitive).then_some(name)
        }
        _ => None,
    }
}

fn printed(phrase: &[Op]) -> Option<Name> {
    match *phrase {
        [Place { name }, Address, Literal { .. }, Literal { .. }, Apply { primitive, .. }] => {
            (primitive == PutVariable).then_some(name)
        }
        _ => None,
    }
}

/// The text has no names for types.
fn write_out(ty: Type, tables: &Tables, depth: usize, text: &mut String) -> Result {
    if depth > DEPTH || text.len() > BYTES {
        return lacks("printing a variable of so intricate a type");
    }
    match *tables.types.shape(ty) {
        Shape::Array { length, element, low, .. } => {
            *text += &format!("array[{low}..{}] of ", i64::from(low) + i64::from(length) - 1);
            write_out(element, tables, depth + 1, text)?;
        }
        Shape::Record { ref fields } => {
            for (index, field) in fields.iter().enumerate() {
                let before = if index == 0 { "record" } else { ";" };
                *text += &format!("{before} {}: ", tables.spelling(field.spelling));
                write_out(field.ty, tables, depth + 1, text)?;
            }
            *text += " end";
        }
        _ if ty == Type::BOOLEAN => *text += "bool",
        _ if ty == Type::REAL => *text += "real",
        _ => *text += "int",
    }
    Ok(())
}
