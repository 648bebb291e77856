//! How a run has ended, in words.

use ir_formats::listing::Options;
use septet_compiler::machine::{self, Code, Notice};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct Ending {
    /// `halted`, `waiting`, `failed` or `unknown`.
    kind: &'static str,
    summary: String,
    /// The message, as a terminal shows it.
    pub(crate) text: String,
}

impl Ending {
    pub fn of(code: &dyn Code, ending: &machine::Ending) -> Ending {
        match ending {
            machine::Ending::Halted { warning: None } => {
                Ending { kind: "halted", summary: "Halted".to_owned(), text: String::new() }
            }
            machine::Ending::Halted { warning: Some(warning) } => Ending {
                kind: "waiting",
                summary: "Halted, with processes that never finished".to_owned(),
                text: warning.render(code, &Options::plain()),
            },
            machine::Ending::Failed(failure) => Ending::failure(code, failure),
            machine::Ending::Unwritable(_) => Ending::unknown("its output is too long for a page"),
            _ => Ending::unknown("it takes too long"),
        }
    }

    pub fn failure(code: &dyn Code, failure: &Notice) -> Ending {
        let summary = format!("Failed: {}", failure.diagnostic.report.code);
        Ending { kind: "failed", summary, text: failure.render(code, &Options::plain()) }
    }

    pub(crate) fn unknown(reason: &str) -> Ending {
        let text = format!("The program was stopped before its end, since {reason}.");
        Ending { kind: "unknown", summary: "Still running".to_owned(), text }
    }
}
