//! Just enough about types to serve Pascal's `with`.
//!
//! `with v` brings the fields of v into scope, so this pass must know them before pass 4 has made
//! any type. It watches its own output, and keeps the *outline* of each type and variable: the
//! fields of a record, the entries of a component, the element of an array. Nothing is checked
//! here. Whatever makes no sense has no outline, and a later pass says why.

use std::collections::BTreeMap;

use ir_formats::Spelling;
use ir_formats::formats::{Phrase, TypeSyntax};
use ir_formats::tables::Column;

use crate::Out;

/// An index into `Outlines::all`. `None` is a type with no parts.
type Outline = Option<u32>;

type Fields = BTreeMap<Spelling, Outline>;

enum Parts {
    Fields(Fields),
    Element(Outline),
}

#[derive(Default)]
pub struct Outlines {
    all: Vec<Parts>,
    /// By name.
    of_name: Column<Outline>,
    /// The latest type. Types are written in postfix, so it is the one that a declaration takes.
    latest_type: Outline,
    /// The fields so far of each open record type or component.
    open: Vec<Fields>,
    /// The latest place, and those whose subscripts it lies in.
    place: Outline,
    subscripted: Vec<Outline>,
}

impl Outlines {
    #[inline(always)]
    pub fn observe(&mut self, op: Out) {
        match op {
            Out::Use { name } => self.place = self.of_name[name.index()],
            Out::Phrase(Phrase::Missing | Phrase::Result) => self.place = None,
            Out::Phrase(Phrase::Field { spelling }) => self.place = self.field(spelling),
            Out::Phrase(Phrase::Subscript) => self.subscripted.push(self.place),
            Out::Phrase(Phrase::Index) => self.place = self.element(),
            Out::Phrase(_) | Out::Control(_) => {}
            _ => self.observe_declaration(op),
        }
    }

    fn observe_declaration(&mut self, op: Out) {
        match op {
            Out::TypeUse { name } => self.latest_type = self.of_name[name.index()],
            Out::Variable { name } | Out::Parameter { name, .. } | Out::TypeDefinition { name } => {
                self.of_name[name.index()] = self.latest_type;
            }
            Out::With { name } => self.of_name[name.index()] = self.place,
            Out::Component { .. } | Out::TypeSyntax(TypeSyntax::RecordType) => {
                self.open.push(Fields::new())
            }
            Out::TypeSyntax(TypeSyntax::FieldType { spelling }) => self.add_field(spelling),
            Out::TypeSyntax(TypeSyntax::EndRecordType | TypeSyntax::EndComponent) => {
                let fields = self.open.pop().unwrap_or_default();
                self.complete(Parts::Fields(fields));
            }
            Out::TypeSyntax(TypeSyntax::ArrayType { .. } | TypeSyntax::IndexedArrayType) => {
                self.complete(Parts::Element(self.latest_type));
            }
            Out::TypeSyntax(TypeSyntax::SameType | TypeSyntax::Mark { .. }) => {}
            Out::TypeSyntax(_) => self.latest_type = None,
            _ => {}
        }
    }

    /// A field of the open record type, or an entry of the open component.
    pub fn add_field(&mut self, spelling: Spelling) {
        if let Some(fields) = self.open.last_mut() {
            fields.insert(spelling, self.latest_type);
        }
    }

    /// The spellings that a `with` on the latest place brings into scope, if all are known.
    pub fn fields_of_place(&self) -> Option<impl Iterator<Item = Spelling>> {
        let fields = self.fields().filter(|fields| !fields.contains_key(&Spelling::MISSING))?;
        Some(fields.keys().copied())
    }

    fn complete(&mut self, parts: Parts) {
        self.latest_type = Some(self.all.len() as u32);
        self.all.push(parts);
    }

    fn fields(&self) -> Option<&Fields> {
        match &self.all[self.place? as usize] {
            Parts::Fields(fields) => Some(fields),
            Parts::Element(_) => None,
        }
    }

    fn field(&self, spelling: Spelling) -> Outline {
        *self.fields()?.get(&spelling)?
    }

    fn element(&mut self) -> Outline {
        match self.all[self.subscripted.pop()?? as usize] {
            Parts::Element(element) => element,
            Parts::Fields(_) => None,
        }
    }
}
