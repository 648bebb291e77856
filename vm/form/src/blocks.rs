//! Divides a piece into basic blocks, puts them in order, and finds its loops.
//!
//! A basic block is a stretch of lines that is entered only at the top and left only at the bottom.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use crate::{Line, Op, Piece};

pub struct Block {
    pub lines: Range<usize>,
    /// The numbers of the blocks that can come next, and of those that can come before.
    pub successors: Vec<usize>,
    pub predecessors: Vec<usize>,
}

pub struct Blocks {
    pub all: Vec<Block>,
    /// Those that can be reached, in *reverse postorder*: each comes after all its predecessors,
    /// except that the *head* of a loop comes before the blocks that lead back to it.
    pub order: Vec<usize>,
    /// Where each block stands in that order.
    ranks: Vec<Option<usize>>,
    /// The number of the block that starts with the label at each address.
    labels: HashMap<u32, usize>,
}

impl Blocks {
    pub fn new(Piece { lines, start, .. }: &Piece) -> Blocks {
        let (all, order, ranks, labels) = Default::default();
        let mut blocks = Blocks { all, order, ranks, labels };
        blocks.divide(lines);
        blocks.connect(lines);
        blocks.sort(blocks.number_at(*start));
        blocks
    }

    fn divide(&mut self, lines: &[Line]) {
        let mut ended = true;
        for (index, line) in lines.iter().enumerate() {
            let is_label = matches!(line.op, Op::Label { .. });
            if is_label {
                self.labels.insert(line.address, self.all.len());
            }
            match self.all.last_mut() {
                Some(block) if !is_label && !ended => block.lines.end += 1,
                _ => {
                    let (successors, predecessors) = Default::default();
                    self.all.push(Block { lines: index..index + 1, successors, predecessors });
                }
            }
            ended = line.op.target().is_some() || !line.op.falls_through();
        }
    }

    fn connect(&mut self, lines: &[Line]) {
        for number in 0..self.all.len() {
            let end = self.all[number].lines.end;
            let last = lines[end - 1].op;
            let next = (last.falls_through() && end < lines.len()).then_some(number + 1);
            let target = last.target().map(|address| self.number_at(address));
            for successor in next.into_iter().chain(target) {
                self.all[number].successors.push(successor);
                self.all[successor].predecessors.push(number);
            }
        }
    }

    /// A search in depth, which lists each block when it has finished with all its successors.
    fn sort(&mut self, first: usize) {
        let mut seen = vec![false; self.all.len()];
        let mut path = vec![first];
        while let Some(&number) = path.last() {
            seen[number] = true;
            match self.all[number].successors.iter().rfind(|&&next| !seen[next]) {
                Some(&next) => path.push(next),
                None => self.order.extend(path.pop()),
            }
        }
        self.order.reverse();
        self.ranks = vec![None; self.all.len()];
        for (rank, &number) in self.order.iter().enumerate() {
            self.ranks[number] = Some(rank);
        }
    }

    /// The number of the block that starts with the label at this address.
    pub fn number_at(&self, address: u32) -> usize {
        self.labels[&address]
    }

    pub fn at(&self, address: u32) -> &Block {
        &self.all[self.number_at(address)]
    }

    /// Whether the only way to the label on this line is from the line before.
    pub fn merely_continues(&self, lines: &[Line], index: usize, start: u32) -> bool {
        let address = lines[index].address;
        let follows = index > 0 && lines[index - 1].op.falls_through();
        follows && address != start && self.at(address).predecessors.len() == 1
    }

    /// The heads of the loops.
    pub fn heads(&self) -> impl Iterator<Item = usize> {
        let is_head = |&number: &usize| self.leading_back(number, number).next().is_some();
        self.order.iter().copied().filter(is_head)
    }

    /// The blocks of the loop that has this head, unless there are more than `most`.
    pub fn loop_of(&self, head: usize, most: usize) -> Option<BTreeSet<usize>> {
        let (mut members, mut work) = (BTreeSet::from([head]), vec![head]);
        while let Some(number) = work.pop() {
            work.extend(self.leading_back(number, head).filter(|&it| members.insert(it)));
            (members.len() <= most).then_some(())?;
        }
        Some(members)
    }

    /// The predecessors of a block that do not come before `head`.
    fn leading_back(&self, number: usize, head: usize) -> impl Iterator<Item = usize> {
        let predecessors = self.all[number].predecessors.iter().copied();
        predecessors.filter(move |&it| self.ranks[it] >= self.ranks[head])
    }
}
