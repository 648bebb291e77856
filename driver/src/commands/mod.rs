//! The commands, each with its own arguments. Those that need a tool only call it.

pub mod build;
pub mod check;
pub mod dump;
pub mod editing;
pub mod explain;
pub mod explore;
pub mod marking;
pub mod run;
