//! Follows addresses through the slots, to tell which words a computed address can reach.
//!
//! A checked subscript keeps an address within its array. So a store to `v[i]` is known to leave
//! every other variable alone, even if the address has been computed in several steps.

use ir_formats::Primitive;

use crate::{Area, Bounds, Frame, Location, Op, Operand, Piece, Place, Reach, Spot, Value, Words};

/// No more slots than this are followed at once, which keeps the time linear.
const MOST_FOLLOWED: usize = 16;

#[derive(Clone, Copy)]
enum Known {
    /// A number from the first to the second, plus the base of the area if there is one.
    Between(Option<Area>, i64, i64),
    /// An address in a heap array.
    Heap,
}

pub struct Addresses {
    frame: Frame,
    /// The stretches of arguments that the piece assigns to.
    assigned: Vec<Words>,
    slots: Vec<(i32, Known)>,
}

impl Addresses {
    pub fn new(piece: &Piece) -> Addresses {
        let assigned = piece.lines.iter().filter_map(|line| match line.op {
            Op::Assign { to: to @ Place::Slot(..0), n, .. } => Some(piece.frame.words(to, n)),
            _ => None,
        });
        Addresses { frame: piece.frame, assigned: assigned.collect(), slots: Vec::new() }
    }

    /// Forgets the slots that are chosen.
    pub fn forget(&mut self, chosen: impl Fn(Words) -> bool) {
        self.slots.retain(|&(slot, _)| !chosen(Words::new(Area::Frame, slot.into(), 1)));
    }

    /// Notes an assignment, which may change the words that are chosen as well.
    pub fn assign(&mut self, to: Place, value: Value, changed: impl Fn(Words) -> bool) {
        let known = match value {
            Value::Word(operand) => self.operand(operand),
            Value::Address(location) => self.location(location),
            Value::Binary(Primitive::Add | Primitive::AddWrap, left, right) => {
                self.operand(left).zip(self.operand(right)).and_then(|(a, b)| sum(a, b))
            }
            _ => None,
        };
        self.forget(changed);
        if let (Place::Slot(slot), Some(known)) = (to, known) {
            if self.slots.len() == MOST_FOLLOWED {
                self.slots.remove(0);
            }
            self.slots.push((slot, known));
        }
    }

    pub fn constant(&self, place: Place) -> Option<i64> {
        match self.operand(Operand::At(place))? {
            Known::Between(None, least, greatest) if least == greatest => Some(least),
            _ => None,
        }
    }

    /// Where the n words at a location are, while the stack is as high as `top`.
    pub fn spot(&self, location: Location, n: u32, top: i32) -> Spot {
        let anywhere = Spot::Computed(location, self.frame.anywhere(top));
        let (area, start, last) = match self.location(location) {
            Some(Known::Between(area, start, last)) => (area, start, last),
            Some(Known::Heap) => return Spot::Computed(location, Reach::Heap),
            None => return anywhere,
        };
        let area = area.unwrap_or(self.frame.globals());
        let words = Words { area, start, end: last + i64::from(n) };
        let sound = match area {
            Area::Frame => words.end <= top.into() && (start >= 0 || !self.frame.main),
            Area::Globals => start >= 0,
            _ => true,
        };
        match location.subscript {
            _ if !sound => anywhere,
            None if start == last => Spot::Exact(words),
            _ => Spot::Computed(location, Reach::Words(words)),
        }
    }

    fn location(&self, Location { base, offset, subscript }: Location) -> Option<Known> {
        let element = match subscript.map(|it| (it.bounds, it.index, i64::from(it.scale))) {
            None => Known::Between(None, 0, 0),
            Some((Bounds::Heap, ..)) => return Some(Known::Heap),
            Some((Bounds::None, index, _)) => self.operand(index)?,
            Some((Bounds::Fixed { length, .. }, _, scale)) => {
                Known::Between(None, 0, i64::from(length - 1) * scale)
            }
        };
        let offset = Known::Between(None, offset.into(), offset.into());
        sum(sum(self.operand(base)?, offset)?, element)
    }

    fn operand(&self, operand: Operand) -> Option<Known> {
        let exactly = |area, d: i32| Some(Known::Between(area, d.into(), d.into()));
        match operand {
            Operand::Constant(constant) => exactly(None, constant),
            Operand::Address(d) => exactly((!self.frame.main).then_some(Area::Frame), d),
            Operand::Outer(links) => exactly(Some(Area::Outer(links)), 0),
            Operand::At(Place::Slot(d)) if self.never_changes(d) => exactly(Some(Area::Via(d)), 0),
            Operand::At(Place::Slot(d)) => self.slots.iter().find(|it| it.0 == d).map(|it| it.1),
            Operand::At(Place::Global(_)) => None,
        }
    }

    fn never_changes(&self, slot: i32) -> bool {
        let word = Words::new(Area::Frame, slot.into(), 1);
        let is_assigned = || self.assigned.iter().any(|words| words.overlaps(word));
        slot < 0 && !self.frame.lends_arguments && !is_assigned()
    }
}

fn sum(a: Known, b: Known) -> Option<Known> {
    use Known::*;
    match (a, b) {
        (Heap, Between(None, ..)) | (Between(None, ..), Heap) => Some(Heap),
        (Between(area, a, b), Between(None, c, d)) | (Between(None, a, b), Between(area, c, d)) => {
            // Beyond a word, the sum may have wrapped round.
            let fits = |sum: i64| sum.abs() <= i32::MAX.into();
            (fits(a + c) && fits(b + d)).then_some(Between(area, a + c, b + d))
        }
        _ => None,
    }
}
