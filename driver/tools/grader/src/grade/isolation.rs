//! Where a student's pass runs: in a folder of its own, and without our programs on its `PATH`.
//!
//! This keeps a pass from leaning on ours, by design or by accident. It is no sandbox.

use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use ir_formats::Stage;
use septet_command::Command;
use tempfile::TempDir;

use crate::Result;
use crate::course::MODULE;
use crate::error::cannot;

/// Variables in which a shell would tell where the driver is, or was started.
const TELLING: [&str; 3] = ["PWD", "OLDPWD", "_"];

pub struct Isolation {
    /// It holds the Python module, and the stand-ins for folders on the `PATH`.
    _support: TempDir,
    environment: Vec<(OsString, Option<OsString>)>,
    /// The user's own `PATH`.
    path: Vec<PathBuf>,
}

impl Isolation {
    pub fn new() -> Result<Isolation> {
        let support = temporary()?;
        fs::write(support.path().join("septet.py"), MODULE)?;
        let mut python_path = folders_in("PYTHONPATH");
        python_path.push(support.path().to_owned());

        let path = folders_in("PATH");
        let mut without_ours = Vec::new();
        for (number, folder) in path.iter().enumerate() {
            without_ours.push(match holds_ours(folder) {
                true => stand_in(folder, support.path().join(format!("path-{number}")))?,
                false => folder.clone(),
            });
        }
        let mut environment = Vec::from(TELLING.map(|name| (name.into(), None)));
        environment.push(("PATH".into(), Some(joined(without_ours)?)));
        environment.push(("PYTHONPATH".into(), Some(joined(python_path)?)));
        Ok(Isolation { _support: support, environment, path })
    }

    /// A command as it would be typed in `home`, made to run in `folder`.
    pub fn confine(&self, command: &Command, home: &Path, folder: &Path) -> Command {
        let in_full = |word: &str| {
            path::absolute(home.join(word))
                .map_or(word.to_owned(), |it| it.to_string_lossy().into_owned())
        };
        let mut confined = command.clone();
        for (at, word) in confined.words.iter_mut().enumerate() {
            let is_file = match at {
                0 => word.contains(path::is_separator),
                // A student's file must not change the meaning of an option.
                _ if word.is_empty() || word.starts_with('-') => false,
                _ => home != folder && home.join(&word).exists(),
            };
            if is_file {
                *word = in_full(word);
            } else if at == 0
                && let Some(program) = self.beside_ours(word)
            {
                *word = program.to_string_lossy().into_owned();
            }
        }
        confined.folder = Some(folder.to_owned());
        confined.environment.clone_from(&self.environment);
        confined
    }

    /// Whether this word would be looked for on the `PATH`, and in vain.
    pub fn lacks(&self, program: &str) -> bool {
        !program.contains(path::is_separator) && self.find(program).is_none()
    }

    /// Python is often installed beside the driver, and finds its packages only by its true path.
    fn beside_ours(&self, program: &str) -> Option<PathBuf> {
        let file = self.find(program)?;
        (holds_ours(file.parent()?) && !is_ours(file.file_name()?)).then_some(file)
    }

    fn find(&self, program: &str) -> Option<PathBuf> {
        let suffix = env::consts::EXE_SUFFIX;
        let name = format!("{}{suffix}", program.strip_suffix(suffix).unwrap_or(program));
        let mut files = self.path.iter().map(|folder| folder.join(&name));
        // The Python of Microsoft's store is a link that cannot be followed.
        files.find(|file| file.is_file() || (cfg!(windows) && file.symlink_metadata().is_ok()))
    }
}

pub fn temporary() -> Result<TempDir> {
    tempfile::tempdir().map_err(cannot("make a folder in", &env::temp_dir()))
}

fn folders_in(variable: &str) -> Vec<PathBuf> {
    let folders = env::var_os(variable).unwrap_or_default();
    env::split_paths(&folders).filter_map(|folder| path::absolute(folder).ok()).collect()
}

fn joined(folders: Vec<PathBuf>) -> Result<OsString> {
    Ok(env::join_paths(folders).map_err(|error| error.to_string())?)
}

fn our_programs() -> impl Iterator<Item = String> {
    let passes = Stage::ALL.map(|stage| format!("septet-{}", stage.pass()));
    passes.into_iter().chain(["driver".to_owned()]).map(|name| name + env::consts::EXE_SUFFIX)
}

fn is_ours(name: &OsStr) -> bool {
    our_programs().any(|ours| name == ours.as_str())
}

fn holds_ours(folder: &Path) -> bool {
    our_programs().any(|name| folder.join(name).is_file())
}

/// A folder with a link to each other program in this one. On Windows it stays empty.
fn stand_in(folder: &Path, stand_in: PathBuf) -> Result<PathBuf> {
    fs::create_dir(&stand_in)?;
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for _other in entries.filter(|entry| !is_ours(&entry.file_name())) {
        #[cfg(unix)]
        std::os::unix::fs::symlink(_other.path(), stand_in.join(_other.file_name()))?;
    }
    Ok(stand_in)
}
