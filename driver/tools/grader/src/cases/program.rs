//! A case that is a whole program.
//!
//! Beside it stand `.in`, its input; `.out`, exactly what it writes; and, if it must fail, `.err`
//! with `compile LINE` or `runtime CODE`. A missing file counts as an empty one.

use std::fmt;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use ir_formats::Language;
use ir_formats::source::Source;
use septet_compiler::{Input, Listing, machine};

use super::report::difference;
use super::{MAX_STEPS, Toolchain, beside, put_beside};

/// How much more than the expected output a program may write before it is stopped.
const SURPLUS_BYTES: usize = 64 << 10;

/// How much it may write when nothing is expected yet.
const BLESSED_BYTES: usize = 64 << 20;

enum Ending {
    Normal,
    Rejected(Vec<Message>),
    Failed { code: String, message: String },
    TooMuchOutput,
}

/// An error in the source.
struct Message {
    message: String,
    line: usize,
    end_line: usize,
}

pub fn is_source(file: &Path) -> bool {
    Language::of_file(file).is_some()
}

pub fn cases(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    files.retain(|file| Input::is_program(&file.to_string_lossy()));
    files
}

pub fn grade(case: &Path, toolchain: &impl Toolchain) -> Result<()> {
    let expected = beside(case, "out")?.unwrap_or_default();
    let (ending, output) = run(case, toolchain, expected.len() + SURPLUS_BYTES)?;
    let err = beside(case, "err")?.unwrap_or_default();
    let err = String::from_utf8_lossy(&err);
    let (is_as_expected, should) = match err.split_whitespace().collect::<Vec<_>>()[..] {
        [] => (matches!(ending, Ending::Normal), "run to its end".to_owned()),
        ["compile", line] if line.parse::<usize>().is_ok() => {
            (ending.rejects_near(line.parse()?), format!("be rejected at line {line}"))
        }
        ["runtime", expected] => (
            matches!(&ending, Ending::Failed { code, .. } if code == expected),
            format!("fail with `{expected}`"),
        ),
        _ => bail!("its .err holds neither `compile LINE` nor `runtime CODE`"),
    };
    ensure!(is_as_expected, "it should {should}, but {ending}");
    let (expected_text, text) =
        (String::from_utf8_lossy(&expected), String::from_utf8_lossy(&output));
    ensure!(output == expected, "its output differs\n{}", difference(&expected_text, &text));
    Ok(())
}

pub fn bless(case: &Path, toolchain: &impl Toolchain) -> Result<()> {
    let (ending, output) = run(case, toolchain, BLESSED_BYTES)?;
    let err = match &ending {
        Ending::Normal => None,
        Ending::Rejected(errors) => errors.first().map(|first| format!("compile {}\n", first.line)),
        Ending::Failed { code, .. } => Some(format!("runtime {code}\n")),
        Ending::TooMuchOutput => bail!("{ending}"),
    };
    let has_run = !matches!(ending, Ending::Rejected(_));
    put_beside(case, "out", has_run.then_some(&output))?;
    put_beside(case, "err", err.as_ref().map(String::as_bytes))
}

fn run(case: &Path, toolchain: &impl Toolchain, most_output: usize) -> Result<(Ending, Vec<u8>)> {
    let loaded = toolchain.load(case)?;
    let Some(code) = loaded.code else {
        return Ok((Ending::Rejected(errors(&loaded.listing)), Vec::new()));
    };
    let input = beside(case, "in")?.unwrap_or_default();
    let mut options = toolchain.for_run();
    options.max_steps.get_or_insert(MAX_STEPS);
    options.no_dumps = true;
    let mut room = vec![0; most_output];
    let mut output = Cursor::new(room.as_mut_slice());
    let ending = match code.run(&options, &mut input.as_slice(), &mut output).ending {
        machine::Ending::Halted { .. } => Ending::Normal,
        machine::Ending::Failed(failure) => {
            let report = failure.diagnostic.report;
            Ending::Failed { code: report.code, message: report.message }
        }
        _ => Ending::TooMuchOutput,
    };
    let written = output.position() as usize;
    room.truncate(written);
    Ok((ending, room))
}

fn errors(listing: &Listing) -> Vec<Message> {
    let source = Source::new(&listing.source);
    let errors = listing.errors().map(|error| Message {
        message: error.report.message.clone(),
        line: source.line_of(error.span.start),
        end_line: source.line_of(error.span.end),
    });
    errors.collect()
}

impl Ending {
    /// A missing token may be reported on either side of a line break.
    fn rejects_near(&self, line: usize) -> bool {
        let is_near = |error: &Message| (error.line - 1..=error.end_line + 1).contains(&line);
        matches!(self, Ending::Rejected(errors) if errors.iter().any(is_near))
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Normal => write!(f, "it runs to its end"),
            Ending::Failed { code, message } => write!(f, "it fails with `{code}`: {message}"),
            Ending::TooMuchOutput => write!(f, "it writes far too much, and was stopped"),
            Ending::Rejected(errors) => {
                write!(f, "it is rejected")?;
                let mut first_few = errors.iter().take(5);
                first_few
                    .try_for_each(|error| write!(f, "\nline {}: {}", error.line, error.message))
            }
        }
    }
}
