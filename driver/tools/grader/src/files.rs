//! The files beside a case, and the files that reports go to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use ir_formats::{Stage, WholeFile};
use same_file::Handle;
use walkdir::WalkDir;

use crate::error::cannot;
use crate::{Result, Toolchain};

/// The extensions of the files that belong to a case, beside those of its streams.
const COMPANIONS: [&str; 4] = ["in", "out", "err", "flags"];

/// The files in a folder, to any depth, in the order of their names.
pub fn all_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let unreadable = |error: walkdir::Error| {
            let path = error.path().unwrap_or(folder).to_owned();
            cannot("read", &path)(error.into_io_error().unwrap_or(ErrorKind::Other.into()))
        };
        let path = entry.map_err(unreadable)?.into_path();
        files.extend(path.is_file().then_some(path));
    }
    Ok(files)
}

/// The file of a case that has this extension, if there is one.
pub fn beside(case: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    let path = case.with_extension(extension);
    match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(cannot("read", &path)),
    }
}

/// Writes such a file, or removes it if the case should have none.
pub fn put_beside(case: &Path, extension: &str, bytes: Option<&[u8]>) -> Result<()> {
    let path = case.with_extension(extension);
    match bytes {
        Some(bytes) => save(&path, &[case], bytes),
        None if path.exists() => fs::remove_file(&path).map_err(cannot("remove", &path)),
        None => Ok(()),
    }
}

pub fn save(path: &Path, inputs: &[&Path], bytes: &[u8]) -> Result<()> {
    WholeFile::save(path, inputs, bytes).map_err(cannot("write", path))
}

/// A file without what Windows may have added: a byte-order mark, UTF-16, and CR before LF.
pub fn plain(bytes: &[u8]) -> Vec<u8> {
    let from_utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units).into_bytes()
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
    };
    let kept = (0..text.len()).filter(|&at| !text[at..].starts_with(b"\r\n"));
    kept.map(|at| text[at]).collect()
}

pub fn plain_text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&plain(bytes)).into_owned()
}

/// The options of the command line, then those of the case.
pub fn with_flags_of<T: Toolchain>(case: &Path, given: &T) -> Result<T> {
    let flags = plain_text(&beside(case, "flags")?.unwrap_or_default());
    let words = shlex::split(&flags).ok_or("its .flags has an unclosed quote".to_owned())?;
    given.with_flags(words).map_err(|error| {
        let reason = error.lines().next().unwrap_or_default();
        format!("its .flags is wrong: {}", reason.trim_start_matches("error: ")).into()
    })
}

/// Refuses, before any work is done, a report that would take the place of another, of a case, or
/// of a file that a case has or could have.
pub fn check_reports(reports: &[&Option<PathBuf>], cases: &[PathBuf]) -> Result<()> {
    let streams = Stage::ALL.map(Stage::extension);
    let mut earlier = Vec::new();
    for report in reports.iter().copied().flatten().filter(|path| !is_standard_output(path)) {
        let (place, refusal) = (resolved(report), format!("cannot write {}", report.display()));
        let is_new = !earlier.contains(&place) || place.starts_with("/dev");
        require!(is_new, "{refusal}: it is named for two reports");
        for case in cases {
            let companions = COMPANIONS.iter().chain(&streams).map(|it| case.with_extension(it));
            let is_taken = companions.chain([case.clone()]).any(|file| resolved(&file) == place);
            require!(
                !is_taken,
                "{refusal}: the report would overwrite {}, or one of its files",
                case.display()
            );
        }
        earlier.push(place);
    }
    Ok(())
}

/// A path without links, even if its file does not exist.
pub fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name))
    })
}

/// Writes a report if it was asked for. One for standard output takes the place of what is `shown`.
pub fn deliver(path: &Option<PathBuf>, report: Vec<u8>, shown: &mut Vec<u8>) -> Result<()> {
    match path {
        Some(path) if is_standard_output(path) => *shown = report,
        Some(path) => save(path, &[], &report)?,
        None => {}
    }
    Ok(())
}

fn is_standard_output(path: &Path) -> bool {
    let is_redirected_there =
        || Handle::from_path(path).is_ok_and(|file| Handle::stdout().is_ok_and(|it| it == file));
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
        || (path.is_file() && is_redirected_there())
}
