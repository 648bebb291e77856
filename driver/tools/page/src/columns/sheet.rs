//! A list of rows: the records of a stream, the nodes of a tree, or the instructions of the code.
//!
//! Most rows read like some other row. So what a row says, its *form*, is kept apart from where it
//! stands.

use serde::Serialize;

use super::digits::Digits;
use super::offsets::Offsets;

#[derive(Default, Serialize)]
pub struct Sheet {
    length: usize,
    /// Four numbers for each: how far its start is from that of the row before, its length, its
    /// depth and the number of its form.
    rows: Digits,
    #[serde(skip)]
    latest_start: i32,
    /// One for each row that is an instruction.
    pub addresses: Vec<u32>,
}

impl Sheet {
    pub fn push(&mut self, [start, end]: Offsets, depth: u32, form: u32) {
        let (start, end) = (start as i32, end as i32);
        for number in [start - self.latest_start, end - start, depth as i32, form as i32] {
            self.rows.push(number);
        }
        self.latest_start = start;
        self.length += 1;
    }

    pub fn len(&self) -> usize {
        self.length
    }
}
