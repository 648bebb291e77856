//! The program `septet-syntax`.

use std::process::ExitCode;

use ir_formats::Stage;

fn main() -> ExitCode {
    ir_formats::cli::main(Stage::Syntax, septet_syntax::run)
}
