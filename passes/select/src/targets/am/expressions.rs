//! The templates of values, and jumping code for `and` and `or`.
//!
//! Jumping code, `j(B,t,f)`, goes to t if B holds and to f if not, and leaves nothing:
//!
//! ```text
//! j(not B,t,f)   = j(B,f,t)
//! j(A and B,t,f) = j(A,m,f) m: j(B,t,f)
//! j(A or B,t,f)  = j(A,t,m) m: j(B,t,f)
//! j(B,t,f)       = [B] JFALSE(f) JMP(t)
//! ```
//!
//! The records come bottom up, so t and f are lists of labels that the user of B will place.

use ir_formats::Primitive::{self, *};
use ir_formats::Span;
use ir_formats::formats::Control::{Choose, EndChoose, Otherwise};
use ir_formats::formats::ir5::Op::{self, Control, Literal};

use super::places::Place;
use super::{Construct, Pass, Result};
use crate::targets::fragment::{Fragment, Label};
use crate::targets::program::{MISPLACED, Refusal, unknown};

pub enum Operand {
    Place(Place),
    /// Its code, and each `not` that is still to be applied, since jumping code would need none.
    Value(Fragment, Vec<Span>),
    Jumps(Jumps),
}

pub struct Jumps {
    code: Fragment,
    if_true: Vec<Label>,
    if_false: Vec<Label>,
}

impl Jumps {
    fn negated(self) -> Jumps {
        Jumps { code: self.code, if_true: self.if_false, if_false: self.if_true }
    }

    /// `j(A,m,f) m: j(B,t,f)`
    fn and(mut self, right: Jumps) -> Jumps {
        self.if_false.extend(right.if_false);
        let code = self.code.place(self.if_true).then(right.code);
        Jumps { code, if_true: right.if_true, if_false: self.if_false }
    }
}

const NEEDS_VALUE: Refusal = Refusal::Malformed("this record needs a value before it");

impl Pass<'_> {
    pub(super) fn expression(&mut self, op: Op) -> Result {
        let value = |code| Operand::Value(code, Vec::new());
        let operand = match op {
            Literal { value: number } => value(self.constant(self.code(), number)),
            Op::RealLiteral { value: real } => {
                let digits = f64::from(real).to_string();
                let digits = if digits.contains('.') { digits } else { digits + ".0" };
                value(self.constant(self.code(), digits))
            }
            Op::Place { name } => Operand::Place(self.place(name)?),
            Op::Offset { words } => {
                let record = self.pop_place()?;
                Operand::Place(self.field(record, words)?)
            }
            Op::Index { .. } => {
                let index = self.pop_value()?;
                let array = self.pop_place()?;
                Operand::Place(self.element(array, index)?)
            }
            Op::Fetch { ty } => {
                self.check_simple(ty)?;
                let place = self.pop_place()?;
                value(self.fetch(place))
            }
            Op::Address => {
                let place = self.pop_place()?;
                value(self.address(place).0)
            }
            // An integer is a real already.
            Op::Apply { primitive: Float | Id | Skip, .. } => return Ok(()),
            Op::Apply { primitive: Not, .. } => self.negation()?,
            Op::Apply { primitive: primitive @ (NegFull | NegReal), .. } => {
                let code = self.code().then(self.pop_value()?);
                value(self.constant(code, -1).op(if primitive == NegFull {
                    "MULT"
                } else {
                    "FMULT"
                }))
            }
            Op::Apply { primitive, .. } => {
                let mnemonic = instruction(primitive).ok_or_else(|| unknown(op))?;
                let right = self.pop_value()?;
                value(self.code().then(self.pop_value()?).then(right).op(mnemonic))
            }
            _ => return Err(unknown(op)),
        };
        self.operands.push(operand);
        Ok(())
    }

    fn negation(&mut self) -> Result<Operand> {
        match self.operands.pop() {
            Some(Operand::Jumps(jumps)) => Ok(Operand::Jumps(jumps.negated())),
            Some(Operand::Value(code, mut nots)) => {
                nots.push(self.span);
                Ok(Operand::Value(code, nots))
            }
            _ => Err(NEEDS_VALUE),
        }
    }

    /// `A or B` comes as `A choose 1 otherwise B end-choose`, where the 1 has the operator's span,
    /// and `A and B` as `A choose B otherwise 0 end-choose`. Says how many records it has taken.
    pub(super) fn connective(&mut self, ops: &[Op], spans: &[Span]) -> Result<usize> {
        match *ops {
            [Control(Choose), Literal { value: 1 }, Control(Otherwise), ..]
                if spans[0] == spans[1] =>
            {
                self.left_operand(false).and(Ok(3))
            }
            [Control(Choose), ..] => self.left_operand(true).and(Ok(1)),
            [Control(Otherwise), Literal { value: 0 }, Control(EndChoose), ..] => {
                self.right_operand(true).and(Ok(3))
            }
            [Control(EndChoose), ..] => self.right_operand(false).and(Ok(1)),
            _ => Err(unknown(ops[0])),
        }
    }

    fn left_operand(&mut self, is_and: bool) -> Result {
        let left = self.pop_jumps()?;
        self.operands.push(Operand::Jumps(left));
        self.constructs.push(Construct::Lazy { is_and });
        Ok(())
    }

    fn right_operand(&mut self, is_and: bool) -> Result {
        if !matches!(self.constructs.pop(), Some(Construct::Lazy { is_and: it }) if it == is_and) {
            return Err(MISPLACED);
        }
        let right = self.pop_jumps()?;
        let left = self.pop_jumps()?;
        let both =
            if is_and { left.and(right) } else { left.negated().and(right.negated()).negated() };
        self.operands.push(Operand::Jumps(both));
        Ok(())
    }

    fn pop_jumps(&mut self) -> Result<Jumps> {
        match self.operands.pop() {
            Some(Operand::Jumps(jumps)) => Ok(jumps),
            Some(Operand::Value(code, nots)) => {
                let (t, f) = (self.labels.fresh(), self.labels.fresh());
                let code = self.code().then(code).jump("JFALSE", f).jump("JMP", t);
                let jumps = Jumps { code, if_true: vec![t], if_false: vec![f] };
                Ok(if nots.len() % 2 == 0 { jumps } else { jumps.negated() })
            }
            _ => Err(NEEDS_VALUE),
        }
    }

    /// `[B] JFALSE(f)`, or `j(B,t,f) t:`. The labels f come with it.
    pub(super) fn pop_test(&mut self) -> Result<(Fragment, Vec<Label>)> {
        if let Some(Operand::Jumps(_)) = self.operands.last() {
            let Jumps { code, if_true, if_false } = self.pop_jumps()?;
            return Ok((code.place(if_true), if_false));
        }
        let otherwise = self.labels.fresh();
        Ok((self.code().then(self.pop_value()?).jump("JFALSE", otherwise), vec![otherwise]))
    }

    /// As a value, jumping code is `j(B,t,f) t: LIT(1) JMP(x) f: LIT(0) x:`.
    pub(super) fn pop_value(&mut self) -> Result<Fragment> {
        match self.operands.pop() {
            Some(Operand::Value(code, nots)) => {
                Ok(nots.into_iter().fold(code, |code, not| code.then(Fragment::at(not).op("NOT"))))
            }
            Some(Operand::Jumps(Jumps { code, if_true, if_false })) => {
                let end = self.labels.fresh();
                let code = self.constant(self.code().then(code).place(if_true), 1);
                Ok(self.constant(code.jump("JMP", end).place(if_false), 0).place([end]))
            }
            _ => Err(NEEDS_VALUE),
        }
    }

    pub(super) fn pop_place(&mut self) -> Result<Place> {
        match self.operands.pop() {
            Some(Operand::Place(place)) => Ok(place),
            _ => Err(Refusal::Malformed("this record needs a place before it")),
        }
    }
}

/// The instruction that does just what a primitive of two operands does.
fn instruction(primitive: Primitive) -> Option<&'static str> {
    Some(match primitive {
        AddFull => "ADD",
        SubFull => "SUB",
        MultFull => "MULT",
        DivFull => "DIV",
        AddReal => "FADD",
        SubReal => "FSUB",
        MultReal => "FMULT",
        DivReal => "FDIV",
        Eq | EqReal => "EQ",
        Ne | NeReal => "NE",
        Lt | LtReal => "LT",
        Le | LeReal => "LE",
        Gt | GtReal => "GT",
        Ge | GeReal => "GE",
        And => "AND",
        Or => "OR",
        _ => return None,
    })
}
