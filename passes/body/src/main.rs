//! The program `septet-body`.

use std::process::ExitCode;

use ir_formats::{Stage, cli};

fn main() -> ExitCode {
    cli::main(Stage::Body, septet_body::run)
}
