//! A shell in a new folder, with the eight programs on its path.

#[path = "plain_shell.rs"]
mod plain_shell;

use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::SystemTime;
use std::{env, fs};

use ir_formats::Stage;
use tempfile::TempDir;
use walkdir::WalkDir;

/// A program that writes `42`.
pub const ANSWER: &str = "let var n : Integer\nin begin\n  n := 6 * 7;\n  putint(n)\nend\n";

pub fn workspace() -> &'static Path {
    // Under Wine, the path that cargo gave lacks its drive.
    static DRIVER: LazyLock<PathBuf> =
        LazyLock::new(|| path::absolute(env!("CARGO_MANIFEST_DIR")).unwrap());
    DRIVER.parent().unwrap()
}

/// The driver's folder. `cargo test -p septet` does not build the pass programs, so this may have to.
pub fn programs() -> &'static Path {
    static FOLDER: LazyLock<&Path> = LazyLock::new(|| {
        let folder = Path::new(env!("CARGO_BIN_EXE_driver")).parent().unwrap();
        let passes = Stage::ALL.map(Stage::pass);
        if passes.iter().any(|pass| is_stale(folder, pass)) {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.current_dir(workspace()).args(["build", "--quiet", "--target-dir"]);
            cargo.arg(folder.parent().unwrap());
            // With the features that the tests have, the libraries need not be built again.
            cargo.args(["--workspace", "--features=septet-ir-formats/suite"]);
            cargo.args(passes.map(|pass| format!("--bin=septet-{pass}")));
            cargo.args(folder.ends_with("release").then_some("--release"));
            assert!(cargo.status().unwrap().success());
        }
        folder
    });
    &FOLDER
}

fn is_stale(folder: &Path, pass: &str) -> bool {
    let changed = |path: &Path| fs::metadata(path).and_then(|it| it.modified());
    let program = folder.join(format!("septet-{pass}{}", env::consts::EXE_SUFFIX));
    let built = changed(&program).unwrap_or(SystemTime::UNIX_EPOCH);
    let sources = ["ir-formats/src".to_owned(), format!("passes/{pass}/src")];
    let mut files = sources.iter().flat_map(|source| WalkDir::new(workspace().join(source)));
    files.any(|file| changed(file.unwrap().path()).unwrap() > built)
}

pub struct Shell(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub command: String,
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    /// The folder holds `answer.tri`, and `$ROOT` is the workspace.
    pub fn new() -> Shell {
        let shell = Shell(TempDir::new().unwrap());
        shell.write("answer.tri", ANSWER);
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Shell {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Windows has no `sh`, so there a command must keep to what [`plain_shell`] knows.
    pub fn run(&self, command: &str) -> Ran {
        let (status, out, err) = if cfg!(unix) {
            let mut sh = process("sh", self.0.path());
            let output = sh.args(["-c", command]).stdin(Stdio::null()).output().unwrap();
            (output.status.code().unwrap(), output.stdout, output.stderr)
        } else {
            plain_shell::run(command, self.0.path())
        };
        let [out, err] = [out, err].map(|it| String::from_utf8_lossy(&it).into());
        Ran { command: command.to_owned(), status, out, err }
    }
}

/// A program that is to start in this folder, with our programs first on its path.
fn process(program: &str, folder: &Path) -> Command {
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([programs().to_owned()].into_iter().chain(env::split_paths(&path)));
    let mut process = Command::new(program);
    process.current_dir(folder).env("PATH", path.unwrap()).env("ROOT", workspace());
    process.env_remove("CARGO_PKG_NAME").env_remove("CLICOLOR_FORCE");
    process
}

impl Ran {
    /// It has succeeded, written exactly this, and said nothing.
    #[track_caller]
    pub fn prints(&self, out: &str) {
        assert_eq!((self.status, &*self.out, &*self.err), (0, out, ""), "{}", self.command);
    }

    #[track_caller]
    pub fn exits(&self, status: i32) -> &Ran {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Ran {
        assert!(self.err.contains(text), "expected `{text}` in {self:#?}");
        self
    }

    #[track_caller]
    pub fn shows(&self, text: &str) -> &Ran {
        assert!(self.out.contains(text), "expected `{text}` in {self:#?}");
        self
    }

    /// Standard error, on which each line must be JSON.
    #[track_caller]
    pub fn messages(&self) -> Vec<serde_json::Value> {
        self.err.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}
