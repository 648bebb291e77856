//! A copy of the machine's state, so that a debugger can go back without replaying the whole run.
//!
//! The reader and the writer are not part of it: their owner must put them back as they were.

use crate::Tam;
use crate::heap::Heap;
use crate::processes::{INITIAL, Scheduler};
use crate::terminal::Reading;

/// The words above ST that are kept too, since foreign code may read what was left there.
const MARGIN: usize = 1024;

#[derive(Clone)]
pub struct Snapshot {
    registers: [usize; 5],
    frame_at_base: bool,
    running: bool,
    fuel: u64,
    horizon: u64,
    /// The words from SB up, and those from HT up.
    low: Vec<i32>,
    high: Vec<i32>,
    heap: Heap,
    scheduler: Scheduler,
    reading: Reading,
}

impl Snapshot {
    /// About how much memory it takes.
    pub fn words(&self) -> usize {
        self.low.len() + self.high.len() + self.reading.buffer.len() / size_of::<i32>()
    }
}

impl Tam<'_> {
    /// Output that has not been flushed is not kept.
    pub fn snapshot(&self) -> Snapshot {
        let used = self.heap.top.min(self.stack_of(INITIAL).end + MARGIN);
        Snapshot {
            registers: [self.cp, self.lb, self.st, self.floor, self.ceiling],
            frame_at_base: self.frame_at_base,
            running: self.running,
            fuel: self.fuel,
            horizon: self.horizon,
            low: self.store[..used].to_vec(),
            high: self.store[self.heap.top..].to_vec(),
            heap: self.heap.clone(),
            scheduler: self.scheduler.clone(),
            reading: self.terminal.reading.clone(),
        }
    }

    /// Drops any output that has not been flushed.
    ///
    /// # Panics
    ///
    /// If the snapshot is of a machine with a store of another size.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.store[snapshot.heap.top..].copy_from_slice(&snapshot.high);
        self.store[..snapshot.low.len()].copy_from_slice(&snapshot.low);
        [self.cp, self.lb, self.st, self.floor, self.ceiling] = snapshot.registers;
        (self.frame_at_base, self.running) = (snapshot.frame_at_base, snapshot.running);
        (self.fuel, self.horizon) = (snapshot.fuel, snapshot.horizon);
        self.heap.clone_from(&snapshot.heap);
        self.scheduler.clone_from(&snapshot.scheduler);
        self.terminal.go_back_to(&snapshot.reading);
    }
}
