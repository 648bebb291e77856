//! Finds the instructions of a routine, and proves the height of the stack at each.
//!
//! A routine is whatever can be reached from its start by jumps, so no table is needed or
//! trusted. It is refused unless every path gives an instruction the same height, no instruction
//! takes the frame's link words or reaches above the stack, and none belongs to another routine.
//!
//! What a call takes and gives is only expected here. Each return checks it when it happens.

use std::cell::OnceCell;
use std::ops::Range;

use ir_formats::formats::code::{Instruction, LINK_WORDS, Register};
use ir_formats::{Primitive, limits};
use rustc_hash::FxHashMap;
use septet_form::{Effect, Exposed, Frame};

use crate::Program;

/// No frame is this high, so that sums of heights and offsets cannot overflow.
pub const HIGHEST: i32 = 1 << 30;

pub struct Routine {
    pub start: u32,
    /// Its instructions, in the order of their addresses.
    pub runs: Vec<Range<u32>>,
    /// For each backward jump, the instructions from its target to the jump itself.
    pub loops: Vec<Range<u32>>,
    pub frame: Frame,
}

impl Routine {
    /// The addresses of its instructions, from this one on.
    pub fn addresses_from(&self, first: u32) -> impl Iterator<Item = u32> {
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= first)..];
        runs.iter().flat_map(move |run| run.start.max(first)..run.end)
    }
}

// What is known of an instruction, as bits.
const SEEN: u8 = 1;
const LABEL: u8 = 2;
const ENTRY: u8 = 4;
/// It belongs to a routine that was verified or refused earlier.
const TAKEN: u8 = 8;

pub struct Verifier<'a> {
    pub program: &'a Program,
    store_size: usize,
    marks: Vec<u8>,
    heights: Vec<i32>,
    /// The words that the routine at each address takes and gives, unless it never returns.
    effects: FxHashMap<u32, Option<Effect>>,
    /// The number of the latest search for a RETURN that passed each instruction.
    searched: Vec<u32>,
    /// How many more instructions those searches may pass, which keeps their time linear.
    patience: usize,
    /// Whether any routine stores in an argument of an outer one, or takes its address.
    outer_arguments: OnceCell<bool>,
}

/// What an instruction does to the stack, and where the run goes from it.
struct Outcome {
    takes: u64,
    gives: u32,
    jumps_to: Option<u32>,
    goes_on: bool,
}

impl<'a> Verifier<'a> {
    pub fn new(program: &'a Program, store_size: usize) -> Self {
        let count = program.instructions.len();
        let (marks, heights, searched) = (vec![0; count], vec![0; count], vec![0; count]);
        let (effects, patience) = (FxHashMap::default(), 4 * count);
        let outer_arguments = OnceCell::new();
        Verifier {
            program,
            store_size,
            marks,
            heights,
            effects,
            searched,
            patience,
            outer_arguments,
        }
    }

    #[inline]
    pub fn is_unseen(&self, address: usize) -> bool {
        self.marks.get(address) == Some(&0)
    }

    pub fn is_label(&self, address: u32) -> bool {
        self.marks[address as usize] & LABEL != 0
    }

    pub fn is_entry(&self, address: u32) -> bool {
        self.marks[address as usize] & ENTRY != 0
    }

    /// ST - LB before the instruction.
    pub fn height(&self, address: u32) -> i32 {
        self.heights[address as usize]
    }

    pub fn routine(&mut self, start: u32, main: bool) -> Option<Routine> {
        let exposed = if main { Exposed::All } else { Exposed::Nothing };
        let frame = Frame { main, exposed, lends_arguments: main, ..Frame::default() };
        let mut routine = Routine { start, runs: Vec::new(), loops: Vec::new(), frame };
        let sound = self.explore(start, &mut routine);
        // Where a loop ends, native code may hand over to the interpreter.
        for end in routine.loops.iter().map(|it| it.end as usize) {
            if self.marks.get(end).is_some_and(|mark| mark & (SEEN | TAKEN) == SEEN) {
                self.marks[end] |= LABEL | ENTRY;
            }
        }
        for run in &routine.runs {
            let marks = &mut self.marks[run.start as usize..run.end as usize];
            marks.iter_mut().for_each(|mark| *mark |= TAKEN);
        }
        routine.runs.sort_unstable_by_key(|run| run.start);
        sound.map(|()| routine)
    }

    fn explore(&mut self, start: u32, routine: &mut Routine) -> Option<()> {
        let floor = if routine.frame.main { 0 } else { LINK_WORDS as i32 };
        let mut work = vec![(start, floor, LABEL | ENTRY)];
        while let Some((mut address, mut height, mut mark)) = work.pop() {
            let run = routine.runs.len();
            while self.arrive(address, height, mark)? {
                match routine.runs.get_mut(run) {
                    Some(run) => run.end += 1,
                    None => routine.runs.push(address..address + 1),
                }
                let effect = self.effect(address, routine.frame.main)?;
                routine.frame.links = routine.frame.links.max(self.links(address));
                routine.frame.exposed = routine.frame.exposed.max(self.exposes(address));
                routine.frame.lends_arguments |= self.lends_arguments(address);
                let left = u64::try_from(height - floor).ok()?.checked_sub(effect.takes)?;
                routine.frame.greatest_height = routine.frame.greatest_height.max(height);
                height = i32::try_from(left + floor as u64 + u64::from(effect.gives)).ok()?;
                routine.frame.greatest_height = routine.frame.greatest_height.max(height);
                (height < HIGHEST).then_some(())?;
                if let Some(target) = effect.jumps_to {
                    let is_backward = target <= address;
                    routine.loops.extend(is_backward.then_some(target..address + 1));
                    work.push((target, height, if is_backward { LABEL | ENTRY } else { LABEL }));
                }
                if !effect.goes_on {
                    break;
                }
                (address, mark) = (address + 1, 0);
            }
        }
        Some(())
    }

    /// Says whether this is the first path to reach the instruction.
    fn arrive(&mut self, address: u32, height: i32, mark: u8) -> Option<bool> {
        let at = address as usize;
        let known = *self.marks.get(at).filter(|&known| known & TAKEN == 0)?;
        // The count of a counted primitive is the literal before it, which a jump would skip.
        if mark != 0 && self.primitive(address).is_some_and(|it| it.counted() > 0) {
            return None;
        }
        self.marks[at] |= mark | SEEN;
        if known == 0 {
            self.heights[at] = height;
        }
        (self.heights[at] == height).then_some(known == 0)
    }

    fn effect(&mut self, address: u32, main: bool) -> Option<Outcome> {
        let height = self.height(address);
        let plainly = |takes: u64, gives| Outcome { takes, gives, jumps_to: None, goes_on: true };
        let ending = |takes: u32| Outcome { goes_on: false, ..plainly(takes.into(), 0) };
        let is_frame = |r: Register| match r.links() {
            Some(links) => links as usize <= if main { 0 } else { limits::NESTING },
            None => r == Register::SB,
        };
        let is_data = |n: u32, d: i32, r: Register| {
            let end = i64::from(d) + i64::from(n);
            match r {
                Register::SB | Register::LB if main => 0 <= d && end <= height.into(),
                Register::SB => 0 <= d && end <= self.store_size as i64,
                Register::LB => -HIGHEST < d && end <= height.into(),
                _ => is_frame(r),
            }
        };
        let instruction = self.program.instructions[address as usize];
        if let Some(primitive) = self.primitive(address) {
            let Effect { takes, gives } = self.effect_of_primitive(primitive, address)?;
            let effect = plainly(takes.into(), gives);
            return Some(Outcome { goes_on: primitive != Primitive::NoReturn, ..effect });
        }
        Some(match instruction {
            Instruction::Load { n, d, r } if is_data(n, d, r) => plainly(0, n),
            Instruction::Loada { r: Register::CB | Register::PB, .. } => plainly(0, 1),
            Instruction::Loada { r, .. } if is_frame(r) => plainly(0, 1),
            Instruction::Loadi { n } => plainly(1, n),
            Instruction::Loadl { .. } => plainly(0, 1),
            Instruction::Store { n, d: 0..3, r: Register::LB } if n > 0 && !main => return None,
            Instruction::Store { n, d, r } if is_data(n, d, r) => plainly(n.into(), 0),
            Instruction::Storei { n } => plainly(u64::from(n) + 1, 0),
            Instruction::Call { n, d, r: Register::CB } if is_frame(n) => {
                match self.effect_of_routine(d.try_into().ok()?)? {
                    Some(Effect { takes, gives }) => plainly(takes.into(), gives),
                    None => ending(0),
                }
            }
            Instruction::Calli { takes, gives } => plainly(u64::from(takes) + 2, gives),
            Instruction::Return { n, d } if !main && d < HIGHEST as u32 => ending(n),
            Instruction::Push { d } => plainly(0, d),
            Instruction::Pop { n, d } => plainly(u64::from(n) + u64::from(d), n),
            Instruction::Jump { d, r: Register::CB } => {
                Outcome { jumps_to: Some(d.try_into().ok()?), ..ending(0) }
            }
            Instruction::Jumpif { d, r: Register::CB, .. } => {
                Outcome { jumps_to: Some(d.try_into().ok()?), ..plainly(1, 0) }
            }
            Instruction::Halt => ending(0),
            _ => return None,
        })
    }

    /// How many static links an instruction follows.
    fn links(&self, address: u32) -> u32 {
        use Instruction::*;
        match self.program.instructions[address as usize] {
            Load { r, .. } | Loada { r, .. } | Store { r, .. } => r.links().unwrap_or(0),
            Call { n, r: Register::CB, .. } => n.links().unwrap_or(0),
            _ => 0,
        }
    }

    /// The slots whose address an instruction takes.
    fn exposes(&self, address: u32) -> Exposed {
        use Instruction::*;
        match self.program.instructions[address as usize] {
            Loada { d, r: Register::LB } if d >= LINK_WORDS as i32 => Exposed::Locals,
            Loada { r: Register::LB, .. } | Call { n: Register::LB, r: Register::CB, .. } => {
                Exposed::All
            }
            _ => Exposed::Nothing,
        }
    }

    /// Whether an instruction lets other code change an argument.
    fn lends_arguments(&self, address: u32) -> bool {
        use Instruction::*;
        let instructions = &self.program.instructions;
        let names_outer_argument = |instruction: &Instruction| match *instruction {
            Loada { d: ..0, r } | Store { d: ..0, r, .. } => r.links().is_some_and(|it| it > 0),
            _ => false,
        };
        match instructions[address as usize] {
            Loada { d: ..0, r: Register::LB } => true,
            _ if self.exposes(address) != Exposed::All => false,
            _ => {
                *self.outer_arguments.get_or_init(|| instructions.iter().any(names_outer_argument))
            }
        }
    }

    pub fn effect_of_primitive(&self, primitive: Primitive, address: u32) -> Option<Effect> {
        let counted = match primitive.counted() {
            0 => 0,
            each => each.checked_mul(self.count_before(address)?)?,
        };
        Some(Effect { takes: counted.checked_add(primitive.takes())?, gives: primitive.gives() })
    }

    /// That of a routine which some verified instruction calls, unless it never returns.
    pub fn known_effect(&self, start: u32) -> Option<Effect> {
        self.effects.get(&start).copied().flatten()
    }

    /// The primitive that an instruction calls, in either of its two ways.
    #[inline]
    pub fn primitive(&self, address: u32) -> Option<Primitive> {
        match self.program.instructions[address as usize] {
            Instruction::Primitive { primitive } => Some(primitive),
            Instruction::Call { n: Register(..=8), d, r: Register::PB } => {
                self.program.primitive_at(self.program.primitive_base() + i64::from(d))
            }
            _ => None,
        }
    }

    /// The literal that the instruction before this one pushes.
    pub fn count_before(&self, address: u32) -> Option<u32> {
        match self.program.instructions[address.checked_sub(1)? as usize] {
            Instruction::Loadl { d } => d.try_into().ok(),
            _ => None,
        }
    }

    /// What the first RETURN that can be reached from `start` says.
    pub fn effect_of_routine(&mut self, start: u32) -> Option<Option<Effect>> {
        if let Some(&known) = self.effects.get(&start) {
            return Some(known);
        }
        self.program.instructions.get(start as usize)?;
        let search = self.effects.len() as u32 + 1;
        let (mut work, mut effect) = (vec![start as usize], None);
        while let Some(at) = work.pop() {
            if self.searched.get(at).is_none_or(|&latest| latest == search) {
                continue;
            }
            self.searched[at] = search;
            self.patience = self.patience.checked_sub(1)?;
            match self.program.instructions[at] {
                Instruction::Return { n, d } => {
                    effect = Some(Effect { takes: d, gives: n });
                    break;
                }
                Instruction::Jump { d, .. } => work.push(d as usize),
                Instruction::Jumpif { d, .. } => work.extend([d as usize, at + 1]),
                Instruction::Halt | Instruction::Jumpi => {}
                Instruction::Primitive { primitive: Primitive::NoReturn } => {}
                _ => work.push(at + 1),
            }
        }
        self.effects.insert(start, effect);
        Some(effect)
    }
}
