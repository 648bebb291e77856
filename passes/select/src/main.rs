//! The program `septet-select`.

use std::process::ExitCode;

use ir_formats::{Stage, cli};
use septet_select::targets;

#[derive(clap::Args)]
struct Arguments {
    #[command(flatten)]
    files: cli::Files,
    #[command(flatten)]
    target: targets::Arguments,
}

fn main() -> ExitCode {
    let Arguments { files, target } = cli::arguments(Stage::Select);
    target.run(&files).unwrap_or_else(|| files.run(Stage::Select, septet_select::run))
}
