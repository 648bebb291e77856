//! Gathers the instructions that find an element into one operation, and that into its load or store.
//!
//! A subscript check starts a [`Location`]. While it is the last operation written, each
//! multiplication by a size and each addition of a base or an offset takes it back and extends it.

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, LINK_WORDS, Register};
use septet_form::{Bounds, Location, Op, Operand, Place, Subscript, Value};

use super::stack::{Interval, Word};
use super::translate::Translator;
use super::verify::HIGHEST;

const ZERO: Operand = Operand::Constant(0);

impl Translator<'_> {
    /// `None` unless the bounds and the size are constants, and the result cannot pass `maxint`.
    pub fn subscript(&mut self, primitive: Primitive) -> Option<()> {
        let (bounds, scale) = match primitive {
            Primitive::CheckIndex => (fixed(0, self.stack.constant(0)?.checked_sub(1)?)?, 1),
            Primitive::CheckBounds => (fixed(self.stack.constant(1)?, self.stack.constant(0)?)?, 1),
            Primitive::CheckComponent => (fixed(1, i32::MAX)?, 1),
            _ => (Bounds::Heap, self.stack.constant(0).filter(|&size| size >= 0)?),
        };
        // A location fails beyond `maxint`, as an addition does, but these primitives do not.
        let greatest = match bounds {
            Bounds::Fixed { length, .. } => length - 1,
            _ => i32::MAX,
        };
        if greatest > self.verifier.program.header.machine.maxint() {
            return None;
        }
        self.stack.discard(primitive.takes() - if bounds == Bounds::Heap { 2 } else { 1 });
        let (index, bounds) =
            self.pop_shifted(bounds).unwrap_or_else(|| (self.stack.pop(), bounds));
        let subscript = Some(Subscript { index, bounds, scale });
        match bounds {
            Bounds::Fixed { length, .. } => {
                self.locate(
                    Location { base: ZERO, offset: 0, subscript },
                    Some(offsets(length - 1)),
                );
            }
            _ => {
                let base = self.stack.pop();
                self.locate(Location { base, offset: 1, subscript }, None);
            }
        }
        Some(())
    }

    /// `v[i + 1]` needs no addition: it is `v[i]` with bounds that are lower by 1.
    fn pop_shifted(&mut self, bounds: Bounds) -> Option<(Operand, Bounds)> {
        use Primitive::{Add, AddFull, AddWrap};
        let (
            Bounds::Fixed { low, length },
            Value::Binary(Add | AddFull | AddWrap, index, Operand::Constant(shift)),
        ) = (bounds, self.stack.computed(0, 1)?)
        else {
            return None;
        };
        // A sum within these bounds must not have overflowed.
        let (high, maxint) = (low + (length - 1), self.verifier.program.header.machine.maxint());
        let shifted = fixed(low.checked_sub(shift)?, high.checked_sub(shift)?)?;
        (-maxint <= low && high <= maxint).then(|| {
            self.pop_value(1);
            (index, shifted)
        })
    }

    fn locate(&mut self, location: Location, interval: Option<Interval>) {
        self.stack.compute(1, Value::Address(location));
        if let Some(interval) = interval {
            self.stack.note(interval);
        }
    }

    fn location(&self, depth: i32) -> Option<Location> {
        match self.stack.computed(depth, 1)? {
            Value::Address(location) => Some(location),
            _ => None,
        }
    }

    /// The values that the sum of the top two words can have.
    fn interval_of_sum(&self) -> Option<Interval> {
        let [a, b] = [0, 1].map(|depth| match self.stack.peek(depth)? {
            Word::Offset(interval) => Some(interval),
            Word::Operand(Operand::Constant(d)) => Some(Interval { least: d, ..offsets(d) }),
            Word::Operand(Operand::Address(d)) => {
                Some(Interval { least: d, greatest: d, in_frame: true })
            }
            _ => None,
        });
        let (a, b) = a.zip(b).filter(|(a, b)| !(a.in_frame && b.in_frame))?;
        let (least, greatest) = (sum(a.least, b.least)?, sum(a.greatest, b.greatest)?);
        Some(Interval { least, greatest, in_frame: a.in_frame || b.in_frame })
    }

    /// Pops two words for their sum. If that is an address in the frame and could be any, all
    /// that it might reach is settled.
    fn pop_summands(&mut self) -> Option<Interval> {
        let interval = self.interval_of_sum();
        let is_address = (0..2).any(|depth| self.stack.peek(depth).is_some_and(Word::is_address));
        self.stack.discard(2);
        if is_address && interval.is_none() {
            self.stack.settle_all();
        }
        interval
    }

    /// The word that lies this deep, unless it is part of a delayed block.
    fn summand(&self, depth: i32) -> Option<Word> {
        match self.stack.peek(depth) {
            None if !self.stack.is_settled(depth) => None,
            None | Some(Word::Offset(_)) => Some(Word::Operand(Operand::At(self.slot(depth)))),
            word => word,
        }
    }

    fn slot(&self, depth: i32) -> Place {
        Place::Slot(self.stack.height - 1 - depth)
    }

    /// LB, which is known in the main program.
    fn frame_base(&self) -> Operand {
        if self.main { ZERO } else { Operand::Address(0) }
    }

    /// `checked index; LOADL size; mult`
    pub fn scale_subscript(&mut self) -> Option<()> {
        let scale = self.stack.constant(0).filter(|&scale| scale > 0)?;
        let location = self.location(1).filter(|&it| lacks_base(it) && it.offset == 0)?;
        self.stack.peek(1).filter(|word| !word.is_address())?;
        let Subscript { index, bounds: bounds @ Bounds::Fixed { length, .. }, scale: 1 } =
            location.subscript?
        else {
            return None;
        };
        let greatest = (length - 1).checked_mul(scale)?;
        self.stack.retract();
        self.stack.discard(2);
        let subscript = Some(Subscript { index, bounds, scale });
        self.locate(Location { subscript, ..location }, Some(offsets(greatest)));
        Some(())
    }

    /// `add`, when one operand is known to be an address or the offset of an element.
    pub fn add_to_address(&mut self) -> Option<()> {
        let depth = [0, 1].into_iter().find(|&depth| self.location(depth).is_some());
        depth
            .and_then(|depth| self.extend_location(depth))
            .or_else(|| self.displace_address())
            .or_else(|| self.add_base())
    }

    /// `any offset; LOADA base; add`
    fn add_base(&mut self) -> Option<()> {
        let (links, offset) = match self.stack.peek(0)? {
            Word::Operand(Operand::Address(d)) => (0, sum(d, 0)?),
            Word::Outer { links, d } => (links, sum(d, 0)?),
            _ => return None,
        };
        let Word::Operand(index @ (Operand::Constant(_) | Operand::At(_))) = self.summand(1)?
        else {
            return None;
        };
        let interval = self.pop_summands();
        let base = if links == 0 { self.frame_base() } else { Operand::Outer(links) };
        self.locate(Location { offset, ..unchecked(base, index) }, interval);
        Some(())
    }

    /// `LOADA base; LOADL offset; add`
    fn displace_address(&mut self) -> Option<()> {
        let offset = self.stack.constant(0)?;
        let moved = match self.stack.peek(1)? {
            Word::Operand(Operand::Address(d)) => Word::Operand(Operand::Address(sum(d, offset)?)),
            Word::Outer { links, d } => Word::Outer { links, d: sum(d, offset)? },
            _ => return None,
        };
        self.stack.discard(2);
        self.stack.delay(1, moved);
        Some(())
    }

    /// Adds to the location that lies this deep the other of the top two words.
    fn extend_location(&mut self, depth: i32) -> Option<()> {
        let mut location = self.location(depth)?;
        let other = self.summand(1 - depth)?;
        let (displacement, is_base) = match other {
            Word::Operand(Operand::Constant(d)) => (d, false),
            Word::Operand(Operand::Address(d)) => (d, !self.main),
            Word::Outer { d, .. } => (d, true),
            _ => (0, true),
        };
        location.offset = sum(location.offset, displacement)?;
        if is_base && !lacks_base(location) {
            return None;
        }
        self.stack.retract();
        let interval = self.pop_summands();
        location.base = match other {
            _ if !is_base => location.base,
            Word::Outer { links, .. } => Operand::Outer(links),
            Word::Operand(base @ Operand::At(_)) => base,
            _ => self.frame_base(),
        };
        self.locate(location, interval);
        Some(())
    }

    /// Pops an address that is known but for LB, if the n words there are in the frame.
    fn pop_place(&mut self, n: u32) -> Option<Place> {
        let d = match self.stack.peek(0)? {
            Word::Operand(Operand::Address(d)) => d,
            Word::Operand(Operand::Constant(d)) if self.main => d,
            _ => return None,
        };
        let (start, end) = (i64::from(d), i64::from(d) + i64::from(n));
        let floor = if self.main { 0 } else { LINK_WORDS.into() };
        let is_argument = !self.main && -HIGHEST < d && end <= 0;
        (is_argument || floor <= start && end < self.stack.height.into()).then(|| {
            self.stack.discard(1);
            Place::Slot(d)
        })
    }

    /// Pops an address. That of a single word takes in the operation that computed it.
    fn pop_location(&mut self, n: u32) -> Location {
        let location = match (self.stack.computed(0, 1), self.stack.peek(0)) {
            (Some(Value::Address(location)), _) if n == 1 => location,
            (Some(Value::Binary(Primitive::Add, base, Operand::Constant(offset))), _)
                if sum(offset, 0).is_some() =>
            {
                Location::new(base, offset)
            }
            (Some(Value::Binary(Primitive::Add, index, base)), _) if n == 1 => {
                unchecked(base, index)
            }
            (_, Some(Word::Offset(_))) => {
                let address = Operand::At(self.slot(0));
                self.discard_address(n);
                return Location::new(address, 0);
            }
            (_, Some(Word::Outer { links, d })) => {
                self.stack.discard(1);
                return Location::new(Operand::Outer(links), d);
            }
            _ => return Location::new(self.stack.pop(), 0),
        };
        self.stack.retract();
        self.discard_address(n);
        location
    }

    /// Removes an address that is about to be followed, and settles just what it can reach.
    fn discard_address(&mut self, n: u32) {
        let word = self.stack.peek(0);
        self.stack.discard(1);
        if let Some(Word::Offset(Interval { least, greatest, in_frame: true })) = word {
            self.stack.settle_within(Place::Slot(least), greatest.abs_diff(least) + n);
        }
    }

    pub fn load_indirect(&mut self, n: u32) {
        if let Some(place) = self.pop_place(n) {
            return self.stack.load(place, n);
        }
        let from = self.pop_location(n);
        self.stack.compute(n, Value::Content(from));
    }

    pub fn store_indirect(&mut self, n: u32) {
        if let Some(place) = self.pop_place(n) {
            return self.store(place, n);
        }
        let to = self.pop_location(n);
        self.store_at(to, n);
    }

    /// `location; simple value; LOAD(1) the location; STOREI(1); POP(0) 1`, as is written for
    /// the languages that find the target of an assignment first.
    pub fn store_under_value(&mut self, address: u32) -> bool {
        let (Some(to), Some(Word::Operand(from @ (Operand::Constant(_) | Operand::At(_))))) =
            (self.location(1), self.stack.peek(0))
        else {
            return false;
        };
        let copies_location = matches!(self.fetch(address), Instruction::Load { n: 1, d, r }
            if d == self.stack.height - 2 && (r == Register::LB || r == Register::SB && self.main));
        let follows = |distance, instruction| {
            self.fetch(address + distance) == instruction
                && !self.verifier.is_label(address + distance)
        };
        let fits = copies_location
            && follows(1, Instruction::Storei { n: 1 })
            && follows(2, Instruction::Pop { n: 0, d: 1 });
        if fits {
            self.stack.retract();
            self.stack.discard(1);
            self.discard_address(1);
            self.stack.settle_copies();
            self.stack.emit(Op::Store { to, from });
        }
        fits
    }
}

fn lacks_base(location: Location) -> bool {
    location.base == ZERO && location.subscript.is_some_and(|it| it.bounds != Bounds::Heap)
}

fn unchecked(base: Operand, index: Operand) -> Location {
    Location {
        base,
        offset: 0,
        subscript: Some(Subscript { index, bounds: Bounds::None, scale: 1 }),
    }
}

fn offsets(greatest: i32) -> Interval {
    Interval { least: 0, greatest, in_frame: false }
}

fn fixed(low: i32, high: i32) -> Option<Bounds> {
    let length = high.checked_sub(low)?.checked_add(1).filter(|&length| length > 0)?;
    Some(Bounds::Fixed { low, length })
}

/// `None` if it is too large to be an offset.
fn sum(a: i32, b: i32) -> Option<i32> {
    a.checked_add(b).filter(|sum| (-HIGHEST..HIGHEST).contains(sum))
}
