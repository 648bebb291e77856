//! Sizes and offsets in cells. Those of pass 4 are in words, and a real takes two words but one cell.

use std::collections::HashMap;

use ir_formats::tables::{Shape, Tables};
use ir_formats::{Stage, Type};

/// The types that the AM can hold. None takes more cells than words, so no size overflows.
pub struct Cells {
    sizes: HashMap<Type, i32>,
    /// By its record and its offset in words: the offset of each field in cells, and its type.
    fields: HashMap<(Type, u32), (i32, Type)>,
}

impl Cells {
    pub fn new(tables: &Tables) -> Cells {
        let sizes = HashMap::from([Type::INTEGER, Type::BOOLEAN, Type::REAL].map(|ty| (ty, 1)));
        let mut cells = Cells { sizes, fields: HashMap::new() };
        // The parts of a type come before it.
        for ty in (0..tables.types.next(Stage::Decl).0).map(Type) {
            if let Some(size @ 1..) = cells.lay_out(ty, tables.types.shape(ty)) {
                cells.sizes.insert(ty, size);
            }
        }
        cells
    }

    fn lay_out(&mut self, ty: Type, shape: &Shape) -> Option<i32> {
        match *shape {
            Shape::Array { length, element, .. } => Some(length as i32 * self.size(element)?),
            Shape::Record { ref fields } => {
                let mut offset = 0;
                for field in fields {
                    self.fields.insert((ty, field.offset), (offset, field.ty));
                    offset += self.size(field.ty)?;
                }
                Some(offset)
            }
            _ => None,
        }
    }

    pub fn size(&self, ty: Type) -> Option<i32> {
        self.sizes.get(&ty).copied()
    }

    pub fn field(&self, record: Type, words: u32) -> Option<(i32, Type)> {
        self.fields.get(&(record, words)).copied()
    }
}
