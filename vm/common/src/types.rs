//! Types as the small machines lay them out: every simple value takes one word.

/// A place in [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeId(pub(crate) usize);

impl TypeId {
    pub const INTEGER: TypeId = TypeId(0);
    pub const BOOLEAN: TypeId = TypeId(1);
    pub const CHARACTER: TypeId = TypeId(2);
    pub const REAL: TypeId = TypeId(3);
}

#[derive(Clone, Debug)]
pub enum Shape {
    Simple,
    Array {
        low: i32,
        count: u32,
        element: TypeId,
    },
    Record {
        fields: Vec<Field>,
    },
    /// The address of a length and that many elements, or 0.
    HeapArray {
        element: TypeId,
    },
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: TypeId,
    pub offset: u32,
}

/// The name, size and shape of each. A type's parts come before it.
#[derive(Clone, Debug)]
pub struct Types(Vec<(String, u32, Shape)>);

impl Default for Types {
    fn default() -> Types {
        Types(["int", "bool", "char", "real"].map(|it| (it.to_owned(), 1, Shape::Simple)).into())
    }
}

impl Types {
    pub fn add(&mut self, name: String, shape: Shape) -> TypeId {
        let size = match &shape {
            Shape::Array { count, element, .. } => count.saturating_mul(self.size(*element)),
            Shape::Record { fields } => {
                fields.last().map_or(0, |last| last.offset.saturating_add(self.size(last.ty)))
            }
            Shape::Simple | Shape::HeapArray { .. } => 1,
        };
        self.0.push((name, size, shape));
        TypeId(self.0.len() - 1)
    }

    /// Lays fields out one after the other.
    pub fn lay_out(&self, fields: impl IntoIterator<Item = (String, TypeId)>) -> Vec<Field> {
        let mut end: u32 = 0;
        let fields = fields.into_iter().map(|(name, ty)| {
            let offset = end;
            end = end.saturating_add(self.size(ty));
            Field { name, ty, offset }
        });
        fields.collect()
    }

    pub fn name(&self, ty: TypeId) -> &str {
        &self.0[ty.0].0
    }

    /// In words. One that would be greater is `u32::MAX`.
    pub fn size(&self, ty: TypeId) -> u32 {
        self.0[ty.0].1
    }

    pub fn shape(&self, ty: TypeId) -> &Shape {
        &self.0[ty.0].2
    }

    /// A simple value as its language writes it. A word that is no such value is shown as it is.
    pub fn show(ty: TypeId, word: f64) -> String {
        match ty {
            TypeId::BOOLEAN if word == 0.0 || word == 1.0 => (word == 1.0).to_string(),
            TypeId::CHARACTER if word == f64::from(word as u8) => {
                format!("{:?}", word as u8 as char)
            }
            TypeId::REAL if word.fract() == 0.0 => format!("{word}.0"),
            // Adding zero drops the sign of a zero.
            _ => (word + 0.0).to_string(),
        }
    }
}
