//! Words a run-time failure.
//!
//! Input: the machine's fault, which speaks of code addresses, and the program's tables.
//! Output: a message like those of the passes, with the source line and the chain of calls.

use ir_formats::Name;
use ir_formats::listing::{self, Listing};
use ir_formats::source::{Source, cut};
use septet_vm::{Calls, Fault, Program};

use crate::status;

/// How many characters of a routine's name are shown.
const NAME_WIDTH: usize = 60;

pub fn message(program: &Program, fault: &Fault, options: &listing::Options) -> String {
    let (file, text) = (&program.header.source_name, &program.header.text);
    let places = Places { program, source: (!text.is_empty()).then(|| Source::new(text)) };
    let span = program.span(fault.address).filter(|_| places.source.is_some());

    let mut notes = Vec::new();
    let has_calls = !fault.calls.inner.is_empty();
    if fault.waiters.is_empty() && (has_calls || fault.process.is_some() || span.is_none()) {
        let process = fault.process.map_or(String::new(), |it| format!("process {it} failed "));
        notes.push(process + &places.chain(fault.address, &fault.calls));
    }
    notes.extend(fault.waiters.iter().map(|waiter| {
        let chain = places.chain(waiter.address, &waiter.calls);
        format!("process {} {}\n{chain}", waiter.process, waiter.state)
    }));

    let (code, help) = (fault.failure.to_string(), Vec::from_iter(fault.help.clone()));
    let error = status::error(&code, fault.message.clone(), span.unwrap_or_default(), help);
    match span {
        Some(_) => Listing::new(options, file, text).message(&error, &notes),
        None => Listing::without_source(options, file).message(&error, &notes),
    }
}

struct Places<'a> {
    program: &'a Program,
    source: Option<Source<'a>>,
}

impl Places<'_> {
    /// A place, then the calls that led to it, one a line.
    fn chain(&self, address: u32, calls: &Calls) -> String {
        let mut lines = vec![format!("in {}", self.place(address))];
        lines.extend(self.callers(&calls.inner));
        if calls.omitted > 0 {
            let plural = if calls.omitted == 1 { "" } else { "s" };
            lines.push(format!("... {} more call{plural} ...", calls.omitted));
        }
        lines.extend(self.callers(&calls.outer));
        lines.join("\n")
    }

    /// Recursion through one call takes one line.
    fn callers<'a>(&'a self, addresses: &'a [u32]) -> impl Iterator<Item = String> {
        addresses.chunk_by(|one, other| one == other).map(|same| match same.len() {
            1 => format!("called from {}", self.place(same[0])),
            times => format!("called from {} ({times} times)", self.place(same[0])),
        })
    }

    fn place(&self, address: u32) -> String {
        let routine = match self.program.routine_at(address).map(|routine| routine.name) {
            None => "the code".to_owned(),
            Some(Name::NONE) => "the main program".to_owned(),
            Some(name) => format!("`{}`", cut(self.program.tables.spell(name), NAME_WIDTH)),
        };
        match self.source.as_ref().zip(self.program.span(address)) {
            Some((source, span)) => format!("{routine} at line {}", source.line_of(span.start)),
            None => format!("{routine} at address {address}"),
        }
    }
}
