//! What a tool may ask of a machine, whichever machine it is.
//!
//! - [`Code`] is a loaded program. It can be listed, and run to its end.
//! - [`Machine`] is that program while it runs: it takes steps, and shows its frames and values.
//! - [`Timeline`] holds a machine, gives it input as that arrives, and can take it back in time.
//!
//! The answers are plain data. A machine implements the two traits and gets the rest from here,
//! so that failures, traces and paths such as `a[2].x` read the same on all of them.

mod code;
mod frames;
mod machine;
mod notice;
mod run;
mod tape;
mod timeline;
mod trace;
mod values;

pub use code::{Code, Instruction, Lines, Routine};
pub use frames::{Block, Frame, FrameId, Process, Register, Role, Slot, Slots, Target};
pub use machine::{Addresses, Machine, Progress, Snapshot};
pub use notice::{Notice, chain};
pub use run::{Ending, NativeStats, Options, Outcome};
pub use timeline::{Pause, Time, Timeline};
pub use trace::{top_of_stack, trace};
pub use values::{Held, NoValue, Parts, Value, Variable};
