//! The stack as the translator sees it, and the operations that it has written so far.
//!
//! Pushing a constant, a variable or an address writes no operation: the word is *delayed*, and
//! whatever pops it names it as an operand. A delayed word is *settled*, that is, put in its slot,
//! before its source may change, before anything else may look at the slot, and at every jump,
//! label and call. Its source is never another delayed word, and never lies above it.

use ir_formats::Primitive;
use ir_formats::formats::code::Register;
use septet_form::{Line, Op, Operand, Place, RealOperand, Value};

use crate::Tam;

/// More delayed words than this are settled, so that every search among them is short.
const MOST_DELAYED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Operand(Operand),
    /// The address `d[L1]`, `d[L2]` and so on.
    Outer {
        links: u32,
        d: i32,
    },
    /// It is in its slot already, and something is known of its value.
    Offset(Interval),
}

/// The values that a checked subscript, or a sum of such, can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub least: i32,
    pub greatest: i32,
    /// Whether they count from LB, as the address of an element in this frame does.
    pub in_frame: bool,
}

impl Word {
    /// Whether words of this frame, delayed ones too, can be reached through it.
    pub fn is_address(self) -> bool {
        matches!(
            self,
            Word::Operand(Operand::Address(_)) | Word::Offset(Interval { in_frame: true, .. })
        )
    }
}

/// Only a copy of a place can have more than one word.
#[derive(Clone, Copy, Debug)]
struct Delayed {
    slot: i32,
    n: u32,
    word: Word,
}

#[derive(Default)]
pub struct Stack {
    pub height: i32,
    /// The height at which the operations were written that this instruction has taken back.
    pub top: i32,
    /// In the order of their slots.
    delayed: Vec<Delayed>,
    pub lines: Vec<Line>,
    /// The address that the next operation stands for.
    pub address: u32,
    /// Whether nothing has named the result of the last operation, so that it may be taken back.
    retractable: bool,
}

impl Stack {
    pub fn emit(&mut self, op: Op) {
        self.lines.push(Line { address: self.address, top: self.top.max(self.height), op });
        self.retractable = false;
    }

    pub fn assign(&mut self, to: Place, n: u32, value: Value) {
        self.emit(Op::Assign { to, n, value });
    }

    /// Pushes the n words that an operation computes.
    pub fn compute(&mut self, n: u32, value: Value) {
        self.assign(Place::Slot(self.height), n, value);
        self.height += n as i32;
        self.retractable = true;
    }

    pub fn push(&mut self, operand: Operand) {
        self.delay(1, Word::Operand(operand));
    }

    pub fn delay(&mut self, n: u32, word: Word) {
        if self.delayed.len() == MOST_DELAYED {
            let oldest = self.delayed[0].slot;
            self.settle(|slot, _, _| slot == oldest);
        }
        self.delayed.push(Delayed { slot: self.height, n, word });
        self.height += n as i32;
    }

    /// Notes what is known of the word on top, which is in its slot.
    pub fn note(&mut self, interval: Interval) {
        self.height -= 1;
        self.delay(1, Word::Offset(interval));
    }

    /// Pushes a copy of the n words at a place.
    pub fn load(&mut self, place: Place, n: u32) {
        if let Some(&Line { op: Op::Assign { to, n: m, .. }, .. }) = self.lines.last() {
            self.retractable &= !place.overlaps(n, to, m);
        }
        match self.delayed.iter().find(|it| (Place::Slot(it.slot), it.n) == (place, n)) {
            Some(&Delayed { word: word @ (Word::Operand(_) | Word::Outer { .. }), .. }) => {
                self.delay(n, word);
            }
            _ => {
                self.settle_within(place, n);
                self.delay(n, Word::Operand(Operand::At(place)));
            }
        }
    }

    /// The single word that lies this deep under the top, if it is delayed.
    pub fn peek(&self, depth: i32) -> Option<Word> {
        let slot = self.height - 1 - depth;
        self.delayed.iter().rfind(|it| (it.slot, it.n) == (slot, 1)).map(|it| it.word)
    }

    /// Whether the word that lies this deep is in its slot.
    pub fn is_settled(&self, depth: i32) -> bool {
        let place = Place::Slot(self.height - 1 - depth);
        !self.delayed.iter().any(|it| place.overlaps(1, Place::Slot(it.slot), it.n))
    }

    pub fn constant(&self, depth: i32) -> Option<i32> {
        match self.peek(depth)? {
            Word::Operand(Operand::Constant(constant)) => Some(constant),
            _ => None,
        }
    }

    /// Removes words unread.
    pub fn discard(&mut self, n: u32) {
        self.height -= n as i32;
        while self.delayed.last().is_some_and(|it| it.slot >= self.height) {
            self.delayed.pop();
        }
        if let Some(last) = self.delayed.last_mut() {
            last.n = last.n.min((self.height - last.slot) as u32);
        }
    }

    /// Pops a word as a constant or a place.
    pub fn pop(&mut self) -> Operand {
        match self.peek(0) {
            Some(Word::Operand(constant @ Operand::Constant(_))) => {
                self.discard(1);
                constant
            }
            _ => Operand::At(self.pop_block(1)),
        }
    }

    /// As `pop`, but an address in the frame stays one. Anything may then be reached through it,
    /// so all that lies under it is settled.
    pub fn pop_any(&mut self) -> Operand {
        match self.peek(0) {
            Some(Word::Operand(address @ Operand::Address(_))) => {
                self.discard(1);
                self.settle_all();
                address
            }
            _ => self.pop(),
        }
    }

    /// Pops n words, and says where they can be read until the next operation that stores.
    pub fn pop_block(&mut self, n: u32) -> Place {
        let slot = self.height - n as i32;
        let place = match self.delayed.last() {
            Some(&Delayed { slot: start, n: m, word: Word::Operand(Operand::At(source)) })
                if (start, m) == (slot, n) =>
            {
                source
            }
            _ => {
                self.settle_within(Place::Slot(slot), n);
                Place::Slot(slot)
            }
        };
        self.discard(n);
        place
    }

    pub fn pop_real(&mut self) -> RealOperand {
        match (self.constant(1), self.constant(0)) {
            (Some(low), Some(high)) => {
                self.discard(2);
                RealOperand::Constant([low, high])
            }
            _ => RealOperand::At(self.pop_block(2)),
        }
    }

    /// What the last operation computes, if that is the n words that lie this deep under the top.
    pub fn computed(&self, depth: i32, n: u32) -> Option<Value> {
        let place = Place::Slot(self.height - depth - n as i32);
        let replaced = |it: &Delayed| {
            !matches!(it.word, Word::Offset(_)) && place.overlaps(n, Place::Slot(it.slot), it.n)
        };
        match self.lines.last()?.op {
            Op::Assign { to, n: m, value } if self.retractable && (to, m) == (place, n) => {
                (!self.delayed.iter().any(replaced)).then_some(value)
            }
            _ => None,
        }
    }

    /// Takes back the last operation. The one that replaces it stands for its instruction, where
    /// the plain engine must start if it fails.
    pub fn retract(&mut self) {
        if let Some(line) = self.lines.pop() {
            (self.address, self.top) = (line.address, self.top.max(line.top));
        }
        self.retractable = false;
    }

    pub fn settle_all(&mut self) {
        self.settle(|_, _, _| true);
    }

    /// Before these words are read.
    pub fn settle_within(&mut self, place: Place, n: u32) {
        self.settle(|slot, m, _| place.overlaps(n, Place::Slot(slot), m));
    }

    /// Before these words are written.
    pub fn prepare_to_write(&mut self, place: Place, n: u32) {
        self.delayed.retain(|it| (Place::Slot(it.slot), it.n) != (place, n));
        self.settle(|slot, m, source| {
            place.overlaps(n, Place::Slot(slot), m)
                || source.is_some_and(|source| place.overlaps(n, source, m))
        });
    }

    /// Before words are written at a computed address, which may be that of any variable.
    pub fn settle_copies(&mut self) {
        self.settle(|_, _, source| source.is_some());
    }

    /// Settles the words that are chosen by their slot, their number and their source. Through a
    /// settled address anything under it can be reached, so that is settled with it.
    fn settle(&mut self, chosen: impl Fn(i32, u32, Option<Place>) -> bool) {
        let mut all = false;
        for index in (0..self.delayed.len()).rev() {
            let Delayed { slot, n, word } = self.delayed[index];
            let source = match word {
                Word::Operand(Operand::At(place)) => Some(place),
                _ => None,
            };
            if !all && !chosen(slot, n, source) {
                continue;
            }
            self.delayed.remove(index);
            all |= word.is_address();
            self.write(Place::Slot(slot), n, word);
        }
    }

    /// Writes the operations that put a delayed word at a place.
    fn write(&mut self, to: Place, n: u32, word: Word) {
        match word {
            Word::Operand(Operand::At(source)) if n > 1 => self.assign(to, n, Value::Block(source)),
            Word::Operand(operand) => self.assign(to, 1, Value::Word(operand)),
            Word::Outer { links, d } => {
                let sum =
                    Value::Binary(Primitive::AddWrap, Operand::Outer(links), Operand::Constant(d));
                self.assign(to, 1, sum);
            }
            Word::Offset(_) => {}
        }
    }

    /// Gives the plain engine the stack that it would have had here.
    pub fn restore(&self, tam: &mut Tam) {
        let lb = tam.lb as i32;
        tam.st = tam.lb + self.height as usize;
        for &Delayed { slot, n, word } in &self.delayed {
            let to = tam.lb + slot as usize;
            let outer = |links, d| tam.address(d, Register::frame(links)).unwrap_or(-1) as i32;
            let (from, word) = match word {
                Word::Operand(Operand::At(Place::Slot(d))) => (lb.wrapping_add(d), None),
                Word::Operand(Operand::At(Place::Global(d))) => (d, None),
                Word::Operand(Operand::Constant(constant)) => (0, Some(constant)),
                Word::Operand(Operand::Address(d)) => (0, Some(lb.wrapping_add(d))),
                Word::Operand(Operand::Outer(links)) => (0, Some(outer(links, 0))),
                Word::Outer { links, d } => (0, Some(outer(links, d))),
                Word::Offset(_) => continue,
            };
            if let Some(word) = word {
                tam.store[to] = word;
            } else if let Ok(source) = tam.object(from, n as usize) {
                tam.copy(source, to);
            }
        }
    }
}
