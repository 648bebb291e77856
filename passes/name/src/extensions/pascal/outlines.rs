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

/// An index into `Outlines::all`. A type with no parts has none.
pub type Outline = usize;

type Fields = BTreeMap<Spelling, Option<Outline>>;

enum Parts {
    Fields(Fields),
    Element(Option<Outline>),
}

#[derive(Default)]
pub struct Outlines {
    all: Vec<Parts>,
    /// By name.
    of_name: Column<Option<Outline>>,
    /// By spelling: the outlines that have such a field.
    owners: Column<Vec<Outline>>,
    /// The latest type. Types are written in postfix, so it is the one that a declaration takes.
    latest_type: Option<Outline>,
    /// The fields so far of each open record type or component.
    open: Vec<Fields>,
    /// The latest place, and those whose subscripts it lies in.
    place: Option<Outline>,
    subscripted: Vec<Option<Outline>>,
}

impl Outlines {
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
                for spelling in fields.keys() {
                    self.owners[spelling.index()].push(self.all.len());
                }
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

    /// The outline of the latest place, if that has fields and all of them are known.
    pub fn latest_record(&self) -> Option<Outline> {
        let fields = self.fields(self.place?)?;
        if fields.contains_key(&Spelling::MISSING) { None } else { self.place }
    }

    pub fn with_field(&self, spelling: Spelling) -> &[Outline] {
        &self.owners[spelling.index()]
    }

    pub fn has_field(&self, record: Outline, spelling: Spelling) -> bool {
        self.fields(record).is_some_and(|fields| fields.contains_key(&spelling))
    }

    pub fn spellings(&self, record: Outline) -> impl DoubleEndedIterator<Item = Spelling> {
        self.fields(record).into_iter().flat_map(|fields| fields.keys().copied())
    }

    fn complete(&mut self, parts: Parts) {
        self.latest_type = Some(self.all.len());
        self.all.push(parts);
    }

    fn fields(&self, outline: Outline) -> Option<&Fields> {
        match &self.all[outline] {
            Parts::Fields(fields) => Some(fields),
            Parts::Element(_) => None,
        }
    }

    fn field(&self, spelling: Spelling) -> Option<Outline> {
        *self.fields(self.place?)?.get(&spelling)?
    }

    fn element(&mut self) -> Option<Outline> {
        match self.all[self.subscripted.pop()??] {
            Parts::Element(element) => element,
            Parts::Fields(_) => None,
        }
    }
}
