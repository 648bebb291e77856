//! The choices that are made for a run, as against those that were made for the compilation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ValueEnum;
use ir_formats::Machine;

/// Start from `Options::default()` and assign to the fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub engine: Engine,
    /// How many steps the run may take. A step is a call or a backward jump.
    pub max_steps: Option<u64>,
    /// The words of data store. No more are taken than the machine's words can address.
    pub memory: Option<u64>,
    /// Decides how processes are interleaved.
    pub seed: u64,
    pub input_rules: InputRules,
    /// Whether `dump-stack` writes to standard error. A replay turns this off.
    pub stack_dumps: bool,
    /// Lets a signal handler or another thread end the run.
    pub stop: Option<StopFlag>,
    /// Whether somebody watches the output. Each line is then written as it ends, and an
    /// unfinished one within a moment.
    pub interactive: bool,
    pub native: Native,
}

/// A flag that ends the run soon after it has been set. To end a run that waits for input, the
/// reader must also return, with `ErrorKind::Interrupted`.
#[derive(Clone, Debug, Default)]
pub struct StopFlag(Arc<AtomicBool>);

impl StopFlag {
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl From<Arc<AtomicBool>> for StopFlag {
    fn from(flag: Arc<AtomicBool>) -> StopFlag {
        StopFlag(flag)
    }
}

/// A flag is equal to its clones.
impl PartialEq for StopFlag {
    fn eq(&self, other: &StopFlag) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for StopFlag {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// One instruction at a time, as in the book
    Plain,
    /// Translates each routine to three-address form first
    #[default]
    Fast,
}

/// When the fast engine compiles to machine code, in a build and on a system where it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Native {
    /// When a routine or a loop has become hot
    #[default]
    Auto,
    /// Before anything runs, however seldom it does
    Always,
    /// Only interpret
    Never,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum InputRules {
    /// `eol` and `eof` look at the next character
    #[default]
    Book,
    /// They look at the last one read, as in the book's Java tools
    Java,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            engine: Engine::Fast,
            max_steps: None,
            memory: None,
            seed: 0,
            input_rules: InputRules::Book,
            stack_dumps: true,
            stop: None,
            interactive: false,
            native: Native::Auto,
        }
    }
}

impl Options {
    pub const DEFAULT_MEMORY: u64 = 16 << 20;

    pub(crate) fn words(&self, machine: Machine) -> usize {
        self.memory.unwrap_or(Self::DEFAULT_MEMORY).min(address_space(machine)) as usize
    }
}

/// The most words of data store that a machine can have.
pub(crate) fn address_space(machine: Machine) -> u64 {
    (machine.maxint() as u64 + 1).min(i32::MAX as u64)
}
