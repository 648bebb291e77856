//! The type table. Pass 4 works out sizes and offsets; the table works them out again, to check
//! every type record that it is given, for any program may have written the stream.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::{ComponentKind, Entry, Field, Name, OUT_OF_TURN, Parameter, Shape, Spelling, Type};
use crate::declare::Format;
use crate::{Span, Stage, Streams, codes};

/// What a type is or contains, anywhere inside it. One that holds none of these is *passive*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Holds {
    pub component: bool,
    pub process: bool,
    /// A queue that is not hidden inside a component.
    pub queue: bool,
}

#[derive(Clone, Debug)]
pub(super) struct TypeEntry {
    pub shape: Shape,
    size: u32,
    /// The first of the types that are equivalent to this one.
    pub class: Type,
    pub referent: Option<Type>,
    /// The newest class of reference that it is, or has for a part at any depth.
    pub newest_reference: Option<Type>,
    has_poison: bool,
    name: Name,
    holds: Holds,
    nominal_size: u64,
}

/// A type's parts come before it, so only a reference can lead round in a circle.
#[derive(Clone, Debug)]
pub struct Types {
    declared: Vec<TypeEntry>,
    inferred: Vec<TypeEntry>,
    pub(super) structural: bool,
    shapes: FxHashMap<Shape, Type>,
    pub(super) classes: FxHashMap<Shape, Type>,
    /// One complete reference type of each class, by a hash of its definition.
    pub(super) references: FxHashMap<u64, Vec<Type>>,
    /// Where each field of each record type is in its list.
    fields: FxHashMap<(Type, Spelling), usize>,
}

impl Types {
    pub(super) fn new(structural: bool) -> Self {
        let basic = Type::BASIC.iter().zip(0..).map(|(&(_, size), index)| TypeEntry {
            shape: Shape::Basic,
            size,
            class: Type(index),
            referent: None,
            newest_reference: None,
            has_poison: false,
            name: Name::NONE,
            holds: Holds { queue: Type(index) == Type::QUEUE, ..Holds::default() },
            nominal_size: if Type(index) == Type::REAL { 8 } else { 2 },
        });
        let (inferred, shapes, classes, references, fields) = Default::default();
        let declared = basic.collect();
        Types { declared, inferred, structural, shapes, classes, references, fields }
    }

    #[inline]
    pub(super) fn entry(&self, ty: Type) -> &TypeEntry {
        if ty.0 >= 0 { &self.declared[ty.0 as usize] } else { &self.inferred[!ty.0 as usize] }
    }

    pub(super) fn entry_mut(&mut self, ty: Type) -> &mut TypeEntry {
        let table = if ty.0 >= 0 { &mut self.declared } else { &mut self.inferred };
        &mut table[ty.0.max(!ty.0) as usize]
    }

    #[inline(always)]
    pub(super) fn has(&self, index: i64) -> bool {
        -(self.inferred.len() as i64) <= index && index < self.declared.len() as i64
    }

    /// The index of the next type that this pass adds.
    pub fn next(&self, pass: Stage) -> Type {
        if pass < Stage::Body {
            Type(self.declared.len() as i32)
        } else {
            Type(!(self.inferred.len() as i32))
        }
    }

    #[inline]
    pub fn shape(&self, ty: Type) -> &Shape {
        &self.entry(ty).shape
    }

    /// In words.
    #[inline]
    pub fn size(&self, ty: Type) -> u32 {
        self.entry(ty).size
    }

    /// The size of an element, if this is any kind of array.
    pub fn element_size(&self, ty: Type) -> Option<u32> {
        match *self.shape(ty) {
            Shape::Array { element, .. }
            | Shape::HeapArray { element }
            | Shape::DynamicArray { element } => Some(self.size(element)),
            _ => None,
        }
    }

    /// The name that the program first gave the type.
    pub fn name(&self, ty: Type) -> Option<Name> {
        Some(self.entry(ty).name).filter(|&name| name != Name::NONE)
    }

    /// The record type that a reference type refers to.
    pub fn referent(&self, ty: Type) -> Option<Type> {
        self.entry(ty).referent
    }

    /// Whether a part of this signature or component is poison. Any other such type is poison.
    pub fn has_poison(&self, ty: Type) -> bool {
        self.entry(ty).has_poison
    }

    pub fn holds(&self, ty: Type) -> Holds {
        self.entry(ty).holds
    }

    #[inline]
    pub fn is_passive(&self, ty: Type) -> bool {
        self.holds(ty) == Holds::default()
    }

    /// The size in bytes on the PDP-11, by which `univ` parameters are matched.
    pub fn nominal_size(&self, ty: Type) -> u64 {
        self.entry(ty).nominal_size
    }

    /// The values of an ordinal type, and `None` for any other type.
    pub fn range(&self, ty: Type) -> Option<RangeInclusive<i32>> {
        match (ty, self.shape(ty)) {
            (Type::INTEGER, _) => Some(i32::MIN..=i32::MAX),
            (Type::BOOLEAN, _) => Some(0..=1),
            // Only Concurrent Pascal treats characters as an ordinal type, and it has ASCII.
            (Type::CHARACTER, _) => Some(0..=127),
            (_, Shape::Enumeration { values }) => Some(0..=values.len() as i32 - 1),
            (_, &Shape::Subrange { low, high, .. }) => Some(low..=high),
            _ => None,
        }
    }

    /// Whether this is an array of characters.
    pub fn is_string(&self, ty: Type) -> bool {
        matches!(*self.shape(ty), Shape::Array { element, .. } if self.same(element, Type::CHARACTER))
    }

    pub fn field(&self, record: Type, spelling: Spelling) -> Option<Field> {
        let Shape::Record { fields } = self.shape(record) else { return None };
        self.fields.get(&(record, spelling)).map(|&at| fields[at])
    }

    /// The parameters and the result of a routine type.
    #[inline]
    pub fn signature(&self, ty: Type) -> Option<(&[Parameter], Type)> {
        match self.shape(ty) {
            Shape::Routine { parameters, result } => Some((parameters, *result)),
            _ => None,
        }
    }

    /// The words that an argument takes on the stack.
    #[inline]
    pub fn argument_size(&self, parameter: Parameter) -> u32 {
        if parameter.mode.by_reference() { 1 } else { self.size(parameter.ty) }
    }

    /// The words that all the arguments of a routine take.
    pub fn argument_words(&self, signature: Type) -> u64 {
        let parameters = self.signature(signature).map_or(&[][..], |(parameters, _)| parameters);
        parameters.iter().map(|&parameter| u64::from(self.argument_size(parameter))).sum()
    }

    /// Lays these fields out one after the other.
    pub fn record(&self, fields: impl IntoIterator<Item = (Spelling, Type)>) -> Shape {
        let mut end: u32 = 0;
        let fields = fields.into_iter().map(|(spelling, ty)| {
            let offset = end;
            end = end.saturating_add(self.size(ty));
            Field { spelling, ty, offset }
        });
        Shape::Record { fields: fields.collect() }
    }

    pub fn size_of(&self, shape: &Shape) -> u64 {
        let size = |ty| u64::from(self.size(ty));
        match shape {
            Shape::Array { length, element, .. } => u64::from(*length) * size(*element),
            Shape::Record { fields } => fields.iter().map(|field| size(field.ty)).sum(),
            Shape::Component { members, .. } => {
                1 + members.iter().map(|member| u64::from(member.size)).sum::<u64>()
            }
            Shape::Routine { .. } => 2,
            Shape::Set { .. } => Type::SET_WORDS.into(),
            _ => 1,
        }
    }

    /// An old type that serves for this shape.
    pub fn find(&self, shape: &Shape) -> Option<Type> {
        self.shapes.get(shape).copied()
    }

    /// The type of this shape and size in a pass's table: an old one where the language counts
    /// that the same, or else a new one, whose record is written. A type that is too large for
    /// the machine is reported, and gives the poison type.
    pub fn intern<In: Format, Out: Format>(
        streams: &mut Streams<In, Out>,
        shape: Shape,
        size: u64,
        span: Span,
    ) -> crate::Result<Type> {
        if shape.is_poisoned() {
            return Ok(Type::POISON);
        }
        if let Some(old) = streams.tables().types.find(&shape) {
            return Ok(old);
        }
        let most = streams.header().machine.maxint();
        if size > most as u64 {
            streams.report(codes::too_large("this type", size, most, span));
            return Ok(Type::POISON);
        }
        let ty = streams.tables().types.next(Out::STAGE);
        streams.enter(Entry::Type { index: ty.into(), size: size as u32, shape }, span)?;
        Ok(ty)
    }

    pub(super) fn add(&mut self, ty: Type, size: u32, shape: &Shape) -> Result<(), &'static str> {
        if ty != self.next(Stage::Decl) && ty != self.next(Stage::Body) {
            return Err(OUT_OF_TURN);
        }
        self.check_layout(size, shape)?;
        let entry = TypeEntry {
            shape: shape.clone(),
            size,
            class: ty,
            referent: None,
            newest_reference: None,
            has_poison: shape.parts().contains(&Type::POISON),
            name: Name::NONE,
            holds: self.holds_of(shape),
            nominal_size: self.nominal_size_of(shape),
        };
        if ty.0 >= 0 { &mut self.declared } else { &mut self.inferred }.push(entry);
        if let Shape::Record { fields } = shape {
            self.fields
                .extend(fields.iter().zip(0..).map(|(field, at)| ((ty, field.spelling), at)));
        }
        if self.classify(ty) {
            self.shapes.entry(shape.clone()).or_insert(ty);
        }
        Ok(())
    }

    fn check_layout(&self, size: u32, shape: &Shape) -> Result<(), &'static str> {
        let sound = match shape {
            Shape::Basic => false,
            Shape::Record { fields } => {
                *shape == self.record(fields.iter().map(|field| (field.spelling, field.ty)))
            }
            Shape::Array { length, low, .. } => {
                i64::from(*low) + i64::from(*length) - 1 <= i32::MAX.into()
                    && *length <= i32::MAX as u32
            }
            Shape::Component { signature, .. } => self.signature(*signature).is_some(),
            _ => true,
        };
        if sound && u64::from(size) == self.size_of(shape) && size <= i32::MAX as u32 {
            Ok(())
        } else {
            Err("the size or layout of a type does not follow from its parts")
        }
    }

    fn holds_of(&self, shape: &Shape) -> Holds {
        match shape {
            Shape::Component { kind, .. } => {
                Holds { component: true, process: *kind == ComponentKind::Process, queue: false }
            }
            Shape::Array { .. } | Shape::Record { .. } => {
                let parts = shape.parts().into_iter().map(|part| self.holds(part));
                parts.fold(Holds::default(), |all, part| Holds {
                    component: all.component || part.component,
                    process: all.process || part.process,
                    queue: all.queue || part.queue,
                })
            }
            _ => Holds::default(),
        }
    }

    fn nominal_size_of(&self, shape: &Shape) -> u64 {
        match *shape {
            Shape::Array { length, element, .. } if self.same(element, Type::CHARACTER) => {
                u64::from(length).next_multiple_of(2)
            }
            Shape::Array { length, element, .. } => {
                self.nominal_size(element).saturating_mul(length.into())
            }
            Shape::Record { ref fields } => {
                fields.iter().map(|field| self.nominal_size(field.ty)).fold(0, u64::saturating_add)
            }
            Shape::Set { .. } => 16,
            _ => 2,
        }
    }

    /// Gives a type its name, unless it has one.
    pub(super) fn call(&mut self, ty: Type, name: Name) {
        if self.name(ty).is_none() && *self.shape(ty) != Shape::Basic {
            self.entry_mut(ty).name = name;
        }
    }
}
