//! Fields, which have no names in the streams: they are known by a record type and a spelling.
//!
//! Where types are compared by structure, one type may be written several times, and a record value
//! such as `{x ~ 1}` spells its fields once more. All those spellings must change together, so they
//! are one *family*.

use ir_formats::tables::{Entry, Shape};
use ir_formats::{Record, Span, Spelling, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, Index, Kind};

/// A record type or a record value in the text.
pub struct Written {
    pub span: Span,
    pub is_type: bool,
    pub fields: Vec<WrittenField>,
}

pub struct WrittenField {
    pub spelling: Spelling,
    pub span: Span,
    /// With its type or its value.
    pub extent: Span,
}

pub type Fields = FxHashMap<(Type, Spelling), Id>;

/// What the records have in common whose fields are families.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Likeness {
    Class(Type),
    /// No stream says which type a record value has, or a type that is written a second time.
    /// Those are taken to be like every record that has the same fields.
    Spellings(Vec<u32>),
}

fn sorted(spellings: impl Iterator<Item = Spelling>) -> Vec<u32> {
    let mut numbers: Vec<_> = spellings.map(|spelling| spelling.0).collect();
    numbers.sort_unstable();
    numbers
}

impl Written {
    fn spellings(&self) -> Vec<u32> {
        sorted(self.fields.iter().map(|field| field.spelling))
    }
}

impl Index {
    pub(super) fn enter_fields(&mut self, written: &[Written], entries: &[Record<Entry>]) {
        let mut types = Vec::new();
        for entry in entries {
            if let Entry::Type { index, shape: Shape::Record { fields }, .. } = &entry.op {
                types.push((entry.span, index.0, fields));
            }
        }
        let type_at: FxHashMap<_, _> = types.iter().map(|&(span, ty, _)| (span, ty)).collect();
        let type_of =
            |record: &Written| type_at.get(&record.span).filter(|_| record.is_type).copied();
        let untyped = written.iter().filter(|record| type_of(record).is_none());
        let untyped: FxHashSet<_> = untyped.map(Written::spellings).collect();
        let likeness = |index: &Index, ty: Option<Type>, spellings| match ty {
            Some(ty) if !untyped.contains(&spellings) => {
                Likeness::Class(index.tables.types.class(ty))
            }
            _ => Likeness::Spellings(spellings),
        };

        // Types come first, so that a value declares a field only if no type does.
        let mut families: FxHashMap<Likeness, FxHashMap<Spelling, Id>> = FxHashMap::default();
        let (as_types, as_values): (Vec<_>, Vec<_>) = written.iter().partition(|it| it.is_type);
        for record in as_types.into_iter().chain(as_values) {
            let ty = type_of(record);
            let heads = families.entry(likeness(self, ty, record.spellings())).or_default();
            for &WrittenField { spelling, span, extent } in &record.fields {
                if let Some(&head) = heads.get(&spelling).filter(|_| !record.is_type) {
                    self.mark(span, head);
                    continue;
                }
                let id = self.declare(spelling, Kind::Field, Some(span));
                let symbol = &mut self.symbols[id];
                (symbol.extent, symbol.heading) = (extent, extent);
                symbol.family = *heads.entry(spelling).or_insert(id);
                self.fields.extend(ty.map(|ty| ((ty, spelling), id)));
            }
        }

        for (_, ty, fields) in types {
            let spellings = sorted(fields.iter().map(|field| field.spelling));
            let Some(heads) = families.get(&likeness(self, Some(ty), spellings)) else { continue };
            for field in fields {
                let Some(&head) = heads.get(&field.spelling) else { continue };
                let symbol =
                    &mut self.symbols[*self.fields.entry((ty, field.spelling)).or_insert(head)];
                symbol.ty.get_or_insert(field.ty);
                symbol.offset.get_or_insert(field.offset);
            }
        }
    }

    /// The field of a record, or the member of a component, that is spelt so.
    pub(super) fn field(&self, whole: Type, spelling: Spelling) -> Option<Id> {
        match self.tables.types.shape(whole) {
            Shape::Component { members, .. } => {
                let mut ids = members.iter().map(|member| member.name.index());
                ids.find(|&id| self.symbols[id].spelling == spelling)
            }
            _ => self.fields.get(&(self.referent(whole), spelling)).copied(),
        }
    }

    /// What can follow a place of this type and a dot.
    pub fn fields_of(&self, whole: Type) -> Vec<Id> {
        match self.tables.types.shape(self.referent(whole)) {
            Shape::Record { fields } => {
                fields.iter().filter_map(|field| self.field(whole, field.spelling)).collect()
            }
            Shape::Component { members, .. } => {
                members.iter().filter(|it| it.entry).map(|it| it.name.index()).collect()
            }
            _ => Vec::new(),
        }
    }
}
