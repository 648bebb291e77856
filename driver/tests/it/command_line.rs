//! Files, statuses and messages.

use crate::shell::{ANSWER, Shell};

const ENDLESS: &str = "while true do begin put('y'); puteol() end";

#[test]
fn options_stand_anywhere_and_run_is_the_default() {
    let shell = Shell::new();
    for command in
        ["answer.tri", "run answer.tri", "-O0 run answer.tri --engine plain", "-- answer.tri"]
    {
        shell.run(&format!("driver {command}")).prints("42");
    }
    shell.write("maxint.tri", "putint(maxint)");
    shell.run("driver --machine classic run maxint.tri").prints("32767");
    shell.run("driver maxint.tri --machine classic --machine standard").prints("2147483647");
}

#[test]
fn a_wrong_call_has_status_2() {
    let shell = Shell::new();
    shell.write("answer.txt", ANSWER);
    for (arguments, complaint) in [
        ("", "Examples:"),
        ("--stats", "no FILE"),
        ("answer.tri check answer.tri", "before its FILE"),
        ("biuld answer.tri", "build"),
        ("answer.tri answer.txt", "only one FILE"),
        ("absent.tri", "cannot read absent.tri"),
        (".", "cannot read ."),
        ("answer.txt", "--lang"),
        ("answer.tri --input absent", "cannot read absent"),
        ("dump answer.tri --after parse", "syntax"),
        ("answer.tri --lang parva --machine classic", "32-bit"),
        ("build answer.tri -o no/folder", "cannot write no/folder"),
    ] {
        let ran = shell.run(&format!("driver {arguments}"));
        assert_eq!(ran.exits(2).says(complaint).out, "");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_source_may_have_any_name_or_none() {
    let shell = Shell::new();
    shell.write("mes élèves/À FAIRE.TRI", ANSWER).write("-.v2.tri", ANSWER).write("text", ANSWER);
    shell.run("driver 'mes élèves/À FAIRE.TRI'").prints("42");
    shell.run("driver build 'mes élèves/À FAIRE.TRI' && driver mes*/*.code").prints("42");
    shell.run("driver check --keep . -- -.v2.tri && driver ./-.v2.ir4").prints("42");
    shell.run("driver text --lang triangle").prints("42");
    shell.run("driver - < text").prints("42");
    shell.run("cat text | driver /dev/stdin").prints("42");
    shell.run("mkfifo queue.tri; cat text > queue.tri & driver queue.tri").prints("42");
    shell.run(": > empty.tri; driver empty.tri").prints("");
}

#[test]
fn the_program_reads_standard_input_or_the_file_given() {
    let shell = Shell::new();
    shell.write("echo.tri", "let var n : Integer in begin getint(var n); putint(n) end");
    shell.run("echo 7 | driver echo.tri").prints("7");
    shell.run("echo 8 > eight; driver - --input eight < echo.tri").prints("8");
}

#[test]
fn check_goes_through_all_its_files_and_gives_the_worst_status() {
    let shell = Shell::new();
    shell.write("one.tri", "put(1)").write("two.tri", "nothing()");
    shell.run("driver check answer.tri answer.tri").prints("");
    shell
        .run("driver check one.tri answer.tri two.tri")
        .exits(1)
        .says("one.tri:1")
        .says("two.tri:1");
    shell.run("driver check absent.tri one.tri").exits(2).says("absent.tri").says("one.tri:1");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn build_spares_the_source_and_the_old_code() {
    let shell = Shell::new();
    shell.run("driver build answer.tri -o ./answer.tri").exits(2).says("overwrite");
    assert_eq!(shell.read("answer.tri"), ANSWER);
    shell.run("driver build answer.tri").prints("");
    shell.write("answer.tri", "put(1)").run("driver build answer.tri").exits(1);
    shell.run("driver answer.code; ls -A").prints("42answer.code\nanswer.tri\n");
}

#[test]
fn dump_shows_the_streams_of_a_broken_program_and_then_its_messages() {
    let shell = Shell::new();
    let whole = shell.run("driver dump answer.tri");
    assert_eq!(whole.exits(0).out.lines().filter(|line| line.starts_with("septet ")).count(), 7);
    let broken = shell.write("broken.tri", "nothing()").run("driver dump broken.tri");
    broken.exits(1).shows("septet ir6").says("`nothing`");
    assert!(!broken.out.contains("septet code"));
}

#[test]
fn warnings_can_be_hidden_or_denied() {
    let shell = Shell::new();
    shell.write("warned.tri", "putint(1 + 2 * 3)");
    for way in ["", "--in-process"] {
        shell.run(&format!("driver warned.tri {way}")).exits(0).shows("9").says("warning");
        shell.run(&format!("driver warned.tri {way} --no-warnings")).prints("9");
        assert_eq!(shell.run(&format!("driver warned.tri {way} --deny-warnings")).exits(1).out, "");
        shell.run(&format!("driver warned.tri {way} --color always")).says("\x1b[");
    }
}

#[test]
fn in_json_every_kind_of_message_is_one_object() {
    let shell = Shell::new();
    shell.write("wrong.tri", "\n  nothing()").write("fails.tri", "put('a');\nputint(1 / 0)");
    for (file, status, code, line) in [
        ("wrong.tri", 1, "undeclared-name", 2),
        ("absent.tri", 2, "bad-input", 1),
        ("fails.tri", 3, "zero-divide", 2),
    ] {
        let ran = shell.run(&format!("driver {file} --message-format json"));
        let [message] = &ran.exits(status).messages()[..] else { panic!("{ran:?}") };
        let found = ["severity", "code", "file"].map(|key| message[key].as_str().unwrap());
        assert_eq!((found, &message["line"]), (["error", code, file], &line.into()));
    }
}

#[test]
fn a_failure_keeps_the_output_and_cuts_the_chain_of_calls() {
    let shell = Shell::new();
    let down = "func down (n : Integer) : Integer ~\n if n = 0 then 7 / n else\n down(n - 1)";
    shell.write("deep.tri", format!("let {down}\nin begin put('a'); putint(down(1000)) end"));
    let ran = shell.run("driver deep.tri");
    ran.exits(3).shows("a").says("7 / n").says("in `down` at line 2");
    ran.says("called from `down` at line 3 (10 times)").says("988 more calls");
    ran.says("called from the main program at line 4");
}

#[test]
fn the_limits_of_a_run_are_those_given() {
    let shell = Shell::new();
    shell
        .write("endless.tri", ENDLESS)
        .run("driver endless.tri --max-steps 9")
        .exits(3)
        .says("[steps]");
    shell.write("wide.tri", "let var a : array 5000 of Char in a[0] := a[1]");
    shell.run("driver wide.tri").prints("");
    shell.run("driver wide.tri --memory 1000").exits(3).says("[memory]");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_closed_pipe_ends_the_driver_quietly() {
    let shell = Shell::new();
    shell.write("endless.tri", ENDLESS).write("long.tri", "puteol();\n".repeat(20_000));
    for command in ["endless.tri", "dump long.tri", "build long.tri -o -"] {
        let ran = shell.run(&format!("(driver {command}; echo $? >&2) | head -c 1"));
        assert_eq!((ran.out.len(), &*ran.err), (1, "0\n"), "{command}");
    }
}

#[test]
fn listings_that_pragmas_ask_for_go_to_standard_error() {
    let shell = Shell::new();
    shell.write("listed.pav", "$C+ void main() { write(7); }");
    assert_eq!(shell.run("driver listed.pav").exits(0).says("halt").out, " 7");
    shell.run("driver listed.pav --message-format json").prints(" 7");
}

#[test]
fn completions_know_the_options() {
    Shell::new().run("driver completions bash").exits(0).shows("--in-process").shows("assemble");
}

#[test]
fn zsh_is_not_told_to_take_the_name_of_a_command_for_a_file() {
    let script = Shell::new().run("driver completions zsh");
    script.exits(0).shows("case $line[1] in").shows("files:file:_files");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn an_output_file_is_written_through_symbolic_links() {
    let shell = Shell::new();
    shell.run("mkdir out; ln -s second out/first; ln -s ../real.code out/second").prints("");
    shell.run("driver build answer.tri -o out/first && driver real.code").prints("42");
    assert!(shell.path("out/first").is_symlink() && shell.path("out/second").is_symlink());
    shell.run("ln -s circle circle; driver build answer.tri -o circle").exits(2).says("circle");
    assert!(shell.path("circle").is_symlink());
}

#[test]
fn dump_can_keep_to_some_lines_of_the_source() {
    let shell = Shell::new();
    let line = shell.run("driver dump answer.tri --after syntax --lines 3");
    assert!(line.exits(0).shows("binary multiply").out.starts_with("# 3: n := 6 * 7;\n"));
    assert!(!line.out.contains("putint"));
    shell
        .run("driver dump answer.tri --after syntax --lines 3-4")
        .shows("multiply")
        .shows("putint");
    let brief = shell.run("driver dump answer.tri --after name --lines 4 --brief");
    brief.exits(0).shows("\n  name 3 3:putint procedure 0\n  use 3:putint\n");
    let later = shell.run("driver dump answer.tri --after decl --brief");
    assert!(later.exits(0).out.starts_with("# 1: let") && !later.out.contains("name"), "{later:?}");
    for wrong in ["0", "4-3", "x", "3-"] {
        shell.run(&format!("driver dump answer.tri --lines {wrong}")).exits(2).says("7-9");
    }
}

#[test]
fn sure_fixes_are_applied_and_the_file_keeps_its_encoding_and_line_ends() {
    let shell = Shell::new();
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let before = "\u{feff}! café\r\nbegin\r\n  putint(6 × 7);\r\n  putint(2 × 2)\r\nend";
    for encode in [utf16, |text: &str| text.into()] {
        shell.write("x.tri", encode(before));
        shell.run("driver check --fix x.tri").exits(0).says("x.tri: applied 1 fix");
        assert_eq!(std::fs::read(shell.path("x.tri")).unwrap(), encode(&before.replace('×', "*")));
        shell.run("driver check --fix x.tri").prints("");
    }
}

#[test]
fn what_has_no_sure_fix_is_left_as_it_is_and_reported() {
    let shell = Shell::new();
    shell.write("x.tri", "begin putint(6 × 7); nothing() end");
    shell.run("driver check --fix x.tri").exits(1).says("applied 1 fix\n").says("`nothing`");
    assert_eq!(shell.read("x.tri"), "begin putint(6 * 7); nothing() end");
    shell.run("driver check --fix - < x.tri").exits(2).says("pipe");
}

#[test]
fn no_message_lets_a_stream_steer_the_terminal() {
    let shell = Shell::new();
    let start = "septet ir6 1\nlanguage triangle\n";
    for (number, rest) in [
        "\x1b[2J\nend\n",
        "machine \x1b[2J\nend\n",
        "source \"\\u001b[2J\"\nerror \"\\u001b[2J\" \"\\u001b[2J\" \"\" [ ] [ ]\nend\n",
    ]
    .iter()
    .enumerate()
    {
        let ran = shell.write("x.ir6", format!("{start}{rest}")).run("driver x.ir6");
        assert!(ran.status > 0 && !ran.err.contains('\x1b'), "{number}: {ran:?}");
    }
}

#[test]
fn dump_shows_trees_and_a_listing_also_of_a_broken_program() {
    let shell = Shell::new();
    shell.write("broken.tri", "putint(6 * x)");
    for (view, part) in [("tree", "Binary *"), ("decorated", "Integer"), ("listing", "putint(")] {
        shell.run(&format!("driver dump answer.tri --show {view}")).exits(0).shows(part);
        shell
            .run(&format!("driver dump broken.tri --show {view}"))
            .exits(1)
            .shows(part)
            .says("`x`");
    }
}

#[test]
fn dump_keeps_to_some_lines_on_the_other_machines_too() {
    let shell = Shell::new();
    shell.write("two.pvm", "LDC 42\nPRNI\nHALT\n");
    let dumped = shell.run("driver dump two.pvm --lines 2");
    assert_eq!(dumped.exits(0).shows("PRNI").out.lines().count(), 1);
}

#[test]
#[cfg(feature = "native")]
fn the_native_tier_is_chosen_by_an_option_and_shown_by_dump() {
    let shell = Shell::new();
    let compiled = |when| {
        let ran =
            shell.run(&format!("driver answer.tri --native {when} --stats --message-format json"));
        let stats = ran.exits(0).shows("42").messages().pop().unwrap();
        let count = |what: &str| stats["stats"]["native"][what].as_u64().unwrap();
        count("routines") + count("loops")
    };
    assert_eq!(["auto", "never", "always"].map(compiled), [0, 0, 1]);

    shell.run("driver dump answer.tri --show native").exits(0).shows("n := 6 * 7").shows("ret");
    shell.write("broken.tri", "putint(x)").write("halt.pvm", "HALT");
    shell.run("driver dump broken.tri --show native").exits(1).says("`x`");
    shell.run("driver dump halt.pvm --show native").exits(2).says("only our own TAM");
}
