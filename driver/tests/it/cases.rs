//! `driver test`, and with it the example programs.

use ir_formats::Stage;
use serde_json::Value;

use crate::shell::{ANSWER, Shell};

const LANGUAGES: &str = "triangle triangle-extended minitriangle parva epl concurrent-pascal";

#[test]
fn the_example_programs_do_what_they_should_in_every_way_and_without_warnings() {
    let shell = Shell::new();
    for way in
        ["--deny-warnings", "--engine plain --seed 1", "-O0 --seed 2", "--in-process --seed 3"]
    {
        let ran = shell.run(&format!("cd \"$ROOT/testprogs\" && driver test {LANGUAGES} {way}"));
        ran.exits(0).shows(" passed, 0 failed");
    }
}

#[test]
fn each_way_to_fail_is_reported_and_blessing_mends_it() {
    let shell = Shell::new();
    let cases = [
        ("good", ANSWER, "out", "42", ""),
        ("output", ANSWER, "out", "41", "-41\n"),
        ("accepted", ANSWER, "err", "compile 1", "should be rejected at line 1"),
        ("line", "\n\n\nput(1)", "err", "compile 1", "line 4: "),
        ("code", "putint(1 / 0)", "err", "runtime index", "it fails with `zero-divide`"),
        ("form", ANSWER, "err", "crash", "neither `compile LINE`"),
        ("loop", "while true do", "flags", "--max-steps 50", "it fails with `steps`"),
    ];
    for (name, source, extension, contents, _) in cases {
        shell.write(&format!("cases/{name}.tri"), source);
        shell.write(&format!("cases/{name}.{extension}"), contents);
    }
    let ran = shell.run("driver test cases --json report.json");
    ran.exits(1).shows("1 passed, 6 failed");
    let report: Value = serde_json::from_str(&shell.read("report.json")).unwrap();
    for (name, _, _, _, complaint) in cases {
        let mut reported = report["cases"].as_array().unwrap().iter();
        let path = format!("cases{}{name}.tri", std::path::MAIN_SEPARATOR);
        let case = reported.find(|case| case["name"] == path).unwrap();
        assert_eq!(case["passed"], complaint.is_empty(), "{case}");
        assert!(case["failure"].as_str().unwrap_or_default().contains(complaint), "{case}");
    }

    shell.run("driver test cases --bless").prints("7 blessed, 0 failed\n");
    shell.run("driver test cases").prints("7 passed, 0 failed\n");
    shell
        .run("cd cases; cat output.out line.err code.err")
        .prints("42compile 4\nruntime zero-divide\n");
    assert!(!shell.path("cases/accepted.err").exists());
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_case_that_never_ends_is_stopped() {
    let shell = Shell::new();
    shell.write("loud.tri", "while true do put('y')").write("quiet.tri", "while true do");
    shell.run("driver test loud.tri").exits(1).shows("far too much");
    shell.run("driver test quiet.tri --time-limit 600").exits(1).shows("`steps`");
    let hung = shell.run("driver test answer.tri --with 'name=sleep 600' --time-limit 0.1");
    hung.exits(1).shows("has not ended");
}

#[test]
fn no_cases_is_a_wrong_call_and_not_a_pass() {
    let shell = Shell::new();
    shell.run("mkdir none; driver test none").exits(2).says("no cases in none");
    shell.run("driver test absent").exits(2).says("cannot read absent");
    shell.run("driver test . --pass name").exits(2).says("--bless");
    shell.run("driver test . --pass name --with decl=cat").exits(2).says("replaces `decl`");
    shell.write("answer.mt", "skip()").run("driver test . --bless").exits(2).says("two cases");
}

#[test]
fn what_a_program_writes_stays_text_in_a_junit_report() {
    let shell = Shell::new();
    shell.write("a&b.tri", "put('<'); put(chr(1))");
    let ran = shell.run("driver test 'a&b.tri' --junit -");
    ran.exits(1).shows("failures=\"1\"").shows("name=\"a&amp;b.tri\"").shows("+&lt;\\u{1}");
    assert!(ran.out.starts_with("<?xml") && ran.out.ends_with("</testsuite>\n"));
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn our_own_passes_get_full_marks_on_their_suites_and_on_one_made_from_programs() {
    let shell = Shell::new();
    for pass in Stage::ALL.map(Stage::pass) {
        let language =
            if pass == "lex" { "--lang $SEPTET_LANGUAGE --machine $SEPTET_MACHINE" } else { "" };
        shell.write("pass.sh", format!("exec septet-{pass} {language} --text"));
        let grade = format!("driver test --pass {pass} --with '{pass}=sh pass.sh'");
        shell.run(&format!("{grade} \"$ROOT/passes/{pass}/suite\"")).exits(0);
        shell.run(&format!("driver test . --pass {pass} --bless")).prints("1 blessed, 0 failed\n");
        shell.run(&format!("{grade} .")).prints("1 passed, 0 failed\n");
    }
}

/// Grades a pass that writes `written` where `expected` is expected.
fn grade(pass: Stage, expected: &str, written: &str) -> bool {
    let shell = Shell::new();
    shell.run(&format!("driver test . --pass {} --bless", pass.pass())).exits(0);
    let extension = pass.extension();
    let header = format!("septet {extension} 1\nlanguage triangle\ntext \"a\\nb\\n\"\n");
    let stream = |records: &str| format!("{header}{}\nend\n", records.replace("; ", "\n"));
    shell.write(&format!("answer.{extension}"), stream(expected)).write("written", stream(written));
    let copy = if cfg!(windows) { r"cmd /c type .\written" } else { "cat written" };
    let ran = shell.run(&format!("driver test . --pass {0} --with '{0}={copy}'", pass.pass()));
    ran.status == 0 || ran.exits(1).shows("its stream differs").status == 0
}

#[test]
fn names_and_scopes_are_graded_by_what_they_mean() {
    let x = "spelling 1 \"x\"";
    let expected =
        format!("{x}; name 1 1 variable 2; use 1; name 2 1 variable 3; use 2; use 1; scope 3 2");
    let graded =
        |records: &str| grade(Stage::Name, &expected, &format!("spelling 9 \"y\"; {x}; {records}"));
    assert!(graded(
        "scope 5 8; name 7 1 variable 5; name 4 1 variable 8; use 4 @1..2; use 7; use 4"
    ));
    assert!(!graded("name 1 1 variable 2; use 1; name 2 1 variable 3; use 2; use 2; scope 3 2"));
    assert!(!graded("name 1 1 variable 2; use 1; name 2 1 constant 3; use 2; use 1; scope 3 2"));
    assert!(!graded("name 1 1 variable 2; use 1; name 2 9 variable 3; use 2; use 1; scope 3 2"));
    assert!(!graded("name 1 1 variable 2; use 1; name 2 1 variable 3; use 2; use 1; scope 2 3"));
}

#[test]
fn labels_are_graded_by_where_they_lead() {
    let graded = |written| grade(Stage::Select, "label 0; jump 1; label 1; jump 0", written);
    assert!(graded("label 70; jump 3; label 3; jump 70"));
    assert!(!graded("label 0; jump 0; label 1; jump 1"));
}

#[test]
fn errors_are_graded_by_code_and_line() {
    let error = |code, text, span| format!("error \"{code}\" \"{text}\" \"\" [ ] [ ] @{span}");
    let expected = format!("{}; missing", error("undeclared-name", "ours", "2..3"));
    let graded = |error: String| grade(Stage::Name, &expected, &format!("missing; {error}"));
    assert!(graded(error("undeclared-name", "theirs", "3..3")));
    assert!(!graded(error("undeclared-name", "ours", "0..1")));
    assert!(!graded(error("duplicate-name", "ours", "2..3")));
    assert!(!graded(String::new()));
}

#[test]
fn a_case_that_takes_few_steps_and_much_time_is_stopped() {
    let shell = Shell::new();
    let source = "let type T ~ array 1000000 of Char; var a: T; var b: T in while true do a := b";
    for engine in ["plain", "fast"] {
        let test = format!("driver test copy.tri --time-limit 0.2 --engine {engine}");
        shell.write("copy.tri", source).run(&test).exits(1).shows("has not ended within");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_report_never_takes_the_place_of_a_case_or_its_files() {
    let shell = Shell::new();
    shell.write("d/a.tri", ANSWER).write("d/a.out", "42").run("ln -s d/a.tri link").exits(0);
    for option in ["--json", "--junit"] {
        for file in ["d/a.tri", "d/../d/a.out", "d/a.err", "d/a.ir3", "link"] {
            shell.run(&format!("driver test d {option} {file}")).exits(2).says("would overwrite");
        }
    }
    shell.run("driver test d --json r --junit r").exits(2).says("two reports");
    shell.run("ls d; driver test d").prints("a.out\na.tri\n1 passed, 0 failed\n");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_report_on_standard_output_is_all_that_goes_there() {
    let shell = Shell::new();
    for file in ["-", "/dev/stdout", "report"] {
        shell.run(&format!("driver test answer.tri --json {file} > report")).exits(1);
        assert_eq!(serde_json::from_str::<Value>(&shell.read("report")).unwrap()["failed"], 1);
    }
    shell.run("driver test answer.tri --junit -").shows("failures=\"1\" errors=\"0\"");
}

#[test]
fn the_files_of_a_case_may_have_been_saved_on_windows() {
    let shell = Shell::new();
    shell.write("a.tri", "putint(1); puteol(); putint(1 / 0)");
    shell.write("a.err", "\u{feff}runtime zero-divide\r\n").write("a.flags", "\u{feff}-O0\r\n");
    for out in [&b"1\r\n"[..], b"\xef\xbb\xbf1\n", b"\xff\xfe1\0\r\0\n\0"] {
        shell.write("a.out", out).run("driver test a.tri").exits(0);
    }
    // A program that writes CR itself is still held to it.
    shell.write("b.tri", "put(chr(13)); puteol()");
    shell.write("b.out", "\r\n").run("driver test b.tri").exits(0);
    shell.write("b.out", "\n").run("driver test b.tri").exits(1);
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_suite_shows_source_lines_and_skips_other_languages() {
    let shell = Shell::new();
    shell.write("other.mt", "putint(6)");
    for pass in ["lex", "name"] {
        shell.run(&format!("driver test . --pass {pass} --bless")).exits(0);
        shell.write("pass.sh", format!("septet-{pass} $1 --text | sed 's/integer 6/integer 5/'"));
        let language = if pass == "lex" { "--lang=triangle" } else { "" };
        let with = format!("--with '{pass}=sh pass.sh {language}'");
        let ran = shell.run(&format!("driver test . --pass {pass} --lang triangle {with}"));
        ran.exits(1).shows("# 3: n := 6 * 7;").shows("1 failed, 1 in other languages skipped");
    }
}
