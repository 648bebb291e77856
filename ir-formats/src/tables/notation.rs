//! Types and values as the user would write them.

use super::{Mode, Name, Parameter, Shape, Tables, Type};
use crate::source::cut;

/// A longer description gives way to the type's name, or is cut.
const WIDTH: usize = 60;

/// A longer name is cut, or each of many messages could be as long as the program.
const LONGEST_NAME: usize = 200;

impl Tables {
    /// The type in the notation of the stream's language.
    pub fn describe(&self, ty: Type) -> String {
        let mut room = WIDTH;
        let written = self.write(ty, &mut room);
        match self.types.name(ty) {
            Some(name) if written.contains("...") => self.short_name(name),
            _ => written,
        }
    }

    /// A value of an ordinal type.
    pub fn describe_value(&self, ty: Type, value: i32) -> String {
        let class = self.types.class(ty);
        match (class, self.types.shape(class), char::from_u32(value as u32)) {
            (Type::BOOLEAN, ..) if matches!(value, 0 | 1) => (value == 1).to_string(),
            (Type::CHARACTER, _, Some(character)) => format!("{character:?}"),
            (_, Shape::Enumeration { values }, _) if (value as usize) < values.len() => {
                self.short_name(values[value as usize])
            }
            _ => value.to_string(),
        }
    }

    fn short_name(&self, name: Name) -> String {
        cut(self.spell(name), LONGEST_NAME).into_owned()
    }

    /// Each part uses up some `room`, so a type that doubles eighty times is still short.
    fn write(&self, ty: Type, room: &mut usize) -> String {
        let notation = &self.language.rules().notation;
        let shape = self.types.shape(ty);
        let by_name = !self.types.structural || *shape == Shape::Reference;
        if let Some(name) = self.types.name(ty).filter(|_| by_name) {
            return self.short_name(name);
        }
        if *room == 0 {
            return "...".to_owned();
        }
        *room = room.saturating_sub(8);
        match *shape {
            Shape::Basic => self.basic(ty).to_owned(),
            Shape::Array { length, element, subscript, .. } => notation
                .array
                .replace("{length}", &length.to_string())
                .replace("{subscript}", &self.subscript(subscript, length, room))
                .replace("{element}", &self.write(element, room)),
            Shape::Record { ref fields } => {
                let fields = list(fields, notation.field_separator, room, |field, room| {
                    let name = cut(self.spelling(field.spelling), LONGEST_NAME);
                    format!("{name}: {}", self.write(field.ty, room))
                });
                notation.record.replace("{fields}", &fields)
            }
            Shape::Routine { ref parameters, result } => {
                let list = list(parameters, ", ", room, |&it, room| self.parameter(it, room));
                match result {
                    Type::VOID => format!("{} ({list})", notation.procedure),
                    _ => format!("{} ({list}): {}", notation.function, self.write(result, room)),
                }
            }
            Shape::Reference => "a recursive type".to_owned(),
            Shape::HeapArray { element } => format!("{}[]", self.write(element, room)),
            Shape::DynamicArray { element } => {
                format!("array (...) of {}", self.write(element, room))
            }
            Shape::Enumeration { ref values } => {
                format!("({})", list(values, ", ", room, |&name, _| self.short_name(name)))
            }
            Shape::Subrange { base, low, high } => {
                format!("{}..{}", self.describe_value(base, low), self.describe_value(base, high))
            }
            Shape::Set { member } => format!("set of {}", self.write(member, room)),
            Shape::Component { kind, .. } => kind.to_string(),
        }
    }

    fn basic(&self, ty: Type) -> &str {
        let notation = &self.language.rules().notation;
        match ty {
            Type::INTEGER => notation.integer,
            Type::BOOLEAN => notation.boolean,
            Type::CHARACTER => notation.character,
            Type::NULL => notation.null,
            Type::EMPTY_SET => "(..)",
            Type::POISON => "?",
            _ => Type::BASIC[ty.0 as usize].0,
        }
    }

    fn subscript(&self, subscript: Type, length: u32, room: &mut usize) -> String {
        match subscript {
            // Only a string literal has bounds that the program did not write.
            Type::INTEGER => format!("1..{length}"),
            _ => self.write(subscript, room),
        }
    }

    fn parameter(&self, Parameter { mode, ty }: Parameter, room: &mut usize) -> String {
        let ty = self.write(ty, room);
        match mode {
            Mode::Value | Mode::Copy | Mode::Routine => ty,
            Mode::UnivVar => format!("var univ {ty}"),
            Mode::Var | Mode::In | Mode::Out | Mode::Univ => format!("{mode} {ty}"),
        }
    }
}

fn list<T>(
    items: &[T],
    separator: &str,
    room: &mut usize,
    write: impl Fn(&T, &mut usize) -> String,
) -> String {
    let mut written = Vec::new();
    for item in items {
        if *room == 0 {
            written.push("...".to_owned());
            break;
        }
        written.push(write(item, room));
        *room = room.saturating_sub(2);
    }
    written.join(separator)
}
