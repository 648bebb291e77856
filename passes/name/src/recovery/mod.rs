//! The wording of messages, the hints in them, and the warnings. Nothing here changes what a
//! correct program means.

pub mod messages;
mod undeclared;
mod unused;

pub use undeclared::{Undeclared, Wanted};
pub use unused::Unused;
