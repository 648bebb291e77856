//! Mends the tokens of the window, one mistake after another.
//!
//! A silent parse finds the first token that cannot continue. Three kinds of [`Patch`] compete for
//! it, and each is judged by its *reach*: how far the parse gets with it.
//!
//! - What is known: a construct of another language, from [`super::foreign`].
//! - An edit of one token, after Burke and Fisher, from [`search`].
//! - The whole phrase left out, from [`skip`].
//!
//! Where none helps, the error is left to the key sets. Nothing here knows a grammar: it only runs one.

mod advice;
mod edit;
mod findings;
mod layout;
mod patch;
mod regions;
pub mod roles;
mod search;
pub mod skip;
pub mod spacing;

use ir_formats::limits;
pub use patch::{Checking, Patch, Sharing, Suspects, best_of, reach};

use super::trial::{self, Failure};
use super::{foreign, operators};
use crate::parser::Parser;
use findings::Findings;

/// How many tokens all trials together may parse. Past that, the key sets do the rest.
const EFFORT: usize = 20_000_000;

/// Reports and mends what mistakes it can.
pub fn mend(p: &mut Parser) {
    let mut findings = Findings::default();
    let mut settled = 0;
    for _ in 0..=2 * limits::LISTED_ERRORS {
        let failure = trial::survey(p, settled);
        let before = failure.as_ref().map_or(p.input.end, |failure| failure.position + 1);
        if !may_try(p) {
            break;
        }
        if let Some(at) = operators::first_unreported(p, before) {
            let patch = operators::mend(p, at);
            findings.apply(p, patch);
        } else if let Some(failure) = failure {
            match choose(p, &failure, settled, &findings) {
                Some(patch) => findings.apply(p, patch),
                None => settled = failure.position + 1,
            }
        } else {
            break;
        }
    }
    findings.report(p);
    operators::report_the_rest(p);
}

pub fn may_try(p: &Parser) -> bool {
    trial::work(p) < EFFORT
}

fn choose(p: &mut Parser, failure: &Failure, settled: usize, earlier: &Findings) -> Option<Patch> {
    let own = p.recovery.grammar.patches.iter().find_map(|propose| propose(p, failure));
    if let Some(patch) = own.or_else(|| foreign::firm(p, failure, settled)) {
        return Some(patch);
    }
    let edit = search::best_edit(p, failure, settled);
    if let Some((patch, reach)) = foreign::certain(p, failure.position, settled)
        && (earlier.has_met(&patch)
            || edit.as_ref().is_none_or(|edit| !edit.edit.has_reason() || edit.reach < reach))
    {
        return Some(patch);
    }
    if let Some((patch, reach)) = foreign::possible(p, failure, settled)
        && edit.as_ref().is_none_or(|edit| edit.loses_to(p, failure, reach))
    {
        return Some(patch);
    }
    if edit.as_ref().is_none_or(|edit| !edit.is_clear(p, failure))
        && let Some(patch) = foreign::vague(p, failure, settled)
        && edit.as_ref().is_none_or(|edit| edit.reach < patch.old.end)
    {
        return Some(patch);
    }
    if edit.as_ref().is_none_or(|edit| edit.fails_again_soon(p, failure))
        && let Some((patch, reach)) = skip::broken_phrase(p, failure, settled)
        && edit.as_ref().is_none_or(|edit| reach > edit.reach)
    {
        return Some(patch);
    }
    edit.map(|edit| advice::patch(p, failure, &edit))
}
