//! The fifteen instructions, the registers, the limits, and code that breaks the rules.

use std::io::{self, ErrorKind};

use ir_formats::{Failure, Machine};
use septet_vm::{Engine, Error};

use crate::support::*;

#[test]
fn loads_and_stores() {
    check(&[
        ("1; 2; 3; load 2 0 SB; show; show", "2 1"),
        ("push 3; 7; 8; store 2 1 SB; show; show; show", "8 7 0"),
        ("5; 6; loada 0 LB; loadi 2; show; show", "6 5"),
        ("push 2; 5; 6; loada 0 SB; storei 2; show; show", "6 5"),
        ("1; 2; 3; 4; pop 2 1; show; show; show", "4 3 1"),
        ("9; 9; 9; 9; 9; pop 0 5; push 5; add; add; add; add; show", "0"),
    ]);
}

#[test]
fn a_word_is_loaded_before_a_later_store_changes_it() {
    check(&[
        ("1; load 1 0 SB; 5; store 1 0 SB; show", "1"),
        (
            "1; loada 0 SB; call SB p; halt; p: load 1 0 SB; 5; load 1 -1 LB; storei 1; show; return 0 1",
            "1",
        ),
        ("10; 20; 30; 2; 3; check-index; loada 0 SB; add; loadi 1; show", "30"),
        ("10; 20; 30; 0; 1; check-index; loada 0 SB; add; 2; add; loadi 1; show", "30"),
    ]);
}

#[test]
fn jumps() {
    check(&[
        ("jump a; 1; show; a: 2; show", "2"),
        ("7; jumpif 7 a; 1; show; a: 7; jumpif 1 b; 2; show; b: 3; show", "2 3"),
        ("loada a; jumpi; 1; show; a: 2; show", "2"),
        // This loop has both of the shapes that the fast engine fuses.
        ("0; a: load 1 0 SB; succ; store 1 0 SB; load 1 0 SB; 5; 1; ne; jumpif 1 a; show", "5"),
        ("jump 3 CP; 1; show; 2; show", "2"),
    ]);
}

#[test]
fn calls() {
    check(&[
        ("3; 4; call SB f; show; show; halt; f: load 1 -1 LB; load 1 -2 LB; return 2 2", "3 4"),
        ("3; loada 0 SB; loada f; calli 1 1; show; halt; f: load 1 -1 LB; neg; return 1 1", "-3"),
        ("3; 4; call SB 8 PB; loada 0 SB; loada 26 PB; calli 1 0", "7"),
        ("0; call SB f; halt; f: load 3 0 LB; show; show; show; return 0 0", "2 0 0"),
        // What a closure takes and gives is unknown in foreign code.
        (
            "3; loada 0 SB; loada f; calli 0 0; 4; show; halt; f: load 1 -1 LB; show; return 0 1",
            "3 4",
        ),
        // A return address is an ordinary word.
        ("call SB f; 1; show; a: 2; show; halt; f: loada a; store 1 2 LB; return 0 0", "2"),
    ]);
}

#[test]
fn static_links_reach_any_depth() {
    let nested: String =
        (1..10).map(|n| format!("p{n}: {n}; call LB p{}; return 0 0;", n + 1)).collect();
    let innermost =
        "p10: load 1 3 L1; show; 77; store 1 3 L7; loada 3 L7; loadi 1; show; load 1 3 L9; show";
    check(&[(&format!("call SB p1; halt; {nested} {innermost}; return 0 0"), "9 77 1")]);
}

#[test]
fn registers() {
    check(&[
        ("loada 0 CT; show; loada 0 PB; show; loada 0 CP; show", "7 1024 4"),
        ("loada 0 PT; loada 0 PB; sub; show", "106"),
        ("8; 9; loada 0 ST; show; load 1 -2 ST; show", "2 8"),
        ("10; new; loada 0 HB; show; loada 0 HT; show", "4096 4086"),
    ]);
}

#[test]
fn bad_code() {
    for (text, message) in [
        ("1; add", "stack underflow: this takes 2 words, and the stack holds 1"),
        ("-1; loadi 1", "data address -1 is outside the data store, which holds 4096 words"),
        (
            "load 2 4095 SB",
            "the 2 words at data address 4095 reach outside the data store, which holds 4096 words",
        ),
        ("jump 3 CB", "code address 3 is outside the code, 0..1"),
        ("jump 0 CT", "the run has passed the last instruction without meeting HALT"),
        ("0; 999; calli 0 0", "code address 999 is outside the code, 0..3"),
        ("return 0 0", "RETURN finds no frame: ST is 0 and LB is 0"),
        ("load 1 0 L20000", "there is no register L20000: routines do not nest so deep"),
        ("-1; eq", "-1 cannot be a number of words"),
        ("3; put-string", "the string table has no entry 3"),
    ] {
        assert_eq!(run(text, "").failed(Failure::BadCode).message, message);
    }
    run_with(&program(Vec::new()), &options(), b"").failed(Failure::BadCode);
}

#[test]
fn a_program_may_be_kept_to_its_stack() {
    let mut program = assemble("1; load 1 0 SB; load 1 2 SB");
    program.stack_only = true;
    let fault = run_with(&program, &options(), b"").failed(Failure::BadCode);
    assert_eq!(fault.message, "data address 2 is outside the stack, which holds 2 words");
}

#[test]
fn a_failure_has_its_place_and_its_calls() {
    let seen =
        run("1; putint; call SB p; halt; p: call SB q; return 0 0; q: 1; 0; div; return 0 0", "");
    assert_eq!(seen.output, "1");
    let fault = seen.failed(Failure::ZeroDivide);
    assert_eq!((fault.address, fault.calls.inner, fault.process), (8, vec![4, 2], None));
}

#[test]
fn endless_recursion_gets_a_short_chain() {
    let fault = run("call SB p; halt; p: call SB p; return 0 0", "").failed(Failure::Memory);
    assert_eq!((fault.calls.inner, fault.calls.outer), (vec![2; 10], vec![2, 2, 0]));
    assert_eq!(fault.calls.omitted, 4096 / 3 - 13);
    assert!(fault.help.is_some_and(|help| help.contains("recursion") && help.contains("--memory")));
}

#[test]
fn a_frame_may_fill_the_store_but_no_more() {
    check(&[
        ("push 4095; 7; show", "7"),
        (
            "1; show; push 4096; 7",
            "1!memory: out of memory: the stack cannot grow by 1 word in a store of 4096",
        ),
        // The branch that would not fit is not taken.
        (
            "0; call SB p; 7; show; halt; p: 1; jumpif 1 a; push 5000; pop 0 5000; a: return 0 0",
            "7",
        ),
        // The heap takes the room that the caller was going to use.
        (
            "0; call SB p; push 200; halt; p: 4000; new; return 0 0",
            "!memory: out of memory: the stack cannot grow by 200 words in a store of 4096",
        ),
    ]);
}

#[test]
fn steps_are_calls_and_backward_jumps() {
    let program =
        assemble("0; a: call SB p; succ; load 1 0 SB; 5; lt; jumpif 1 a; halt; p: return 0 0");
    let mut options = options();
    options.max_steps = Some(9);
    assert_eq!(
        run_with(&program, &options, b""),
        Seen { output: String::new(), fault: None, steps: 9, unfinished: Vec::new() }
    );
    for limit in 0..9 {
        options.max_steps = Some(limit);
        assert_eq!(
            run_with(&program, &options, b"").failed(Failure::Steps).address,
            [8, 1][limit as usize % 2]
        );
    }
}

#[test]
fn a_loop_of_returns_meets_the_limit() {
    run("a: 0; 0; loada a; return 0 0", "").failed(Failure::Steps);
}

/// In a release build, this overflows the stack unless every handler jumps to the next.
#[test]
fn a_long_run_takes_no_stack() {
    let text = "push 9; a: call SB p; load 1 0 SB; succ; store 1 0 SB; load 1 0 SB; 1000000; lt; jumpif 1 a
        halt; p: load 4 1 SB; store 4 5 SB; load 1 0 SB; 7; max; return 0 0";
    let mut options = options();
    options.max_steps = None;
    let (seen, outcome) = run_on(Tier::Interpreter, &assemble(text), &options, b"");
    assert_eq!((seen.steps, seen.fault, outcome.engine), (1_999_999, None, Engine::Fast));
}

#[test]
fn code_without_fixed_heights_runs_on_the_plain_engine() {
    let program = assemble("a: 1; loada 0 ST; 5; lt; jumpif 1 a; add; add; putint");
    let (seen, outcome) = run_on(Tier::Interpreter, &program, &options(), b"");
    assert_eq!((seen.output.as_str(), outcome.engine), ("3", Engine::Plain));
}

#[test]
fn the_classic_machine_has_16_bits() {
    let mut program = assemble("loada 0 HB; putint; 32767; 1; add");
    program.header.machine = Machine::Classic;
    let seen = run_with(&program, &Default::default(), b"");
    assert_eq!(seen.summary(), "32768!overflow: 32767 + 1 is beyond maxint");
    program = assemble("-32767; pred");
    program.header.machine = Machine::Book;
    run_with(&program, &options(), b"").failed(Failure::Overflow);
}

#[test]
fn the_books_machine_has_only_the_books_primitives() {
    for text in ["call SB 35 PB", "0; loada 35 PB; calli 0 0"] {
        let mut program = assemble(text);
        assert_eq!(run_with(&program, &options(), b"").fault, None);
        program.header.machine = Machine::Book;
        run_with(&program, &options(), b"").failed(Failure::BadCode);
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    struct Closed;
    impl io::Write for Closed {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(ErrorKind::BrokenPipe.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for text in ["puteol", "a: 65; put; jump a"] {
        let outcome = septet_vm::run(&assemble(text), &options(), &mut io::empty(), &mut Closed);
        assert!(
            matches!(outcome.result, Err(Error::Output(it)) if it.kind() == ErrorKind::BrokenPipe)
        );
    }
}
