//! What a running program needs of the terminal, alike on every system.
//!
//! [`Interrupt`] catches Ctrl-C, [`Interruptible`] lets that end a wait for input, and [`output`]
//! takes any bytes, which a Windows console would not.

mod console;
mod interrupt;

pub use console::output;
pub use interrupt::{Interrupt, Interruptible};
