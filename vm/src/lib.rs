//! The stack machine: Watt and Brown's TAM, with wider words and more primitives.
//!
//! A [`Program`] and an input go in; output, and perhaps a [`Fault`], come out. The same program,
//! input and [`Options`] always give the same run, so a run can be replayed on a new [`Tam`].
//!
//! Start reading at `plain.rs`, which is the book's table of instructions, and `primitives.rs`.

mod assembly;
mod error;
mod fast;
mod heap;
pub mod hmtc;
mod inspect;
pub mod inspector;
mod monitors;
pub mod object;
mod options;
mod plain;
mod primitives;
mod processes;
mod program;
mod snapshot;
mod tam;
mod terminal;
mod values;

use std::io::{Read, Write};

pub use assembly::Rejection;
pub use error::{Calls, Error, Fault, Waiter};
pub use fast::native_listing;
pub use inspect::{Frame, ProcessView};
pub use options::{Engine, InputRules, Native, Options, StopFlag};
pub use processes::{State, Unfinished};
pub use program::{Constant, Local, Member, Program, Routine, ScopeEntry};
pub use septet_vm_interface::NativeStats;
pub use snapshot::Snapshot;
pub use tam::Tam;

/// What became of a run.
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Outcome {
    pub result: Result<(), Error>,
    /// `Fast` if that engine was asked for, and could translate every routine that was called.
    pub engine: Engine,
    /// The calls and backward jumps that were made.
    pub steps: u64,
    /// Whether the stop flag ended the run. The result is then a failure of the kind `steps`, which
    /// says where the program was.
    pub stopped: bool,
    /// Empty unless the program has started a process.
    pub unfinished: Vec<Unfinished>,
    pub native: NativeStats,
}

/// Runs a program to its end. All its output has been written and flushed when this returns.
pub fn run(
    program: &Program,
    options: &Options,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Outcome {
    match Tam::new(program, options, input, output) {
        Ok(mut tam) => run_to_end(&mut tam),
        Err(error) => Outcome::new(Err(error), engine_for(program, options)),
    }
}

/// The registers and the frames are afterwards those of the place where the run ended.
pub(crate) fn run_to_end(tam: &mut Tam) -> Outcome {
    let mut outcome = match engine_for(tam.program, &tam.options) {
        Engine::Plain => Outcome::new(tam.finish(), Engine::Plain),
        Engine::Fast => fast::run(tam),
    };
    (outcome.steps, outcome.stopped) = (tam.steps(), tam.terminal.stopped);
    if tam.has_processes() {
        outcome.unfinished = tam.unfinished().collect();
    }
    outcome
}

fn engine_for(program: &Program, options: &Options) -> Engine {
    if program.stack_only { Engine::Plain } else { options.engine }
}

impl Outcome {
    fn new(result: Result<(), Error>, engine: Engine) -> Outcome {
        let (steps, stopped, unfinished, native) = Default::default();
        Outcome { result, engine, steps, stopped, unfinished, native }
    }
}
