//! Finds what is hot: what has taken long enough to be worth compiling.

use std::ops::Range;

use ir_formats::formats::code::LINK_WORDS;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::routines::Routines;
use super::super::verify::Routine;
use crate::Tam;

/// The heat of a sample. That of a call which native code could not make is 1.
const SAMPLE: usize = 16;

/// Nothing with more instructions than this is compiled as one function.
pub const MOST_INSTRUCTIONS: usize = 12_000;

/// A sample warms loops in this many of the latest frames.
const FRAMES: usize = 6;

/// What can be compiled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    Routine(u32),
    /// Instructions that are entered at the first of them.
    Loop(Range<u32>),
}

#[derive(Default)]
pub struct Heat {
    heat: FxHashMap<Region, usize>,
    /// What has been sent to be compiled, whatever came of it.
    settled: FxHashSet<Region>,
}

impl Heat {
    /// Warms the routine that has just been called, and the loops that the latest frames are in.
    /// Gives those that are hot, the innermost first.
    pub fn sample(&mut self, tam: &Tam, routines: &Routines) -> Vec<Region> {
        let mut regions = Vec::from_iter(just_called(tam, routines));
        for frame in tam.frames().take(FRAMES) {
            let loops = routines.holding(frame.address).map(|it| loops_round(it, frame.address));
            regions
                .extend(loops.into_iter().flatten().map(|it| (Region::Loop(it.clone()), it.len())));
        }
        // In a recursion the same loop is in several frames.
        regions.dedup();
        regions.into_iter().filter_map(|(region, size)| self.warm(region, size, SAMPLE)).collect()
    }

    /// Warms a routine that native code has failed to call.
    pub fn miss(&mut self, tam: &Tam, routines: &Routines) -> Vec<Region> {
        Vec::from_iter(just_called(tam, routines).and_then(|(it, size)| self.warm(it, size, 1)))
    }

    /// What starts at CP, however cold it is. That may be all of the main program.
    pub fn all_at(&self, tam: &Tam, routines: &Routines) -> Vec<Region> {
        let Some(routine) = routines.holding(tam.cp as u32) else { return Vec::new() };
        let main = (routine.frame.main && tam.cp == 0).then(|| (0..u32::MAX, size(routine)));
        let head =
            loops_round(routine, tam.cp as u32).take(1).filter(|it| it.start == tam.cp as u32);
        let loops = main.into_iter().chain(head.map(|it| (it.clone(), it.len())));
        let regions = just_called(tam, routines).into_iter();
        let regions = regions.chain(loops.map(|(it, size)| (Region::Loop(it), size)));
        regions.filter(|(it, size)| self.is_open(it, *size)).map(|(it, _)| it).collect()
    }

    pub fn settle(&mut self, region: &Region) {
        self.heat.remove(region);
        self.settled.insert(region.clone());
    }

    fn is_open(&self, region: &Region, size: usize) -> bool {
        size <= MOST_INSTRUCTIONS && !self.settled.contains(region)
    }

    fn warm(&mut self, region: Region, size: usize, by: usize) -> Option<Region> {
        self.is_open(&region, size).then_some(())?;
        let heat = self.heat.entry(region.clone()).or_default();
        *heat += by;
        (*heat >= price(size)).then_some(region)
    }
}

/// The heat that so many instructions need. It grows as the time to compile them does.
fn price(size: usize) -> usize {
    4 * SAMPLE + size + size * size / 1000
}

/// The instructions of a routine, counted only as far as is needed to tell that they are too many.
pub fn size(routine: &Routine) -> usize {
    routine.runs.iter().take(MOST_INSTRUCTIONS + 1).map(|run| run.len()).sum()
}

fn just_called(tam: &Tam, routines: &Routines) -> Option<(Region, usize)> {
    let routine = routines.holding(tam.cp as u32)?;
    let begins = routine.start == tam.cp as u32 && tam.st == tam.lb + LINK_WORDS as usize;
    (begins && !routine.frame.main).then(|| (Region::Routine(routine.start), size(routine)))
}

/// The loops that hold an address, the innermost first, but for those that are far too long.
fn loops_round(routine: &Routine, address: u32) -> impl Iterator<Item = &Range<u32>> {
    let begun = &routine.loops[..routine.loops.partition_point(|it| it.start <= address)];
    let near =
        begun.iter().rev().take_while(move |it| address - it.start < MOST_INSTRUCTIONS as u32);
    near.filter(move |it| it.contains(&address))
}
