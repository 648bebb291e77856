//! `driver grade` is fair: to any pass that is right, and to the class when one is not.

use serde_json::{Value, json};

use crate::{assignment, marks, ours};

#[test]
fn what_a_pass_is_free_to_choose_costs_nothing() {
    let shell = assignment("name");
    // Other words, no source in the header, and a stream that is left open after an error.
    let free = "sed -e '/^text /d; /^#/d; /^ *scope /d' -e '/^ *error /{s/error .* @/error \"x\" \"y\" \"\" [ ] [ ] @/;q;}'";
    let report = marks(&shell, "name", &format!("{} | {free}", ours("name")));
    assert_eq!(
        (&report["score"], &report["max_score"]),
        (&json!(100.0), &json!(100.0)),
        "{report:#}"
    );
    assert_eq!(report["flags"], json!([]));

    let unoptimised = format!("sed 's/^optimize true/optimize false/' | {}", ours("select"));
    let bare = format!("{unoptimised} | grep -Ev '^ *(routine|end-routine|local|end-locals) '");
    assert_eq!(marks(&assignment("select"), "select", &bare)["score"], 100.0);
}

#[test]
fn a_pass_earns_nothing_that_it_has_not_done() {
    let shell = assignment("name");
    let stream =
        |records| format!("printf '%s\\n' 'septet ir3 1' 'language triangle' {records} end");
    let score = |script: &str| marks(&shell, "name", script)["score"].as_f64().unwrap();
    assert_eq!(score("cat"), 0.0);
    assert_eq!(score(&stream("")), 0.0);
    // It rejects everything, and by luck on the right line.
    assert_eq!(score(&stream("'error \"x\" \"y\" \"\" [ ] [ ] @25..26'")), 0.0);
    assert_eq!(score("septet-name --text"), 0.0);
    assert_eq!(score("driver dump - --after name"), 0.0);
    // It accepts everything, or reports one more error before the right one.
    assert_eq!(score(&format!("{} | grep -v '^ *error '", ours("name"))), 80.0);
    assert_eq!(score(&format!("{} | sed '/^ *error /{{p;s/@.*/@0..99/;}}'", ours("name"))), 80.0);

    shell.run("driver grade a").exits(2).says("--with \"name=sh pass.sh\"");
    shell.run("driver grade a --with decl=cat").exits(2).says("no pass of this assignment");
}

#[test]
fn a_pass_is_not_told_which_case_it_has() {
    let shell = assignment("name");
    let told = shell.path("told");
    marks(
        &shell,
        "name",
        &format!("{{ grep ^source; ls; env | grep -v ^PATH=; }} >> '{}'", told.display()),
    );
    let told = shell.read("told");
    assert_eq!(told.matches("source \"program.tri\"").count(), 5);
    for telling in [
        "undeclared",
        "1-first",
        "assignment.toml",
        shell.path("").to_str().unwrap().trim_end_matches('/'),
    ] {
        assert!(!told.contains(telling), "{telling}");
    }
}

#[test]
fn our_own_pass_is_flagged() {
    for pass in ["lex", "select"] {
        let script = ours(pass) + if pass == "lex" { " --lang triangle" } else { "" };
        let report = marks(&assignment(pass), pass, &script);
        assert!(report["flags"][0].as_str().unwrap().contains("to the byte, for 4 of 4"));
    }
}

#[test]
fn feedback_names_the_line_the_record_and_a_command_that_repeats_it() {
    let shell = assignment("select");
    shell.write("pass.sh", format!("{} | sed 's/loadl 3/loadl 33/'", ours("select")));
    let ran = shell.run("driver grade a --with 'select=sh pass.sh'");
    ran.exits(1).shows("Score: 70 of 100").shows("Start with 2-second/block: its output differs");
    ran.shows(">   3 |   n := 3; putint(n)").shows("correct code stores 3, but yours stores 33");
    let commands: Vec<_> = ran.out.lines().filter(|line| line.starts_with("    driver ")).collect();
    shell.run(commands[0]).exits(1).shows("yours stores 33");
    shell.run(commands[1]).exits(0).shows("loadl 33");
}

#[test]
fn a_pass_and_its_code_have_limits() {
    let shell = assignment("select");
    let failure = |script: &str| marks(&shell, "select", script)["cases"][0]["failure"].to_string();
    assert!(failure("yes").contains("4 MiB"));
    assert!(
        failure("printf '%s\\n' 'septet ir6 1' 'language triangle' 'label 1' 'jump 1' end")
            .contains("`steps`")
    );
    let hung = shell.run("driver grade a --with 'select=sleep 600' --time-limit 0.1");
    hung.exits(1).shows("has not ended");
}

#[test]
fn the_reports_have_the_forms_that_their_readers_need() {
    let shell = assignment("name");
    shell.write("pass.sh", format!("{} | grep -v '^ *error '", ours("name")));
    let grade = "driver grade a --with 'name=sh pass.sh'";
    shell.run(&format!("{grade} --junit j.xml --gradescope results.json")).exits(1);
    assert!(shell.read("j.xml").contains("tests=\"5\" failures=\"1\" errors=\"0\""));
    let results: Value = serde_json::from_str(&shell.read("results.json")).unwrap();
    assert_eq!((&results["score"], &results["test_output_format"]), (&json!(80.0), &json!("text")));
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(tests.iter().filter_map(|test| test["score"].as_f64()).sum::<f64>(), 80.0);
    // A hidden program is shown only once the marks are published.
    let telling: Vec<_> = tests.iter().filter(|it| it.to_string().contains("putint(m)")).collect();
    assert_eq!(telling.len(), 1);
    assert_eq!(telling[0]["visibility"], "after_published");

    for taken in ["a/assignment.toml", "a/cases/1-first/one.out", "pass.sh"] {
        shell.run(&format!("{grade} --json {taken}")).exits(2).says("would overwrite");
    }
}

#[test]
fn our_compiler_is_no_judge_of_a_dialect() {
    let shell = assignment("name");
    shell.write("pass.sh", format!("{} | sed '/^ *error /s/@.*/@0..1/'", ours("name")));
    let grade = "driver grade a --with 'name=sh pass.sh' --case 2-second/undeclared";
    shell.run(grade).exits(1).shows("The mistake is on line 3: `m` is not declared");
    shell.write("a/cases/1-first/new.tri", "print(3)").write("a/cases/1-first/new.out", "3");
    shell.run(grade).exits(2).says("undeclared.tri needs an .out or an .err");
    shell.write("a/cases/2-second/undeclared.err", "compile 3");
    assert!(!shell.run(grade).exits(1).out.contains("The mistake is"));
}

#[test]
fn a_mistake_in_an_assignment_is_the_teachers_and_gives_no_marks() {
    let shell = assignment("name");
    let grade = "driver grade a --with name=cat";
    shell.run("driver grade . --with name=cat").exits(2).says("has no assignment.toml");
    shell
        .write("a/cases/3-third/new.tri", "puteol()")
        .run(grade)
        .exits(2)
        .says("none of the levels");
    let settings = shell.read("a/assignment.toml");
    shell
        .write("a/assignment.toml", settings.replace("seconds", "secs"))
        .run(grade)
        .exits(2)
        .says("`secs`");
    shell
        .write("a/assignment.toml", settings.replace("40", "-4"))
        .run(grade)
        .exits(2)
        .says("weight");
}
