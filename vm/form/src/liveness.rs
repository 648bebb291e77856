//! Finds which slots are *live* at each line: those whose word may be read before it is replaced.
//!
//! A register that stands in for a dead slot is free, and its word need never be stored. This is
//! the textbook's backward flow: `live before = read + (live after - assigned)`, until nothing changes.

use crate::{Area, Blocks, Reach, Usage, Variable, Words};

/// A set of slots, with one bit for each of those that are tracked.
type Set = u128;

pub struct Liveness {
    /// The first slots that the piece names, in order. Any other word is always taken to be live.
    tracked: Vec<i64>,
    before: Vec<Set>,
}

impl Liveness {
    pub fn new(blocks: &Blocks, usages: &[Usage]) -> Liveness {
        let mut liveness = Liveness { tracked: tracked(usages), before: vec![0; usages.len()] };
        let transfers: Vec<_> = usages.iter().map(|usage| liveness.transfer(usage)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for block in blocks.all.iter().rev() {
                let tops = block.successors.iter().map(|&next| blocks.all[next].lines.start);
                let mut live = tops.fold(0, |live, top| live | liveness.before[top]);
                for index in block.lines.clone().rev() {
                    let (read, replaced) = transfers[index];
                    live = read | live & !replaced;
                    changed |= std::mem::replace(&mut liveness.before[index], live) != live;
                }
            }
        }
        liveness
    }

    /// The slots that a line may read, and those that it surely replaces.
    fn transfer(&self, usage: &Usage) -> (Set, Set) {
        let read = usage.all_read().filter_map(|reach| match reach {
            Reach::Words(words) | Reach::Anywhere(words) => Some(words),
            Reach::Heap => None,
        });
        let left = usage.left_at.map(|end| Words { area: Area::Frame, start: i64::MIN, end });
        let dead = usage.dead_from.map(|start| Words { area: Area::Frame, start, end: i64::MAX });
        let replaced = usage.assigned.iter().map(|variable| variable.words()).chain(dead);
        let join = |set, words| set | self.set(words);
        (read.chain(left).fold(0, join), replaced.fold(0, join))
    }

    fn set(&self, words: Words) -> Set {
        let under = |offset| match self.tracked.partition_point(|&slot| slot < offset) {
            0 => 0,
            count => Set::MAX >> (Set::BITS - count as u32),
        };
        if words.area == Area::Frame { under(words.end) & !under(words.start) } else { 0 }
    }

    /// Whether some word of a variable is live just before a line.
    pub fn is_live(&self, variable: Variable, index: usize) -> bool {
        let (words, set) = (variable.words(), self.set(variable.words()));
        i64::from(set.count_ones()) < words.end - words.start || set & self.before[index] != 0
    }
}

fn tracked(usages: &[Usage]) -> Vec<i64> {
    let mut tracked = Vec::new();
    let named = usages.iter().flat_map(|usage| usage.read.iter().chain(&usage.assigned));
    for words in named.map(|it| it.words()).filter(|words| words.area == Area::Frame) {
        for slot in words.start..words.end {
            if let Err(at) = tracked.binary_search(&slot)
                && tracked.len() < Set::BITS as usize
            {
                tracked.insert(at, slot);
            }
        }
    }
    tracked
}
