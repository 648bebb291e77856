//! The program `septet-decl`.

use std::process::ExitCode;

use ir_formats::{Stage, cli};

fn main() -> ExitCode {
    cli::main(Stage::Decl, septet_decl::run)
}
