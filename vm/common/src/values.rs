//! Values by their types: what one is, and where its fields and elements lie.
//!
//! The words come from the program, so they are not trusted, and every walk is bounded.

use septet_vm_interface::{Held, Parts, Value, Variable};

use crate::live::Live;
use crate::{Interpreter, Shape, TypeId, Types};

/// The text of a value is cut after about this many bytes, and at this depth.
const LENGTH: usize = 400;
const DEPTH: usize = 8;

impl<I: Interpreter> Live<'_, I> {
    fn types(&self) -> &Types {
        &self.code.tables.symbols.types
    }

    pub fn is_reference(&self, ty: TypeId) -> bool {
        matches!(self.types().shape(ty), Shape::HeapArray { .. })
    }

    pub fn value_at(&self, ty: TypeId, address: i64) -> Value {
        self.value(ty, Held::At(address))
    }

    pub fn value(&self, ty: TypeId, held: Held) -> Value {
        let mut text = String::new();
        self.describe(ty, held, DEPTH, &mut text);
        let mut value = Value::new(self.types().name(ty).to_owned(), text, (ty.0 as i32, held));
        let Some(word) = self.first_word(held) else { return value };
        if let Held::At(address) = held {
            let start = address as u32;
            value.words = Some(start..start.saturating_add(self.types().size(ty)));
        }
        match self.types().shape(ty) {
            Shape::Simple if ty == TypeId::REAL => value.real = Some(word),
            Shape::Simple => value.ordinal = Some(word as i64),
            Shape::HeapArray { .. } if word > 0.0 => value.points_to = Some(word as u32),
            _ => {}
        }
        value.parts = self.parts(ty, word);
        value
    }

    fn first_word(&self, held: Held) -> Option<f64> {
        match held {
            Held::At(address) => self.state.interpreter.word(address.try_into().ok()?),
            Held::Constant { index, .. } => Some(self.code.tables.symbols.constants.get(index)?.1),
            _ => None,
        }
    }

    fn parts(&self, ty: TypeId, first_word: f64) -> Parts {
        match *self.types().shape(ty) {
            Shape::Simple => Parts::None,
            Shape::Array { low, count, .. } => Parts::Elements { low: low.into(), count },
            Shape::Record { ref fields } => Parts::Fields { count: fields.len() as u32 },
            Shape::HeapArray { .. } if first_word == 0.0 => Parts::Null("null"),
            Shape::HeapArray { .. } => {
                let length = self.state.interpreter.word(first_word as u32).unwrap_or(0.0);
                Parts::Elements { low: 0, count: length as u32 }
            }
        }
    }

    pub fn part_of(&self, whole: &Value, index: u32) -> Option<Variable> {
        if index >= whole.parts.count() {
            return None;
        }
        let (name, ty, address) = self.locate(TypeId(whole.key.0 as usize), whole.key.1, index)?;
        Some(Variable::new(name, self.value_at(ty, address)))
    }

    /// The name, type and address of a part.
    fn locate(&self, ty: TypeId, held: Held, index: u32) -> Option<(String, TypeId, i64)> {
        let Held::At(start) = held else { return None };
        let (first, low, element) = match *self.types().shape(ty) {
            Shape::Simple => return None,
            Shape::Record { ref fields } => {
                let field = fields.get(index as usize)?;
                return Some((field.name.clone(), field.ty, start + i64::from(field.offset)));
            }
            Shape::Array { low, element, .. } => (start, low, element),
            Shape::HeapArray { element } => (self.first_word(held)? as i64 + 1, 0, element),
        };
        let index = i64::from(index);
        let address = first.saturating_add(index.saturating_mul(self.types().size(element).into()));
        Some((format!("[{}]", i64::from(low) + index), element, address))
    }

    fn describe(&self, ty: TypeId, held: Held, depth: usize, text: &mut String) {
        let Some(word) = self.first_word(held) else { return text.push('?') };
        let parts = self.parts(ty, word);
        let (open, close) = match parts {
            Parts::Null(null) => return text.push_str(null),
            Parts::Fields { .. } => ('{', '}'),
            Parts::Elements { .. } => ('[', ']'),
            _ => return text.push_str(&Types::show(ty, word)),
        };
        text.push(open);
        for index in 0..parts.count() {
            text.push_str(if index > 0 { ", " } else { "" });
            let part = self.locate(ty, held, index).filter(|_| text.len() <= LENGTH && depth > 0);
            let Some((name, ty, address)) = part else {
                text.push_str("...");
                break;
            };
            if open == '{' {
                *text += &format!("{name} = ");
            }
            self.describe(ty, Held::At(address), depth - 1, text);
        }
        text.push(close);
    }
}
