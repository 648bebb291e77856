//! Serves an editor: [`lsp`] answers questions about a text, and [`dap`] debugs a run.
//!
//! Neither has a parser of its own. `analysis` compiles the text with the compiler library and reads
//! what the passes have written, and runs are left to the debugger's core.
//!
//! Both speak JSON in frames, which `wire` reads and writes, and both learn from `setup` which
//! options apply to a file.

mod analysis;
pub mod dap;
pub mod lsp;
mod setup;
mod text;
mod wire;

pub use setup::{Configure, Setup};
