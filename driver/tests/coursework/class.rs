//! `driver grade --submissions`.

use crate::{assignment, ours};

#[test]
fn a_submission_costs_only_its_own_marks_and_stays_text() {
    let shell = assignment("select");
    let right = format!("{} | grep -v '^#'", ours("select"));
    shell
        .write("class/ann/pass.sh", &right)
        .write("class/bo, \"b\"/unzipped/pass.sh", &right)
        .write("class/=1+1/pass.sh", "echo '=HYPERLINK(1)' >&2; exit 3")
        .write("class/cy/pass.sh", "kill -KILL $$")
        .write("class/di/other.txt", "")
        .write("class/ed.zip", "")
        .write("class/flo/pass.sh", ours("select"));
    shell.run("mkdir class/gus && ln -s ../ann/pass.sh class/gus/pass.sh").exits(0);
    let ran = shell.run("driver grade a --submissions class --out m");
    ran.exits(0).shows("8 marked: 3 with full marks").shows("Flagged: flo");

    let table = shell.read("m/marks.csv");
    let starts = [
        r#""submission","score","max_score","1-first","2-second","flags","first_failure""#,
        r#""'=1+1",0,100,0,0,"","1-first/one: "#,
        r#""ann",100,100,40,60,"","""#,
        r#""bo, ""b""",100,"#,
        r#""cy",0,"#,
        r#""di",0,"#,
        r#""ed.zip",0,100,0,0,"","the submission is no folder""#,
        r#""flo",100,100,40,60,"the output is that of Septet's own pass"#,
        r#""gus",0,"#,
    ];
    assert_eq!(table.lines().count(), starts.len(), "{table}");
    for (row, start) in table.lines().zip(starts) {
        assert!(row.starts_with(start), "{row}");
    }
    assert!(shell.read("m/=1+1.txt").contains("=HYPERLINK(1)"));
    assert!(shell.read("m/ann.txt").contains("Score: 100 of 100"));
}

#[test]
fn a_submission_is_built_in_a_copy_and_stopped_if_it_hangs() {
    let shell = assignment("select");
    let settings = shell.read("a/assignment.toml");
    shell.write("a/assignment.toml", format!("build = 'cp source.sh pass.sh'\n{settings}"));
    shell.write("class/ann/source.sh", "sleep 600").write("class/bo/nothing", "");
    shell.run("driver grade a --submissions class --time-limit 0.1").exits(0);
    assert!(shell.read("marks/ann.txt").contains("has not ended"));
    assert!(shell.read("marks/bo.txt").contains("marked: `cp source.sh pass.sh` failed: exit"));
    assert!(!shell.path("class/ann/pass.sh").exists());
}

#[test]
fn a_class_gets_no_zeros_for_an_interpreter_that_the_teacher_lacks() {
    let shell = assignment("select");
    shell.write("class/ann/pass.py", "");
    let ran = shell.run("driver grade a --submissions class --with 'select=no-python pass.py'");
    ran.exits(2).says("`no-python` is not on the PATH");
    assert!(!shell.path("marks").exists());
}
