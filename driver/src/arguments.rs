//! The command line. Clap makes the help from the doc comments here.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Args, CommandFactory, Parser, Subcommand};
use ir_formats::{Stage, listing};
use septet_vm::{Engine, InputRules};

use crate::cases;
use crate::pipeline::Replacement;

const EXAMPLES: &str = "\
Examples:
  driver prog.tri                          compile and run
  driver check *.tri                       only report errors
  driver dump prog.tri --after name        show what pass 3 wrote
  driver prog.tri --keep out               also write the seven streams
  driver out/prog.ir3                      go on from one of them
  driver prog.tri --with 'name=python3 name.py'
                                           use a pass of your own
  driver test testprogs                    run a folder of cases

Exit status: 0 done, 1 source rejected, 2 wrong call or bad file, 3 the program failed";

/// Septet, a compiler in seven passes: lex, syntax, name, decl, body, select, assemble
#[derive(Parser)]
#[command(
    name = "driver",
    version,
    override_usage = "driver [OPTIONS] FILE\n       driver [OPTIONS] COMMAND ...",
    after_help = EXAMPLES,
    arg_required_else_help = true,
    args_override_self = true,
    mut_args = anywhere,
)]
pub struct Arguments {
    /// The program to run: a source, an intermediate, code, .tam or .tasm file, or - for standard input
    file: Option<PathBuf>,

    #[arg(hide = true)]
    surplus: Option<PathBuf>,

    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile and run, which is also what `driver FILE` does
    Run {
        /// A source, an intermediate, code, .tam or .tasm file, or - for standard input
        file: PathBuf,
    },
    /// Only report errors
    Check {
        /// Sources or intermediate files
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Write the code file; or, if OUT is NAME.tam, an object file for the book's tools
    Build {
        /// A source, an intermediate file or a .tasm file
        file: PathBuf,
        /// Where to write, or - for standard output [default: FILE with the extension .code]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Print the streams as text, or disassemble a .tam file
    Dump {
        /// A source, an intermediate, code, .tam or .tasm file
        file: PathBuf,
        /// Print only what this pass writes; a number from 1 to 7 will also do
        #[arg(long, value_name = "PASS", value_parser = pass())]
        after: Option<Stage>,
    },
    /// Step through a run, forwards and backwards
    Debug {
        /// A source, an intermediate file, a code file or an object file
        file: PathBuf,
    },
    /// Write a page that shows all passes side by side, and a run of the machine
    Explain {
        /// A source, an intermediate file or a code file
        file: PathBuf,
        /// Where to write, or - for standard output [default: FILE with the extension .html]
        #[arg(short, long, value_name = "PAGE")]
        output: Option<PathBuf>,
    },
    /// Run folders of cases, or grade one pass on a suite
    Test(cases::Test),
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

// The options of all commands.
#[derive(Args, Clone)]
#[group(skip)]
pub struct Options {
    #[command(flatten, next_help_heading = "Compiling")]
    pub source: septet_lex::Flags,

    /// Also write NAME.ir1 ... NAME.ir6 and NAME.code in this folder
    #[arg(long, value_name = "DIR")]
    pub keep: Option<PathBuf>,

    /// Use COMMAND in place of that pass; it reads and writes the text form
    #[arg(long, value_name = "PASS=COMMAND")]
    pub with: Vec<Replacement>,

    /// How long such a command may take [default: no limit; in `test`, 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,

    /// Call the passes as libraries, and not as programs
    #[arg(long)]
    pub in_process: bool,

    /// Show the records, bytes and time of each pass
    #[arg(long)]
    pub stats: bool,

    #[command(flatten, next_help_heading = "Running")]
    pub run: RunOptions,

    #[command(flatten, next_help_heading = "Messages")]
    pub listing: listing::Options,
}

#[derive(Args, Clone)]
pub struct RunOptions {
    /// What the program reads [default: standard input]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,

    /// How the code is run
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,

    /// Show each instruction and the top of the stack on standard error; takes the plain engine
    #[arg(long)]
    pub trace: bool,

    /// Fail after this many calls and backward jumps [default: no limit; in `test`, 100000000]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// The size of the data store [default: 16777216]
    #[arg(long, value_name = "WORDS")]
    pub memory: Option<u64>,

    /// Decides how processes are interleaved
    #[arg(long, value_name = "N", default_value_t)]
    pub seed: u64,

    /// What `eol`, `eof` and `getint` do
    #[arg(long, value_name = "RULES", value_enum, default_value_t)]
    pub input_rules: InputRules,
}

impl RunOptions {
    pub fn for_machine(&self) -> septet_vm::Options {
        let mut options = septet_vm::Options::default();
        options.engine = self.engine;
        options.max_steps = self.max_steps;
        options.memory = self.memory;
        options.seed = self.seed;
        options.input_rules = self.input_rules;
        options
    }
}

/// Reads the command line, or ends the process with help or a complaint.
pub fn parse() -> (Command, Options) {
    let Arguments { file, surplus, command, options } = Arguments::parse();
    let complaint = match (file, command) {
        // A misspelt command has been taken for a FILE. Clap can suggest the right one.
        (Some(word), _) if surplus.is_some() && !word.exists() => {
            Command::augment_subcommands(clap::Command::new("driver"))
                .get_matches_from([PathBuf::from("driver"), word]);
            "the command comes before `--`"
        }
        _ if surplus.is_some() => "only one FILE can be run; for its input, give --input FILE",
        (Some(file), None) => return (Command::Run { file }, options),
        (None, Some(command)) => return (command, options),
        (None, None) => "there is no FILE to run",
        (Some(_), Some(_)) => "the command comes before its FILE",
    };
    Arguments::command().error(ErrorKind::InvalidSubcommand, complaint).exit()
}

/// The options of this process, as they would be with these words after them.
pub fn with_more(words: Vec<String>) -> Result<Options, clap::Error> {
    let mut all: Vec<_> = std::env::args_os().collect();
    let end = all.iter().position(|word| word == "--").unwrap_or(all.len());
    all.splice(end..end, words.into_iter().map(Into::into));
    Ok(Arguments::try_parse_from(all)?.options)
}

/// An option may stand before or after the name of the command.
fn anywhere(argument: Arg) -> Arg {
    let is_option = !argument.is_positional();
    argument.global(is_option)
}

/// A pass, by its name or its number.
pub fn pass_called(word: &str) -> Option<Stage> {
    Stage::ALL.into_iter().find(|&stage| word == stage.pass() || word.parse() == Ok(stage as u8))
}

pub fn pass() -> impl TypedValueParser<Value = Stage> {
    let numbered = Stage::ALL.into_iter().zip(["1", "2", "3", "4", "5", "6", "7"]);
    let names = numbered.map(|(stage, number)| PossibleValue::new(stage.pass()).alias(number));
    PossibleValuesParser::new(names).try_map(|word| pass_called(&word).ok_or("no such pass"))
}

fn seconds(word: &str) -> anyhow::Result<Duration> {
    Ok(Duration::try_from_secs_f32(word.parse()?)?)
}

/// A value of an option, as the command line spells it.
pub fn word(value: impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
