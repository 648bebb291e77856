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
pub use inspect::{Frame, ProcessView};
pub use options::{Engine, InputRules, Options};
pub use processes::State;
pub use program::{Constant, Local, Member, Program, Routine, ScopeEntry};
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
}

/// Runs a program to its end. All its output has been written and flushed when this returns.
pub fn run(
    program: &Program,
    options: &Options,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Outcome {
    let mut engine = if program.stack_only { Engine::Plain } else { options.engine };
    let mut tam = match Tam::new(program, options, input, output) {
        Ok(tam) => tam,
        Err(error) => return Outcome { result: Err(error), engine, steps: 0 },
    };
    let result = match engine {
        Engine::Plain => tam.finish(),
        Engine::Fast => {
            let mut fast = fast::Fast::new(&tam);
            let result = fast.finish(&mut tam);
            if fast.refused_any {
                engine = Engine::Plain;
            }
            result
        }
    };
    Outcome { result, engine, steps: tam.steps() }
}
