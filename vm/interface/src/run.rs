//! What is chosen for a run, and what becomes of it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Notice, Process};

/// Start from `Options::default()` and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How many steps the run may take. A step is a call or a backward jump.
    pub max_steps: Option<u64>,
    /// The words of data store.
    pub memory: Option<u64>,
    /// Decides how processes are interleaved.
    pub seed: u64,
    /// Whether the dumps that a program asks for are dropped, and not written to standard error.
    pub no_dumps: bool,
    /// Once another thread or a signal handler sets this, the run ends as [`Ending::Interrupted`].
    /// To end a run that waits for input, the reader must return too, with `ErrorKind::Interrupted`.
    pub stop: Option<Arc<AtomicBool>>,
    /// Whether somebody watches the output. Each line is then written as it ends, and an
    /// unfinished one within a moment.
    pub interactive: bool,
}

impl Options {
    pub const DEFAULT_MEMORY: u64 = 16 << 20;

    pub fn is_stopped(&self) -> bool {
        self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
    }
}

#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Outcome {
    pub ending: Ending,
    /// The calls and backward jumps that were made.
    pub steps: u64,
    /// What ran the code, for `--stats`: `plain` or `fast`.
    pub engine: &'static str,
    /// The processes that had not finished. A program that starts none has none here.
    pub waiting: Vec<Process>,
    pub native: NativeStats,
}

/// What the native tier has done in a run. Under `--native auto` it can differ from run to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NativeStats {
    /// The routines that were compiled, and the loops that were compiled to be entered as they ran.
    pub routines: usize,
    pub loops: usize,
    /// How long that took. Under `--native auto` it was on another thread, while the program ran.
    pub time: Duration,
    /// How often native code was entered, and the steps that it took.
    pub entries: u64,
    pub steps: u64,
}

impl Outcome {
    pub fn new(ending: Ending, steps: u64) -> Outcome {
        let (waiting, native) = Default::default();
        Outcome { ending, steps, engine: "plain", waiting, native }
    }
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Ending {
    /// The program has ended. The warning names the processes that never finished.
    Halted {
        warning: Option<Box<Notice>>,
    },
    Failed(Box<Notice>),
    /// [`Options::stop`] was set. The message says where the program was.
    Interrupted(Box<Notice>),
    /// The output could not be written, as when a pipe has been closed.
    Unwritable(io::Error),
}

impl Ending {
    /// What there is to say about the program.
    pub fn notice(&self) -> Option<&Notice> {
        match self {
            Ending::Halted { warning } => warning.as_deref(),
            Ending::Failed(notice) | Ending::Interrupted(notice) => Some(notice),
            Ending::Unwritable(_) => None,
        }
    }
}
