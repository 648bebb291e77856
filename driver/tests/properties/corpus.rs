//! The programs in testprogs/, or in the folder that `SEPTET_PROGRAMS` names.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use ir_formats::{Language, Machine};
use walkdir::WalkDir;

use crate::pipeline::Target;

#[derive(Debug)]
pub struct Example {
    pub target: Target,
    pub source: String,
    pub input: Vec<u8>,
}

pub static EXAMPLES: LazyLock<Vec<Example>> = LazyLock::new(|| {
    let folder = env::var_os("SEPTET_PROGRAMS").unwrap_or("testprogs".into());
    files(folder.as_ref()).filter_map(|path| example(&path)).collect()
});

/// The files under a folder of the workspace, in a fixed order.
pub fn files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path())
}

fn example(path: &Path) -> Option<Example> {
    let mut language = Language::of_file(path)?;
    let flags = fs::read_to_string(path.with_extension("flags")).unwrap_or_default();
    if flags.contains("triangle-extended") {
        language = Language::TriangleExtended;
    }
    Some(Example {
        target: Target { language, machine: Machine::Standard, optimize: true },
        source: String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned(),
        input: fs::read(path.with_extension("in")).unwrap_or_default(),
    })
}
