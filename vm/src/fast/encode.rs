//! For each operation, writes its arguments and picks the handler that reads them.
//!
//! The arguments go in the order that the handler's comment in `execute` gives. Writing one tells
//! its kind, and the kinds pick the copy of the handler. `None` means that there is no such copy.

use ir_formats::Primitive;
use ir_formats::formats::code::LINK_WORDS;
use septet_form::{Line, Op, Operand, Place, Value, opposite, reciprocal};

use super::cpu::Handler;
use super::cpu::kind::*;
use super::execute::{self, MANY};
use super::link::Linker;
use super::parts::code::*;
use super::parts::form::*;

/// Picks the copy of a handler that was compiled for these values, or gives `None`.
macro_rules! pick {
    ($name:ident $(, $value:expr => $choices:tt)*) => { pick!(@ $name [] $($value => $choices,)*) };
    (@ $name:ident [$($chosen:tt)*]) => { Some(execute::$name::<$($chosen),*> as Handler) };
    (@ $name:ident $chosen:tt $value:expr => places, $($rest:tt)*) => {
        pick!(@ $name $chosen $value => [SLOT GLOBAL], $($rest)*)
    };
    (@ $name:ident $chosen:tt $value:expr => stored, $($rest:tt)*) => {
        pick!(@ $name $chosen $value => [CONSTANT SLOT GLOBAL], $($rest)*)
    };
    (@ $name:ident $chosen:tt $value:expr => words, $($rest:tt)*) => {
        pick!(@ $name $chosen $value => [CONSTANT SLOT GLOBAL LAST], $($rest)*)
    };
    (@ $name:ident $chosen:tt $value:expr => any, $($rest:tt)*) => {
        pick!(@ $name $chosen $value => [CONSTANT SLOT GLOBAL LAST ADDRESS], $($rest)*)
    };
    (@ $name:ident $chosen:tt $value:expr => [$($choice:tt)+], $($rest:tt)*) => {
        pick!(#match $name $chosen $value => [$($choice)+] [$($rest)*])
    };
    (#match $name:ident $chosen:tt $value:expr => [$($choice:tt)+] $rest:tt) => {
        match $value {
            $($choice => pick!(#then $name $chosen $choice $rest),)+
            _ => None,
        }
    };
    (#then $name:ident [$($chosen:tt)*] $choice:tt [$($rest:tt)*]) => {
        pick!(@ $name [$($chosen)* $choice] $($rest)*)
    };
}

/// As `pick`, for a handler that starts with a location.
macro_rules! pick_located {
    ($name:ident, $kinds:expr, $value:expr => $choices:tt) => {
        match $kinds {
            [DIRECT, base, index] => {
                pick!($name, DIRECT => [DIRECT], base => any, index => [CONSTANT], $value => $choices)
            }
            [form, base, index] => {
                pick!($name, form => [UNCHECKED SIMPLE SCALED HEAP], base => any, index => words, $value => $choices)
            }
        }
    };
}

/// As `pick`, for a handler that starts with an array and a subscript.
macro_rules! pick_element {
    ($name:ident, $kinds:expr, $value:expr => $choices:tt) => {{
        let [form, array, index] = $kinds;
        pick!($name, form => [SIMPLE SCALED], array => places, index => words, $value => $choices)
    }};
}

impl Linker<'_> {
    pub fn jump(&mut self, target: u32, back: bool) -> Option<Handler> {
        pick!(jump, self.target(target, back) => [0 1])
    }

    pub fn display(&mut self, first: i32, n: u32) -> Option<Handler> {
        self.put([n.try_into().ok()?]);
        self.cover(0, 1);
        self.result_block(Place::Slot(first), n);
        pick!(display)
    }

    pub fn op(
        &mut self,
        address: u32,
        op: Op,
        [earlier, following]: [&[Line]; 2],
    ) -> Option<Handler> {
        if let Some(handler) = self.for_loop(op, earlier) {
            return Some(handler);
        }
        match op {
            Op::Label { .. } => None,
            Op::Assign { to, n: 1, value: Value::Binary(primitive, left, right) } => self
                .count(to, primitive, [left, right], following)
                .or_else(|| self.binary(to, primitive, left, right)),
            Op::Assign { to, n, value } => self.assign(to, n, value),
            Op::Store { to, from } => {
                let element = self.element(to);
                let (to, from) = (element.unwrap_or_else(|| self.location(to)), self.operand(from));
                self.last = None;
                match element {
                    Some(_) => pick_element!(store_element, to, from => words),
                    None => pick_located!(store, to, from => words),
                }
            }
            Op::StoreBlock { to, from, n } => {
                let (base, from) = (self.block_location(to, n)?, self.result_block(from, n));
                pick!(store_block, u8::from(n == 2) => [0 1], base => words, from => places)
            }
            Op::Jump { target, step } => self.jump(target, step),
            Op::JumpIf { test, left, right, when, target, step } => {
                let (left, right) = (self.operand(left), self.operand(right));
                let back = self.target(target, step);
                pick!(jump_if,
                    test_code(test, when)? => [LT LE GE GT EQ NE AND OR NOT_AND NOT_OR],
                    left => words,
                    right => words,
                    back => [0 1]
                )
            }
            Op::Call { link, target, height, .. } => {
                self.fallback(address, height, 0);
                let link = self.operand(link);
                self.callee(target)?;
                pick!(call, link => any)
            }
            Op::CallClosure { closure, height, .. } => {
                self.fallback(address, height, 2);
                pick!(call_closure, self.place(closure, 2) => places)
            }
            Op::Return { result, n, d, height } => {
                self.fallback(address, height, n);
                let result = self.operand(result);
                self.put([n.try_into().ok()?, d.try_into().ok()?]);
                self.cover(-i64::from(d), n.max(LINK_WORDS).into());
                pick!(return_from_routine, n.min(MANY.into()) as u8 => [0 1 MANY], result => words)
            }
            Op::Character { primitive, argument, height } => {
                self.fallback(address, height, primitive.takes());
                self.cover(0, i64::from(height) + i64::from(primitive.gives()));
                let argument = self.operand(argument);
                self.last = None;
                let code = match primitive {
                    Primitive::GetByte => GET,
                    Primitive::PutByte => PUT,
                    _ => primitive as u8,
                };
                pick!(character, code => [GET PUT EOL EOF], argument => any)
            }
            Op::Primitive { height, .. } | Op::Plain { height } => {
                self.fallback(address, height, 0);
                pick!(plain)
            }
        }
    }

    fn assign(&mut self, to: Place, n: u32, value: Value) -> Option<Handler> {
        use Primitive::*;
        let count = i32::try_from(n).ok()?;
        match value {
            Value::Word(from) => {
                let (from, to) = (self.operand(from), self.result(to));
                pick!(word, from => any, to => places)
            }
            Value::Block(from) => {
                let (from, (), to) =
                    (self.place(from, n), self.put([count]), self.result_block(to, n));
                pick!(block, u8::from(n == 2) => [0 1], from => places, to => places)
            }
            Value::Zeros => {
                self.put([count]);
                pick!(zeros, self.result_block(to, n) => places)
            }
            Value::Unary(primitive, operand) => {
                self.binary(to, primitive, operand, Operand::Constant(0))
            }
            Value::Binary(primitive, left, right) => self.binary(to, primitive, left, right),
            Value::Compare(primitive, left, right, n) => {
                self.put([primitive as i32]);
                let (left, right) = (self.place(left, n), self.place(right, n));
                self.put([n.try_into().ok()?]);
                let to = self.result(to);
                pick!(compare, left => places, right => places, to => places)
            }
            Value::Within(from, low, high) => {
                let (from, (), to) = (self.operand(from), self.put([low, high]), self.result(to));
                pick!(within, from => words, to => places)
            }
            Value::Float(from) => {
                let (from, to) = (self.operand(from), self.result_block(to, 2));
                pick!(float, from => words, to => places)
            }
            Value::UnaryReal(Trunc, from) => {
                let (from, to) = (self.real(from), self.result(to));
                pick!(trunc, from => stored, to => places)
            }
            Value::UnaryReal(primitive, from) => {
                self.put([(primitive == NegReal).into()]);
                let (from, to) = (self.real(from), self.result_block(to, 2));
                pick!(real_sign, from => stored, to => places)
            }
            Value::BinaryReal(
                primitive @ (AddReal | SubReal | MultReal | DivReal),
                left,
                right,
            ) => {
                let (left, right, to) =
                    (self.real(left), self.real(right), self.result_block(to, 2));
                pick!(real,
                    primitive as u8 => [ADD_REAL SUB_REAL MULT_REAL DIV_REAL],
                    left => stored,
                    right => stored,
                    to => places
                )
            }
            Value::BinaryReal(comparison, left, right) => {
                let [unordered, less, greater, equal] = [1, 2, 4, 8];
                self.put([match comparison {
                    LtReal => less,
                    LeReal => less | equal,
                    GeReal => greater | equal,
                    GtReal => greater,
                    EqReal => equal,
                    _ => unordered | less | greater,
                }]);
                let (left, right, to) = (self.real(left), self.real(right), self.result(to));
                pick!(compare_reals, left => stored, right => stored, to => places)
            }
            Value::Address(location) => {
                if matches!(location.base, Operand::Constant(_))
                    && let Some([form, _, index]) = self.element(location)
                {
                    let to = self.result(to);
                    return pick!(element, form => [SIMPLE SCALED], index => words, to => places);
                }
                let (location, to) = (self.location(location), self.result(to));
                pick_located!(address, location, to => places)
            }
            Value::Content(from) if n == 1 => {
                let element = self.element(from);
                let (from, to) = (element.unwrap_or_else(|| self.location(from)), self.result(to));
                match element {
                    Some(_) => pick_element!(load_element, from, to => places),
                    None => pick_located!(load, from, to => places),
                }
            }
            Value::Content(from) => {
                let (base, to) = (self.block_location(from, n)?, self.result_block(to, n));
                pick!(load_block, u8::from(n == 2) => [0 1], base => words, to => places)
            }
        }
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
                let (left, (), to) = (
                    self.operand(left),
                    self.put([reciprocal(divisor).0 as i32, reciprocal(divisor).1 as i32, divisor]),
                    self.result(to),
                );
                pick!(by_constant, code => [QUOTIENT REMAINDER], left => words, to => places)
            }
            (QUOTIENT | REMAINDER | ANY, _) => {
                self.put([primitive as i32]);
                let (left, right, to) = (self.operand(left), self.operand(right), self.result(to));
                pick!(rare,
                    code => [QUOTIENT REMAINDER ANY],
                    left => words,
                    right => words,
                    to => places
                )
            }
            _ => {
                let (left, right, to) = (self.operand(left), self.operand(right), self.result(to));
                pick!(binary,
                    code => [ADD SUB MULT ADD_WRAP SUB_WRAP MULT_WRAP ADD_FULL SUB_FULL MULT_FULL
                        ADD_CLASSIC SUB_CLASSIC MULT_CLASSIC LT LE GE GT EQ NE AND OR CHR],
                    left => words,
                    right => words,
                    to => places
                )
            }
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
    fn for_loop(&mut self, op: Op, earlier: &[Line]) -> Option<Handler> {
        use Primitive::*;
        let Op::JumpIf { test, left: left @ Operand::At(counter), right, when, target, .. } = op
        else {
            return None;
        };
        (test_code(test, when)? == NE && self.is_standard()).then_some(())?;
        let Op::Assign {
            to,
            n: 1,
            value: Value::Binary(Add | AddWrap | AddFull, addend, Operand::Constant(_)),
        } = earlier.get(self.line_of(target)? + 1)?.op
        else {
            return None;
        };
        (to == counter && addend == left && !matches!(right, Operand::Address(_))).then_some(())?;
        self.last = None;
        let (counter, limit, _) =
            (self.place(counter, 1), self.operand(right), self.target(target, true));
        pick!(for_loop, counter => places, limit => stored)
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
        let kind = |operand| match operand {
            Operand::Constant(_) => Some(CONSTANT),
            Operand::At(place) if place == counter => None,
            Operand::At(Place::Slot(_)) => Some(SLOT),
            Operand::At(Place::Global(_)) => Some(GLOBAL),
            Operand::Address(_) | Operand::Outer(_) => None,
        };
        let counts = [left, tested] == [Operand::At(counter); 2];
        counts.then_some(())?;
        let place = if matches!(counter, Place::Slot(_)) { SLOT } else { GLOBAL };
        let (by, test, limit) = (kind(step)?, test_code(test, when)?, kind(limit)?);
        let handler = pick!(count,
            self.code_of(add, step) => [ADD ADD_WRAP ADD_FULL ADD_CLASSIC],
            place => places,
            by => [CONSTANT SLOT],
            test => [LT LE GE GT NE],
            limit => stored
        )?;
        self.last = None;
        let _ = (self.operand(left), self.operand(step), self.result(counter));
        Some(handler)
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
