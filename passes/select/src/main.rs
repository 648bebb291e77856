//! The program `septet-select`.

use std::process::ExitCode;

use ir_formats::{Stage, cli};

fn main() -> ExitCode {
    cli::main(Stage::Select, septet_select::run)
}
