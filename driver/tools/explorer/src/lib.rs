//! Runs a program under many seeds, and groups the runs by their outcome.
//!
//! Input: loaded code, and the program's input. Output: an [`Exploration`], which is the same
//! however many runs are made at a time.

mod report;
mod run;

use std::collections::HashMap;
use std::io::Read;

use rayon::prelude::*;
use septet_compiler::machine::{Code, Options};

use run::{Outcome, SharedInput};

/// A server process never ends, so each run needs a limit.
const MAX_STEPS: u64 = 1_000_000;

pub struct Exploration {
    runs: u64,
    max_steps: u64,
    /// The commonest first.
    groups: Vec<(Outcome, Group)>,
}

/// The runs that have one outcome.
#[derive(Clone, Copy)]
struct Group {
    count: u64,
    /// The lowest among them.
    seed: u64,
}

type Groups = HashMap<Outcome, Group>;

/// The seeds go up from that of the options. Every run gets the same input.
pub fn explore(
    code: &dyn Code,
    options: &Options,
    runs: u64,
    input: Box<dyn Read + Send>,
) -> Exploration {
    let input = SharedInput::new(input);
    let max_steps = options.max_steps.unwrap_or(MAX_STEPS);
    let run = |number: u64| {
        let mut options = options.clone();
        options.seed = options.seed.wrapping_add(number);
        options.max_steps = Some(max_steps);
        options.no_dumps = true;
        Groups::from([(run::run(code, &options, &input), Group { count: 1, seed: options.seed })])
    };
    let mut groups = Vec::from_iter((0..runs).into_par_iter().map(run).reduce(Groups::new, merge));
    groups.sort_by_key(|(_, group)| (std::cmp::Reverse(group.count), group.seed));
    Exploration { runs, max_steps, groups }
}

fn merge(mut groups: Groups, more: Groups) -> Groups {
    for (outcome, Group { count, seed }) in more {
        let group = groups.entry(outcome).or_insert(Group { count: 0, seed });
        group.count += count;
        group.seed = group.seed.min(seed);
    }
    groups
}
