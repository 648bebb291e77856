//! The operations: what the translator makes of a routine's instructions.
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
    /// The base of the frame that is this many static links away: a word of the *display*.
    Outer(u32),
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

/// The words that a routine or a primitive takes from the stack, and those that it leaves there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub takes: u32,
    pub gives: u32,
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
    /// A jump backward is a *step*, which is counted. So is each call.
    Jump {
        target: u32,
        step: bool,
    },
    /// Jumps if a comparison, `and` or `or` of the operands gives `when`.
    JumpIf {
        test: Primitive,
        left: Operand,
        right: Operand,
        when: bool,
        target: u32,
        step: bool,
    },

    // Each of the rest may be left to the plain engine, so all of the stack that it does not
    // name is in its slots. `height` is that before the instruction.
    /// A routine that never returns has no effect.
    Call {
        link: Operand,
        target: u32,
        effect: Option<Effect>,
        height: i32,
    },
    CallClosure {
        closure: Place,
        effect: Effect,
        height: i32,
    },
    /// A result of one word is the operand; a longer one is on top of the stack.
    Return {
        result: Operand,
        n: u32,
        d: u32,
        height: i32,
    },
    /// `get`, `get-byte`, `put`, `put-byte`, `eol` or `eof`, with its argument if it has one.
    Character {
        primitive: Primitive,
        argument: Operand,
        height: i32,
    },
    /// Any other primitive.
    Primitive {
        primitive: Primitive,
        effect: Effect,
        height: i32,
    },
    /// Any other instruction, or the first one beyond a piece.
    Plain {
        height: i32,
    },
}

/// An operation, and the address of the first instruction that it does the work of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub address: u32,
    /// A computed address can reach no slot from here up.
    pub top: i32,
    pub op: Op,
}

impl Op {
    /// Whether the next operation can follow this one other than by a jump or an entry.
    pub fn goes_on(self) -> bool {
        use Op::*;
        self.falls_through() && !matches!(self, Call { .. } | CallClosure { .. } | Primitive { .. })
    }

    /// Whether the run comes to the next operation when this one has been done, by any engine.
    pub fn falls_through(self) -> bool {
        use Op::*;
        !matches!(self, Jump { .. } | Call { effect: None, .. } | Return { .. } | Plain { .. })
    }

    pub fn is_step(self) -> bool {
        match self {
            Op::Jump { step, .. } | Op::JumpIf { step, .. } => step,
            _ => matches!(self, Op::Call { .. } | Op::CallClosure { .. }),
        }
    }

    /// The address of the label that it may jump to.
    pub fn target(self) -> Option<u32> {
        match self {
            Op::Jump { target, .. } | Op::JumpIf { target, .. } => Some(target),
            _ => None,
        }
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

/// The multiplier and the shift that divide any word by a divisor of 2 or more. After Granlund and
/// Montgomery, "Division by invariant integers using multiplication".
pub fn reciprocal(divisor: i32) -> (u32, u32) {
    let shift = 31 + (divisor as u32).next_power_of_two().ilog2();
    (((1 << shift) / divisor as u64 + 1) as u32, shift)
}
