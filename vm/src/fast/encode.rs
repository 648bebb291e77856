//! Chooses the handler for each operation, and gives it its arguments.
//!
//! `None` means that no copy of the handler takes operands of these kinds.

use ir_formats::Primitive;
use ir_formats::formats::code::LINK_WORDS;
use septet_form::{Bounds, Line, Location, Op, Operand, Place, Subscript, Value};
use septet_form::{opposite, reciprocal};

use super::cpu::Handler;
use super::cpu::kind::*;
use super::execute::write;
use super::link::Linker;
use super::parts::code::*;

impl Linker<'_> {
    pub fn op(
        &mut self,
        address: u32,
        op: Op,
        [earlier, following]: [&[Line]; 2],
    ) -> Option<Handler> {
        match op {
            Op::Label { .. } => None,
            Op::Assign { to, n: 1, value: Value::Binary(primitive, left, right) } => self
                .attempt(|it| it.count(to, primitive, [left, right], following))
                .or_else(|| self.binary(to, primitive, left, right)),
            Op::Assign { to, n, value } => self.assign(to, n, value),
            Op::Store { to, from } => {
                let handler = match self.element(to) {
                    Some((array, subscript)) => write::store_element(self, array, subscript, from),
                    None => write::store(self, to, from),
                };
                self.last = None;
                handler
            }
            Op::StoreBlock { to, from, n } => {
                let handler = write::store_block(self, to, n, (from, n));
                self.last = None;
                handler
            }
            Op::Jump { target, step } => write::jump(self, (target, step)),
            Op::JumpIf { test, left, right, when, target, step } => {
                let code = test_code(test, when)?;
                self.attempt(|it| it.for_loop(code, [left, right], target, earlier))
                    .or_else(|| write::jump_if(self, code, left, right, (target, step)))
            }
            Op::Call { link, target, height, .. } => {
                write::call(self, (address, height, 0), link, target)
            }
            Op::CallClosure { closure, height, .. } => {
                write::call_closure(self, (address, height, 2), (closure, 2))
            }
            Op::Return { result, n, d, height } => {
                self.cover(-i64::from(d), n.max(LINK_WORDS).into());
                let (site, words) = ((address, height, n), n.min(MANY.into()) as u8);
                let (n, d) = (n.try_into().ok()?, d.try_into().ok()?);
                write::return_from_routine(self, site, result, words, n, d)
            }
            Op::Character { primitive, argument, height } => {
                self.cover(0, i64::from(height) + i64::from(primitive.gives()));
                let code = match primitive {
                    Primitive::GetByte => GET,
                    Primitive::PutByte => PUT,
                    _ => primitive as u8,
                };
                let site = (address, height, primitive.takes());
                let handler = write::character(self, site, argument, code);
                self.last = None;
                handler
            }
            Op::Primitive { height, .. } | Op::Plain { height } => {
                write::plain(self, (address, height, 0))
            }
        }
    }

    fn assign(&mut self, to: Place, n: u32, value: Value) -> Option<Handler> {
        use Primitive::*;
        match value {
            Value::Word(from) => write::word(self, from, to),
            Value::Block(from) => write::block(self, (from, n), n, (to, n)),
            Value::Zeros => write::zeros(self, n.try_into().ok()?, (to, n)),
            Value::Unary(primitive, operand) => {
                self.binary(to, primitive, operand, Operand::Constant(0))
            }
            Value::Binary(primitive, left, right) => self.binary(to, primitive, left, right),
            Value::Compare(primitive, left, right, n) => write::compare(
                self,
                primitive as i32,
                (left, n),
                (right, n),
                n.try_into().ok()?,
                to,
            ),
            Value::Within(from, low, high) => write::within(self, from, low, high, to),
            Value::Float(from) => write::float(self, from, (to, 2)),
            Value::UnaryReal(Trunc, from) => write::trunc(self, from, to),
            Value::UnaryReal(primitive, from) => {
                write::real_sign(self, (primitive == NegReal).into(), from, (to, 2))
            }
            Value::BinaryReal(primitive @ (AddReal | SubReal | MultReal | DivReal), x, y) => {
                write::real(self, primitive as u8, x, y, (to, 2))
            }
            Value::BinaryReal(comparison, x, y) => {
                let [unordered, less, greater, equal] = [1, 2, 4, 8];
                let orders = match comparison {
                    LtReal => less,
                    LeReal => less | equal,
                    GeReal => greater | equal,
                    GtReal => greater,
                    EqReal => equal,
                    _ => unordered | less | greater,
                };
                write::compare_reals(self, orders, x, y, to)
            }
            Value::Address(location) => match self.element(location) {
                Some(((Place::Global(start), _), subscript)) => {
                    write::element(self, start, subscript, to)
                }
                _ => write::address(self, location, to),
            },
            Value::Content(from) if n == 1 => match self.element(from) {
                Some((array, subscript)) => write::load_element(self, array, subscript, to),
                None => write::load(self, from, to),
            },
            Value::Content(from) => write::load_block(self, from, n, (to, n)),
        }
    }

    /// The words of the array and the subscript, if the array lies wholly in the frame or the store.
    fn element(&self, location: Location) -> Option<((Place, u32), Subscript)> {
        let subscript @ Subscript { bounds: Bounds::Fixed { length, .. }, scale, .. } =
            location.subscript?
        else {
            return None;
        };
        let array = match location.base {
            Operand::Constant(d) => Place::Global(location.offset.checked_add(d)?),
            Operand::Address(0) => Place::Slot(location.offset),
            _ => return None,
        };
        (length > 0 && scale > 0).then_some(())?;
        let extent = u32::try_from(i64::from(length - 1) * i64::from(scale) + 1).ok()?;
        self.has_room_for(array, extent).then_some(((array, extent), subscript))
    }

    fn binary(
        &mut self,
        to: Place,
        primitive: Primitive,
        left: Operand,
        right: Operand,
    ) -> Option<Handler> {
        let code = self.code_of(primitive, right);
        match (code, right) {
            (QUOTIENT | REMAINDER, Operand::Constant(divisor @ 2..))
                if primitive != Primitive::DivFloor =>
            {
                let (multiplier, shift) = reciprocal(divisor);
                write::by_constant(self, code, left, multiplier as i32, shift as i32, divisor, to)
            }
            (QUOTIENT | REMAINDER | ANY, _) => {
                write::rare(self, code, primitive as i32, left, right, to)
            }
            _ => write::binary(self, code, left, right, to),
        }
    }

    /// The handler's code for a primitive with this right operand.
    fn code_of(&self, primitive: Primitive, right: Operand) -> u8 {
        use Primitive::*;
        match (primitive, self.is_standard()) {
            (Add, false) => ADD_CLASSIC,
            (Sub, false) => SUB_CLASSIC,
            (Mult, false) => MULT_CLASSIC,
            (Div, false) | (Power | Max | Min | Abs, _) => ANY,
            (Div | DivWrap | DivFull | DivFloor, _) => QUOTIENT,
            (Mod | Rem, _) => REMAINDER,
            // A sum with a positive constant cannot be the one word that lies below -maxint.
            (Add, true) if matches!(right, Operand::Constant(1..)) => ADD_FULL,
            _ => primitive as u8,
        }
    }

    /// A jump back, unless the counter has met its limit, to `counter := counter + constant`.
    fn for_loop(
        &mut self,
        test: u8,
        [left, limit]: [Operand; 2],
        target: u32,
        earlier: &[Line],
    ) -> Option<Handler> {
        use Primitive::*;
        let Op::Assign {
            to: counter,
            n: 1,
            value: Value::Binary(Add | AddWrap | AddFull, addend, Operand::Constant(_)),
        } = earlier.get(self.line_of(target)? + 1)?.op
        else {
            return None;
        };
        let counts = [left, addend] == [Operand::At(counter); 2];
        (counts && test == NE && self.is_standard()).then_some(())?;
        self.last = None;
        write::for_loop(self, (counter, 1), limit, (target, true))
    }

    /// `counter := counter + step`, if a backward jump on the counter comes next. That is still
    /// written as an operation of its own, for the jump that enters the loop.
    fn count(
        &mut self,
        counter: Place,
        add: Primitive,
        [left, step]: [Operand; 2],
        following: &[Line],
    ) -> Option<Handler> {
        let next = following.iter().find(|line| !matches!(line.op, Op::Label { .. }))?;
        let Op::JumpIf { test, left: tested, right: limit, when, step: true, .. } = next.op else {
            return None;
        };
        let limit = match limit {
            Operand::Constant(_) => CONSTANT,
            Operand::At(place) if place == counter => return None,
            Operand::At(Place::Slot(_)) => SLOT,
            Operand::At(Place::Global(_)) => GLOBAL,
            Operand::Address(_) | Operand::Outer(_) => return None,
        };
        ([left, tested] == [Operand::At(counter); 2]).then_some(())?;
        self.last = None;
        let (code, test) = (self.code_of(add, step), test_code(test, when)?);
        write::count(self, code, left, step, counter, test, limit)
    }
}

/// The handler's code for a test that must give `when`.
fn test_code(test: Primitive, when: bool) -> Option<u8> {
    Some(match (test, when) {
        (_, true) => test as u8,
        (Primitive::And, false) => NOT_AND,
        (Primitive::Or, false) => NOT_OR,
        (_, false) => opposite(test)? as u8,
    })
}
