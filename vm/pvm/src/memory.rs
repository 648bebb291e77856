//! The words of data, which start as zeros.
//!
//! They are one array to the program. Only its two ends are kept, as far as they have been
//! written, so that a large store costs nothing and a snapshot is small.

use std::ops::Range;

#[derive(Clone)]
pub struct Memory {
    /// The addresses of all the words. The code lies below them.
    pub addresses: Range<usize>,
    /// From the lowest address up, and from the highest down. They never overlap.
    low: Vec<i32>,
    high: Vec<i32>,
}

impl Memory {
    pub fn new(addresses: Range<usize>) -> Memory {
        Memory { addresses, low: Vec::new(), high: Vec::new() }
    }

    /// How far an address is from each end.
    fn distances(&self, address: usize) -> (usize, usize) {
        (address - self.addresses.start, self.addresses.end - 1 - address)
    }

    #[inline]
    pub fn get(&self, address: usize) -> i32 {
        let (up, down) = self.distances(address);
        self.high.get(down).or(self.low.get(up)).copied().unwrap_or(0)
    }

    #[inline]
    pub fn set(&mut self, address: usize, value: i32) {
        let (up, down) = self.distances(address);
        if down < self.high.len() {
            self.high[down] = value;
        } else if up < self.low.len() {
            self.low[up] = value;
        } else if down - self.high.len() <= up - self.low.len() {
            self.high.resize(down, 0);
            self.high.push(value);
        } else {
            self.low.resize(up, 0);
            self.low.push(value);
        }
    }

    pub fn clear(&mut self, words: Range<usize>) {
        let Range { start, end } = self.addresses;
        let up = words.start - start..words.end - start;
        let down = end - words.end..end - words.start;
        for (kept, range) in [(&mut self.low, up), (&mut self.high, down)] {
            let length = kept.len();
            kept[range.start.min(length)..range.end.min(length)].fill(0);
        }
    }

    pub fn words_kept(&self) -> usize {
        self.low.len() + self.high.len()
    }
}
