//! The wording of messages, the hints in them, and the warnings. Nothing here changes what a
//! correct program means.

mod foreign;
mod guess;
pub mod messages;
mod undeclared;
mod unused;
mod usage;

pub use undeclared::{Undeclared, Wanted};
pub use unused::Unused;
