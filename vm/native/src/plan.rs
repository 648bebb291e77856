//! Chooses the variables that stay in registers all round each loop.
//!
//! A variable is chosen if the loop names it, and nothing in the loop may write it under another
//! name. Its word in the store is left behind too, unless something in the loop may read that.
//! The choice decides only the speed: the code is right whatever is chosen.

use std::cmp::Reverse;

use septet_form::{Analysis, Usage, Variable};

/// Only this many of a loop's variables are considered, which keeps the time linear.
const MOST_CONSIDERED: usize = 48;

#[derive(Clone, Copy)]
pub struct Choice {
    pub variable: Variable,
    /// Whether its register may be newer than the store.
    pub dirty: bool,
}

/// For each loop its choices, of which the most used is first.
pub type Plan = Vec<Vec<Choice>>;

pub fn of(analysis: &Analysis) -> Plan {
    analysis.blocks.loops.iter().map(|lines| choose(&analysis.usages[lines.clone()])).collect()
}

fn choose(usages: &[Usage]) -> Vec<Choice> {
    let mut uses: Vec<(Variable, usize)> = Vec::new();
    for &variable in usages.iter().flat_map(|usage| usage.read.iter().chain(&usage.assigned)) {
        match uses.iter().position(|&(known, _)| known == variable) {
            Some(at) => uses[at].1 += 1,
            None if uses.len() < MOST_CONSIDERED => uses.push((variable, 1)),
            None => {}
        }
    }
    uses.sort_by_key(|&(_, count)| Reverse(count));
    uses.into_iter().filter_map(|(variable, _)| choice(variable, usages)).collect()
}

fn choice(variable: Variable, usages: &[Usage]) -> Option<Choice> {
    let words = variable.words();
    let (mut assigned, mut observed) = (false, false);
    for usage in usages {
        let aliased = |named: &[Variable]| named.iter().any(|other| other.words().aliases(words));
        if aliased(&usage.assigned) || usage.changed.iter().any(|reach| reach.touches(words)) {
            return None;
        }
        assigned |= usage.assigned.contains(&variable);
        observed |= aliased(&usage.read) || usage.observed.iter().any(|it| it.touches(words));
    }
    Some(Choice { variable, dirty: assigned && !observed })
}
