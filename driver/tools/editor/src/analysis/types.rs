//! Reads .ir5 for the type of each name, and .ir4 for the type of each place.

use ir_formats::formats::{Layout, Phrase, TypeSyntax, ir3, ir4, ir5};
use ir_formats::languages::Standard;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Name, Record, Type};
use rustc_hash::FxHashMap;

use super::Index;

impl Index {
    pub(super) fn read_types(
        &mut self,
        checked: &[Record<ir5::Op>],
        entries: &[Record<Entry>],
        resolved: &[Record<ir3::Op>],
    ) {
        for name in self.tables.names() {
            let is_standard = self.symbols[name.index()].declared.is_none();
            match self.language.rules().standard(self.tables.spell(name)).filter(|_| is_standard) {
                Some(Standard::Type(ty) | Standard::Constant(ty, _)) => self.give_type(name, ty),
                Some(Standard::Maxint) => self.give_type(name, Type::INTEGER),
                _ => {}
            }
        }
        for record in checked {
            match record.op {
                ir5::Op::Constant { name, ty }
                | ir5::Op::Initialize { name, ty }
                | ir5::Op::With { name, ty }
                | ir5::Op::Layout(
                    Layout::Variable { name, ty }
                    | Layout::Parameter { name, ty, .. }
                    | Layout::Member { name, ty, .. }
                    | Layout::Body { name, signature: ty, .. },
                ) => self.give_type(name, ty),
                ir5::Op::ForConstant { name } => self.give_type(name, Type::INTEGER),
                _ => {}
            }
        }
        let mut written = FxHashMap::default();
        for entry in entries {
            match entry.op {
                Entry::TypeName { ty, name } | Entry::ConstantValue { name, ty, .. } => {
                    self.give_type(name, ty);
                }
                Entry::Type { index, .. } => drop(written.insert(entry.span, index.0)),
                _ => {}
            }
        }

        // The tables know a type by its first name only. Any other is defined by the record before it.
        for pair in resolved.windows(2) {
            let ir3::Op::TypeDefinition { name } = pair[1].op else { continue };
            let ty = match pair[0].op {
                ir3::Op::TypeUse { name: other } => self.symbols[other.index()].ty,
                ir3::Op::TypeSyntax(TypeSyntax::StandardType { ty }) => Some(ty),
                _ => written.get(&pair[0].span).copied(),
            };
            self.give_type(name, ty.unwrap_or(Type::POISON));
        }
    }

    fn give_type(&mut self, name: Name, ty: Type) {
        if ty != Type::POISON {
            self.symbols[name.index()].ty.get_or_insert(ty);
        }
    }

    /// A place is a name, then fields and subscripts, so only a subscript needs a stack.
    pub(super) fn read_places(&mut self, program: &[Record<ir4::Op>]) {
        let (mut place, mut arrays, mut results) = (None, Vec::new(), Vec::new());
        for &Record { op, span } in program {
            place = match op {
                ir4::Op::UseVariable { ty, .. } => Some(ty),
                ir4::Op::UseInferred { name } => self.symbols[name.index()].ty,
                ir4::Op::Phrase(Phrase::Result) => results.last().copied().flatten(),
                ir4::Op::Phrase(Phrase::Field { spelling }) => {
                    let field = place.and_then(|record| self.field(record, spelling));
                    field.inspect(|&id| self.mark(span, id));
                    let record = place.map(|ty| self.referent(ty));
                    let exact = record.and_then(|it| self.tables.types.field(it, spelling));
                    exact.map(|it| it.ty).or_else(|| self.symbols[field?].ty)
                }
                ir4::Op::Phrase(Phrase::Subscript) => {
                    arrays.push(place);
                    None
                }
                ir4::Op::Phrase(Phrase::Index) => {
                    arrays.pop().flatten().and_then(|array| self.element(array))
                }
                ir4::Op::Layout(
                    Layout::Body { signature, .. } | Layout::InitialBody { signature, .. },
                ) => {
                    results.push(self.tables.types.signature(signature).map(|(_, result)| result));
                    None
                }
                ir4::Op::Layout(Layout::EndBody) => {
                    results.pop();
                    None
                }
                _ => None,
            };
            self.places.extend(place.map(|ty| (span.end, ty)));
        }
    }

    /// The type of the place that ends with this token.
    pub fn place_ending_with(&self, token: usize) -> Option<Type> {
        self.places.get(&self.tokens[token].span.end).copied()
    }

    pub(super) fn element(&self, array: Type) -> Option<Type> {
        match *self.tables.types.shape(array) {
            Shape::Array { element, .. }
            | Shape::HeapArray { element }
            | Shape::DynamicArray { element } => Some(element),
            _ => None,
        }
    }

    /// The record that a reference refers to, or else the type itself.
    pub(super) fn referent(&self, ty: Type) -> Type {
        self.tables.types.referent(ty).unwrap_or(ty)
    }
}
