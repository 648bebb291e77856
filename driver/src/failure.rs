//! Words a run-time failure.
//!
//! Input: the machine's fault, which speaks of code addresses, and the program's tables.
//! Output: a message like those of the passes, with the source line and the chain of calls.

use ir_formats::listing::{self, Listing};
use ir_formats::{Diagnostic, Report, Severity};
use septet_vm::{Calls, Fault, Program};

use crate::inspect::Inspector;

pub fn message(program: &Program, fault: &Fault, options: &listing::Options) -> String {
    let (file, text) = (&program.header.source_name, &program.header.text);
    let inspector = Inspector::new(program);
    let span = program.span(fault.address).filter(|_| inspector.source.is_some());

    let mut notes = Vec::new();
    let has_calls = !fault.calls.inner.is_empty();
    if fault.waiters.is_empty() && (has_calls || fault.process.is_some() || span.is_none()) {
        let process = fault.process.map_or(String::new(), |it| format!("process {it} failed "));
        notes.push(process + &chain(&inspector, fault.address, &fault.calls));
    }
    notes.extend(fault.waiters.iter().map(|waiter| {
        let chain = chain(&inspector, waiter.address, &waiter.calls);
        format!("process {} {}\n{chain}", waiter.process, waiter.state)
    }));

    let (code, help) = (fault.failure.to_string(), Vec::from_iter(fault.help.clone()));
    let (message, label, related) = (fault.message.clone(), String::new(), Vec::new());
    let report = Report { code, message, label, related, help };
    let error = Diagnostic { severity: Severity::Error, span: span.unwrap_or_default(), report };
    match span {
        Some(_) => Listing::new(options, file, text).message(&error, &notes),
        None => Listing::without_source(options, file).message(&error, &notes),
    }
}

/// A place, then the calls that led to it, one a line.
fn chain(inspector: &Inspector, address: u32, calls: &Calls) -> String {
    let mut lines = vec![format!("in {}", place(inspector, address))];
    lines.extend(callers(inspector, &calls.inner));
    if calls.omitted > 0 {
        let plural = if calls.omitted == 1 { "" } else { "s" };
        lines.push(format!("... {} more call{plural} ...", calls.omitted));
    }
    lines.extend(callers(inspector, &calls.outer));
    lines.join("\n")
}

/// Recursion through one call takes one line.
fn callers(inspector: &Inspector, addresses: &[u32]) -> impl Iterator<Item = String> {
    addresses.chunk_by(|one, other| one == other).map(|same| match same.len() {
        1 => format!("called from {}", place(inspector, same[0])),
        times => format!("called from {} ({times} times)", place(inspector, same[0])),
    })
}

fn place(inspector: &Inspector, address: u32) -> String {
    let routine = inspector.quoted_routine_name(address, "`");
    match inspector.line(address) {
        Some(line) => format!("{routine} at line {line}"),
        None => format!("{routine} at address {address}"),
    }
}
