//! `--with`: a command in place of a pass.

use ir_formats::Stage;

use crate::shell::Shell;

/// Runs `answer.tri` with a shell script for one pass.
fn with(pass: &str, script: &str) -> (Shell, crate::shell::Ran) {
    let shell = Shell::new();
    shell.write("pass.sh", script);
    let ran = shell.run(&format!("driver answer.tri --with '{pass}=sh pass.sh'"));
    (shell, ran)
}

#[test]
fn each_pass_can_stand_in_for_itself_and_all_at_once() {
    let shell = Shell::new();
    shell.run("driver build answer.tri").prints("");
    let each = Stage::ALL.map(|it| format!("--with '{}=septet-{} --text'", it as u8, it.pass()));
    for with in each.iter().chain([&each.join(" ")]) {
        shell.run(&format!("driver build answer.tri {with} -o - | cmp - answer.code")).prints("");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn what_the_command_writes_is_what_runs() {
    with("syntax", "septet-syntax --text | sed s/multiply/add/").1.prints("13");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn the_command_is_split_into_words_and_meets_no_shell() {
    let shell = Shell::new();
    shell.write("my pass", "printf '%s,' \"$@\" > arguments; septet-name --text");
    shell.write("with", "name=sh 'my pass' $HOME * ; \"a b\"");
    shell.run("driver answer.tri --with \"$(cat with)\"").prints("42");
    assert_eq!(shell.read("arguments"), "$HOME,*,;,a b,");
    for wrong in ["name", "parse=cat", "name=", "name=\"cat"] {
        shell.run(&format!("driver answer.tri --with '{wrong}'")).exits(2).says("--with");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_scanner_gets_the_decoded_source_and_needs_hardly_any_header() {
    let shell = Shell::new();
    shell.write("answer.tri", "\u{feff}a\r\nb");
    let tokens = "spelling 7 \"oops\"\nidentifier 7 @2..3\nsymbol left-parenthesis\nsymbol right-parenthesis";
    let script = format!(
        "cat > seen; cat <<END\nseptet ir1 1\nlanguage $SEPTET_LANGUAGE\n{tokens}\nend\nEND"
    );
    let ran = shell.write("lex.sh", script).run("driver answer.tri --with 'lex=sh lex.sh'");
    ran.exits(1).says("`oops`").says("answer.tri:2:1");
    assert_eq!(shell.read("seen"), "a\nb");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_command_that_lets_us_down_is_named() {
    for (script, complaint) in [
        ("echo one; exit 1", "line 2 of its output: exit status 1"),
        ("kill -9 $$", "signal"),
        ("true", "empty"),
        ("cat", "wrong stage"),
        ("echo debugging; septet-name --text", "line 1: this is not a Septet stream"),
        ("septet-name --text | head -n 15", "line 15: the stream is cut short"),
        ("septet-name --text | sed '14s/^/nonsense /'", "line 14: malformed"),
        ("exec yes", "does not end"),
    ] {
        with("name", script).1.exits(2).says("pass `name` (sh pass.sh)").says(complaint);
    }
    let shell = Shell::new();
    shell
        .run("driver answer.tri --with name=./absent")
        .exits(2)
        .says("pass `name`")
        .says("cannot start");
    let late = shell.run("driver answer.tri --with 'name=sleep 600' --time-limit 0.1");
    late.exits(2).says("pass `name`").says("has not ended");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_fault_that_a_later_pass_finds_is_traced_to_its_line() {
    let (shell, ran) = with("syntax", "septet-syntax --text | sed '/integer 6/d' | tee written");
    let line = 1 + shell.read("written").lines().position(|it| it.contains("multiply")).unwrap();
    let place = format!("line {line}: malformed stream, as pass `body` found");
    ran.exits(2).says(&format!("pass `syntax` (sh pass.sh), {place}"));
    for way in ["", "--in-process"] {
        shell.run(&format!("driver written {way}")).exits(2).says(&format!("written, {place}"));
    }
    let dumped = shell.run("driver dump answer.tri --with 'syntax=sh pass.sh' --after name");
    dumped.exits(2).shows("septet ir3").says(&place);
}

#[test]
fn errors_in_the_source_are_not_blamed_on_the_command() {
    let shell = Shell::new();
    shell.write("wrong.tri", "nothing()");
    for pass in ["name", "assemble"] {
        let ran = shell.run(&format!("driver wrong.tri --with '{pass}=septet-{pass} --text'"));
        assert_eq!(ran.exits(1).err.matches("error[").count(), 1);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_command_that_breaks_down_on_errors_does_not_hide_them() {
    let shell = Shell::new();
    shell.write("wrong.tri", "begin putint(1; put('a') end");
    for pass in ["name", "decl", "body", "select", "assemble"] {
        for command in ["false", "cat", "echo nonsense"] {
            let ran = shell.run(&format!("driver wrong.tri --with '{pass}={command}'"));
            assert_eq!(ran.exits(1).says("wrong.tri:1").err.matches("error").count(), 1, "{ran:?}");
        }
    }
}

#[test]
fn the_last_two_passes_are_not_run_on_a_rejected_program() {
    let shell = Shell::new();
    shell.write("wrong.tri", "put(1)");
    shell.run("driver wrong.tri --with 'select=touch ran' --with 'assemble=touch ran'").exits(1);
    assert!(!shell.path("ran").exists());
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn replaced_neighbours_may_share_a_dialect() {
    let shell = Shell::new();
    shell.write("lex.sh", "septet-lex --text | sed 's/symbol begin/symbol unless/'");
    shell.write("syntax.sh", "sed 's/symbol unless/symbol begin/' | septet-syntax --text");
    let lex = "driver answer.tri --with 'lex=sh lex.sh'";
    shell.run(lex).exits(2).says("`unless`");
    shell.run(&format!("{lex} --with 'syntax=sh syntax.sh' --keep . --stats")).exits(0).shows("42");
    assert!(shell.read("answer.ir1").contains("source \"answer.tri\""));
    let dumped = shell.run("driver dump answer.tri --with 'lex=sh lex.sh' --with '2=sh syntax.sh'");
    dumped.exits(0).shows("symbol unless");
    let failed = shell.run(&format!("{lex} --with syntax=false"));
    failed.exits(2).says("pass `syntax` (false) failed").says("`unless`");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn errors_in_a_dialect_are_listed_too() {
    let shell = Shell::new();
    shell.write("wrong.tri", "put(1)");
    shell.write("body.sh", "septet-body --text | sed 's/^end$/invented\\\nend/'");
    let ran = shell.run("driver wrong.tri --with 'body=sh body.sh' --with select=false");
    ran.exits(1).says("wrong.tri:1:5");
}
