//! The heap, which grows down from HB, and the primitives that use it.
//!
//! The free blocks above HT are listed outside the store, where no program can damage the list.
//! No two of them touch, and none starts at HT.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use ir_formats::Failure;

use crate::error::{Result, fail, words};
use crate::processes::INITIAL;
use crate::tam::clear;
use crate::{Fault, Tam};

#[derive(Clone)]
pub(crate) struct Heap {
    /// Register HT.
    pub top: usize,
    /// The length of each free block, by its address.
    by_address: BTreeMap<usize, usize>,
    /// The same blocks, as length and address.
    by_length: BTreeSet<(usize, usize)>,
}

impl Heap {
    pub fn new(base: usize) -> Heap {
        Heap { top: base, by_address: BTreeMap::new(), by_length: BTreeSet::new() }
    }

    /// Takes n words from the smallest free block that has them, or else from above `lowest`.
    fn take(&mut self, n: usize, lowest: usize) -> Option<usize> {
        if let Some(&(length, start)) = self.by_length.range((n, 0)..).next() {
            self.unlist(start);
            self.list(start..start + length - n);
            return Some(start + length - n);
        }
        self.top = self.top.checked_sub(n).filter(|&top| top >= lowest)?;
        Some(self.top)
    }

    /// False if some of the block is not in use.
    fn give_back(&mut self, mut block: Range<usize>) -> bool {
        let below = self.by_address.range(..block.end).next_back();
        let below = below.map(|(&start, &length)| start..start + length);
        if block.start < self.top || below.as_ref().is_some_and(|free| free.end > block.start) {
            return false;
        }
        if let Some(free) = below.filter(|free| free.end == block.start) {
            block.start -= self.unlist(free.start);
        }
        block.end += self.unlist(block.end);
        if block.start == self.top {
            self.top = block.end;
        } else {
            self.list(block);
        }
        true
    }

    fn list(&mut self, block: Range<usize>) {
        if !block.is_empty() {
            self.by_address.insert(block.start, block.len());
            self.by_length.insert((block.len(), block.start));
        }
    }

    /// Gives the length of the free block that started there, or 0.
    fn unlist(&mut self, start: usize) -> usize {
        let length = self.by_address.remove(&start).unwrap_or(0);
        self.by_length.remove(&(length, start));
        length
    }
}

impl Tam<'_> {
    /// The address of n new words, all zero. It is never 0, which stands for null.
    pub(crate) fn allocate(&mut self, n: u64) -> Result<usize> {
        let stack_top = self.stack_of(INITIAL).end.max(1);
        let block = usize::try_from(n).ok().and_then(|n| self.heap.take(n, stack_top));
        let start = block.ok_or_else(|| self.exhausted("the heap", n))?;
        clear(&mut self.store[start..start + n as usize]);
        self.follow_heap_top();
        Ok(start)
    }

    pub(crate) fn free(&mut self, address: i64, n: u64) -> Result {
        let block = self.object(address, n.try_into().unwrap_or(usize::MAX))?;
        if n > 0 && !self.heap.give_back(block) {
            fail!(BadCode, "the heap has no object of {} at data address {address}", words(n));
        }
        self.follow_heap_top();
        Ok(())
    }

    /// The stack of the initial process may grow as far as HT.
    pub(crate) fn follow_heap_top(&mut self) {
        if self.scheduler.current == INITIAL {
            self.ceiling = self.heap.top;
        }
    }

    /// Fails with `failure` if the length is below `least`.
    pub(crate) fn new_array(&mut self, least: i32, failure: Failure) -> Result {
        let size = self.pop_count()?;
        let length = self.pop()?;
        if length < least {
            let message = format!("an array cannot have {length} elements: the least is {least}");
            return Err(Fault::new(failure, message).into());
        }
        let array = self.allocate(1 + length as u64 * size as u64)?;
        self.store[array] = length;
        self.push(array as i32)
    }

    pub(crate) fn free_array(&mut self) -> Result {
        let size = self.pop_count()?;
        match self.pop()? {
            0 => Ok(()),
            array => {
                let length = self.content(array)?.unsigned_abs();
                self.free(array.into(), 1 + u64::from(length) * size as u64)
            }
        }
    }

    pub(crate) fn scratch(&mut self) -> Result {
        let (m, n, address) = (self.pop_count()?, self.pop_count()?, self.pop()?);
        let source = self.object(address, n.min(m))?;
        let old = self.scheduler.running().scratch.clone();
        let start = if m <= old.len() { old.start } else { self.allocate(m as u64)? };
        self.copy(source.clone(), start);
        self.store[start + source.len()..start + m].fill(0);
        if m > old.len() {
            self.scheduler.running().scratch = start..start + m;
            self.free(old.start as i64, old.len() as u64)?;
        }
        self.push(start as i32)
    }
}
