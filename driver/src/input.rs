//! Opens a FILE and tells what it is.
//!
//! A stream is known by its content, and the language of a source by its extension.
//! The file is opened once and read once, so it may as well be a pipe.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result, bail};
use ir_formats::stream::{View, stage_of};
use ir_formats::{Language, Stage, StreamError};
use septet_lex::Flags;

/// Enough for the first line of a stream in the text form, with comments in front of it.
const TELLING_BYTES: u64 = 64 << 10;

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub content: Content,
}

pub enum Content {
    Source(septet_lex::Options, Data),
    /// In either form.
    Stream(Stage, Vec<u8>),
}

pub enum Data {
    /// A file on disk, which pass 1 can read for itself.
    File(File),
    Bytes(Vec<u8>),
}

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn cannot(verb: &str, path: &Path) -> String {
    format!("cannot {verb} {}", path.display())
}

impl Input {
    pub fn open(path: &Path, flags: &Flags) -> Result<Input> {
        let name = if is_standard(path) { "<stdin>".into() } else { path.display().to_string() };
        let (start, data) = read(path).with_context(|| cannot("read", Path::new(&name)))?;
        let content = match stage_of(&start) {
            Ok(stage) => {
                let bytes = data.into_bytes().with_context(|| cannot("read", path))?;
                check_flags(&bytes, flags).with_context(|| name.clone())?;
                Content::Stream(stage, bytes)
            }
            Err(error) if is_meant_as_stream(&error, path) => bail!("{name}: {error}"),
            Err(_) => {
                // A pipe has no extension to go by.
                let is_named = matches!(data, Data::File(_)) || path.extension().is_some();
                let mut options = flags.options(is_named.then_some(path))?;
                options.source_name = name.clone();
                Content::Source(options, data)
            }
        };
        Ok(Input { name, content })
    }
}

impl Data {
    fn into_bytes(self) -> io::Result<Vec<u8>> {
        if let Data::Bytes(bytes) = self { Ok(bytes) } else { self.bytes() }
    }

    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        match self {
            Data::Bytes(bytes) => Ok(bytes.clone()),
            Data::File(file) => septet_lex::read_source(file),
        }
    }
}

/// The first bytes of a file, and the whole of it. Only a source on disk is left unread.
fn read(path: &Path) -> io::Result<(Vec<u8>, Data)> {
    if is_standard(path) {
        let start = first_bytes(io::stdin())?;
        return rest(start, io::stdin());
    }
    let mut file = File::open(path)?;
    let start = first_bytes(&file)?;
    if stage_of(&start).is_ok() || !file.metadata()?.is_file() {
        return rest(start, file);
    }
    file.rewind()?;
    Ok((start, Data::File(file)))
}

fn first_bytes(input: impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(TELLING_BYTES).read_to_end(&mut start)?;
    Ok(start)
}

fn rest(start: Vec<u8>, mut input: impl Read) -> io::Result<(Vec<u8>, Data)> {
    let mut bytes = start.clone();
    // After the end of the input, a terminal would wait for more.
    if start.len() as u64 == TELLING_BYTES {
        match stage_of(&start) {
            Ok(_) => drop(input.read_to_end(&mut bytes)?),
            Err(_) => bytes = septet_lex::read_source(start.chain(input))?,
        }
    }
    Ok((start, Data::Bytes(bytes)))
}

/// Whether a file that does not start as a stream should is a bad stream, and not a source.
fn is_meant_as_stream(error: &StreamError, path: &Path) -> bool {
    match error {
        StreamError::NewerVersion(_) => true,
        StreamError::CutShort => Language::of_file(path).is_none(),
        _ => Stage::ALL.iter().any(|stage| path.extension() == Some(stage.extension().as_ref())),
    }
}

/// The header of a stream holds the choices that were made for pass 1, and they stand.
fn check_flags(mut stream: &[u8], flags: &Flags) -> Result<()> {
    if flags.lang.is_none() && flags.machine.is_none() && flags.level.is_none() {
        return Ok(());
    }
    let view = View::open(&mut stream)?;
    let header = view.header();
    let conflicts = [
        ("--lang", flags.lang.is_some_and(|language| language != header.language)),
        ("--machine", flags.machine.is_some_and(|machine| machine != header.machine)),
        ("-O", flags.level.is_some_and(|level| (level > 0) != header.optimize)),
    ];
    match conflicts.into_iter().find(|&(_, conflicts)| conflicts) {
        Some((flag, _)) => bail!("it was made with another {flag}; compile the source again"),
        None => Ok(()),
    }
}
