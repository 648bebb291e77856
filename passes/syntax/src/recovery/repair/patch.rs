//! A change of the tokens that gets the parse past a mistake, and its trial.

use std::ops::Range;

use ir_formats::{Message, Span};

use crate::parser::Parser;
use crate::recovery::trial;
use crate::token::{Token, Word};

pub struct Patch {
    pub old: Range<usize>,
    pub new: Vec<Token>,
    /// None if the mistake has had its message.
    pub message: Option<Message>,
    pub sharing: Option<Sharing>,
    pub checking: Checking,
    /// The places about which the message says all, so that what pass 1 has said is dropped.
    pub explains: Vec<Span>,
    /// The names that the old tokens declare, for a command that stands in for them.
    pub declares: Vec<Word>,
}

/// Patches that undo the same misunderstanding, named by the text, share one message.
#[derive(Clone, PartialEq, Eq)]
pub enum Sharing {
    Anywhere(String),
    /// It may also be a slip, so they share it only within a few lines.
    Nearby(String),
}

/// What becomes of the errors that the later passes find in the patched phrase.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checking {
    /// They are listed, as nothing else can have been meant.
    Trusted,
    /// They show that the patch is wrong. They are dropped, and so is its advice.
    OnProbation(Suspects),
    /// They are dropped, as the patch is only a way to go on.
    Excused(Suspects),
}

/// What may be wrong beside the patched phrase.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Suspects {
    /// How many tokens before the patch the mistake may really be.
    pub earlier: usize,
    /// The names that the phrase declares may have been meant to be something else.
    pub declared_names: bool,
    /// The phrase may have been meant to declare one more name.
    pub lost_name: bool,
}

impl Patch {
    pub fn new(old: Range<usize>, new: Vec<Token>, message: impl Into<Message>) -> Patch {
        Patch { message: Some(message.into()), ..Patch::silent(old, new) }
    }

    pub fn silent(old: Range<usize>, new: Vec<Token>) -> Patch {
        let (explains, declares) = Default::default();
        let checking = Checking::Trusted;
        Patch { old, new, message: None, sharing: None, checking, explains, declares }
    }
}

/// Puts `new` in the place of `old` for as long as `look` runs.
pub fn trying<T>(
    p: &mut Parser,
    old: Range<usize>,
    new: &[Token],
    look: impl FnOnce(&mut Parser) -> T,
) -> T {
    let start = old.start;
    let removed = p.input.splice(old, new);
    let result = look(p);
    p.input.splice(start..start + new.len(), &removed);
    result
}

/// The position of the next error if `new` stood in the place of `old`, counted among the tokens
/// as they are. It is `usize::MAX` if there is none, and 0 if it comes before the end of `new`.
pub fn reach(p: &mut Parser, old: Range<usize>, new: &[Token]) -> usize {
    if !super::may_try(p) {
        return 0;
    }
    trial::spend(p, old.len() + new.len());
    match trying(p, old.clone(), new, |p| trial::retry(p, old.start)) {
        None => usize::MAX,
        Some(next) if next.position < old.start + new.len() => 0,
        Some(next) => next.position - new.len() + old.len(),
    }
}

/// The first of these patches among those that reach furthest, and its reach. A patch must get past
/// both itself and the error at `failure`.
pub fn best_of(
    p: &mut Parser,
    failure: usize,
    patches: impl IntoIterator<Item = Patch>,
) -> Option<(Patch, usize)> {
    let mut best: Option<(Patch, usize)> = None;
    for patch in patches {
        let reach = reach(p, patch.old.clone(), &patch.new);
        if reach == usize::MAX {
            return Some((patch, reach));
        }
        if reach > failure.max(patch.old.end) && best.as_ref().is_none_or(|best| reach > best.1) {
            best = Some((patch, reach));
        }
    }
    best
}
