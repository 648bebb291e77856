//! The command line that the pass programs share, tried on this one.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// A folder with a good stream, one with errors, and an old output file.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy("suite/loop.ir6", folder.path().join("good.ir6")).unwrap();
    fs::copy("suite/errors.ir6", folder.path().join("errors.ir6")).unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    folder
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_septet-assemble"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

fn run(folder: &Path, arguments: &str) -> Output {
    command(folder, arguments).output().unwrap()
}

#[track_caller]
fn assert_ends(output: &Output, status: i32, message: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{said}");
    assert!(said.contains(message) && said.is_empty() == message.is_empty(), "{said}");
}

#[test]
fn files_and_pipes_give_the_same_bytes() {
    let folder = folder();
    let path = folder.path();
    let input = File::open(path.join("good.ir6")).unwrap();
    let piped = command(path, "").stdin(input).output().unwrap();
    assert!(piped.stdout.starts_with(b"SEPT\x07"));
    assert_ends(&run(path, "good.ir6 -o out"), 0, "");
    assert_eq!(fs::read(path.join("out")).unwrap(), piped.stdout);
    assert!(run(path, "good.ir6 --text").stdout.starts_with(b"septet code 1\n"));
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let folder = folder();
    let path = folder.path();
    assert_ends(&run(path, "errors.ir6 -o out"), 1, "error[redeclared]");
    assert_ends(&run(path, "out -o new"), 2, "septet-assemble: out: this is not a Septet stream");
    assert_ends(&run(path, "-o out"), 2, "the stream is empty");
    assert_ends(&run(path, "absent -o out"), 2, "cannot read absent: ");
    assert_ends(&run(path, ". -o out"), 2, "cannot read .: ");
    assert_ends(&run(path, "good.ir6 -o absent/out"), 2, "cannot write absent/out: ");
    assert_eq!(fs::read(path.join("out")).unwrap(), b"old");
    assert_eq!(fs::read_dir(path).unwrap().count(), 3);
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = folder();
    let path = folder.path();
    assert_ends(&run(path, "good.ir6 -o ./good.ir6"), 2, "would overwrite the input");
    let input = File::open(path.join("good.ir6")).unwrap();
    let redirected = command(path, "-o good.ir6").stdin(input).output().unwrap();
    assert_ends(&redirected, 2, "would overwrite the input");
    assert_eq!(fs::read(path.join("good.ir6")).unwrap(), fs::read("suite/loop.ir6").unwrap());
}

#[test]
fn a_closed_pipe_ends_the_pass_quietly() {
    let folder = folder();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(folder.path(), "good.ir6").stdout(Stdio::from(writer)).output();
    assert_ends(&output.unwrap(), 0, "");
}

#[cfg(unix)]
#[test]
fn devices_and_links_are_written_through() {
    let folder = folder();
    let path = folder.path();
    assert_ends(&run(path, "good.ir6 -o /dev/null"), 0, "");
    std::os::unix::fs::symlink("out", path.join("link")).unwrap();
    assert_ends(&run(path, "good.ir6 -o link"), 0, "");
    assert!(path.join("link").is_symlink());
    assert!(fs::read(path.join("out")).unwrap().starts_with(b"SEPT"));
}

#[test]
fn help_shows_an_example() {
    let help = String::from_utf8(run(Path::new("."), "--help").stdout).unwrap();
    assert!(help.contains("septet-assemble prog.ir6 -o prog.code"), "{help}");
}
