//! What the small machines share, so that each is little more than its table of instructions.
//!
//! A machine brings an assembler, which fills an [`Assembly`], and an [`Interpreter`], which
//! executes one instruction. This crate makes of them the `Code` and the `Machine` that the tools
//! know: it counts steps, words failures, keeps track of calls, and shows variables by name.

mod assembly;
mod frames;
mod interpreter;
mod live;
mod loaded;
mod symbols;
mod terminal;
mod types;
mod values;

pub use assembly::{Assembled, Assembly, Item, error, quoted, warning};
pub use interpreter::{Fault, Flow, Interpreter, Link, Result};
pub use symbols::Symbol;
pub use terminal::Terminal;
pub use types::{Field, Shape, TypeId, Types};
