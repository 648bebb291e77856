//! `septet-select --target`. No pass comes after it, so it lists the messages itself.

use std::io::{self, Write};
use std::process::ExitCode;

use ir_formats::formats::ir6;
use ir_formats::listing::{self, Messages};
use ir_formats::tables::Entry;
use ir_formats::{Input, Output, Result, Stage, cli};

use super::Target;
use super::program::Program;

// (Clap would take a doc comment for the program's description.)
#[derive(clap::Args, Clone, Debug)]
#[group(id = "targets")]
pub struct Arguments {
    /// Write this machine's assembly text in place of .ir6, and list the messages
    #[arg(long, value_name = "MACHINE", value_enum)]
    target: Option<Target>,

    #[command(flatten, next_help_heading = "With --target")]
    listing: listing::Options,
}

impl Arguments {
    /// Does the whole work of the program, if a target has been named.
    pub fn run(&self, files: &cli::Files) -> Option<ExitCode> {
        let target = self.target?;
        Some(files.judge_text(Stage::Select, |input, output| self.write(target, input, output)))
    }

    /// Says whether the program is accepted.
    fn write(&self, target: Target, input: Input, output: Output) -> Result<bool> {
        let mut stream = Vec::new();
        let assembly = super::run(target, input, &mut stream)?;
        let Program::<ir6::Op> { header, carried, .. } = Program::read(&stream)?;
        let mut messages = Messages::new(&self.listing);
        let mut listings = String::new();
        for record in carried {
            if let Some(Entry::Listing { text }) = messages.take(record).map(|entry| entry.op) {
                listings.extend([text.trim_end(), "\n"]);
            }
        }
        let assembly = assembly.filter(|_| messages.accept());
        let report = messages.sorted().render(&self.listing, &header, &listings);
        let _nowhere_to_say_so = io::stderr().write_all(report.as_bytes());
        if let Some(assembly) = &assembly {
            output.write_all(assembly.text.as_bytes())?;
        }
        Ok(assembly.is_some())
    }
}
