//! What a type can be.

use super::{Name, Spelling};
use crate::declare::{Argument, Kind, Operators, Table};
use crate::stream::Packer;
use crate::stream::codec::{Decoder, Encoder};

/// An index into the type table. Pass 5 adds types while those of pass 4 are still arriving,
/// so it takes the negative indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type(pub i32);

/// The types that every stream has without a record.
impl Type {
    /// The type of whatever was wrong. It suits every use, so a mistake gets one message.
    pub const POISON: Type = Type(0);
    pub const INTEGER: Type = Type(1);
    pub const BOOLEAN: Type = Type(2);
    pub const CHARACTER: Type = Type(3);
    pub const REAL: Type = Type(4);
    /// The result of a procedure.
    pub const VOID: Type = Type(5);
    /// The type of `nil` and `null`.
    pub const NULL: Type = Type(6);
    pub const EMPTY_SET: Type = Type(7);
    pub const QUEUE: Type = Type(8);

    /// The word and the size of each.
    pub const BASIC: [(&str, u32); 9] = [
        ("poison", 1),
        ("integer", 1),
        ("boolean", 1),
        ("character", 1),
        ("real", 2),
        ("void", 0),
        ("null", 1),
        ("empty-set", Type::SET_WORDS),
        ("queue", 1),
    ];

    /// A set has one bit for each of the numbers 0 to 127.
    pub const SET_WORDS: u32 = 4;
    pub const LAST_MEMBER: i32 = 127;
}

operators! {
    #[derive(Eq, Hash)]
    pub enum Shape {
        /// One of the types 0 to 8, which are never written.
        Basic = 0,
        /// `length` elements, whose subscripts have the type `subscript` and start at `low`.
        Array { length: u32, element: Type, subscript: Type, low: i32 } = 1,
        /// Fields, each with its offset in words.
        Record { fields: Vec<Field> } = 2,
        /// The signature of a routine. A value is a closure: static link and code address.
        Routine { parameters: Vec<Parameter>, result: Type } = 3,
        /// The address of a record on the heap, or 0. A `referent` record says which.
        Reference = 4,
        /// The address of a length and that many elements on the heap, or 0.
        HeapArray { element: Type } = 5,
        /// A heap array that belongs to one variable, and can only be indexed.
        DynamicArray { element: Type } = 6,
        /// Named values, numbered from 0.
        Enumeration { values: Vec<Name> } = 7,
        /// The values `low` to `high` of another type.
        Subrange { base: Type, low: i32, high: i32 } = 8,
        /// A set of values of the type `member`.
        Set { member: Type } = 9,
        /// A gate word, then parameters and variables; `initial` is the routine that `init` calls.
        Component { kind: ComponentKind, initial: Name, signature: Type, members: Vec<Member> } = 10,
    }
}

group! {
    #[derive(Copy)]
    pub struct Field {
        pub spelling: Spelling,
        pub ty: Type,
        pub offset: u32,
    }
}

group! {
    #[derive(Copy)]
    pub struct Parameter {
        pub mode: Mode,
        pub ty: Type,
    }
}

group! {
    /// A parameter, variable or entry routine of a component. A routine takes no storage.
    #[derive(Copy)]
    pub struct Member {
        pub name: Name,
        pub ty: Type,
        pub offset: u32,
        pub size: u32,
        pub entry: bool,
    }
}

words! {
    /// How a parameter is passed, and what the routine may do with it.
    pub enum Mode {
        /// A copy that cannot be assigned.
        Value = 0,
        /// The caller's variable.
        Var = 1,
        /// A procedure or function, as a closure.
        Routine = 2,
        /// A copy that can be assigned.
        Copy = 3,
        /// The caller's variable or constant, only to be read.
        In = 4,
        /// The caller's variable, only to be written.
        Out = 5,
        /// As `value`, of any passive type with the same nominal size.
        Univ = 6,
        /// As `var`, of any passive type with the same nominal size.
        UnivVar = 7,
    }
}

words! {
    pub enum ComponentKind {
        /// Data with routines, used by one process.
        Class = 0,
        /// Data with routines, shared by processes that enter one at a time.
        Monitor = 1,
        /// A process.
        Process = 2,
    }
}

impl Mode {
    pub fn by_reference(self) -> bool {
        matches!(self, Mode::Var | Mode::In | Mode::Out | Mode::UnivVar)
    }
}

impl Shape {
    /// An array whose subscripts are the integers from 0.
    pub fn array(length: u32, element: Type) -> Shape {
        Shape::Array { length, element, subscript: Type::INTEGER, low: 0 }
    }

    /// The type of a string literal.
    pub fn string(length: u32) -> Shape {
        Shape::Array { length, element: Type::CHARACTER, subscript: Type::INTEGER, low: 1 }
    }

    /// The types that this one is made of.
    pub fn parts(&self) -> Vec<Type> {
        match self {
            Shape::Basic | Shape::Reference | Shape::Enumeration { .. } => Vec::new(),
            Shape::Array { element, subscript, .. } => vec![*element, *subscript],
            Shape::Record { fields } => fields.iter().map(|field| field.ty).collect(),
            Shape::Routine { parameters, result } => {
                parameters.iter().map(|parameter| parameter.ty).chain([*result]).collect()
            }
            Shape::HeapArray { element: part }
            | Shape::DynamicArray { element: part }
            | Shape::Subrange { base: part, .. }
            | Shape::Set { member: part } => vec![*part],
            Shape::Component { members, .. } => members.iter().map(|member| member.ty).collect(),
        }
    }

    /// A type with a poisoned part is poison itself, except that calls can still be checked.
    pub fn is_poisoned(&self) -> bool {
        !matches!(self, Shape::Routine { .. } | Shape::Component { .. })
            && self.parts().contains(&Type::POISON)
    }
}

impl Argument for Type {
    const KIND: Kind = Kind::Index(Table::Type);

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.integer(self.0);
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.integer(self.0);
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        let index = from.integer();
        from.require(Table::Type, index.into());
        Type(index)
    }
}

impl Argument for Shape {
    const KIND: Kind = Kind::Choice(Shape::OWN);

    fn encode(&self, to: &mut Encoder) {
        Operators::encode(self, to);
    }

    fn decode(from: &mut Decoder) -> Self {
        Operators::decode(from.byte(), from).unwrap_or_else(|| {
            from.reject("a type has no known shape");
            Shape::Basic
        })
    }
}
