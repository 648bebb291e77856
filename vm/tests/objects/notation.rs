//! The book's notation, read and written.

use ir_formats::Failure;
use septet_vm::Program;
use septet_vm::object::{assemble, disassemble, notation};

use crate::{assert_fails, errors, output};

/// All 15 instructions, as the book's disassembler lists them. It writes `5`.
pub const LISTING: &str = "\
********** TAM Disassembler (Sun Version 2.1) **********
0:  PUSH        1
1:  LOADL       -5
2:  CALL  (SB)  12[CB]
3:  STORE (1)   0[SB]
4:  LOAD  (1)   0[SB]
5:  LOADA       0[SB]
6:  LOADA       26[PB]
7:  CALLI 
8:  LOADA       10[CB]
9:  JUMPI 
10:  POP   (0)   1
11:  HALT  
12:  LOADA       -1[LB]
13:  LOADI (1)   
14:  CALL        neg     
15:  LOADA       -1[LB]
16:  STOREI(1)   
17:  LOADL       1
18:  JUMPIF(1)   20[CB]
19:  JUMP        19[CB]
20:  LOAD  (1)   -1[LB]
21:  RETURN(1)   1
";

fn program(text: &str) -> Program {
    assemble(text, "test.tasm").unwrap()
}

#[test]
fn the_listing_of_the_books_disassembler_assembles_and_is_our_notation() {
    let program = program(LISTING);
    assert_eq!(output(&program, ""), "5");
    let listed = LISTING.lines().skip(1).map(|line| line.split_once(':').unwrap().1.trim());
    let ours: Vec<_> = program.instructions.into_iter().map(notation).collect();
    assert_eq!(ours, listed.collect::<Vec<_>>());
}

#[test]
fn a_disassembly_has_labels_and_addresses() {
    let text = "a: CALL(SB) b\nJUMP a\nb: LOADA put\nJUMP 9[CB]";
    let expected = "\
label0:
        CALL  (SB)  routine2[CB]     ; 0
        JUMP        label0[CB]       ; 1
routine2:
        LOADA       put[PB]          ; 2
        JUMP        9[CB]            ; 3
";
    assert_eq!(disassemble(&program(text).instructions), expected);
}

#[test]
fn short_forms_mean_what_the_long_ones_do() {
    let short = "x: y:\n load +2[l1] ! one word\n Loadl ';' // a character\n call put\n jump y";
    let long = "LOAD(1) 2[L1]\nLOADL 59\nCALL(SB) 22[PB]\nJUMP 0[CB]";
    assert_eq!(program(short).instructions, program(long).instructions);
}

#[test]
fn every_register_has_the_books_value() {
    let registers = ["CB", "CT", "PB", "PT", "SB", "ST", "HB", "HT", "LB", "L1", "L6", "CP"];
    let values = registers.map(|register| {
        let code = format!("LOADA 0[{register}]\nCALL putint\nHALT");
        let text = format!("LOADL 3\nCALL new\nCALL(SB) inner\ninner: {code}");
        output(&program(&text), "").parse::<i32>().unwrap()
    });
    // Word 0 holds the heap's address and the heap holds 0, so L1 to L6 are these in turn.
    assert_eq!(values, [0, 6, 1024, 1052, 0, 4, 4096, 4093, 1, 0, 4093, 3]);
}

#[test]
fn each_wrong_line_gets_one_message() {
    let text = "\
a: LOADL 1
a: JMP a
LOAD(1) 0
LOAD(256) 0[SB]
LOADL 32768
JUMP ab[PB]
CALL putnt
ab: CALL ab
LOADA 0[L7]
POP 1
HALT 1
CALL 29[PB]
3: HALT
4: HALT
";
    let expected = [
        "2 duplicate-label: `a` is defined twice",
        "2 unknown-instruction: there is no instruction `JMP` / did you mean `JUMP`?",
        "3 bad-operand: expected `[`, found the end of the line / the form is `LOAD(n) d[r]`",
        "4 operand-range: a number for n must be from 0 to 255",
        "5 operand-range: a number must be from -32768 to 32767",
        "6 bad-operand: expected `CB`, from which `ab` is counted, found `PB` / the form is `JUMP d[r]`",
        "7 unknown-label: there is no label `putnt` / did you mean `putint`?",
        "8 bad-operand: expected the register of the static link, such as `(SB)`, found `ab` \
         / the form is `CALL(n) d[r]`",
        "9 bad-operand: expected a register (CB, CT, PB, PT, SB, ST, HB, HT, LB, L1 to L6, CP), \
         found `L7` / the form is `LOADA d[r]`",
        "10 bad-operand: expected `(`, found `1` / the form is `POP(n) d`",
        "11 bad-operand: expected the end of the line, found `1` / the form is `HALT`",
        "12 operand-range: it calls 29[PB], which is none of the book's 28 primitives",
        "13 wrong-address: this line is at address 12, not `3` \
         / addresses may be left out; with labels in their place, lines can be added freely",
    ];
    assert_eq!(errors(assemble, text), expected);
    assert_eq!(errors(assemble, "; empty\n"), ["1 no-instructions: there is no instruction here"]);
}

#[test]
fn errors_beyond_the_first_hundred_are_only_counted() {
    let rejection = assemble(&"JUMP nowhere\n".repeat(130), "test.tasm").unwrap_err();
    assert_eq!((rejection.errors.len(), rejection.more_errors), (100, 30));
}

#[test]
fn bad_code_fails_at_its_line() {
    for (text, message) in [
        ("LOADL 1\nCALL add\nHALT", "stack underflow"),
        ("LOADL -1\nLOADI(1)\nHALT", "data address -1"),
        ("LOADL 9\nJUMPI\nHALT", "code address 9"),
        ("LOADL 1\nRETURN(0) 0\nHALT", "no frame"),
        // Our other primitives are not the book's.
        ("PUSH 2\nJUMP 29[PB]\nHALT", "code address 1053"),
    ] {
        assert_fails(&program(text), Failure::BadCode, 2, message);
    }
    assert_fails(&program("PUSH 2\nLOADA 29[PB]\nCALLI\nHALT"), Failure::BadCode, 3, "1053");
    assert_fails(&program("LOADL 32767\nCALL succ\nHALT"), Failure::Overflow, 2, "32767 + 1");
}

#[test]
fn a_listing_that_may_count_primitives_from_zero_is_refused() {
    assert_eq!(
        errors(assemble, &LISTING.replace("26[PB]", "25[PB]")),
        ["8 ambiguous-primitive: it is not clear what `25[PB]` is \
          / in a listing from the newer tools, write `putint[PB]` \
          / in a listing from the book's tools 2.1, write `getint[PB]`"]
    );
    assert_eq!(output(&program(&LISTING.replace("26[PB]", "putint[PB]")), ""), "5");
}
