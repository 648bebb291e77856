//! The command line that the seven pass programs share: `septet-PASS [FILE] [-o OUT] [--text]`.
//!
//! A pass's library always writes binary. Text is made from that here, when it is asked for.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};

use crate::{Input, Output, Result, Stage, StreamError, WholeFile, text};

/// The exit status when the source is rejected.
pub const REJECTED: u8 = 1;

/// The exit status for a wrong call, an unreadable file or a bad stream.
pub const BAD_INPUT: u8 = 2;

// Where a pass reads and writes. (Clap would take a doc comment for the program's description.)
#[derive(Args, Clone, Debug)]
pub struct Files {
    /// The input [default: standard input]
    file: Option<PathBuf>,

    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Write the text form, as is done anyway on a terminal
    #[arg(long)]
    text: bool,
}

/// The whole `main` of a pass that has no options of its own.
pub fn main(stage: Stage, pass: impl FnOnce(Input, Output) -> Result<()>) -> ExitCode {
    arguments::<Files>(stage).run(stage, pass)
}

/// Parses the command line of a pass that flattens [`Files`] into options of its own.
pub fn arguments<A: Args + FromArgMatches>(stage: Stage) -> A {
    let (name, about) = match stage {
        Stage::Lex => ("septet-lex", "turns a source file into tokens"),
        Stage::Syntax => ("septet-syntax", "checks the syntax and writes the program in postfix"),
        Stage::Name => ("septet-name", "applies the scope rules and gives each name an index"),
        Stage::Decl => ("septet-decl", "works out types, sizes, offsets and signatures"),
        Stage::Body => ("septet-body", "checks operands against their operators"),
        Stage::Select => ("septet-select", "places variables and picks instructions"),
        Stage::Assemble => ("septet-assemble", "resolves labels and lists all errors"),
    };
    let command = A::augment_args(Command::new(name))
        .version(env!("CARGO_PKG_VERSION"))
        .about(format!("Pass {} of the Septet compiler: {about}", stage as u8))
        .long_about(None)
        .after_help(examples(stage));
    A::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
}

fn examples(stage: Stage) -> String {
    let (pass, extension) = (stage.pass(), stage.extension());
    let input = Stage::from_number(stage as u8 - 1).map_or("tri", Stage::extension);
    let later = &Stage::ALL[1..stage as usize];
    let pipe: String = later.iter().map(|stage| format!(" | septet-{}", stage.pass())).collect();
    format!(
        "Examples:\n  septet-{pass} prog.{input} -o prog.{extension}\n  \
         septet-lex prog.tri{pipe} --text"
    )
}

/// Says what is wrong on standard error, and gives the status [`BAD_INPUT`].
pub fn fail(stage: Stage, message: impl Display) -> ExitCode {
    let message = message.to_string().replace(char::is_control, "\u{fffd}");
    // One write, since the passes of a pipe share standard error.
    let line = format!("septet-{}: {message}\n", stage.pass());
    let _nowhere_to_say_so = io::stderr().write_all(line.as_bytes());
    ExitCode::from(BAD_INPUT)
}

impl Files {
    /// The input file, or `None` for standard input.
    pub fn input(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// Opens the files, runs the pass, and says what went wrong.
    pub fn run(&self, stage: Stage, pass: impl FnOnce(Input, Output) -> Result<()>) -> ExitCode {
        self.judge(stage, |input, output| pass(input, output).and(Ok(true)))
    }

    /// As [`Files::run`], for a pass that says whether it accepts the program.
    /// If it does not, no output file is made and the status is [`REJECTED`].
    pub fn judge(
        &self,
        stage: Stage,
        pass: impl FnOnce(Input, Output) -> Result<bool>,
    ) -> ExitCode {
        self.conclude(stage, self.connect(true, pass))
    }

    /// As [`Files::judge`], for a pass that writes a text of its own and no stream.
    pub fn judge_text(
        &self,
        stage: Stage,
        pass: impl FnOnce(Input, Output) -> Result<bool>,
    ) -> ExitCode {
        self.conclude(stage, self.connect(false, pass))
    }

    fn conclude(&self, stage: Stage, accepted: Result<bool>) -> ExitCode {
        match accepted {
            Ok(true) => ExitCode::SUCCESS,
            Ok(false) => ExitCode::from(REJECTED),
            Err(StreamError::Io(error)) if error.kind() == ErrorKind::BrokenPipe => {
                ExitCode::SUCCESS
            }
            Err(error) => match self.input() {
                Some(path) if !matches!(error, StreamError::Io(_)) => {
                    fail(stage, format_args!("{}: {error}", path.display()))
                }
                _ => fail(stage, error),
            },
        }
    }

    fn connect(
        &self,
        is_stream: bool,
        pass: impl FnOnce(Input, Output) -> Result<bool>,
    ) -> Result<bool> {
        let mut input = match self.input() {
            Some(path) => open(path).map_err(cannot("read", path))?,
            None => unbuffered(io::stdin())?,
        };
        let Some(path) = self.output.as_deref().filter(|path| path.as_os_str() != "-") else {
            let mut output = unbuffered(io::stdout())?;
            let as_text = is_stream && (self.text || output.is_terminal());
            return write(as_text, pass, &mut input, &mut output);
        };
        let mut output =
            WholeFile::create(path, self.input().as_slice()).map_err(cannot("write", path))?;
        let accepted = write(is_stream && self.text, pass, &mut input, &mut output)?;
        if accepted {
            output.commit().map_err(cannot("write", path))?;
        }
        Ok(accepted)
    }
}

fn write(
    as_text: bool,
    pass: impl FnOnce(Input, Output) -> Result<bool>,
    input: Input,
    output: Output,
) -> Result<bool> {
    let mut binary = Vec::new();
    let accepted = pass(input, if as_text { &mut binary } else { output })?;
    if accepted && as_text {
        text::to_text(&mut binary.as_slice(), output)?;
    }
    Ok(accepted)
}

fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) }
}

fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("cannot {verb} {}: {error}", path.display()))
}

/// The reader and the writer have their own buffers, and standard output's would look for line ends.
#[cfg(unix)]
fn unbuffered(standard: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(standard.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn unbuffered(standard: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(standard.as_handle().try_clone_to_owned()?.into())
}

/// A web page has no standard streams. It calls the passes as libraries.
#[cfg(not(any(unix, windows)))]
fn unbuffered<Standard>(_: Standard) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}
