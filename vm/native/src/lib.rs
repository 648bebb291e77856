//! The native tier: compiles pieces of three-address form to machine code, with Cranelift.
//!
//! A [`Compiler`], which may work on another thread, turns a hot [`Piece`](septet_form::Piece) and
//! the routines that it calls into a [`Batch`]. The [`Runtime`] makes that executable, and runs it on
//! the store of a [`Host`]. Native code keeps variables in registers and writes no link words, but
//! whenever it stops it leaves the store as an interpreter would have, so that one can go on.
//!
//! Start reading at `lower/mod.rs`. The invariant on which safety rests is stated in `runtime.rs`.

mod compiler;
mod context;
mod helpers;
mod listing;
mod lower;
mod plan;
mod runtime;

pub use compiler::{Batch, Compiler};
pub use context::Why;
pub use listing::MachineInstruction;
pub use runtime::{Executed, Host, Loan, Position, Run, Runtime};

/// What code is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The words of the data store.
    pub store_size: usize,
    /// The instructions of the program.
    pub code_size: usize,
    pub maxint: i32,
}
