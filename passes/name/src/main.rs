//! The program `septet-name`.

use std::process::ExitCode;

use ir_formats::{Stage, cli};

fn main() -> ExitCode {
    cli::main(Stage::Name, septet_name::run)
}
