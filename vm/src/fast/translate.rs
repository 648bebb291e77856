//! Turns the instructions of a verified routine into three-address operations, in one sweep.
//!
//! An operation that fails does so before it has changed anything. [`stack_at`] then tells which
//! words were delayed at its first instruction, and the plain engine goes on from there.

use std::ops::Range;

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, Register};
use septet_form::{Effect, Line, Location, Op, Operand, Place, Value, opposite};

use super::stack::{Stack, Word};
use super::verify::{Routine, Verifier};

pub struct Translator<'a> {
    pub verifier: &'a Verifier<'a>,
    pub main: bool,
    pub stack: Stack,
    /// Whether the plain engine or a return may arrive at the next instruction.
    resumes: bool,
    /// Whether a jump that is not in the code leads there.
    pub skips: bool,
}

pub fn routine(verifier: &Verifier, routine: &Routine) -> Vec<Line> {
    sweep(verifier, routine, 0..u32::MAX).lines
}

/// Translates as far as the instruction at `end`.
pub fn stack_at(verifier: &Verifier, routine: &Routine, end: u32) -> Stack {
    sweep(verifier, routine, 0..end)
}

/// Translates those of a routine's instructions that lie in a range, which starts at a label.
pub fn sweep(verifier: &Verifier, routine: &Routine, range: Range<u32>) -> Stack {
    let (main, stack) = (routine.frame.main, Stack::default());
    let mut translator = Translator { verifier, main, stack, resumes: false, skips: false };
    let mut next = range.start;
    for address in routine.addresses_from(range.start) {
        if address >= next {
            translator.stack.top = 0;
            translator.label(address);
            if address >= range.end {
                break;
            }
            next = address + translator.instruction(address);
        }
    }
    translator.stack
}

impl Translator<'_> {
    pub fn fetch(&self, address: u32) -> Instruction {
        self.verifier.program.instructions[address as usize]
    }

    fn label(&mut self, address: u32) {
        let entry = std::mem::take(&mut self.resumes) || self.verifier.is_entry(address);
        self.stack.address = address;
        if !std::mem::take(&mut self.skips) && !entry && !self.verifier.is_label(address) {
            return;
        }
        if self.stack.lines.last().is_some_and(|line| line.op.goes_on()) {
            self.flow_into(address);
        }
        self.stack.address = address;
        self.stack.height = self.verifier.height(address);
        self.stack.emit(Op::Label { entry, height: self.stack.height });
    }

    /// Says whether the run goes on at the label: a RETURN there is done at once instead.
    fn flow_into(&mut self, label: u32) -> bool {
        if let Instruction::Return { n, d } = self.fetch(label) {
            self.stack.address = label;
            self.return_from_routine(n, d);
            return false;
        }
        self.stack.settle_all();
        true
    }

    /// Says how many instructions it has translated.
    fn instruction(&mut self, address: u32) -> u32 {
        let instruction = self.fetch(address);
        let height = self.stack.height;
        if let Some(primitive) = self.verifier.primitive(address) {
            self.primitive(primitive).unwrap_or_else(|| self.other_primitive(primitive));
            return 1;
        }
        match instruction {
            Instruction::Load { .. } if self.store_under_value(address) => return 3,
            Instruction::Load { n: 0, r: Register::SB | Register::LB, .. } => {}
            Instruction::Load { n, d, r } if n > 0 => match self.place(d, r) {
                Some(place) => self.stack.load(place, n),
                None => self.stack.compute(n, Value::Content(self.outer(d, r))),
            },
            Instruction::Loada { d, r } => self.push_address(d, r),
            Instruction::Loadi { n: n @ 1.. } => self.load_indirect(n),
            Instruction::Loadl { d } => self.stack.push(Operand::Constant(d)),
            Instruction::Store { n: n @ 1.., d, r } => match self.place(d, r) {
                Some(place) => self.store(place, n),
                None => self.store_at(self.outer(d, r), n),
            },
            Instruction::Storei { n: n @ 1.. } => self.store_indirect(n),
            // The plain engine keeps track of a frame at SB.
            Instruction::Call { n, d, .. } if height > 0 => self.call(n, d as u32),
            Instruction::Calli { takes, gives } if height > 2 => {
                let (closure, effect) = (self.stack.pop_block(2), Effect { takes, gives });
                self.hand_over(Op::CallClosure { closure, effect, height });
            }
            Instruction::Return { n, d } => self.return_from_routine(n, d),
            Instruction::Push { d: 0 } | Instruction::Pop { d: 0, .. } => {}
            Instruction::Push { d: d @ ..=4 } => {
                (0..d).for_each(|_| self.stack.push(Operand::Constant(0)))
            }
            Instruction::Push { d } => self.stack.compute(d, Value::Zeros),
            Instruction::Pop { n: 0, d } => self.stack.discard(d),
            Instruction::Pop { n, d } => {
                let value = self.pop_value(n);
                self.stack.discard(d);
                self.stack.compute(n, value);
            }
            Instruction::Jump { d, .. } => {
                let target = d as u32;
                // A backward jump is a step, so it is made even if a RETURN follows.
                if target <= address || self.flow_into(target) {
                    self.stack.settle_all();
                    self.stack.emit(Op::Jump { target, step: target <= address });
                }
            }
            Instruction::Jumpif { n, d, .. } => self.jump_if(n, d as u32),
            _ => self.leave_to_plain_engine(),
        }
        1
    }

    fn leave_to_plain_engine(&mut self) {
        self.hand_over(Op::Plain { height: self.stack.height });
    }

    fn other_primitive(&mut self, primitive: Primitive) {
        let height = self.stack.height;
        match self.verifier.effect_of_primitive(primitive, self.stack.address) {
            Some(effect) if primitive != Primitive::NoReturn => {
                self.hand_over(Op::Primitive { primitive, effect, height });
            }
            _ => self.leave_to_plain_engine(),
        }
    }

    /// Writes an operation after which the run comes back by an entry.
    fn hand_over(&mut self, op: Op) {
        self.stack.settle_all();
        self.stack.emit(op);
        self.resumes = true;
    }

    /// `d[r]`, unless it is in an outer frame.
    fn place(&self, d: i32, r: Register) -> Option<Place> {
        match r {
            Register::SB if !self.main => Some(Place::Global(d)),
            Register::SB | Register::LB => Some(Place::Slot(d)),
            _ => None,
        }
    }

    fn outer(&self, d: i32, r: Register) -> Location {
        Location::new(Operand::Outer(r.links().unwrap_or_default()), d)
    }

    fn push_address(&mut self, d: i32, r: Register) {
        let primitive_base = self.verifier.program.primitive_base() as i32;
        match (self.place(d, r), r.links()) {
            (Some(Place::Slot(d)), _) => self.stack.push(Operand::Address(d)),
            (_, Some(links)) => self.stack.delay(1, Word::Outer { links, d }),
            _ if r == Register::PB => {
                self.stack.push(Operand::Constant(d.wrapping_add(primitive_base)))
            }
            _ => self.stack.push(Operand::Constant(d)),
        }
    }

    /// Pops n words as what computes them, so that they can be put anywhere at no extra cost.
    pub fn pop_value(&mut self, n: u32) -> Value {
        match self.stack.computed(0, n) {
            Some(value) => {
                self.stack.retract();
                if self.stack.peek(0).is_some_and(Word::is_address) {
                    self.stack.settle_all();
                }
                self.stack.discard(n);
                value
            }
            None if n == 1 => Value::Word(self.stack.pop_any()),
            None => Value::Block(self.stack.pop_block(n)),
        }
    }

    pub fn store(&mut self, to: Place, n: u32) {
        let value = self.pop_value(n);
        self.stack.prepare_to_write(to, n);
        self.stack.assign(to, n, value);
    }

    pub fn store_at(&mut self, to: Location, n: u32) {
        let op = match n {
            1 => Op::Store { to, from: self.stack.pop() },
            _ => Op::StoreBlock { to, from: self.stack.pop_block(n), n },
        };
        self.stack.settle_copies();
        self.stack.emit(op);
    }

    fn call(&mut self, link: Register, target: u32) {
        let height = self.stack.height;
        self.stack.settle_all();
        let link = match link.links() {
            None => Operand::Constant(0),
            Some(0) => Operand::Address(0),
            Some(links) => Operand::Outer(links),
        };
        let effect = self.verifier.known_effect(target);
        self.hand_over(Op::Call { link, target, effect, height });
    }

    fn return_from_routine(&mut self, n: u32, d: u32) {
        let height = self.stack.height;
        let result = if n == 1 { self.stack.pop() } else { Operand::Constant(0) };
        if n > 1 {
            self.stack.settle_within(Place::Slot(height - n as i32), n);
        }
        self.stack.discard(self.stack.height as u32);
        self.stack.emit(Op::Return { result, n, d, height });
    }

    /// `None` if it is left to the plain engine.
    fn primitive(&mut self, primitive: Primitive) -> Option<()> {
        use Primitive::*;
        let fused = match primitive {
            Add => self.add_to_address(),
            Mult => self.scale_subscript(),
            _ => None,
        };
        if fused.is_some() {
            return fused;
        }
        let stack = &mut self.stack;
        let value = match primitive {
            Id | Skip => return Some(()),
            Not => self.negation(),
            Succ => Value::Binary(Add, stack.pop(), Operand::Constant(1)),
            Pred => Value::Binary(Add, stack.pop(), Operand::Constant(-1)),
            Neg => Value::Binary(Sub, Operand::Constant(0), stack.pop()),
            NegWrap => Value::Binary(SubWrap, Operand::Constant(0), stack.pop()),
            NegFull => Value::Binary(SubFull, Operand::Constant(0), stack.pop()),
            Abs | Chr => Value::Unary(primitive, stack.pop()),
            And | Or | Add | Sub | Mult | Div | Mod | Lt | Le | Ge | Gt | AddWrap | SubWrap
            | MultWrap | DivWrap | DivFloor | Power | AddFull | SubFull | MultFull | DivFull
            | Rem | Max | Min => self.binary(primitive),
            Eq | Ne | Order => {
                let n = self.verifier.count_before(stack.address).filter(|&n| n > 0)?;
                stack.discard(1);
                if n == 1 && primitive != Order {
                    self.binary(primitive)
                } else {
                    let (right, left) = (stack.pop_block(n), stack.pop_block(n));
                    Value::Compare(primitive, left, right, n)
                }
            }

            CheckIndex | CheckBounds | Element | CheckComponent => {
                return self.subscript(primitive);
            }
            CheckRange => {
                let (low, high) = (stack.constant(1)?, stack.constant(0)?);
                stack.discard(2);
                Value::Within(stack.pop(), low, high)
            }
            CheckNull => Value::Within(stack.pop(), 1, i32::MAX),

            Float => Value::Float(stack.pop()),
            NegReal | AbsReal | Trunc => Value::UnaryReal(primitive, stack.pop_real()),
            AddReal | SubReal | MultReal | DivReal | LtReal | LeReal | GeReal | GtReal | EqReal
            | NeReal => {
                let (right, left) = (stack.pop_real(), stack.pop_real());
                Value::BinaryReal(primitive, left, right)
            }

            Get | GetByte | Put | PutByte | Eol | Eof => {
                let height = stack.height;
                let argument =
                    if primitive.takes() == 1 { stack.pop_any() } else { Operand::Constant(0) };
                self.hand_over(Op::Character { primitive, argument, height });
                self.stack.height += primitive.gives() as i32;
                return Some(());
            }
            _ => return None,
        };
        self.stack.compute(primitive.gives(), value);
        Some(())
    }

    /// Subtracting a constant becomes adding one, so that counting up and down look alike.
    fn binary(&mut self, primitive: Primitive) -> Value {
        use Primitive::*;
        let (right, left) = (self.stack.pop(), self.stack.pop());
        let addition = [(Sub, Add), (SubWrap, AddWrap), (SubFull, AddFull)];
        match (addition.into_iter().find(|pair| pair.0 == primitive), right) {
            (Some((_, add)), Operand::Constant(j)) if j != i32::MIN => {
                Value::Binary(add, left, Operand::Constant(-j))
            }
            _ => Value::Binary(primitive, left, right),
        }
    }

    fn negation(&mut self) -> Value {
        if let Some(Value::Binary(test, left, right)) = self.stack.computed(0, 1)
            && let Some(test) = opposite(test)
        {
            self.pop_value(1);
            return Value::Binary(test, left, right);
        }
        Value::Binary(Primitive::Eq, self.stack.pop(), Operand::Constant(0))
    }
}
