//! Trials: parses of the first tokens that write nothing and stop at the first error.
//!
//! The search for a repair makes many, which differ only near that error. So a survey notes
//! where each phrase ends, and the trials after it jump over the phrases before the difference.

use ir_formats::Diagnostic;

use super::Stage;
use crate::parser::Parser;
use crate::token::LOOKAHEAD;

/// The first token that cannot continue the program.
pub struct Failure {
    pub position: usize,
    /// What could have stood there. `None` if the grammar knows the mistake and has a message.
    pub wanted: Option<String>,
    /// That message.
    pub known: Option<Diagnostic>,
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

impl Stage {
    fn trial(&self) -> Option<&Trial> {
        match self {
            Stage::Trial(trial) => Some(trial),
            _ => None,
        }
    }

    fn trial_mut(&mut self) -> Option<&mut Trial> {
        match self {
            Stage::Trial(trial) => Some(trial),
            _ => None,
        }
    }
}

/// The first error at or after `settled`.
pub fn survey(p: &mut Parser, settled: usize) -> Option<Failure> {
    let (work, phrases) = (work(p), vec![Extent::default(); p.input.tokens.len()]);
    p.recovery.stage = Stage::Trial(Trial { settled, phrases, work, ..Trial::default() });
    run_trial(p)
}

/// The same after a change of the tokens, all of it at or after `changed`.
pub fn retry(p: &mut Parser, changed: usize) -> Option<Failure> {
    let trial = p.recovery.stage.trial_mut()?;
    trial.purpose = Purpose::Edit;
    trial.unchanged = changed;
    run_trial(p)
}

/// The error after the known mistake at `position`, if that is left to the grammar.
pub fn retry_past(p: &mut Parser, position: usize) -> Option<Failure> {
    let trial = p.recovery.stage.trial_mut()?;
    trial.purpose = Purpose::Recovery;
    trial.unchanged = position;
    run_trial(p)
}

/// Counts work that was done beside the trials.
pub fn spend(p: &mut Parser, work: usize) {
    if let Some(trial) = p.recovery.stage.trial_mut() {
        trial.work += work;
    }
}

pub fn work(p: &Parser) -> usize {
    p.recovery.stage.trial().map_or(0, |trial| trial.work)
}

fn run_trial(p: &mut Parser) -> Option<Failure> {
    super::parse_from_start(p);
    let end = p.input.end;
    let trial = p.recovery.stage.trial_mut()?;
    let reach = trial.failure.as_ref().map_or(end, |failure| failure.position);
    // Moving the tokens for an edit is work too, though far less than parsing them.
    trial.work += reach.saturating_sub(std::mem::take(&mut trial.jumped)) + end / 16;
    // Unless the file ends with the window, nothing is known about the window's last tokens.
    trial.failure.take().filter(|_| p.input.exhausted || reach + LOOKAHEAD < end)
}

/// Whether the parse has come to where this trial differs from the survey.
pub fn is_past_edit(p: &Parser) -> bool {
    let retry = p.recovery.stage.trial().filter(|trial| trial.purpose != Purpose::Survey);
    retry.is_some_and(|trial| p.input.position >= trial.unchanged)
}

pub fn is_retrying_past_here(p: &Parser) -> bool {
    let retry = p.recovery.stage.trial().filter(|trial| trial.purpose == Purpose::Recovery);
    retry.is_some_and(|trial| p.input.position == trial.unchanged)
}

/// Makes the draft a trial, as there will be more parses.
pub fn give_up_draft(p: &mut Parser) {
    if matches!(p.recovery.stage, Stage::Draft(_)) {
        p.recovery.stage = Stage::Trial(Trial::default());
    }
}

/// Ends a trial, or the draft, at an error.
pub fn fail_trial(p: &mut Parser, wanted: Option<String>, known: Option<Diagnostic>) {
    give_up_draft(p);
    if let Some(trial) =
        p.recovery.stage.trial_mut().filter(|trial| p.input.position >= trial.settled)
    {
        trial.failure = Some(Failure { position: p.input.position, wanted, known });
        super::abandon(p);
    }
}

/// Jumps over the phrase that starts here if it was surveyed and nothing it saw has changed.
pub fn jump_over_phrase(p: &mut Parser) -> bool {
    let Some(trial) = p.recovery.stage.trial_mut() else { return false };
    trial.work += 1;
    let Extent { depth, end } = trial.phrases.get(p.input.position).copied().unwrap_or_default();
    let (depth, end) = (depth as usize, end as usize);
    let known = depth == p.depth && p.input.position < end && end + LOOKAHEAD < trial.unchanged;
    if known {
        trial.jumped += end - p.input.position;
        p.input.position = end;
    }
    known
}

pub fn remember_phrase(p: &mut Parser, start: usize) {
    // A phrase that ends in the quiet after an error must be parsed again to bring that back.
    let clean = !p.recovery.abandoned && p.input.position >= p.recovery.quiet_until;
    if let Some(trial) =
        p.recovery.stage.trial_mut().filter(|trial| trial.purpose == Purpose::Survey && clean)
        && let Some(extent) = trial.phrases.get_mut(start)
    {
        *extent = Extent { depth: p.depth as u32, end: p.input.position as u32 };
    }
}
