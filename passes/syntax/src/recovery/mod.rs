//! What the parser does about mistakes. docs/recovery.md gives the whole picture.
//!
//! A correct program is parsed once. That first parse is a [`draft`]: at the first error it is
//! thrown away, [`repair`] mends what it can in the tokens by silent [`trial`]s, and the final
//! parse leaves the rest to the key sets in [`report`].

mod draft;
mod extended;
pub mod foreign;
mod grammar;
pub mod guard;
pub mod indentation;
pub mod lints;
pub mod mistakes;
mod operators;
mod precedence;
mod quote;
pub mod repair;
pub mod report;
mod trace;
pub mod trial;
pub mod triangle;
mod window;

use std::cell::OnceCell;

pub use draft::write;
pub use grammar::{Grammar, Habit};
pub use guard::Doubts;
pub use operators::accept;
pub use window::{WINDOW, abandon, read_on};

use crate::parser::Parser;
use crate::token::{Token, Word};

pub struct Recovery {
    pub grammar: &'static Grammar,
    stage: Stage,
    /// Goes up with every error and every doubtful token.
    doubts: usize,
    /// The parse has been sent to the end of the file, and reports nothing more.
    abandoned: bool,
    /// No message is given about a token before this position.
    quiet_until: usize,
    /// The `b` of `var a, b: Integer`, until `a` has been declared.
    further_names: Vec<Word>,
    /// The names of declarations that stood among commands, and have been left out.
    misplaced_names: Vec<Word>,
    /// Whether any tokens have been changed.
    is_patched: bool,
    /// Whether a Triangle program parses as extended Triangle, once that has been tried.
    is_extended: Option<bool>,
    lints: lints::State,
    lines: OnceCell<indentation::Lines>,
}

/// Which parse this is.
enum Stage {
    Draft(draft::Draft),
    Trial(trial::Trial),
    Final,
}

/// What recovery has found out about a token.
#[derive(Clone, Copy)]
pub struct Trust {
    /// It is a guess, or stands beside one. Later passes do not check a phrase that holds it.
    pub doubtful: bool,
    /// A mistake here or just before has been reported, so that another message would be noise.
    pub hushed: bool,
}

impl Trust {
    pub const FULL: Trust = Trust { doubtful: false, hushed: false };
    pub const REPORTED: Trust = Trust { doubtful: true, hushed: true };
}

impl Recovery {
    pub fn new(grammar: &'static Grammar) -> Self {
        Recovery {
            grammar,
            stage: Stage::Draft(draft::Draft::default()),
            doubts: 0,
            abandoned: false,
            quiet_until: 0,
            further_names: Vec::new(),
            misplaced_names: Vec::new(),
            is_patched: false,
            is_extended: None,
            lints: lints::State::default(),
            lines: OnceCell::new(),
        }
    }

    /// Takes note of a token that is being consumed.
    pub fn notice(&mut self, token: Token) {
        self.doubts += usize::from(token.trust.doubtful);
    }
}

/// Ends the first parse. If it met an error, mends the tokens and parses them again.
pub fn parse_again_if_wrong(p: &mut Parser) {
    if matches!(p.recovery.stage, Stage::Trial(_)) {
        repair::mend(p);
        p.recovery.stage = Stage::Final;
        parse_from_start(p);
    } else {
        draft::publish(p);
    }
}

fn parse_from_start(p: &mut Parser) {
    p.recovery.quiet_until = 0;
    p.recovery.abandoned = false;
    p.recovery.lints = lints::State::default();
    p.output.clear();
    p.input.position = 0;
    (p.recovery.grammar.program)(p);
}

/// Parses a nested phrase, unless this is a trial that has seen it before. So nothing that
/// `rule` finds out may steer the rest of the parse.
#[inline(always)]
pub fn phrase(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let (start, is_trial) = (p.input.position, matches!(p.recovery.stage, Stage::Trial(_)));
    if is_trial && trial::jump_over_phrase(p) {
        return;
    }
    rule(p);
    if is_trial {
        trial::remember_phrase(p, start);
    }
}
