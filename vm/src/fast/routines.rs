//! The routines that have been translated so far, and the pieces of them that can be compiled.

use std::collections::BTreeMap;
use std::ops::Range;

use ir_formats::formats::code::LINK_WORDS;
use septet_form::{Kind, Line, Op, Piece};

use super::link::Code;
use super::translate;
use super::verify::{Routine, Verifier};
use crate::{Program, Tam};

pub struct Routines<'a> {
    pub verifier: Verifier<'a>,
    pub code: Code,
    all: Vec<Routine>,
    /// Which of them has the run of instructions that starts at each address. It is made when it is
    /// needed, and so far covers this many.
    owners: BTreeMap<u32, usize>,
    indexed: usize,
    /// Whether some routine could not be verified, and so was left to the plain engine.
    pub refused_any: bool,
}

impl<'a> Routines<'a> {
    pub fn new(program: &'a Program, store_size: usize) -> Routines<'a> {
        let (verifier, code) = (Verifier::new(program, store_size), Code::new(program, store_size));
        let (all, owners, indexed, refused_any) = Default::default();
        Routines { verifier, code, all, owners, indexed, refused_any }
    }

    /// Translates the code at CP, if it is new and the run or a routine has just begun there.
    #[inline]
    pub fn arrive(&mut self, tam: &Tam) {
        if self.verifier.is_unseen(tam.cp) {
            let main = (tam.cp, tam.lb, tam.st) == (0, 0, 0);
            let has_begun = main || tam.st == tam.lb + LINK_WORDS as usize;
            self.refused_any |= !has_begun || self.translate(tam.cp as u32, main).is_none();
        }
    }

    pub fn translate(&mut self, start: u32, main: bool) -> Option<()> {
        let mut routine = self.verifier.routine(start, main)?;
        self.code.link(&translate::routine(&self.verifier, &routine), &routine)?;
        nest(&mut routine.loops);
        self.all.push(routine);
        Some(())
    }

    /// Brings `holding` up to date.
    pub fn index(&mut self) {
        for (number, routine) in self.all.iter().enumerate().skip(self.indexed) {
            self.owners.extend(routine.runs.iter().map(|run| (run.start, number)));
        }
        self.indexed = self.all.len();
    }

    /// The routine that has the instruction at an address.
    pub fn holding(&self, address: u32) -> Option<&Routine> {
        let has_it = |routine: &&Routine| routine.addresses_from(address).next() == Some(address);
        let indexed = self.owners.range(..=address).next_back().map(|(_, &it)| &self.all[it]);
        indexed.into_iter().chain(&self.all[self.indexed..]).find(has_it)
    }

    /// The routine that starts at an address, unless it never returns.
    pub fn whole(&mut self, start: u32) -> Option<Piece> {
        self.holding(start).filter(|it| it.start == start && !it.frame.main)?;
        let kind = Kind::Routine(self.verifier.effect_of_routine(start)??);
        let routine = self.holding(start)?;
        let lines = translate::routine(&self.verifier, routine);
        Some(Piece { start, kind, frame: routine.frame, lines })
    }

    /// The part of a routine that lies in a range, to be entered at `start`. It is given a way out
    /// for each jump that leaves it.
    pub fn part(&self, start: u32, range: Range<u32>) -> Option<Piece> {
        let routine = self.holding(start)?;
        let mut lines = translate::sweep(&self.verifier, routine, range.clone()).lines;
        // The sweep ends with the label of the next instruction, if there is one.
        let next =
            lines.pop_if(|line| line.address >= range.end && matches!(line.op, Op::Label { .. }));
        let targets = lines.iter().filter_map(|line| line.op.target());
        let mut exits: Vec<u32> = targets.filter(|target| !range.contains(target)).collect();
        exits.extend(next.map(|line| line.address));
        exits.sort_unstable_by_key(|&address| (address < range.end, address));
        exits.dedup();
        for address in exits {
            let height = self.verifier.height(address);
            let ops = [Op::Label { entry: false, height }, Op::Plain { height }];
            lines.extend(ops.map(|op| Line { address, top: height, op }));
        }
        Some(Piece { start, kind: Kind::Loop, frame: routine.frame, lines })
    }
}

/// Leaves one loop for each head, in their order, and lengthens each until it holds all those that
/// start within it.
fn nest(loops: &mut Vec<Range<u32>>) {
    loops.sort_unstable_by_key(|it| (it.start, !it.end));
    loops.dedup_by_key(|it| it.start);
    let mut later: Vec<Range<u32>> = Vec::new();
    for outer in loops.iter_mut().rev() {
        while let Some(inner) = later.pop_if(|inner| inner.start < outer.end) {
            outer.end = outer.end.max(inner.end);
        }
        later.push(outer.clone());
    }
}
