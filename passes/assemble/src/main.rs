use std::process::ExitCode;

use ir_formats::{Stage, cli, listing};

#[derive(clap::Args)]
struct Arguments {
    #[command(flatten)]
    files: cli::Files,
    #[command(flatten)]
    options: listing::Options,
}

fn main() -> ExitCode {
    let Arguments { files, options } = cli::arguments(Stage::Assemble);
    files.judge(Stage::Assemble, |input, output| {
        let outcome = septet_assemble::run(input, output, &options)?;
        outcome.print(&options);
        Ok(outcome.accepted)
    })
}
