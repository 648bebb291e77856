//! Words what has happened to a run.
//!
//! Input: code addresses. Output: a message like those of the passes, with the source line and
//! the chain of calls.

use std::collections::VecDeque;

use ir_formats::listing::{self, Listing};
use ir_formats::{Diagnostic, Failure, Report, Severity, Span};

use crate::Code;

/// How many of the latest calls a chain shows, and how many of the earliest.
const INNER_CALLS: usize = 10;
const OUTER_CALLS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// Its span is the default one if the code has no source for the place.
    pub diagnostic: Diagnostic,
    /// Each may have several lines.
    pub notes: Vec<String>,
    /// The instruction that it is about.
    pub address: u32,
    /// Why the run has failed, if it has.
    pub failure: Option<Failure>,
}

impl Notice {
    /// A warning about the instruction at an address. `kind` is its stable code.
    pub fn warning(code: &dyn Code, address: u32, kind: &str, text: String) -> Box<Notice> {
        let report = Report {
            code: kind.to_owned(),
            message: text,
            label: String::new(),
            related: Vec::new(),
            help: Vec::new(),
        };
        let span = code.span(address).unwrap_or_default();
        let diagnostic = Diagnostic { severity: Severity::Warning, span, report };
        Box::new(Notice { diagnostic, notes: Vec::new(), address, failure: None })
    }

    pub fn failure(code: &dyn Code, address: u32, failure: Failure, text: String) -> Box<Notice> {
        let mut notice = Notice::warning(code, address, &failure.to_string(), text);
        notice.diagnostic.severity = Severity::Error;
        notice.failure = Some(failure);
        notice
    }

    /// The failure of a run that has used up `--max-steps`.
    pub fn out_of_steps(code: &dyn Code, address: u32, limit: u64) -> Box<Notice> {
        let steps = if limit == 1 { "step" } else { "steps" };
        let text = format!("the program is still running after {limit} {steps}");
        Notice::failure(code, address, Failure::Steps, text).help(
            "a step is a call or a round of a loop; if the program is meant to take so many, raise \
             `--max-steps`",
        )
    }

    pub fn interrupted(code: &dyn Code, address: u32) -> Box<Notice> {
        Notice::warning(code, address, "interrupted", "the program was interrupted".to_owned())
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Notice> {
        self.diagnostic.report.help.push(help.into());
        self
    }

    /// Adds the chain of calls, unless the source line says all. `callers` has the address of
    /// each call, the latest first.
    pub fn calls(
        mut self: Box<Self>,
        code: &dyn Code,
        callers: impl Iterator<Item = u32>,
    ) -> Box<Notice> {
        let mut callers = callers.peekable();
        if callers.peek().is_some() || !self.has_place() {
            self.notes.push(chain(code, self.address, callers));
        }
        self
    }

    /// Whether it points at the source.
    pub fn has_place(&self) -> bool {
        self.diagnostic.span != Span::default()
    }

    /// For a person or as JSON, with its final line end.
    pub fn render(&self, code: &dyn Code, options: &listing::Options) -> String {
        let header = code.header();
        let listing = match self.has_place() {
            true => Listing::new(options, &header.source_name, &header.text),
            false => Listing::without_source(options, &header.source_name),
        };
        listing.message(&self.diagnostic, &self.notes)
    }
}

/// A place, then the calls that led to it, one a line. A long chain lacks its middle.
pub fn chain(code: &dyn Code, address: u32, callers: impl Iterator<Item = u32>) -> String {
    let mut callers = callers.fuse();
    let mut inner: Vec<u32> = callers.by_ref().take(INNER_CALLS).collect();
    let mut outer = VecDeque::new();
    let mut omitted = 0;
    for caller in callers {
        if outer.len() == OUTER_CALLS {
            outer.pop_front();
            omitted += 1;
        }
        outer.push_back(caller);
    }
    if omitted == 0 {
        inner.extend(outer.drain(..));
    }

    let mut lines = vec![format!("in {}", place(code, address))];
    lines.extend(called_from(code, &inner));
    if omitted > 0 {
        let plural = if omitted == 1 { "" } else { "s" };
        lines.push(format!("... {omitted} more call{plural} ..."));
    }
    lines.extend(called_from(code, outer.make_contiguous()));
    lines.join("\n")
}

/// Recursion through one call takes one line.
fn called_from(code: &dyn Code, addresses: &[u32]) -> impl Iterator<Item = String> {
    addresses.chunk_by(|one, other| one == other).map(|same| match same.len() {
        1 => format!("called from {}", place(code, same[0])),
        times => format!("called from {} ({times} times)", place(code, same[0])),
    })
}

fn place(code: &dyn Code, address: u32) -> String {
    let routine = match code.routine_at(address) {
        Some(routine) if routine.has_identifier => format!("`{}`", routine.name),
        _ => code.routine_name(address).to_owned(),
    };
    match code.line(address) {
        Some(line) => format!("{routine} at line {line}"),
        None => format!("{routine} at address {address}"),
    }
}
