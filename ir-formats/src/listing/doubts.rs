//! The regions of the source for which pass 2, after a syntax error, has written a guess.
//!
//! What the later passes say of a guess would only mislead. An error there does tell us something,
//! though: the guess was bad, and should not be offered as advice.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::{Annotation, Diagnostic, Message, Severity, Span, Stage, codes};

/// The codes whose help is a fact about the language, and so holds whatever was guessed.
const STATE_FACTS: [&str; 2] = ["foreign-notation", "misplaced-declaration"];

#[derive(Default)]
pub struct Doubts {
    /// By where they start. Regions that overlap have been joined.
    regions: BTreeMap<u32, Region>,
    /// The spans of the errors whose repair has led to another error.
    refuted: FxHashSet<Span>,
}

struct Region {
    end: u32,
    /// The spans of the errors whose repairs lie here.
    guesses: Vec<Span>,
}

impl Doubts {
    pub fn add(&mut self, doubt: &Annotation, span: Span) {
        let (mut start, mut end) = (span.start, end_of(span));
        let mut guesses: Vec<_> = doubt.parts.iter().map(|part| part.span).collect();
        while let Some((&other_start, other)) = self.regions.range_mut(..end).next_back()
            && other.end > start
        {
            (start, end) = (start.min(other_start), end.max(other.end));
            if other.guesses.len() > guesses.len() {
                std::mem::swap(&mut other.guesses, &mut guesses);
            }
            guesses.append(&mut other.guesses);
            self.regions.remove(&other_start);
        }
        self.regions.insert(start, Region { end, guesses });
    }

    /// Whether this message is about a guess, and so is not to be listed.
    pub fn hides(&mut self, message: &Diagnostic) -> bool {
        if self.regions.is_empty() || !is_from_a_later_pass(message) {
            return false;
        }
        let mut hidden = false;
        for (_, region) in self.regions.range_mut(..end_of(message.span)).rev() {
            if region.end <= message.span.start {
                break;
            }
            hidden = true;
            if message.severity == Severity::Error {
                self.refuted.extend(region.guesses.drain(..));
            }
        }
        hidden
    }

    pub fn withdraw_bad_advice(&self, message: &mut Message) {
        let diagnostic = &mut message.diagnostic;
        if !self.refuted.contains(&diagnostic.span) {
            return;
        }
        message.fixes.clear();
        if !is_from_a_later_pass(diagnostic) {
            if !STATE_FACTS.contains(&diagnostic.report.code.as_str()) {
                diagnostic.report.help.clear();
            }
            diagnostic.report.related.clear();
        }
    }
}

/// An empty span counts as the byte after it.
fn end_of(span: Span) -> u32 {
    span.end.max(span.start.saturating_add(1))
}

fn is_from_a_later_pass(message: &Diagnostic) -> bool {
    let later = [Stage::Name, Stage::Decl, Stage::Body, Stage::Select];
    later.into_iter().flat_map(codes::of).any(|code| code.name == message.report.code)
}
