//! The choices that are made for a run, as against those that were made for the compilation.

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
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// One instruction at a time, as in the book
    Plain,
    /// Translates each routine to three-address form first
    #[default]
    Fast,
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
