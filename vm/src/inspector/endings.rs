//! Words the end of a run: a failure, or the processes that never finished.

use ir_formats::Failure;
use septet_vm_interface::{Code, Ending, Notice, Process, chain};

use super::View;
use crate::{Error, Fault};

/// How many processes a message lists.
const LISTED: usize = 20;

/// The failure of a machine that could not be made.
pub fn unborn(code: &dyn Code, error: Error) -> Box<Notice> {
    match error {
        Error::Fault(fault) => bare(code, &fault),
        error => Notice::failure(code, 0, Failure::Memory, error.to_string()),
    }
}

fn bare(code: &dyn Code, fault: &Fault) -> Box<Notice> {
    let mut notice = Notice::failure(code, fault.address, fault.failure, fault.message.clone());
    notice.diagnostic.report.help.extend(fault.help.clone());
    notice
}

impl View<'_> {
    pub fn ending(self, mut result: Result<(), Error>) -> Ending {
        if let Err(Error::Fault(fault)) = &mut result {
            fault.address = self.code.program.home(fault.address);
        }
        match result {
            Ok(()) => Ending::Halted { warning: self.unfinished() },
            Err(Error::Fault(fault)) if self.tam.terminal.stopped => {
                let notice = Notice::interrupted(self.code, fault.address);
                Ending::Interrupted(self.with_calls(notice, &fault))
            }
            Err(Error::Fault(fault)) => Ending::Failed(self.failure(&fault)),
            Err(Error::Output(error)) => Ending::Unwritable(error),
        }
    }

    fn failure(self, fault: &Fault) -> Box<Notice> {
        let mut notice = bare(self.code, fault);
        if fault.waiters.is_empty() {
            return self.with_calls(notice, fault);
        }
        let waiters = fault.waiters.iter().filter_map(|waiter| self.process(waiter.process));
        notice.notes.extend(waiters.map(|process| self.note_on(&process)));
        notice
    }

    fn with_calls(self, mut notice: Box<Notice>, fault: &Fault) -> Box<Notice> {
        let Some(process) = fault.process else {
            return notice.calls(self.code, self.callers(Process::INITIAL));
        };
        let verb = if notice.failure.is_some() { "failed" } else { "was" };
        let chain = chain(self.code, fault.address, self.callers(process));
        notice.notes.push(format!("process {process} {verb} {chain}"));
        notice
    }

    /// A server may wait for ever, so this is no failure. But a deadlock looks just the same.
    fn unfinished(self) -> Option<Box<Notice>> {
        let waiting = self.waiting();
        let first = waiting.first()?;
        let text = match waiting.len() {
            1 => "the program has ended, but 1 process never finished".to_owned(),
            count => format!("the program has ended, but {count} processes never finished"),
        };
        let mut notice = Notice::warning(self.code, first.address, "unfinished-processes", text);
        notice.notes.extend(waiting.iter().take(LISTED).map(|process| self.note_on(process)));
        if waiting.len() > LISTED {
            notice.notes.push(format!("not listed: {} more", waiting.len() - LISTED));
        }
        Some(notice.help(
            "a process that serves others may wait for ever; processes that wait for each other \
             are in a deadlock",
        ))
    }

    fn note_on(self, process: &Process) -> String {
        let name = process.name.as_ref().map_or(String::new(), |name| format!(" (`{name}`)"));
        let queue = process.queue.as_ref().map_or(String::new(), |queue| format!(", `{queue}`"));
        let chain = chain(self.code, process.address, self.callers(process.number));
        format!("process {}{name} {}{queue}\n{chain}", process.number, process.state)
    }

    fn callers(self, process: u32) -> impl Iterator<Item = u32> {
        self.tam.frames_of(process).skip(1).map(|frame| frame.address)
    }
}
