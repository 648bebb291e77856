//! Divides a piece into basic blocks, and finds its loops.
//!
//! A basic block is a stretch of lines that is entered only at the top and left only at the bottom.

use std::collections::HashMap;
use std::ops::Range;

use crate::{Line, Op};

pub struct Block {
    pub lines: Range<usize>,
    /// The numbers of the blocks that can come next.
    pub successors: Vec<usize>,
    /// How many jumps, and how many lines that fall through, lead here.
    pub predecessors: usize,
}

pub struct Blocks {
    pub all: Vec<Block>,
    /// The lines of each loop, from its head to the last jump back there, in the order of the heads.
    pub loops: Vec<Range<usize>>,
    /// The number of the block that starts with the label at each address.
    labels: HashMap<u32, usize>,
}

impl Blocks {
    pub fn new(lines: &[Line]) -> Blocks {
        let mut blocks = Blocks { all: Vec::new(), loops: Vec::new(), labels: HashMap::new() };
        let mut ended = true;
        for (index, line) in lines.iter().enumerate() {
            let is_label = matches!(line.op, Op::Label { .. });
            if is_label {
                blocks.labels.insert(line.address, blocks.all.len());
            }
            match blocks.all.last_mut() {
                Some(block) if !is_label && !ended => block.lines.end += 1,
                _ => {
                    let lines = index..index + 1;
                    blocks.all.push(Block { lines, successors: Vec::new(), predecessors: 0 });
                }
            }
            ended = line.op.target().is_some() || !line.op.falls_through();
        }
        blocks.connect(lines);
        blocks
    }

    fn connect(&mut self, lines: &[Line]) {
        let mut ends = vec![None; self.all.len()];
        for number in 0..self.all.len() {
            let end = self.all[number].lines.end;
            let last = lines[end - 1].op;
            let next = (last.falls_through() && end < lines.len()).then_some(number + 1);
            let target = last.target().map(|address| self.labels[&address]);
            for successor in next.into_iter().chain(target) {
                self.all[number].successors.push(successor);
                self.all[successor].predecessors += 1;
                if successor <= number {
                    ends[successor] = Some(end);
                }
            }
        }
        let heads = self.all.iter().zip(ends);
        self.loops = heads.filter_map(|(head, end)| Some(head.lines.start..end?)).collect();
    }

    /// The block that starts with the label at this address.
    pub fn at(&self, address: u32) -> &Block {
        &self.all[self.labels[&address]]
    }

    /// Whether the only way to the label on this line is from the line before.
    pub fn merely_continues(&self, lines: &[Line], index: usize, start: u32) -> bool {
        let address = lines[index].address;
        let follows = index > 0 && lines[index - 1].op.falls_through();
        follows && address != start && self.at(address).predecessors == 1
    }

    /// The number of the innermost loop that holds a line.
    pub fn loop_at(&self, index: usize) -> Option<usize> {
        self.loops.iter().rposition(|lines| lines.contains(&index))
    }
}
