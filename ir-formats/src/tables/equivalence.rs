//! Which types are equivalent.
//!
//! Each type is put in a class when it is entered, so that the question is one comparison.

use rustc_hash::FxHashSet;

use super::{Field, Parameter, Shape, Type, Types};
use crate::Stage;

impl Types {
    /// The first of the types that are equivalent to this one. For a subrange it is the base.
    #[inline]
    pub fn class(&self, ty: Type) -> Type {
        self.entry(ty).class
    }

    #[inline]
    pub fn same(&self, one: Type, other: Type) -> bool {
        one == other || self.class(one) == self.class(other)
    }

    /// Finds a type's class. Gives false if its definition makes a type like no other.
    pub(super) fn classify(&mut self, ty: Type) -> bool {
        let class = match *self.shape(ty) {
            Shape::Subrange { base, .. } => self.class(base),
            _ => match self.structure(ty) {
                Some(structure) => *self.classes.entry(structure).or_insert(ty),
                None => return false,
            },
        };
        self.entry_mut(ty).class = class;
        true
    }

    /// What counts when this type is compared: its shape, with each part replaced by its class.
    fn structure(&self, ty: Type) -> Option<Shape> {
        Some(match *self.shape(ty) {
            Shape::Array { length, element, subscript, low } if self.structural => {
                let (element, subscript) = (self.class(element), self.class(subscript));
                Shape::Array { length, element, subscript, low }
            }
            // Under name equivalence, strings of one length are still alike.
            Shape::Array { length, .. } if self.is_string(ty) => {
                Shape::array(length, Type::CHARACTER)
            }
            Shape::Record { ref fields } if self.structural => {
                let fields =
                    fields.iter().map(|&field| Field { ty: self.class(field.ty), ..field });
                Shape::Record { fields: fields.collect() }
            }
            Shape::Routine { ref parameters, result } => {
                let parameters = parameters
                    .iter()
                    .map(|&Parameter { mode, ty }| Parameter { mode, ty: self.class(ty) });
                Shape::Routine { parameters: parameters.collect(), result: self.class(result) }
            }
            Shape::HeapArray { element } => Shape::HeapArray { element: self.class(element) },
            Shape::Set { member } => Shape::Set { member: self.class(member) },
            _ => return None,
        })
    }

    /// Ties the knot of a recursive type. If an older one unfolds to the same tree, the new one
    /// joins its class, and the types that were made from it meanwhile are classified again.
    pub(super) fn complete(&mut self, reference: Type, record: Type) -> Result<(), &'static str> {
        let (Shape::Reference, None, Shape::Record { fields }) =
            (self.shape(reference), self.referent(reference), self.shape(record))
        else {
            return Err("a referent must join a new reference type to a record type");
        };
        let spellings: Vec<_> = fields.iter().map(|field| field.spelling).collect();
        self.entry_mut(reference).referent = Some(record);
        let mut rivals = self.references.get(&spellings).into_iter().flatten();
        match rivals.find(|&&old| self.unfold_alike(old, reference)) {
            Some(&old) => {
                self.entry_mut(reference).class = old;
                for index in reference.0.max(0) + 1..self.next(Stage::Decl).0 {
                    self.classify(Type(index));
                }
            }
            None => self.references.entry(spellings).or_default().push(reference),
        }
        Ok(())
    }

    /// Walks both trees in step. A pair that is met again has shown no difference, so it is alike.
    fn unfold_alike(&self, one: Type, other: Type) -> bool {
        let mut met = FxHashSet::default();
        let mut pairs = vec![(one, other)];
        while let Some((one, other)) = pairs.pop() {
            if self.same(one, other) || !met.insert((one, other)) {
                continue;
            }
            match (self.shape(one), self.shape(other)) {
                (Shape::Reference, Shape::Reference) => {
                    let Some(pair) = self.referent(one).zip(self.referent(other)) else {
                        return false;
                    };
                    pairs.push(pair);
                }
                (
                    &Shape::Array { length, element, .. },
                    &Shape::Array { length: other_length, element: other_element, .. },
                ) if length == other_length => pairs.push((element, other_element)),
                (Shape::Record { fields }, Shape::Record { fields: others })
                    if fields.iter().map(|f| f.spelling).eq(others.iter().map(|f| f.spelling)) =>
                {
                    pairs.extend(fields.iter().zip(others).map(|(one, other)| (one.ty, other.ty)));
                }
                _ => return false,
            }
        }
        true
    }
}
