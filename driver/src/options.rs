//! The options that all commands share. Clap makes the help from the doc comments here.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ir_formats::{Stage, listing};
use septet_command::Command;
use septet_compiler::{Choices, Target, Warnings, machine};
use septet_vm::object::Layout;
use septet_vm::{Engine, InputRules, Native};

/// Gives the options as they would be with more words after them, such as those of a .flags file.
pub type WithMore = fn(Vec<String>) -> Result<Options, clap::Error>;

#[derive(Args, Clone)]
#[group(skip)]
pub struct Options {
    #[command(flatten, next_help_heading = "Compiling")]
    pub source: septet_lex::Flags,

    /// Compile for another machine than TAM, and run on that
    #[arg(long, value_name = "MACHINE", value_enum)]
    pub target: Option<Target>,

    /// The layout of the object file that is built or read [default: wide; by its content]
    #[arg(long, value_parser = layout())]
    pub layout: Option<Layout>,

    /// Also write NAME.ir1 ... NAME.ir6 and NAME.code in this folder
    #[arg(long, value_name = "DIR")]
    pub keep: Option<PathBuf>,

    /// Use COMMAND in place of that pass; it reads and writes the text form
    #[arg(long, value_name = "PASS=COMMAND", value_parser = replacement)]
    pub with: Vec<(Stage, Command)>,

    /// How long such a command, or a case of `test`, may take [default: no limit; in `test`, 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,

    /// Call the passes as libraries, and not as programs
    #[arg(long)]
    pub in_process: bool,

    /// Show the records, bytes and time of each pass
    #[arg(long)]
    pub stats: bool,

    /// What the program reads [default: standard input]
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    pub input: Option<PathBuf>,

    /// How the code is run
    #[arg(long, value_enum, default_value_t, help_heading = "Running")]
    pub engine: Engine,

    /// When the fast engine compiles to machine code
    #[arg(long, value_name = "WHEN", value_enum, default_value_t, help_heading = "Running")]
    pub native: Native,

    /// Show each instruction and the top of the stack on standard error; takes the plain engine
    #[arg(long, help_heading = "Running")]
    pub trace: bool,

    /// Fail after this many calls and backward jumps [default: no limit; in `test`, 100000000]
    #[arg(long, value_name = "N", help_heading = "Running")]
    pub max_steps: Option<u64>,

    /// The size of the data store [default: 16777216]
    #[arg(long, value_name = "WORDS", help_heading = "Running")]
    pub memory: Option<u64>,

    /// Decides how processes are interleaved [default: 0; in `course`, a random one]
    #[arg(long, value_name = "N", help_heading = "Running")]
    pub seed: Option<u64>,

    /// What `eol`, `eof` and `getint` do
    #[arg(long, value_name = "RULES", value_enum, default_value_t, help_heading = "Running")]
    pub input_rules: InputRules,

    #[command(flatten, next_help_heading = "Messages")]
    pub listing: listing::Options,
}

impl Options {
    pub fn choices(&self) -> Choices {
        let mut choices = Choices::default();
        choices.language = self.source.lang;
        choices.machine = self.source.machine;
        choices.optimize = self.source.level.map(|level| level > 0);
        choices.target = self.target;
        choices.layout = self.layout;
        choices
    }

    pub fn warnings(&self) -> Warnings {
        match self.listing {
            listing::Options { no_warnings: true, .. } => Warnings::Hide,
            listing::Options { deny_warnings: true, .. } => Warnings::Deny,
            _ => Warnings::Show,
        }
    }

    /// The choices for a run that every machine has.
    pub fn for_run(&self) -> machine::Options {
        let mut options = machine::Options::default();
        options.max_steps = self.max_steps;
        options.memory = self.memory;
        options.seed = self.seed.unwrap_or_default();
        options
    }

    /// Those that only TAM has.
    pub fn for_tam(&self) -> septet_vm::Options {
        let mut options = septet_vm::Options::default();
        options.engine = self.engine;
        options.native = self.native;
        options.input_rules = self.input_rules;
        options
    }
}

/// A pass, by its name or its number.
pub fn pass() -> impl TypedValueParser<Value = Stage> {
    let numbered = Stage::ALL.into_iter().zip(["1", "2", "3", "4", "5", "6", "7"]);
    let names = numbered.map(|(stage, number)| PossibleValue::new(stage.pass()).alias(number));
    PossibleValuesParser::new(names).try_map(|word| pass_called(&word))
}

fn pass_called(word: &str) -> Result<Stage> {
    let is_called = |stage: &Stage| word == stage.pass() || word.parse() == Ok(*stage as u8);
    let passes = Stage::ALL.map(Stage::pass).join(", ");
    Stage::ALL
        .into_iter()
        .find(is_called)
        .context(format!("`{word}` is none of the passes: {passes}"))
}

fn replacement(argument: &str) -> Result<(Stage, Command)> {
    let (pass, command) =
        argument.split_once('=').context("write it as in 'name=python3 name.py'")?;
    Ok((pass_called(pass)?, command.parse()?))
}

fn layout() -> impl TypedValueParser<Value = Layout> {
    let called = |word| Layout::ALL.into_iter().find(|it| it.name() == word).context("no layout");
    PossibleValuesParser::new(Layout::ALL.map(Layout::name)).try_map(called)
}

fn seconds(word: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f32(word.parse()?)?)
}
