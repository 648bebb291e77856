//! The records that a pass has made and not yet written, because their order may still change.
//!
//! A *mark* is a position between two records: what [`Pending::len`] gave at that time. A long run
//! of records is never moved twice. It goes on a shelf once, and from then on one slot stands for
//! it, so that reordering takes linear time however deep the phrases nest.

use std::ops::Range;

use super::Record;

/// Up to this many slots are simply moved.
const SHORT: usize = 64;

pub struct Pending<Op> {
    slots: Vec<Slot<Op>>,
    shelf: Vec<Slot<Op>>,
}

#[derive(Clone, Copy)]
enum Slot<Op> {
    Record(Record<Op>),
    Aside(Aside),
}

/// Records that have been taken out of the output, to be put back later.
#[derive(Clone, Copy, Debug)]
pub struct Aside {
    start: u32,
    end: u32,
}

impl Aside {
    fn on_shelf(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl<Op> Default for Pending<Op> {
    fn default() -> Self {
        Pending { slots: Vec::new(), shelf: Vec::new() }
    }
}

impl<Op: Copy> Pending<Op> {
    /// The mark after the last record.
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    #[inline(always)]
    pub fn push(&mut self, record: Record<Op>) {
        self.slots.push(Slot::Record(record));
    }

    /// Takes back what was pushed last.
    pub fn retract(&mut self) {
        self.slots.pop();
    }

    /// Takes back all that follows a mark.
    pub fn truncate(&mut self, mark: usize) {
        self.slots.truncate(mark);
    }

    /// Forgets everything, and what was set aside too.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.shelf.clear();
    }

    /// Puts a record at a mark, and gives the mark after it. All other marks stay as they are.
    pub fn insert(&mut self, mark: usize, record: Record<Op>) -> usize {
        if mark >= self.len() {
            self.push(record);
            return self.len();
        }
        // The record shares a slot with its neighbour.
        let (at, pair) = match mark {
            0 => (0, [Slot::Record(record), self.slots[0]]),
            _ => (mark - 1, [self.slots[mark - 1], Slot::Record(record)]),
        };
        let start = self.shelf.len() as u32;
        self.shelf.extend(pair);
        self.slots[at] = Slot::Aside(Aside { start, end: start + 2 });
        mark
    }

    /// Takes out all that follows a mark.
    pub fn set_aside(&mut self, from: usize) -> Aside {
        let start = self.shelf.len() as u32;
        self.shelf.extend(self.slots.drain(from..));
        Aside { start, end: self.shelf.len() as u32 }
    }

    pub fn put_back(&mut self, aside: Aside) {
        self.slots.push(Slot::Aside(aside));
    }

    /// Moves what lies between two marks to the end.
    pub fn postpone(&mut self, from: usize, to: usize) {
        if self.len() - from <= SHORT {
            self.slots[from..].rotate_left(to - from);
        } else {
            let later = self.set_aside(to);
            let earlier = self.set_aside(from);
            self.put_back(later);
            self.put_back(earlier);
        }
    }

    /// Hands over the records that follow a mark, in order.
    #[inline]
    pub fn drain(&mut self, from: usize, mut take: impl FnMut(Record<Op>)) {
        self.visit(
            from,
            #[inline(always)]
            |&record| take(record),
        );
        self.slots.truncate(from);
    }

    /// Shows the records that follow a mark, in order. This spares the copies that `drain` makes.
    #[inline]
    fn visit(&self, from: usize, mut look: impl FnMut(&Record<Op>)) {
        let mut run = self.slots[from..].iter();
        let mut interrupted = Vec::new();
        loop {
            match run.next() {
                Some(Slot::Record(record)) => look(record),
                Some(&Slot::Aside(aside)) => {
                    interrupted.push(run);
                    run = self.shelf[aside.on_shelf()].iter();
                }
                None => match interrupted.pop() {
                    Some(outer) => run = outer,
                    None => break,
                },
            }
        }
    }

    /// Shows all the records, and starts afresh.
    #[inline]
    pub fn flush(&mut self, look: impl FnMut(&Record<Op>)) {
        self.visit(0, look);
        self.clear();
    }
}
