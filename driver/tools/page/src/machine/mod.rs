//! The machine as the page draws it, whichever machine it is.
//!
//! A [`Picture`] is a tree of cells that is brought up to date after a move. `recording` keeps its
//! changes for every instruction of a run; the playground asks for them as the reader goes.

mod cell;
mod ending;
mod frames;
mod picture;
mod recording;
mod tapes;
mod values;

use septet_compiler::machine::Code;

pub use cell::{Cell, Place};
pub use ending::Ending;
pub use picture::Picture;
pub(crate) use recording::Recording;

/// The name of the routine that holds an address, short enough to stand over a frame.
pub(crate) fn short_name(code: &dyn Code, address: u32) -> &str {
    let name = code.routine_name(address);
    name.strip_prefix("the ").unwrap_or(name)
}
