//! The records that have been emitted and not yet written.
//!
//! A long run of them is never moved twice. It is set aside once, and from then on one entry
//! stands for it, so that reordering takes linear time however deep the phrases nest.

use ir_formats::Record;
use ir_formats::formats::ir2::Op;

/// Up to this many entries are simply moved.
const SHORT: usize = 64;

#[derive(Default)]
pub struct Pending {
    entries: Vec<Entry>,
    shelf: Vec<Entry>,
}

#[derive(Clone, Copy)]
enum Entry {
    Record(Record<Op>),
    Aside(Aside),
}

/// Records that have been taken out of the output, to be put back later.
#[derive(Clone, Copy)]
pub struct Aside {
    start: u32,
    end: u32,
}

impl Pending {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn push(&mut self, record: Record<Op>) {
        self.entries.push(Entry::Record(record));
    }

    pub fn truncate(&mut self, length: usize) {
        self.entries.truncate(length);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.shelf.clear();
    }

    pub fn set_aside(&mut self, from: usize) -> Aside {
        let start = self.shelf.len() as u32;
        self.shelf.extend(self.entries.drain(from..));
        Aside { start, end: self.shelf.len() as u32 }
    }

    pub fn put_back(&mut self, aside: Aside) {
        self.entries.push(Entry::Aside(aside));
    }

    /// Moves the entries `from..to` to the end.
    #[inline]
    pub fn postpone(&mut self, from: usize, to: usize) {
        if self.len() - from <= SHORT {
            self.entries[from..].rotate_left(to - from);
        } else {
            let parts = [self.set_aside(to), self.set_aside(from)];
            self.entries.extend(parts.map(Entry::Aside));
        }
    }

    /// Hands over the records from this entry on, in order.
    #[inline]
    pub fn drain(&mut self, from: usize, mut take: impl FnMut(Record<Op>)) {
        self.visit(&self.entries[from..], &mut take);
        self.entries.truncate(from);
    }

    fn visit(&self, entries: &[Entry], take: &mut impl FnMut(Record<Op>)) {
        for &entry in entries {
            match entry {
                Entry::Record(record) => take(record),
                Entry::Aside(Aside { start, end }) => {
                    self.visit(&self.shelf[start as usize..end as usize], take);
                }
            }
        }
    }
}
