//! `driver course`.

use crate::shell::Shell;

#[test]
fn the_seed_decides_the_hidden_cases_and_only_those() {
    let shell = Shell::new();
    for (folder, seed) in [("a", "--seed 7"), ("b", "--seed 7"), ("c", "")] {
        shell.run(&format!("driver course {folder} --pass decl {seed}")).exits(0);
    }
    shell.run("diff -r a b && diff -r a/handout c/handout").exits(0);
    shell.run("diff -r a/staff/cases c/staff/cases").exits(1).shows("generated-1.tri");
    // No hidden program is a visible one.
    shell.run("cksum a/*/cases/*/*.tri | cut -d' ' -f1,2 | sort | uniq -d").prints("");
    shell.run("driver test a/handout/cases a/staff/cases --in-process").exits(0);

    assert_eq!(shell.read("a/handout/cases/1-expressions/first.tri"), "putint(1)\n");
    let sheet = shell.read("a/handout/README.md");
    for part in ["you read: .ir3", "you write: .ir4", "Program     ::=", "| `use-inferred NAME` |"]
    {
        assert!(sheet.contains(part), "{part}");
    }
    shell.run("grep -E '\\{[a-z-]+\\}' a/*/README.md a/staff/setup.sh a/staff/run_autograder a/handout/.github/*/*").exits(1);
}

#[test]
fn an_assignment_is_never_written_over() {
    let shell = Shell::new();
    shell.write("a/staff/mine", "kept");
    shell.run("driver course a --pass lex").exits(2).says("already exists");
    shell.run("find a -type f; cat a/staff/mine").prints("a/staff/mine\nkept");
}
