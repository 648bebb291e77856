//! However the passes are joined, the bytes are the same; and a joint that breaks is named.

use ir_formats::Stage;

use crate::shell::{Shell, programs};

/// The seven programs in a pipe, one of them perhaps writing text.
fn by_hand(file: &str, text_after: Option<Stage>) -> String {
    let command = |stage: Stage| {
        let file = if stage == Stage::Lex { file } else { "" };
        let text = if text_after == Some(stage) { "--text" } else { "" };
        format!("septet-{} {file} {text}", stage.pass())
    };
    Stage::ALL.map(command).join(" | ")
}

#[test]
fn a_pipe_made_by_hand_gives_the_bytes_of_build() {
    let shell = Shell::new();
    for file in ["\"$ROOT/testprogs/triangle/life.tri\"", "\"$ROOT/testprogs/parva/caesar.pav\""] {
        shell.run(&format!("driver build {file} -o built")).prints("");
        for text_after in Stage::ALL[..6].iter().copied().map(Some).chain([None]) {
            shell.run(&format!("{} | cmp - built", by_hand(file, text_after))).prints("");
        }
        let text = by_hand(file, Some(Stage::Assemble));
        shell.run(&format!("{text} | driver build - | cmp - built")).prints("");
        for way in ["--in-process", "--keep kept", "--keep kept --in-process"] {
            shell.run(&format!("driver build {file} {way} -o - | cmp - built")).prints("");
        }
    }
}

#[test]
fn streams_and_listings_larger_than_a_pipe_get_through() {
    let shell = Shell::new();
    let commands = "n := n + 1;\n".repeat(150_000);
    shell.write(
        "long.tri",
        format!("let var n : Integer in begin n := 0; {commands} putint(n) end"),
    );
    let mistakes = (0..200).map(|n| format!("{}{n}();\n", "unknown".repeat(50)));
    shell.write("wrong.tri", String::from_iter(mistakes));
    for way in ["", "--in-process"] {
        shell.run(&format!("driver long.tri {way}")).prints("150000");
        shell.run(&format!("cat long.tri | driver - {way}")).prints("150000");
        let listed = shell.run(&format!("driver wrong.tri {way} --message-format json"));
        let messages = listed.exits(1).messages();
        assert_eq!((messages.len(), &messages[100]["more_errors"]), (101, &100.into()));
    }
}

#[test]
fn it_goes_on_from_every_stream_in_either_form() {
    let shell = Shell::new();
    shell.run("driver answer.tri --keep kept").prints("42");
    for stage in Stage::ALL {
        let (file, pass) = (format!("kept/answer.{}", stage.extension()), stage.pass());
        shell.run(&format!("driver {file}")).prints("42");
        shell.run(&format!("driver build {file} -o - | cmp - kept/answer.code")).prints("");
        shell.run(&format!("driver dump {file} --after {pass} > text && driver text")).prints("42");
        let number = stage as u8;
        shell.run(&format!("driver dump answer.tri --after {number} | cmp - text")).prints("");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_bad_stream_is_called_what_it_is_in_both_ways() {
    let shell = Shell::new();
    shell.run("driver check answer.tri --keep .").prints("");
    shell.write("new.ir3", b"SEPT\x03\x63").write("empty.ir3", "").write("prose.ir3", "hello");
    shell.run("head -c 120 answer.ir3 > cut.ir3; head -c 120 answer.code > cut.code").prints("");
    for (file, reason) in [
        ("new.ir3", "newer format version 99"),
        ("empty.ir3", "empty"),
        ("prose.ir3", "not a Septet stream"),
        ("cut.ir3", "cut short"),
        ("cut.code", "cut short"),
    ] {
        for command in ["run", "check", "check --in-process", "dump"] {
            let ran = shell.run(&format!("driver {command} {file}"));
            ran.exits(2).says(file).says(reason);
            assert_eq!(ran.err.lines().count(), 1, "{ran:?}");
        }
    }
    shell.run("driver answer.ir3 -O0").exits(2).says("another -O");
    shell.run("driver answer.ir3 --lang triangle").prints("42");
    shell.run("driver dump answer.ir3 --after lex").exits(2).says("comes after `lex`");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn stats_say_which_way_was_used() {
    let shell = Shell::new();
    let piped = shell.run("driver answer.tri --stats --engine plain");
    piped.shows("42").says("joined by pipes").says("7 assemble").says("plain engine");
    shell.run("driver answer.tri --stats --in-process").says("libraries");
    shell.run("CARGO_PKG_NAME=septet driver answer.tri --stats").says("libraries");
    let alone = format!("cp '{}/driver' . && ./driver answer.tri --stats", programs().display());
    shell.run(&alone).shows("42").says("not beside the driver");

    let stats =
        shell.run("driver check answer.tri --stats --keep . --message-format json").messages();
    let bytes = std::fs::read(shell.path("answer.ir2")).unwrap().len();
    assert_eq!(stats[0]["stats"]["passes"][1]["bytes"], bytes);
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_pass_that_dies_is_named_and_those_it_starves_are_not() {
    let shell = Shell::new();
    let folder = programs().display();
    shell.write("septet-decl", "#!/bin/sh\nkill -9 $$\n");
    let others = "lex syntax name body select assemble";
    let setup =
        format!("cp '{folder}/driver' .; for p in {others}; do ln -s '{folder}'/septet-$p; done");
    shell.run(&format!("{setup}; chmod +x septet-decl")).prints("");
    let ran = shell.run("./driver answer.tri");
    ran.exits(2).says("pass `decl` died").says("9");
    assert_eq!(ran.err.lines().count(), 1, "{ran:?}");
}

#[test]
fn a_large_source_is_built_to_the_same_bytes_and_spares_the_old_code() {
    let shell = Shell::new();
    let padding = "! A comment makes it large.\n".repeat(40_000);
    shell.write("large.tri", format!("{padding} putint(42)"));
    shell.run("driver build large.tri").prints("");
    shell.run("driver build large.tri --in-process -o - | cmp - large.code").prints("");
    shell.write("large.tri", format!("{padding} put(42)"));
    shell.run("driver build large.tri").exits(1).says("large.tri:40001");
    shell.run("driver large.code").prints("42");
}

#[test]
fn a_code_file_may_have_the_extension_of_another_machine() {
    let shell = Shell::new();
    shell.run("driver build answer.tri -o x.cod && driver build answer.tri").prints("");
    shell.run("cmp x.cod answer.code && driver x.cod").prints("42");
}
