//! Which types are equivalent.
//!
//! Each type is put in a class when it is entered, so that the question is one comparison.

use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Field, Parameter, Shape, Type, Types};
use crate::Stage;

/// What is needed of a part of a recursive type's definition to find the types that it may be like.
#[derive(Clone, Copy)]
struct Summary {
    /// It does not depend on which reference is being defined.
    hash: u64,
    /// The newest of the other references in it.
    mentioned: Option<Type>,
}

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
        self.entry_mut(ty).newest_reference = match self.shape(ty) {
            Shape::Reference => Some(self.class(ty)),
            shape => newest(shape.parts().iter().map(|&part| self.entry(part).newest_reference)),
        };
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
    ///
    /// A definition mentions only itself and older types. So it can be like an older one in just
    /// two ways: it is the same with its own name for the other's, and then the two have one hash;
    /// or it mentions the other, which is then the newest reference in it.
    pub(super) fn complete(&mut self, reference: Type, record: Type) -> Result<(), &'static str> {
        let (Shape::Reference, None, Shape::Record { .. }) =
            (self.shape(reference), self.referent(reference), self.shape(record))
        else {
            return Err("a referent must join a new reference type to a record type");
        };
        self.entry_mut(reference).referent = Some(record);
        let Summary { hash, mentioned } = self.summarize(reference, record);
        let mut rivals = self.references.get(&hash).into_iter().flatten().chain(&mentioned);
        match rivals.find(|&&old| self.unfold_alike(old, reference)) {
            Some(&old) => {
                let entry = self.entry_mut(reference);
                (entry.class, entry.newest_reference) = (old, Some(old));
                for ty in self.made_since(reference) {
                    self.classify(ty);
                }
            }
            None => self.references.entry(hash).or_default().push(reference),
        }
        Ok(())
    }

    fn made_since(&self, reference: Type) -> impl Iterator<Item = Type> + use<> {
        (reference.0.max(0) + 1..self.next(Stage::Decl).0).map(Type)
    }

    fn mentions(&self, ty: Type, reference: Type) -> bool {
        self.entry(ty).newest_reference == Some(reference)
    }

    /// Parts come before the whole, so one sweep over the types of the definition is enough.
    fn summarize(&self, reference: Type, record: Type) -> Summary {
        let mut summaries = FxHashMap::default();
        summaries.insert(reference, Summary { hash: 0, mentioned: None });
        let summary_of = |ty, summaries: &FxHashMap<Type, Summary>| match summaries.get(&ty) {
            Some(&summary) => summary,
            None => Summary {
                hash: FxBuildHasher.hash_one((true, self.class(ty))),
                mentioned: self.entry(ty).newest_reference,
            },
        };
        for ty in self.made_since(reference).filter(|&ty| self.mentions(ty, reference)) {
            let mut hasher = DefaultHasher::new();
            match self.shape(ty) {
                Shape::Array { length, .. } => length.hash(&mut hasher),
                Shape::Record { fields } => {
                    for field in fields {
                        field.spelling.hash(&mut hasher);
                    }
                }
                _ => {}
            }
            let mut mentioned = None;
            for part in self.shape(ty).parts() {
                let part = summary_of(part, &summaries);
                part.hash.hash(&mut hasher);
                mentioned = newest([mentioned, part.mentioned]);
            }
            summaries.insert(ty, Summary { hash: hasher.finish(), mentioned });
        }
        summary_of(record, &summaries)
    }

    /// Walks both trees in step. A pair that is met again has shown no difference, so it is alike.
    fn unfold_alike(&self, old: Type, new: Type) -> bool {
        let mut met = FxHashSet::default();
        let mut pairs = vec![(old, new)];
        while let Some((one, other)) = pairs.pop() {
            if self.same(one, other) || !met.insert((one, other)) {
                continue;
            }
            // The class of any other type is final.
            if !self.mentions(other, new) {
                return false;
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

fn newest(references: impl IntoIterator<Item = Option<Type>>) -> Option<Type> {
    references.into_iter().flatten().max_by_key(|reference| reference.0)
}
