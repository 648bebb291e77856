//! Trials: parses of the first tokens that write nothing and stop at the first error.
//!
//! The search for a repair makes many, which differ only near that error. So a survey notes
//! where each phrase ends, and the trials after it jump over the phrases before the difference.

use std::ops::Range;

use ir_formats::Diagnostic;

use super::{LOOKAHEAD, Parser};
use crate::token::Token;

/// The first token that cannot continue the program.
pub struct Failure {
    pub position: usize,
    /// What could have stood there. `None` if the grammar knows the mistake and has a message.
    pub wanted: Option<String>,
}

#[derive(Default)]
pub struct Trial {
    /// Errors before this position have been dealt with.
    settled: usize,
    /// The tokens before this position are those that were surveyed.
    unchanged: usize,
    purpose: Purpose,
    /// For each position, the outermost phrase that starts there.
    phrases: Vec<Extent>,
    failure: Option<Failure>,
    /// Roughly how many tokens all trials have parsed.
    work: usize,
    /// How many this one has jumped over.
    jumped: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Purpose {
    #[default]
    Survey,
    /// To see how far an edit gets.
    Edit,
    /// To see how far the grammar gets by itself.
    Recovery,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    depth: u32,
    end: u32,
}

impl Parser<'_> {
    /// The tokens among which repairs are looked for, and the end of the file after them.
    pub fn window(&self) -> &[Token] {
        &self.tokens[..=self.end()]
    }

    pub fn window_mut(&mut self) -> &mut [Token] {
        let end = self.end();
        &mut self.tokens[..=end]
    }

    /// Replaces some tokens of the window, and gives back the old ones.
    pub fn splice(&mut self, old: Range<usize>, new: &[Token]) -> Vec<Token> {
        self.tokens.splice(old, new.iter().copied()).collect()
    }

    /// Reports a mistake that has been repaired.
    pub fn report_repaired(&mut self, diagnostic: Diagnostic) {
        self.streams.report(diagnostic);
    }

    /// The first error at or after `settled`.
    pub fn survey(&mut self, settled: usize) -> Option<Failure> {
        let (work, phrases) = (self.work(), vec![Extent::default(); self.tokens.len()]);
        self.trial = Some(Trial { settled, phrases, work, ..Trial::default() });
        self.run_trial()
    }

    /// The same after a change of the tokens, all of it at or after `changed`.
    pub fn retry(&mut self, changed: usize) -> Option<Failure> {
        let trial = self.trial.as_mut()?;
        (trial.purpose, trial.unchanged) = (Purpose::Edit, changed);
        self.run_trial()
    }

    /// The error after the known mistake at `position`, if that is left to the grammar.
    pub fn retry_past(&mut self, position: usize) -> Option<Failure> {
        let trial = self.trial.as_mut()?;
        (trial.purpose, trial.unchanged) = (Purpose::Recovery, position);
        self.run_trial()
    }

    /// Counts work that was done beside the trials.
    pub fn spend(&mut self, work: usize) {
        self.trial.iter_mut().for_each(|trial| trial.work += work);
    }

    pub fn work(&self) -> usize {
        self.trial.as_ref().map_or(0, |trial| trial.work)
    }

    fn run_trial(&mut self) -> Option<Failure> {
        self.parse_from_start();
        let end = self.end();
        let trial = self.trial.as_mut()?;
        let reach = trial.failure.as_ref().map_or(end, |failure| failure.position);
        // Moving the tokens for an edit is work too, though far less than parsing them.
        trial.work += reach.saturating_sub(std::mem::take(&mut trial.jumped)) + end / 16;
        // Unless the file ends with the window, nothing is known about the window's last tokens.
        trial.failure.take().filter(|_| self.input.exhausted || reach + LOOKAHEAD < end)
    }

    /// Whether the parse has come to where this trial differs from the survey.
    pub(super) fn is_past_edit(&self) -> bool {
        let retry = self.trial.as_ref().filter(|trial| trial.purpose != Purpose::Survey);
        retry.is_some_and(|trial| self.position >= trial.unchanged)
    }

    pub(super) fn is_retrying_past_here(&self) -> bool {
        let retry = self.trial.as_ref().filter(|trial| trial.purpose == Purpose::Recovery);
        retry.is_some_and(|trial| self.position == trial.unchanged)
    }

    pub(super) fn fail_trial(&mut self, wanted: impl FnOnce() -> Option<String>) {
        if let Some(trial) = self.trial.as_mut().filter(|trial| self.position >= trial.settled) {
            trial.failure = Some(Failure { position: self.position, wanted: wanted() });
            self.abandon();
        }
    }

    /// Jumps over the phrase that starts here if it was surveyed and nothing it saw has changed.
    #[inline(never)]
    pub(super) fn jump_over_phrase(&mut self) -> bool {
        let Some(trial) = &mut self.trial else { return false };
        trial.work += 1;
        let Extent { depth, end } = trial.phrases.get(self.position).copied().unwrap_or_default();
        let (depth, end) = (depth as usize, end as usize);
        let known = depth == self.depth && self.position < end && end + LOOKAHEAD < trial.unchanged;
        if known {
            trial.jumped += end - self.position;
            self.move_to(end);
        }
        known
    }

    #[inline(never)]
    pub(super) fn remember_phrase(&mut self, start: usize) {
        // A phrase that ends in the quiet after an error must be parsed again to bring that back.
        let clean = !self.abandoned && self.position >= self.quiet_until;
        if let Some(trial) =
            self.trial.as_mut().filter(|trial| trial.purpose == Purpose::Survey && clean)
        {
            trial.phrases[start] = Extent { depth: self.depth as u32, end: self.position as u32 };
        }
    }
}
