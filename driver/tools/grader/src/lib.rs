//! Runs folders of cases.

pub mod cases;
