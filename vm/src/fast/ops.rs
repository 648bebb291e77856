//! The three-address form: what the translator makes of a routine.
//!
//! The height of the stack is known at each instruction, so each word of it is a fixed slot of
//! the frame. An operation names its operands and its result, and there is no ST. Nothing here
//! depends on how the operations will be executed.

use ir_formats::Primitive;

/// A word, or the first of several, whose address is known but for LB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// `d[LB]`. In the main program, where LB is SB, the globals are slots too.
    Slot(i32),
    /// `d[SB]`
    Global(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Constant(i32),
    /// The word at a place.
    At(Place),
    /// The address `d[LB]` itself.
    Address(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RealOperand {
    Constant([i32; 2]),
    At(Place),
}

/// A computed address: `base + offset`, and perhaps a subscript.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub base: Operand,
    pub offset: i32,
    pub subscript: Option<Subscript>,
}

/// Checks the index, and adds `(index - low) * scale`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subscript {
    pub index: Operand,
    pub bounds: Bounds,
    pub scale: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bounds {
    /// The length is positive.
    Fixed { low: i32, length: i32 },
    /// From 0; the base must not be null, and is the address of the length.
    Heap,
    /// Nothing is checked, and the scale is 1.
    None,
}

/// What an operation that has a result computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Word(Operand),
    /// The words at a place.
    Block(Place),
    Zeros,
    Unary(Primitive, Operand),
    /// `eq` and `ne` compare one word with another here.
    Binary(Primitive, Operand, Operand),
    /// `eq`, `ne` or `order` of two blocks of n words.
    Compare(Primitive, Place, Place, u32),
    /// The operand, which must lie from the first bound to the second.
    Within(Operand, i32, i32),
    Float(Operand),
    UnaryReal(Primitive, RealOperand),
    BinaryReal(Primitive, RealOperand, RealOperand),
    Address(Location),
    Content(Location),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A place to jump to. At an entry, the plain engine or a call or return may arrive too.
    Label {
        entry: bool,
        height: i32,
    },
    /// `to := value`, which has n words.
    Assign {
        to: Place,
        n: u32,
        value: Value,
    },
    Store {
        to: Location,
        from: Operand,
    },
    StoreBlock {
        to: Location,
        from: Place,
        n: u32,
    },
    Jump {
        target: u32,
    },
    /// Jumps if a comparison, `and` or `or` of the operands gives `when`.
    JumpIf {
        test: Primitive,
        left: Operand,
        right: Operand,
        when: bool,
        target: u32,
    },

    // Each of the rest may be left to the plain engine, so all of the stack that it does not
    // name is in its slots. `height` is that before the instruction.
    Call {
        link: Operand,
        target: u32,
        height: i32,
    },
    CallClosure {
        closure: Place,
        height: i32,
    },
    /// A result of one word is the operand; a longer one is on top of the stack.
    Return {
        result: Operand,
        n: u32,
        d: u32,
        height: i32,
    },
    /// `get`, `put`, `put-byte`, `eol` or `eof`, with its argument if it has one.
    Character {
        primitive: Primitive,
        argument: Operand,
        height: i32,
    },
    /// Any other instruction.
    Plain {
        height: i32,
    },
}

/// An operation, and the address of the first instruction that it does the work of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub address: u32,
    pub op: Op,
}

impl Op {
    /// Whether the next operation can follow this one other than by a jump or an entry.
    pub fn goes_on(self) -> bool {
        use Op::*;
        !matches!(
            self,
            Jump { .. } | Call { .. } | CallClosure { .. } | Return { .. } | Plain { .. }
        )
    }
}

impl Place {
    /// Whether the n words here share any with the m words there.
    pub fn overlaps(self, n: u32, other: Place, m: u32) -> bool {
        match (self, other) {
            (Place::Slot(a), Place::Slot(b)) | (Place::Global(a), Place::Global(b)) => {
                let (a, b) = (i64::from(a), i64::from(b));
                a < b + i64::from(m) && b < a + i64::from(n)
            }
            _ => false,
        }
    }
}

impl Location {
    pub fn new(base: Operand, offset: i32) -> Location {
        Location { base, offset, subscript: None }
    }
}

/// The comparison that gives the opposite answer.
pub fn opposite(comparison: Primitive) -> Option<Primitive> {
    use Primitive::*;
    [(Lt, Ge), (Le, Gt), (Eq, Ne)].into_iter().find_map(|(one, other)| match comparison {
        _ if comparison == one => Some(other),
        _ if comparison == other => Some(one),
        _ => None,
    })
}
