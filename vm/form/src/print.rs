//! The notation for operations. `s3` is the slot `3[LB]`, `g3` the global `3[SB]`, `&s3` the address
//! of that slot, `L2` the base of an outer frame, and `[a]` the words at the address a.

use std::fmt::{Display, Formatter, Result};

use ir_formats::arithmetic::Real;

use crate::{Bounds, Effect, Location, Op, Operand, Place, RealOperand, Subscript, Value};

impl Display for Op {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let stepping = |step| if step { ", a step" } else { "" };
        match *self {
            Op::Label { height, .. } => write!(f, "height {height}"),
            Op::Assign { to, n: 1, value } => write!(f, "{to} := {value}"),
            Op::Assign { to, n, value } => write!(f, "{to} :=({n}) {value}"),
            Op::Store { to, from } => write!(f, "[{to}] := {from}"),
            Op::StoreBlock { to, from, n } => write!(f, "[{to}] :=({n}) {from}"),
            Op::Jump { target, step } => write!(f, "jump to {target}{}", stepping(step)),
            Op::JumpIf { test, left, right, when, target, step } => {
                let word = if when { "if" } else { "unless" };
                write!(f, "{word} {test}({left}, {right}) jump to {target}{}", stepping(step))
            }
            Op::Call { link, target, effect: Some(effect), .. } => {
                write!(f, "call {target} with link {link}, a step; {effect}")
            }
            Op::Call { link, target, effect: None, .. } => {
                write!(f, "call {target} with link {link}, a step; it never returns")
            }
            Op::CallClosure { closure, effect, .. } => {
                write!(f, "call the closure in {closure}, a step; {effect}")
            }
            Op::Return { n: 0, .. } => write!(f, "return"),
            Op::Return { result, n: 1, .. } => write!(f, "return {result}"),
            Op::Return { n, height, .. } => write!(f, "return({n}) s{}", height - n as i32),
            Op::Character { primitive, height, .. } if primitive.takes() == 0 => {
                write!(f, "s{height} := {primitive}()")
            }
            Op::Character { primitive, argument, .. } => write!(f, "{primitive}({argument})"),
            Op::Primitive { primitive, effect, .. } => write!(f, "{primitive}; {effect}"),
            Op::Plain { .. } => write!(f, "leave to the interpreter"),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match *self {
            Value::Word(operand) => write!(f, "{operand}"),
            Value::Block(place) => write!(f, "{place}"),
            Value::Zeros => write!(f, "0"),
            Value::Unary(primitive, operand) => write!(f, "{primitive}({operand})"),
            Value::Binary(primitive, left, right) => write!(f, "{primitive}({left}, {right})"),
            Value::Compare(primitive, left, right, n) => {
                write!(f, "{primitive}({left}, {right}), of {n} words each")
            }
            Value::Within(operand, low, high) => write!(f, "{operand} in {low}..{high}"),
            Value::Float(operand) => write!(f, "float({operand})"),
            Value::UnaryReal(primitive, operand) => write!(f, "{primitive}({operand})"),
            Value::BinaryReal(primitive, left, right) => write!(f, "{primitive}({left}, {right})"),
            Value::Address(location) => write!(f, "{location}"),
            Value::Content(location) => write!(f, "[{location}]"),
        }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match (self.base, self.offset) {
            (Operand::Constant(0), offset) => write!(f, "{offset}")?,
            (base, 0) => write!(f, "{base}")?,
            (base, offset @ ..0) => write!(f, "{base} - {}", offset.unsigned_abs())?,
            (base, offset) => write!(f, "{base} + {offset}")?,
        }
        let Some(Subscript { index, bounds, scale }) = self.subscript else { return Ok(()) };
        match bounds {
            Bounds::Fixed { low, length } => {
                write!(f, " + index({index} in {low}..{})", low + (length - 1))?;
            }
            Bounds::Heap => write!(f, " + index({index} in the array at {})", self.base)?,
            Bounds::None => write!(f, " + {index}")?,
        }
        if scale == 1 { Ok(()) } else { write!(f, " * {scale}") }
    }
}

impl Display for Effect {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "takes {}, gives {}", self.takes, self.gives)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Operand::Constant(constant) => write!(f, "{constant}"),
            Operand::At(place) => write!(f, "{place}"),
            Operand::Address(d) => write!(f, "&s{d}"),
            Operand::Outer(links) => write!(f, "L{links}"),
        }
    }
}

impl Display for RealOperand {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match *self {
            RealOperand::Constant(words) => write!(f, "{:?}", f64::from(Real(words))),
            RealOperand::At(place) => write!(f, "{place}"),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Place::Slot(d) => write!(f, "s{d}"),
            Place::Global(d) => write!(f, "g{d}"),
        }
    }
}
