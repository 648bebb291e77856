//! Object files and the two textual forms of TAM, through the driver.

use std::fs;

use crate::shell::Shell;

#[test]
fn the_examples_pass_on_both_engines() {
    for engine in ["plain", "fast"] {
        let command = format!("driver test \"$ROOT/testprogs/tam\" --engine {engine}");
        Shell::new().run(&command).exits(0).shows("6 passed, 0 failed");
    }
}

#[test]
fn an_object_file_is_built_run_disassembled_and_assembled_to_the_same_bytes() {
    let shell = Shell::new();
    shell.run("driver build answer.tri -o obj.tam && driver obj.tam").prints("42");
    let bytes = fs::read(shell.path("obj.tam")).unwrap();
    assert!(bytes.ends_with(&[15, 0, 0, 0].map(i32::to_be_bytes).concat()));

    shell.run("driver dump obj.tam").exits(0).shows("layout `wide`").shows("CALL        putint");
    shell.run("driver dump obj.tam > again.tasm && driver again.tasm").prints("42");
    shell.run("driver build again.tasm && cmp obj.tam again.tam").prints("");
    shell
        .run("driver build answer.tri -o x.tasm && driver build x.tasm -o - | cmp obj.tam -")
        .prints("");
    shell.run("driver check obj.tam again.tasm").prints("");
}

#[test]
fn what_does_not_fit_an_object_file_leaves_none() {
    let shell = Shell::new();
    shell
        .write("big.tri", "let var a: array 300 of Integer in a := a")
        .write("x.pav", "void main() {}");
    shell.write("hmtc.tam", "HALT").write("x.tasm", "HALT");
    shell.run("driver build big.tri -o obj.tam").exits(1).says("book-value-size");
    shell.run("driver build x.pav -o obj.tam").exits(2);
    shell.run("driver build answer.tri --machine standard -o obj.tam").exits(2).says("16-bit");
    shell.run("driver build hmtc.tam -o obj.tam").exits(2).says("HMTC");
    assert!(!shell.path("obj.tam").exists());
    shell.run("driver build x.tasm -o x.code").exits(2).says("machine code already");
    shell.run("driver dump x.tasm --after name").exits(2).says("no pass reads it");
}

#[test]
fn the_text_of_another_machine_is_not_written_to_a_code_file() {
    let shell = Shell::new();
    shell.write("x.pav", "void main() {}").write("x.pvm", "HALT");
    for input in ["x.pav --target pvm", "x.pvm"] {
        shell.run(&format!("driver build {input} -o x.code")).exits(2).says("another machine");
        assert!(!shell.path("x.code").exists());
    }
    shell.run("driver build x.pav --target pvm -o x.txt").exits(0);
}

#[test]
fn a_file_that_cannot_be_loaded_is_told_from_one_that_fails() {
    let shell = Shell::new();
    shell.write("empty.tam", "").run("driver empty.tam").exits(2).says("empty");
    shell.write("cut.tam", [0, 0, 0, 3, 0, 0]).run("driver cut.tam").exits(2).says("cut short");
    shell.write("op.tam", [0x90, 0, 0, 0, 0xf0, 0, 0, 0]);
    shell.run("driver op.tam").exits(2).says("address 0: no instruction has the op-code 9");
    shell.run("driver build answer.tri -o - > code.tam; driver code.tam").exits(2).says(".code");

    shell.write("pop.tam", [0xb0, 0, 0, 1, 0xf0, 0, 0, 0]);
    shell.run("driver pop.tam").exits(3).says("stack underflow").says("at address 0");
    let messages = shell.run("driver pop.tam --message-format json").exits(3).messages();
    assert_eq!(messages[0]["code"], "bad-code");
}

#[test]
fn errors_and_failures_in_text_have_their_lines() {
    let shell = Shell::new();
    for name in ["x.tasm", "x.tam"] {
        let json = format!("driver {name} --message-format json");
        shell.write(name, "LOADL 1\nJUMP away\nHULT\n");
        let messages = shell.run(&json).exits(1).messages();
        assert_eq!(messages.iter().map(|it| &it["line"]).collect::<Vec<_>>(), [2, 3]);
        shell.write(name, "LOADL 1\nCALL add\nHALT\n");
        assert_eq!(shell.run(&json).exits(3).messages()[0]["line"], 2);
        shell.run(&format!("driver {name}")).exits(3).says("2 | CALL add");
        shell.write(name, "?\n".repeat(102)).run(&format!("driver {name}")).says("2 more errors");
    }
}

#[test]
fn a_text_under_the_other_forms_name_is_recognised() {
    let shell = Shell::new();
    shell.write("x.tam", "PUSH 1\nHALT\n").run("driver x.tam").exits(1).says("call it .tasm");
    shell.write("x.tasm", "GETINT HALT\n").run("driver x.tasm").exits(1).says("call it .tam");
}

#[test]
fn the_machine_is_the_books_unless_a_wider_one_is_asked_for() {
    let shell = Shell::new();
    shell.write("x.tasm", "LOADL 32767\nCALL succ\nCALL putint\nHALT\n").write("x.tam", "HALT");
    shell.run("driver x.tasm").exits(3).says("overflow");
    shell.run("driver x.tasm --machine standard").prints("32768");
    shell.run("driver x.tam --machine classic").exits(2).says("16-bit");
}

#[test]
fn text_is_read_however_it_is_saved() {
    let shell = Shell::new();
    let text = "; naïve\r\nLOADL 7\r\nCALL putint\r\nHALT";
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [Vec::from(&*text), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            shell.write("X.TASM", &bytes).run("driver X.TASM").prints("7");
            shell.write("x.tam", &bytes).run("driver x.tam").prints("7\n");
        }
    }
}

#[test]
fn build_writes_every_layout_that_is_read() {
    let shell = Shell::new();
    for layout in ["wide", "wide0", "wide0gapless", "packed", "five"] {
        shell.run(&format!("driver build answer.tri -o obj.tam --layout {layout}")).prints("");
        shell.run("driver dump obj.tam").shows(&format!("layout `{layout}`"));
        shell.run("driver obj.tam").prints("42");
    }
}

#[test]
fn the_layout_can_be_named_where_the_content_does_not_tell() {
    let shell = Shell::new();
    shell.write("pass.tri", "let proc each(proc p(n: Integer)) ~ p(7) in each(proc putint)");
    shell.run("driver build pass.tri -o obj.tam --layout wide0").prints("");
    shell.run("driver obj.tam --layout wide0").prints("7");
}

#[test]
fn a_stray_zero_leaves_text_as_text_and_other_bytes_are_no_object_file() {
    let shell = Shell::new();
    shell.write("x.tasm", "LOADL 7 ; \0\nCALL putint\nHALT\n").run("driver x.tasm").prints("7");
    shell.write("x.tam", b"\0\0ZZ\0\0\0\x03\0\0\0").run("driver x.tam").exits(2).says("any layout");
}
