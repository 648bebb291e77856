//! HMTC's textual TAM.

use ir_formats::Failure;
use septet_vm::Program;
use septet_vm::hmtc::{is_later_part, listing, translate};

use crate::{assert_fails, errors, output};

/// Every kind of operand. It writes 9 and -3.
pub const SAMPLE: &str = "\
LOADLB -3 2 LOADL +4 ; three words
LOADL 0 LOADCA #1_f CALLI
LOADL 1 JUMPIFNZ end
#1_f : LOADA [LB -1] LOADI -1 LOADL 2 CALL pow RETURN 1 1
end: PUTINT POP 1 1 CALL putint HALT";

fn program(text: &str) -> Program {
    translate(text, "test.tam").unwrap()
}

/// The words that some code leaves on the stack, the top one first.
#[track_caller]
fn stack(code: &str, input: &str) -> Vec<i32> {
    let show = "next: LOADA [ST + 0] JUMPIFZ done PUTINT JUMP next done: HALT";
    let output = output(&program(&format!("{code} {show}")), input);
    output.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn instructions_do_what_the_coursework_says() {
    for (code, words) in [
        ("LOADLB 7 5 LOADLB 9 0 LOADLB 0 1", &[0, 7, 7, 7, 7, 7][..]),
        ("LOADL 5 LOADL 6 LOADL 2 LOADI -1 LOADL 3 STOREI -3", &[6, 6]),
        ("LOADL 1 LOADL 2 LOADL 0 LOADIB 2 LOADL 1 STOREIB 2", &[1, 1]),
        ("LOADL 1 LOADL 2 LOADL 3 STORE [ST - 3] LOAD [SB + 0] POP 1 1", &[3, 3]),
        ("LOADL 2147483647 LOADL 1 ADD NEG LOADL -7 LOADL 2 DIV", &[-4, i32::MIN]),
        ("LOADL 6 LOADL 7 MUL LOADL 2 SUB", &[40]),
        ("LOADL 1 LOADL 2 LSS LOADL 1 LOADL 2 GTR LOADL 2 LOADL 2 EQL", &[1, 0, 1]),
        ("LOADL 2 LOADL 4 AND LOADL 0 LOADL -1 OR LOADL 5 NOT", &[0, 1, 1]),
        ("LOADL -2 JUMPIFNZ a LOADL 1 a: LOADL 0 JUMPIFNZ b LOADL 2 b:", &[2]),
        ("GETINT GETCHR", &[65, 12]),
        ("LOADL 8 CALL f f:", &[2, 0, 0, 8]),
    ] {
        assert_eq!(stack(code, "12 34\nA"), words, "{code}");
    }
    assert_eq!(output(&program("LOADL 233 PUTCHR LOADL 33 CALL putchr HALT"), ""), "é!");
}

#[test]
fn a_library_routine_does_the_same_however_it_is_entered() {
    let results = [("add", -5), ("sub", -9), ("mul", -14), ("div", -4), ("pow", 49), ("lt", 1)];
    let truths = [("le", 1), ("eq", 0), ("ne", 1), ("ge", 0), ("gt", 0), ("and", 1), ("or", 1)];
    let binary = results.into_iter().chain(truths).map(|(name, result)| (name, vec![result]));
    let others = [("neg", vec![-2, -7]), ("not", vec![0, -7]), ("skip", vec![2, -7])];
    for (name, words) in binary.chain(others) {
        let tail_call = format!("JUMP over f: JUMP {name} over: CALL f");
        for call in [format!("CALL {name}"), format!("LOADL 0 LOADCA {name} CALLI"), tail_call] {
            assert_eq!(stack(&format!("LOADL -7 LOADL 2 {call}"), ""), words, "{call}");
        }
    }
    let reads = "LOADLB 0 2 LOADL 0 CALL getint LOADL 1 LOADL 0 LOADCA getchr CALLI";
    assert_eq!(stack(reads, "12\nA"), [65, 12]);
}

#[test]
fn a_label_takes_an_address_and_its_first_definition_counts() {
    assert_eq!(stack("a: EQ: LOADLB 1 2 EQL b: a: LOADCA a LOADCA b", ""), [4, 0, 1]);
    assert_eq!(stack("JUMP over add: LOADL 9 RETURN 1 0 over: CALL add", ""), [9]);
}

#[test]
fn a_routine_can_change_its_return_address() {
    let skips_one = "f: LOAD [LB + 2] LOADL 1 ADD STORE [LB + 2] RETURN 0 0";
    assert_eq!(stack(&format!("JUMP go {skips_one} go: CALL f LOADLB 1 3 LOADL 2"), ""), [2]);
}

#[test]
fn the_listing_is_in_columns_and_is_the_same_program() {
    let text = listing(&program(SAMPLE));
    assert_eq!(output(&program(&text), ""), "9\n-3\n");
    assert_eq!(program(&text).instructions, program(SAMPLE).instructions);
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[0], "        LOADLB      -3 2             ; 0");
    assert_eq!(lines[7], "#1_f:                                ; 7");
    assert_eq!(lines[8], "        LOADA       [LB - 1]         ; 8");
}

#[test]
fn only_the_first_part_of_an_instruction_is_its_start() {
    let program = program("a: GETINT JUMPIFNZ a LOADLB 1 9 JUMP a");
    let addresses = 0..program.instructions.len() as u32;
    let starts: Vec<_> = addresses.filter(|&at| !is_later_part(&program, at)).collect();
    assert_eq!(starts, [0, 1, 2, 3, 4]);
}

#[test]
fn each_mistake_gets_one_message() {
    let text = "\
JMPIFZ end
loadl 1
LOAD [SB] LOAD [L1 + 0]
LOADL
JUMP
end: CALL putnt
POP -1 0 LOADL 2147483648
ADD: ? HALT";
    let expected = [
        "1 unknown-instruction: there is no instruction `JMPIFZ` / did you mean `JUMPIFZ`?",
        "2 unknown-instruction: there is no instruction `loadl` / did you mean `LOADL`?",
        "3 bad-operand: expected an offset such as `+ 0`, found `]`",
        "3 bad-operand: expected `SB`, `LB` or `ST`, found `L1`",
        "4 bad-operand: expected a number, found `JUMP`",
        "5 bad-operand: expected a label, found `end`",
        "6 unknown-label: there is no label `putnt` / did you mean `putint`?",
        "7 operand-range: a number of words must be from 0 to 2147483647",
        "7 operand-range: a number must be from -2147483648 to 2147483647",
        "8 reserved-label: `ADD` is reserved, and cannot be a label",
    ];
    assert_eq!(errors(translate, text), expected);
}

#[test]
fn a_failure_is_at_the_line_of_its_instruction() {
    for (last, failure, message) in [
        ("ADD", Failure::BadCode, "takes 2 words, and the stack holds 1"),
        ("POP 0 1 LOADI 4", Failure::BadCode, "takes 1 word, and the stack holds 0"),
        ("LOAD [SB + 1]", Failure::BadCode, "data address 1 is outside the stack"),
        ("LOADL 0 STOREI -1", Failure::BadCode, "data address -1 is outside the stack"),
        ("RETURN 0 0", Failure::BadCode, "no frame"),
        ("LOADL 1025 CALLI", Failure::BadCode, "code address 1025"),
        ("LOADL 0 CALL div", Failure::ZeroDivide, "5 / 0"),
        ("LOADL 0 LOADL 0 LOADCA div CALLI", Failure::ZeroDivide, "5 / 0"),
        ("CALL ixerror", Failure::Index, "index 5 is outside its array"),
        ("NEG PUTCHR", Failure::Range, "-5"),
        ("GETINT", Failure::Input, ""),
        ("LOADLB 1 2147483647", Failure::Memory, ""),
    ] {
        assert_fails(&program(&format!("LOADL 5\n{last}\nHALT")), failure, 2, message);
    }
    assert_fails(&program("LOADLB 5 2\nEQL"), Failure::BadCode, 2, "without meeting HALT");
}

#[test]
fn the_spellings_of_the_present_course_are_read_and_listed() {
    let text = "LOADL 2 Label 0 LOAD 0 LOADL 0 GRT JUMPIFZ #1
        LOAD [0] PUTINT LOAD 0 LOADL 1 SUB STORE 0 JUMP 0 Label #1 HALT";
    assert_eq!(output(&program(text), ""), "2\n1\n");
    assert_eq!(output(&program(&listing(&program(text))), ""), "2\n1\n");
    // Neither word is reserved.
    assert_eq!(output(&program("JUMP Label GRT: HALT Label: LOADL 1 PUTINT JUMP GRT"), ""), "1\n");
}

#[test]
fn a_label_may_stand_in_quotes() {
    let text = r##"JUMP "#0" Label "1" LOADL 7 PUTINT HALT Label "#0" JUMP 1"##;
    assert_eq!(output(&program(text), ""), "7\n");
    let listed = listing(&program(text));
    assert!(listed.contains("JUMP        \"#0\"") && listed.contains("Label \"1\""), "{listed}");
    assert_eq!(output(&program(&listed), ""), "7\n");
}

#[test]
fn an_item_keeps_its_address_after_a_forward_jump_on_its_line() {
    for skipped in ["Label y", "GRT", "GTR", "y:"] {
        let text = format!("JUMP x {skipped} HALT x: LOADL 7 PUTINT HALT");
        assert_eq!(output(&program(&text), ""), "7\n", "{text}");
    }
}
