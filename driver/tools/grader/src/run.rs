//! Runs a compiled program within limits of time and output, and says how it ended.

use std::fmt;
use std::io::Cursor;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use ir_formats::source::Source;
use septet_compiler::{Listing, Loaded, machine};

/// How much a program may write when nothing is expected of it yet.
pub const MOST_OUTPUT: usize = 64 << 20;

pub struct Run {
    pub ending: Ending,
    pub output: Vec<u8>,
}

pub enum Ending {
    Normal,
    /// The errors in the source, in its order.
    Rejected(Vec<Mistake>),
    Failed {
        code: String,
        message: String,
    },
    TooMuchOutput,
    TooSlow(Duration),
}

pub struct Mistake {
    pub message: String,
    pub line: usize,
    pub end_line: usize,
}

pub struct Conditions<'a> {
    pub options: machine::Options,
    pub input: &'a [u8],
    pub time_limit: Duration,
    pub most_output: usize,
}

pub fn run(loaded: &Loaded, conditions: Conditions) -> Run {
    let Some(code) = &loaded.code else {
        return Run::rejected(mistakes(&loaded.listing, &loaded.listing.source));
    };
    let Conditions { mut options, mut input, time_limit, most_output } = conditions;
    let stop = Arc::new(AtomicBool::new(false));
    (options.stop, options.no_dumps) = (Some(stop.clone()), true);
    let mut room = vec![0; most_output];
    let mut output = Cursor::new(room.as_mut_slice());
    let outcome = with_alarm(time_limit, &stop, || code.run(&options, &mut input, &mut output));
    let ending = match outcome.ending {
        machine::Ending::Halted { .. } => Ending::Normal,
        machine::Ending::Failed(failure) => {
            let report = failure.diagnostic.report;
            Ending::Failed { code: report.code, message: report.message }
        }
        machine::Ending::Interrupted(_) => Ending::TooSlow(time_limit),
        _ => Ending::TooMuchOutput,
    };
    let written = output.position() as usize;
    Run { ending, output: room[..written].to_vec() }
}

/// Sets a flag if the work has not ended in time.
fn with_alarm<T>(time_limit: Duration, flag: &AtomicBool, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_is_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let _either_way = ended.recv_timeout(time_limit);
            flag.store(true, Ordering::Relaxed);
        });
        work()
    })
}

pub fn mistakes(listing: &Listing, source: &str) -> Vec<Mistake> {
    let source = Source::new(source);
    let errors = listing.errors().map(|error| Mistake {
        message: error.report.message.clone(),
        line: source.line_of(error.span.start),
        end_line: source.line_of(error.span.end),
    });
    errors.collect()
}

impl Run {
    pub fn rejected(mistakes: Vec<Mistake>) -> Run {
        Run { ending: Ending::Rejected(mistakes), output: Vec::new() }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Normal => write!(f, "it runs to its end"),
            Ending::Failed { code, message } => write!(f, "it fails with `{code}`: {message}"),
            Ending::TooMuchOutput => write!(f, "it writes far too much, and was stopped"),
            Ending::TooSlow(limit) => {
                write!(f, "it has not ended within {limit:.1?}, and was stopped")
            }
            Ending::Rejected(errors) => {
                write!(f, "it is rejected")?;
                let mut first_few = errors.iter().take(5);
                first_few
                    .try_for_each(|error| write!(f, "\nline {}: {}", error.line, error.message))
            }
        }
    }
}
