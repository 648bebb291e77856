//! Files whose text a test holds, and rewrites under `SEPTET_BLESS=1`.

use std::fs;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use similar::TextDiff;

use crate::WholeFile;

/// Panics, showing the difference, unless the file holds this text.
pub fn check_file(path: impl AsRef<Path>, text: &str) {
    if let Some(difference) = compare(path.as_ref(), text) {
        panic!("{difference}");
    }
}

/// As [`check_file`], for the lines of a Markdown file that stand between
/// `<!-- generated: KEY -->` and the next `<!-- end -->` or second `<!-- generated: KEY -->`.
pub fn check_region(path: impl AsRef<Path>, key: &str, text: &str) {
    // Tests run at the same time, and two may bless regions of one file.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);

    let (path, marker) = (path.as_ref(), format!("<!-- generated: {key} -->"));
    let old = read(path);
    let parts = old.split_once(&marker).and_then(|(before, rest)| {
        let end =
            [marker.as_str(), "<!-- end -->"].into_iter().filter_map(|it| rest.find(it)).min();
        Some((before, &rest[end?..]))
    });
    let (before, after) =
        parts.unwrap_or_else(|| panic!("{} has no region `{marker}`", path.display()));
    check_file(path, &format!("{before}{marker}\n{}\n{after}", text.trim_end()));
}

/// Says how the file differs from the text. An empty text stands for no file.
pub fn compare(path: &Path, text: &str) -> Option<String> {
    let expected = read(path);
    if expected == text {
        return None;
    }
    if std::env::var_os("SEPTET_BLESS").is_some_and(|value| value == "1") {
        let written = match text {
            "" => fs::remove_file(path),
            _ => WholeFile::save(path, &[], text.as_bytes()),
        };
        return written.err().map(|error| format!("cannot write {}: {error}", path.display()));
    }
    let lines = TextDiff::from_lines(expected.as_str(), text);
    let difference = lines.unified_diff().header("expected", "produced").to_string();
    Some(format!("{} differs; SEPTET_BLESS=1 rewrites it\n{difference}", path.display()))
}

/// Git may have checked the file out with CR LF.
fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n")
}
