//! Chooses the variables that stay in registers all round each loop.
//!
//! A variable is chosen if the loop names it, and nothing in the loop may write it under another
//! name. Its word in the store is left behind too, unless something in the loop may read that.
//! The choice decides only the speed: the code is right whatever is chosen.

use std::cmp::Reverse;

use ir_formats::Primitive::{Add, AddFull};
use rustc_hash::FxHashMap;
use septet_form::{Analysis, Area, Op, Operand, Usage, Value, Variable};

/// Only this many of a loop's variables are considered, and only in a loop of no more than this
/// many blocks, which keeps the time linear.
const MOST_CONSIDERED: usize = 48;
const MOST_BLOCKS: usize = 400;

const MOST_STEPS: usize = 16;

#[derive(Clone, Copy)]
pub struct Choice {
    pub variable: Variable,
    /// Whether its register may be newer than the store.
    pub dirty: bool,
    /// Whether the loop may make it less, and greater. If not, that end of its interval is kept.
    pub falls: bool,
    pub rises: bool,
}

pub struct Loop {
    /// The most used is first.
    pub choices: Vec<Choice>,
    /// The steps that a round is expected to take, if the loops and routines within it take one each.
    pub steps: u32,
}

/// By the numbers of their heads.
pub type Plan = FxHashMap<usize, Loop>;

pub fn of(analysis: &Analysis) -> Plan {
    let Analysis { piece, blocks, usages, .. } = analysis;
    let plan = |head| {
        let members = blocks.loop_of(head, MOST_BLOCKS).unwrap_or_default();
        let lines = members.into_iter().flat_map(|number| blocks.all[number].lines.clone());
        let lines = Vec::from_iter(lines.map(|index| (piece.lines[index].op, &usages[index])));
        // The turn of a process is too short for its last steps to be left to the interpreter.
        let most = if piece.frame.shared { 0 } else { MOST_STEPS };
        let steps = lines.iter().filter(|(op, _)| op.is_step()).take(most).count() as u32;
        Loop { choices: choose(&lines), steps }
    };
    blocks.heads().map(|head| (head, plan(head))).collect()
}

fn choose(lines: &[(Op, &Usage)]) -> Vec<Choice> {
    let mut uses: Vec<(Variable, usize)> = Vec::new();
    for &variable in lines.iter().flat_map(|(_, usage)| usage.read.iter().chain(&usage.assigned)) {
        match uses.iter().position(|&(known, _)| known == variable) {
            Some(at) => uses[at].1 += 1,
            None if uses.len() < MOST_CONSIDERED => uses.push((variable, 1)),
            None => {}
        }
    }
    uses.sort_by_key(|&(_, count)| Reverse(count));
    uses.into_iter().filter_map(|(variable, _)| choice(variable, lines)).collect()
}

fn choice(variable: Variable, lines: &[(Op, &Usage)]) -> Option<Choice> {
    let words = variable.words();
    let (mut falls, mut rises, mut observed) = (false, false, false);
    for &(op, usage) in lines {
        let aliased = |named: &[Variable]| named.iter().any(|other| other.words().aliases(words));
        if aliased(&usage.assigned) || usage.changed.iter().any(|reach| reach.touches(words)) {
            return None;
        }
        let popped = words.area == Area::Frame && usage.dead_from.is_some_and(|it| it < words.end);
        if popped || usage.assigned.iter().any(|other| other.words().overlaps(words)) {
            falls |= increment(op).is_none_or(|by| by < 0);
            rises |= increment(op).is_none_or(|by| by >= 0);
        }
        observed |= aliased(&usage.read) || usage.observed.iter().any(|it| it.touches(words));
    }
    Some(Choice { variable, dirty: (falls || rises) && !observed, falls, rises })
}

/// The constant in `v := v + constant`, if the sum cannot wrap round.
fn increment(op: Op) -> Option<i32> {
    match op {
        Op::Assign {
            to, value: Value::Binary(Add | AddFull, left, Operand::Constant(by)), ..
        } => (left == Operand::At(to)).then_some(by),
        _ => None,
    }
}
