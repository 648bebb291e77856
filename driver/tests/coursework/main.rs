//! `driver course` and `driver grade`, as far as they can be tried without Python.
//! The Python files beside this one try the rest, and `.ci/python` runs them.
#![cfg(unix)]

mod class;
mod making;
mod marking;
#[allow(dead_code)]
#[path = "../it/shell.rs"]
mod shell;

use serde_json::Value;

use shell::Shell;

/// A small assignment in the folder `a`: two good programs in each of two levels, and a bad one.
fn assignment(pass: &str) -> Shell {
    let shell = Shell::new();
    let settings = "[levels]\n1-first = 40\n2-second = 60\n[limits]\nseconds = 60\n";
    shell
        .write(
            "a/assignment.toml",
            format!("title = 'T'\n[passes]\n{pass} = 'sh pass.sh'\n{settings}"),
        )
        .write("a/cases/1-first/one.tri", "putint(1)")
        .write("a/cases/1-first/two.tri", "putint(2)")
        .write(
            "a/cases/2-second/block.tri",
            "let var n: Integer\nin begin\n  n := 3; putint(n)\nend",
        )
        .write(
            "a/cases/2-second/fails.tri",
            "let const n ~ 4\nin begin putint(n); putint(n / 0) end",
        )
        .write("a/cases/2-second/undeclared.tri", "let const n ~ 4\nin\n  putint(m)\n");
    shell
}

/// A line of a script that runs our own pass, which is not on the `PATH`, on standard input.
fn ours(pass: &str) -> String {
    format!("'{}/septet-{pass}' --text", shell::programs().display())
}

/// The JSON report on a script as that pass.
fn marks(shell: &Shell, pass: &str, script: &str) -> Value {
    shell.write("pass.sh", script);
    let ran = shell.run(&format!("driver grade a --with '{pass}=sh pass.sh' --json -"));
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:#?}"))
}
