//! Reads the FILE of a command, and writes what the command makes. A path of `-` is standard input
//! or output.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result};
use ir_formats::limits::SOURCE_BYTES;
use ir_formats::stream::stage_of;
use ir_formats::{Language, WholeFile};
use septet_compiler::{Choices, Input};

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn cannot(verb: &str, path: &Path) -> String {
    format!("cannot {verb} {}", path.display())
}

/// The file is opened once and read once, so it may as well be a pipe.
pub fn open(path: &Path, mut choices: Choices) -> Result<Input> {
    let name = if is_standard(path) { Path::new("<stdin>") } else { path };
    let bytes = read(reader(path)?).with_context(|| cannot("read", name))?;
    if is_standard(path) || !path.is_file() {
        choices.language_if_unnamed = Some(Language::Triangle);
    }
    Ok(Input::new(&name.to_string_lossy(), bytes, &choices)?)
}

/// The start of a large file, which is enough to tell a source, and the file for pass 1 to read.
/// Whatever goes wrong here is left for [`open`] to report.
pub fn open_large(path: &Path, choices: &Choices) -> Option<(Input, File)> {
    const LARGE: u64 = 1 << 20;
    let is_large = path.metadata().is_ok_and(|it| it.is_file() && it.len() > LARGE);
    let path = Some(path).filter(|path| is_large && !is_standard(path))?;
    let (mut file, mut start) = (File::open(path).ok()?, Vec::new());
    (&file).take(LARGE + 1).read_to_end(&mut start).ok()?;
    file.rewind().ok()?;
    Some((Input::new(&path.to_string_lossy(), start, choices).ok()?, file))
}

pub fn reader(path: &Path) -> Result<Box<dyn Read + Send>> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).with_context(|| cannot("read", path))?))
}

/// Only a stream may be longer than the limit for a source.
fn read(mut file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = septet_lex::read_source(&mut file)?;
    if bytes.len() > SOURCE_BYTES && stage_of(&bytes).is_ok() {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Writes a file whole or not at all, and never over one that it is made from.
pub fn save(path: &Path, made_from: &[&Path], bytes: &[u8]) -> Result<()> {
    if is_standard(path) {
        return print(bytes);
    }
    WholeFile::save(path, made_from, bytes).with_context(|| cannot("write", path))
}

/// Unlike `print!`, this does not panic at a closed pipe.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut output = io::stdout().lock();
    output
        .write_all(bytes.as_ref())
        .and_then(|()| output.flush())
        .context("cannot write the output")
}
