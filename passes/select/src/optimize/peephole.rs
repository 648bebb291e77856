//! Tidies the jumps of one routine: none leads to a jump or to the next instruction, and no
//! instruction is left that cannot be reached.
//!
//! Structured code makes such jumps all the time, since each construct is translated without a
//! look at what follows it.

use std::ops::{Index, IndexMut};

use ir_formats::Record;
use ir_formats::formats::ir6::Label;
use ir_formats::tables::Column;

use crate::Out;

/// A loop with nothing in it is a circle of jumps, so following them must stop somewhere.
const MOST_HOPS: usize = 8;

/// The first thing that happens when control arrives at some point.
#[derive(Clone, Copy, Default)]
enum Landing {
    #[default]
    Work,
    Jump(Label),
    /// The `return` at this position.
    Leave(u32),
    /// A `jumpif`, with the label right after it.
    Test {
        n: i32,
        taken: Label,
        past: Label,
    },
}

#[derive(Clone, Copy, Default)]
struct Target {
    landing: Landing,
    /// Where the label is in its routine.
    position: usize,
    used: bool,
}

/// The labels of the routine in hand. Those of earlier routines take up only a number each.
#[derive(Default)]
struct Targets {
    /// By label: its place in `targets`. Place 0 serves for all that have not been met yet.
    places: Column<u32>,
    targets: Column<Target>,
    count: u32,
}

impl Targets {
    fn add(&mut self, label: Label, target: Target) {
        self.count += 1;
        self.places[label.index()] = self.count;
        self[label] = target;
    }
}

impl Index<Label> for Targets {
    type Output = Target;

    fn index(&self, label: Label) -> &Target {
        &self.targets[self.places[label.index()] as usize]
    }
}

impl IndexMut<Label> for Targets {
    fn index_mut(&mut self, label: Label) -> &mut Target {
        &mut self.targets[self.places[label.index()] as usize]
    }
}

#[derive(Default)]
pub struct Peephole {
    targets: Targets,
    reachable: Vec<bool>,
    /// Where paths start that have not been followed yet.
    starts: Vec<usize>,
}

impl Peephole {
    pub fn improve(&mut self, code: &mut Vec<Record<Out>>) {
        self.targets.count = 0;
        self.look_ahead(code);
        self.mark_reachable(code);
        self.drop_jumps_to_next(code);
        let mut reachable = self.reachable.iter();
        code.retain(|record| match (record.op, reachable.next()) {
            (Out::Label { label }, _) => self.targets[label].used,
            (op, reachable) => reachable == Some(&true) || !is_instruction(op),
        });
    }

    /// Goes backwards, so it knows what follows each instruction, and takes the short cuts.
    fn look_ahead(&mut self, code: &mut [Record<Out>]) {
        let (mut next, mut next_label) = (Landing::Work, None);
        for position in (0..code.len()).rev() {
            if !matches!(next, Landing::Work) {
                self.take_short_cut(code, position, next);
            }
            next = match code[position].op {
                Out::Label { label } => {
                    self.targets.add(label, Target { landing: next, position, used: false });
                    next_label = Some(label);
                    continue;
                }
                op if !is_instruction(op) => continue,
                Out::Jump { label } => Landing::Jump(thread(&self.targets, label)),
                Out::Return { .. } => Landing::Leave(position as u32),
                Out::Jumpif { n, label } => {
                    next_label.map_or(Landing::Work, |past| Landing::Test { n, taken: label, past })
                }
                _ => Landing::Work,
            };
            next_label = None;
        }
    }

    /// A literal before a test decides it, and a `pop` before a `return` is needless.
    fn take_short_cut(&self, code: &mut [Record<Out>], position: usize, next: Landing) {
        let destination = match next {
            Landing::Jump(label) => self.targets[label].landing,
            _ => next,
        };
        match (code[position].op, destination) {
            (Out::Loadl { d }, Landing::Test { n, taken, past }) => {
                code[position].op = Out::Jump { label: if d == n { taken } else { past } };
            }
            (Out::Pop { n, .. }, Landing::Leave(leave)) if returns(code[leave as usize].op, n) => {
                code[position] = code[leave as usize];
            }
            _ => {}
        }
    }

    /// Follows every path from the entry, and sends each jump on it straight to where it ends up.
    fn mark_reachable(&mut self, code: &mut [Record<Out>]) {
        self.reachable.clear();
        self.reachable.resize(code.len(), false);
        self.starts.push(0);
        while let Some(start) = self.starts.pop() {
            for (position, reachable) in (start..code.len()).zip(&mut self.reachable[start..]) {
                if std::mem::replace(reachable, true) {
                    break;
                }
                match &mut code[position].op {
                    Out::Jumpif { label, .. } => {
                        *label = thread(&self.targets, *label);
                        self.starts.push(self.targets[*label].position);
                    }
                    Out::Jump { label } => {
                        *label = thread(&self.targets, *label);
                        match self.targets[*label] {
                            Target { landing: Landing::Leave(leave), .. } => {
                                code[position] = code[leave as usize];
                            }
                            target => self.starts.push(target.position),
                        }
                        break;
                    }
                    Out::Return { .. } | Out::Halt => break,
                    _ => {}
                }
            }
        }
        // Those who read object files expect the program to end with its `halt`.
        if let (Some(Record { op: Out::Halt, .. }), Some(last)) =
            (code.last(), self.reachable.last_mut())
        {
            *last = true;
        }
    }

    /// Goes backwards again, and finds the labels that are still used.
    fn drop_jumps_to_next(&mut self, code: &[Record<Out>]) {
        let mut next = code.len();
        for position in (0..code.len()).rev() {
            let record = &code[position];
            if !self.reachable[position] || !is_instruction(record.op) {
                continue;
            }
            if let Out::Jump { label } | Out::Jumpif { label, .. } = record.op {
                let target = &mut self.targets[label];
                if matches!(record.op, Out::Jump { .. })
                    && (position..next).contains(&target.position)
                {
                    self.reachable[position] = false;
                    continue;
                }
                target.used = true;
            }
            next = position;
        }
    }
}

/// The label at which a jump to this one ends up.
fn thread(targets: &Targets, mut label: Label) -> Label {
    for _ in 0..MOST_HOPS {
        let Landing::Jump(further) = targets[label].landing else { break };
        label = further;
    }
    label
}

/// Whether this is a `return` with that many words of result.
fn returns(op: Out, words: u32) -> bool {
    matches!(op, Out::Return { n, .. } if n == words)
}

fn is_instruction(op: Out) -> bool {
    !matches!(op, Out::Label { .. } | Out::Local { .. } | Out::EndLocals { .. })
}
