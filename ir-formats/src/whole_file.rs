//! An output file that is written whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::TempPath;

use crate::stream::CHUNK;

/// What is written goes to a temporary file, which takes its place at [`WholeFile::commit`].
/// If it is dropped before that, the old file stays as it was.
pub struct WholeFile {
    file: File,
    /// `None` for a device or a pipe, which cannot be replaced and is written directly.
    rename: Option<(TempPath, PathBuf)>,
}

impl WholeFile {
    /// Refuses to stand in for one of the `inputs`, or for the file on standard input.
    pub fn create(path: &Path, inputs: &[&Path]) -> io::Result<WholeFile> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(fs::Metadata::is_file) && is_input(path, inputs) {
            return Err(io::Error::other("the output would overwrite the input"));
        }
        if old.as_ref().is_some_and(|old| !old.is_file() || names_a_descriptor(path)) {
            return Ok(WholeFile { file: File::options().append(true).open(path)?, rename: None });
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // A symbolic link stays, and the file that it leads to is replaced.
        let target = end_of_links(path)?;
        let folder = target.parent().unwrap_or(&target);
        let temporary = tempfile::Builder::new()
            .prefix(".septet")
            .make_in(folder, |it| File::create_new(it))?;
        let (file, temporary) = temporary.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(WholeFile { file, rename: Some((temporary, target)) })
    }

    /// The open file, for another process to write.
    pub fn handle(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    pub fn commit(self) -> io::Result<()> {
        drop(self.file);
        self.rename.map_or(Ok(()), |(temporary, target)| Ok(temporary.persist(target)?))
    }

    /// Creates, writes and commits.
    pub fn save(path: &Path, inputs: &[&Path], bytes: &[u8]) -> io::Result<()> {
        let mut file = WholeFile::create(path, inputs)?;
        file.write_all(bytes)?;
        file.commit()
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // For a huge write the system seeks huge pages, which can take ten times as long.
        self.file.write(&bytes[..bytes.len().min(CHUNK)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The file at the end of a chain of symbolic links, which need not exist yet.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    const LONGEST_CHAIN: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..LONGEST_CHAIN {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

fn is_input(path: &Path, inputs: &[&Path]) -> bool {
    let Ok(output) = Handle::from_path(path) else { return false };
    // To open a named pipe just to compare it could wait for ever.
    let files = inputs.iter().filter(|input| input.is_file()).map(Handle::from_path);
    files.chain([Handle::stdin()]).flatten().any(|input| input == output)
}

/// Such a path leads to a file that the shell has open, and that must stay the same file.
fn names_a_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start))
}
