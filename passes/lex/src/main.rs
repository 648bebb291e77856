//! The program `septet-lex`.

use std::process::ExitCode;

use ir_formats::{Stage, cli, stream};
use septet_lex::Flags;

#[derive(clap::Args)]
struct Arguments {
    #[command(flatten)]
    files: cli::Files,

    #[command(flatten)]
    flags: Flags,

    /// What messages call the source [default: FILE]
    #[arg(long, allow_hyphen_values = true)]
    name: Option<String>,
}

fn main() -> ExitCode {
    let Arguments { files, flags, name } = cli::arguments(Stage::Lex);
    let mut options = match flags.options(files.input()) {
        Ok(options) => options,
        Err(error) => return cli::fail(Stage::Lex, error),
    };
    options.source_name = name.unwrap_or(options.source_name);
    files.run(Stage::Lex, |input, output| {
        let source = septet_lex::read_source(input)?;
        if let Ok(stage) = stream::stage_of(&source) {
            let reason = format!("expected a source file, found a .{} stream", stage.extension());
            return Err(std::io::Error::other(reason).into());
        }
        septet_lex::run(source, options, output)
    })
}
