//! Code that is written by hand: how it is read, what it does, and how it fails.

use crate::{compile, load, messages, run};

/// Instructions are separated by `/`.
fn pvm(text: &str, input: &str) -> String {
    run(&*load("a.pvm", &format!("{}\nHALT", text.replace('/', "\n")), None), input)
}

#[test]
fn the_instructions_of_the_pvm() {
    for (text, input, result) in [
        ("LDC 2147483647/LDC_1/ADD/PRNI/LDC -7/LDC_2/REM/PRNI", "", " -2147483648 -1"),
        ("LDC 6/LDC 3/AND/DUP/PRNI/NOT/PRNB/LDC_M1/NEG/PRNI", "", " 2 false  1"),
        ("LDC 97/CAP/PRNC/LDC 66/LOW/PRNC/LDC 353/ISLET/PRNI", "", "Ab 0"),
        ("LDC 4/LDC 9/LDC 2/MAX2 3/PRNI", "", " 9"),
        ("DSP 2/LDA 0/LDA 1/LDC 5/LDC 6/STON 2/LDL_0/PRNI/LDL 1/PRNI", "", " 5 6"),
        ("DSP 1/LDA_0/LDC 8/LDC 7/STOF 1/POP/LDV/PRNI", "", " 7"),
        ("DSP 1/LDA 0/INPB/INPL/LDL 0/PRNB/LDA 0/INPC/LDL 0/PRNC", "Yes x\r\nz", " true  z"),
        ("DSP 1/LDG_0/LDC 3/LDC 2/SFD x/b: LDL 0/PRNI/EFD b/x: DSP -3", "", " 3 2"),
        ("assem/{ 0 } prns 'a\\tb;\"' and more/end.", "", "a\tb;\""),
        ("LDC 65536/LDC -32768/MUL", "", "[overflow at 3]"),
        ("LDC 1/LDC 0/DIV", "", "[zero-divide at 3]"),
        ("DSP 1/LDC 255/STLC 0/LDA 0/INCC", "", "[range at 5]"),
        ("LDC 0/LDV", "", "[null at 2]"),
        ("LDC 1/LDV", "", "[bad-code at 2]"),
        ("LDC 0/ANEW", "", "[memory at 2]"),
        ("DSP 1/LDA 0/INPI", "1x", "[input at 3]"),
        ("LDC 1/ADD", "", "[bad-code at 2]"),
        ("RETV", "", "[bad-code at 1]"),
        ("BRN 1", "", "[bad-code at 1]"),
        ("NOP/f: FHDR/CALL f", "", "[memory at 2]"),
        ("NOP/s: BRN s", "", "[steps at 2]"),
    ] {
        assert_eq!(pvm(text, input), result, "{text}");
    }
    assert_eq!(run(&*load("a.pvm", "NOP\nPRNL", None), ""), "\n[bad-code at 2]");
}

#[test]
fn the_pvm_lists_all_mistakes_by_line() {
    let text =
        "LDX 1\nLDC\nSTL total\nLDC 2147483648\nPRNS \"open\nx: BRN y\nX: PRNS 1\nloop LDC 1";
    let expected = [
        "1 unknown-instruction",
        "2 bad-operand",
        "3 bad-operand",
        "4 operand-range",
        "5 open-string",
        "6 unknown-label",
        "7 repeated-label",
        "7 bad-operand",
        "8 unknown-instruction",
    ];
    assert_eq!(messages("a.pvm", text, None), expected);
    assert_eq!(messages("a.cod", "ASSEM\n; nothing\nEND.", None), ["1 no-instructions"]);
    let slips = "0 LDC 1\n1 BZE 1\n3 BRN 99\n5 HALT";
    assert_eq!(messages("a.pvm", slips, None), ["2 stale-address", "2 bad-target", "3 bad-target"]);
}

#[test]
fn a_label_of_the_pvm_has_any_case_and_is_shown_as_it_was_typed() {
    assert_eq!(pvm("BRN Out/PRNL/OUT: PRNS 'x'", ""), "x");
    let messages_of = |text| compile("a.pvm", text, None).listing.messages;
    let report = &messages_of("Again: BRN Agian")[0].diagnostic.report;
    assert_eq!(report.message, "there is no label `Agian`");
    assert_eq!(report.help, ["did you mean `Again`?"]);
    assert_eq!(messages("a.pvm", "BRN Out\nOut HALT", None), ["2 unknown-instruction"]);
}

#[test]
fn the_instructions_of_the_am() {
    for (text, input, result) in [
        ("storage/in|out x/LIT 0/LIT -7/LIT(2)/DIV/STORE", "1", "x = -3\n"),
        ("storage/in|out a, b: real, c: bool", "2 -1.5e1 true", "a = 2.0\nb = -15.0\nc = true\n"),
        ("storage/var r: record a; b: bool end", "", "r.a = 0\nr.b = false\n"),
        ("storage/var x/LIT 0/LIT 2/LIT 0/NOT/AND/STORE", "", "x = 1\n"),
        ("frames/var x/PUSH 5/ADD SP,1/LOAD IR,SP-1/PUSH ⟨IR⟩/POP <FP−3>", "", "x = 5\n"),
        ("frames/in|out x", "1.5", "[input at 2]"),
        ("frames/PUSH 2147483647/PUSH 1/ADD", "", "[overflow at 4]"),
        ("frames/PUSH 1.5/PUSH 0/FDIV", "", "[zero-divide at 4]"),
        ("frames/PUSH 1.5/PUSH 1/ADD", "", "[bad-code at 4]"),
        ("frames/PUSH <4>", "", "[bad-code at 2]"),
        ("frames/var x/LOAD SP,0", "", "[bad-code at 3]"),
        ("storage/LIT 4/CAB(1,3)", "", "[index at 3]"),
        ("storage/JMP 3", "", "[bad-code at 2]"),
        ("frames/f: CALL f", "", "[memory at 2]"),
    ] {
        let text = format!("machine {}", text.replace('/', "\n").replace('|', "/"));
        assert_eq!(run(&*load("a.am", &text, None), input), result, "{text}");
    }
}

#[test]
fn the_am_lists_all_mistakes_by_line() {
    let text = "machine storage;\nvar x, x;\n1: PUSH 1\n3: LIT(1\n4: JMP y\nz: add\nz: ADD 1 2";
    let expected = [
        "2 repeated-name",
        "3 unknown-instruction",
        "4 wrong-number",
        "4 bad-operand",
        "5 unknown-label",
        "6 unknown-instruction",
        "7 repeated-label",
        "7 unknown-instruction",
    ];
    assert_eq!(messages("a.am", text, None), expected);
    assert_eq!(messages("a.am", "% none\nLIT(1)", None), ["2 no-machine"]);
    let deep = format!("machine frames\nvar a: {}int", "array[0..0] of ".repeat(100_000));
    assert_eq!(messages("a.am", &deep, None), ["2 too-deep"]);
}
