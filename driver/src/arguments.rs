//! The command line. Clap makes the help from the doc comments here.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, Args, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::commands::{build, check, dump, editing, explain, explore, marking, run};
use crate::files::print;
use crate::options::Options;
use crate::status::Status;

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
    /// The program to run: a source, a stream, machine code, or - for standard input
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
    Run(run::Run),
    Check(check::Check),
    Build(build::Build),
    Dump(dump::Dump),
    Explain(explain::Explain),
    Explore(explore::Explore),
    #[command(flatten)]
    Editing(editing::Command),
    #[command(flatten)]
    Marking(marking::Command),
    /// Print the script that completes these commands in a shell
    Completions {
        shell: Shell,
    },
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
        (Some(file), None) => return (Command::Run(run::Run { file }), options),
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

pub fn completions(shell: Shell) -> anyhow::Result<Status> {
    let mut command = Arguments::command();
    if shell == Shell::Zsh {
        // Zsh would take the name of a command for the FILE, and then complete nothing. So it is told
        // only of the commands, and below that a name with an extension stands for `run`.
        let options = Options::augment_args(clap::Command::new("driver")).mut_args(anywhere);
        command = Command::augment_subcommands(options);
    }
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "driver", &mut script);
    let or_a_file = ":: : _alternative commands:command:_driver_commands files:file:_files";
    let script = String::from_utf8(script)?.replace(":: :_driver_commands", or_a_file);
    print(if shell == Shell::Zsh { script.replacen("(run)", "(run|*.*)", 1) } else { script })?;
    Ok(Status::Done)
}
