//! The patches that have been made, and what is written to the stream about them.

use ir_formats::{Message, Span};

use super::{Checking, Patch, Sharing, regions};
use crate::parser::Parser;

/// How many lines two places that are nearby take at most.
const NEARBY: usize = 4;

#[derive(Default)]
pub struct Findings {
    list: Vec<Finding>,
    /// The regions of which nothing is to be said.
    excused: Vec<Span>,
}

struct Finding {
    message: Message,
    sharing: Option<Sharing>,
    /// The messages for the other places, which this one stands for.
    repeats: Vec<Message>,
    /// An error in one of these refutes the advice.
    probation: Vec<Span>,
    explains: Vec<Span>,
}

impl Findings {
    pub fn apply(&mut self, p: &mut Parser, patch: Patch) {
        let Patch { old, new, message, sharing, checking, explains, declares } = patch;
        if matches!(checking, Checking::Excused(_)) {
            self.excused.extend(regions::of_names_introduced(p, old.clone()));
        }
        let patched = old.start..old.start + new.len();
        p.input.splice(old, &new);
        p.recovery.is_patched = true;
        p.recovery.misplaced_names.extend(declares);

        let mut probation = Vec::new();
        match checking {
            Checking::Trusted => {}
            Checking::OnProbation(suspects) => probation = regions::of(p, patched, suspects),
            Checking::Excused(suspects) => self.excused.extend(regions::of(p, patched, suspects)),
        }
        let Some(message) = message else { return self.excused.extend(probation) };
        let finding = Finding { message, sharing, repeats: Vec::new(), probation, explains };
        match self.list.iter_mut().find(|first| first.is_shared_by(p, &finding)) {
            Some(first) => first.absorb(finding),
            None => self.list.push(finding),
        }
    }

    /// Whether the program has shown this misunderstanding before, which makes it the likeliest.
    pub fn has_met(&self, patch: &Patch) -> bool {
        patch.sharing.is_some() && self.list.iter().any(|it| it.sharing == patch.sharing)
    }

    pub fn report(self, p: &mut Parser) {
        for Finding { message, repeats, probation, explains, .. } in self.list {
            for region in explains {
                p.streams.supersede(region);
            }
            let error = message.diagnostic.span;
            p.streams.report_with_fixes(message.with_repeats(repeats));
            for region in probation {
                p.streams.doubt(region, Some(error));
            }
        }
        for region in self.excused {
            p.streams.doubt(region, None);
        }
    }
}

impl Finding {
    fn is_shared_by(&self, p: &Parser, later: &Finding) -> bool {
        let last = self.repeats.last().unwrap_or(&self.message).diagnostic.span;
        let lines =
            || p.text(last.to(later.message.diagnostic.span)).lines().take(NEARBY + 1).count();
        match &self.sharing {
            sharing if *sharing != later.sharing => false,
            Some(Sharing::Anywhere(_)) => true,
            Some(Sharing::Nearby(_)) => lines() <= NEARBY,
            None => false,
        }
    }

    fn absorb(&mut self, mut other: Finding) {
        self.repeats.push(other.message);
        self.probation.append(&mut other.probation);
        self.explains.append(&mut other.explains);
    }
}
