//! What is peculiar to native code: when it is made, and what it must put back when it stops.

use ir_formats::{Failure, Machine};
use septet_vm::{Native, NativeStats, Options};

use crate::support::*;

/// Checks that all tiers agree, and that native code took at least nine tenths of the steps.
#[track_caller]
fn natively(text: &str, options: &Options) -> Seen {
    let program = assemble(text);
    let (_, outcome) = run_on(Tier::Native, &program, options, b"");
    assert!(outcome.native.steps >= outcome.steps / 10 * 9 || !HAS_NATIVE, "{outcome:?}");
    run_with(&program, options, b"")
}

fn stats(text: &str, native: Native, max_steps: u64) -> NativeStats {
    let mut options = Options::default();
    (options.native, options.max_steps) = (native, Some(max_steps));
    septet_vm::run(&assemble(text), &options, &mut &b""[..], &mut Vec::new()).native
}

const SPIN: &str = "push 1; a: load 1 0 SB; call SB f; store 1 0 SB; jump a
                    f: load 1 -1 LB; 1; add-wrap; return 1 1";

/// `sum(n)` is `if n = 0 then bottom else sum(n - 1) + 1`.
fn recursion(depth: u32, bottom: &str) -> String {
    format!(
        "{depth}; call SB sum; putint; halt
         sum: load 1 -1 LB; jumpif 0 end; load 1 -1 LB; pred; call SB sum; succ; return 1 1
         end: {bottom}; return 1 1"
    )
}

#[test]
fn nothing_is_compiled_for_a_short_run_or_when_it_is_forbidden() {
    assert_eq!(stats(SPIN, Native::Auto, 50_000), NativeStats::default());
    assert_eq!(stats(SPIN, Native::Never, 500_000), NativeStats::default());
}

#[test]
#[cfg(native)]
fn a_loop_of_the_main_program_moves_over_as_it_runs() {
    // The compiler's thread may be slow to start, so the run is made longer until it has.
    let mut runs = (20..34).map(|bits| stats(SPIN, Native::Auto, 1 << bits));
    let stats = runs.find(|stats| stats.steps > 100_000).expect("the loop is hot");
    assert_eq!((stats.loops, stats.routines), (1, 1));
}

#[test]
fn recursion_goes_a_million_deep() {
    assert_eq!(natively(&recursion(1_000_000, "0"), &Options::default()).summary(), "1000000");
}

#[test]
fn a_failure_deep_in_a_recursion_has_its_whole_chain_of_calls() {
    let seen = natively(&recursion(30_000, "1; load 1 -1 LB; div"), &Options::default());
    assert_eq!(seen.failed(Failure::ZeroDivide).calls.omitted, 30_001 - 13);
    // These fail in the host, while the native frames wait.
    natively(&recursion(300, "0; getint; 0"), &options()).failed(Failure::Input);
    let fault = natively(&recursion(300, "9999; new"), &options()).failed(Failure::Memory);
    assert!(fault.help.unwrap().starts_with("301 calls are unfinished"));
}

#[test]
fn the_stack_runs_out_at_the_same_instruction() {
    for memory in 1000..1005 {
        let mut options = options();
        options.memory = Some(memory);
        natively(&recursion(1000, "0"), &options).failed(Failure::Memory);
    }
}

#[test]
fn a_caller_loses_the_room_that_the_heap_has_taken() {
    let text = "push 1; call SB f; halt
                f: call SB g; push 3000; return 0 0
                g: 2000; new; putint; return 0 0";
    assert_eq!(run(text, "").failed(Failure::Memory).address, 4);
}

#[test]
fn a_variable_in_a_register_is_seen_through_each_of_its_names() {
    // The global 0 is also the `var` parameter, and a word of the outer frame.
    let text = "push 2; loada 0 SB; call LB f; load 1 0 SB; putint; halt
                f: load 1 0 SB; succ; store 1 0 SB
                   load 1 -1 LB; loadi 1; 2; add; load 1 -1 LB; storei 1
                   load 1 0 L1; 4; add; store 1 0 L1
                   load 1 0 SB; 700; lt; jumpif 1 f; return 0 1";
    assert_eq!(natively(text, &options()).summary(), "700");
}

#[test]
fn an_inner_routine_may_point_an_outer_argument_elsewhere() {
    let text = "push 2; 5; store 1 1 SB; loada 0 SB; call SB f; halt
                f: call LB g; load 1 -1 LB; loadi 1; putint; return 0 1
                g: loada 1 SB; store 1 -1 L1; return 0 0";
    assert_eq!(natively(text, &options()).summary(), "5");
}

#[test]
fn a_recursion_may_pass_on_another_address_than_it_was_given() {
    // Each call adds 1 to the word that its argument points at, and passes on the next word.
    let text = "push 3; a: loada 0 SB; call SB f; load 1 2 SB; 90; lt; jumpif 1 a
                load 1 2 SB; putint; halt
                f: load 1 -1 LB; loadi 1; succ; load 1 -1 LB; storei 1
                   load 1 -1 LB; 2; lt; jumpif 0 b; load 1 -1 LB; succ; call SB f
                b: return 0 1";
    assert_eq!(run(text, "").summary(), "90");
}

#[test]
fn the_first_failure_in_a_chain_of_reals_is_the_one_that_is_reported() {
    // The global 0 is a huge real, and the global 2 is zero. Neither is known to the compiler.
    let start = "push 3; 1.0e200; store 2 0 SB; a: 0; jumpif 1 a; 1; new; pop 0 1";
    let square = "load 2 0 SB; load 2 0 SB; mult-real";
    for chain in [
        format!("1.0; {square}; div-real"),
        format!("{square}; 0.0; mult-real; 1.0; add-real"),
        format!("{square}; 1; load 1 2 SB; div; float; add-real"),
        format!("{square}; pop 0 2; 1.0; 2.0; add-real"),
    ] {
        let fault = natively(&format!("{start}; {chain}; trunc; putint"), &options());
        assert_eq!(fault.summary(), "!overflow: 1e200 * 1e200 is too large for a real", "{chain}");
    }
}

#[test]
fn the_limit_is_met_at_every_step_of_a_round() {
    let text = "push 1; a: call SB f; call SB f; call SB f; jump a
                f: load 1 0 SB; succ; store 1 0 SB; load 1 0 SB; put-spaced-integer; return 0 0";
    for limit in 200..208 {
        let mut options = options();
        options.max_steps = Some(limit);
        assert_eq!(run_with(&assemble(text), &options, b"").steps, limit + 1);
    }
}

#[test]
fn another_process_sees_what_the_main_program_is_about_to_replace() {
    let text = "push 2; 0; loada p; 20; 0; start
                a: load 1 1 SB; succ; store 1 1 SB; load 1 1 SB; store 1 0 SB
                   load 1 1 SB; 9000; lt; jumpif 1 a; halt
                p: push 1; b: load 1 0 SB; put-spaced-integer
                   load 1 0 SB; 9000; lt; jumpif 1 b; return 0 0";
    assert!(natively(text, &options()).summary().ends_with(" 9000"));
}

#[test]
fn heap_arrays_are_checked() {
    let fill = |array: &str, count: u32| {
        let text = format!(
            "{array}; 0; a: load 1 1 SB; load 1 0 SB; load 1 1 SB; 2; element; storei 1
             load 1 1 SB; succ; store 1 1 SB; load 1 1 SB; {count}; lt; jumpif 1 a
             load 1 0 SB; 49; 2; element; loadi 1; putint"
        );
        natively(&text, &options()).summary()
    };
    assert_eq!(fill("50; 2; new-array", 50), "49");
    assert_eq!(fill("50; 2; new-array", 51), "!index: index 50 is outside 0..49");
    assert!(fill("0", 50).starts_with("!null"));
    // A length that reaches beyond the store.
    assert!(fill("9999; 4000; storei 1; 4000", 50).starts_with("!bad-code: data address 4097"));
}

#[test]
fn blocks_of_every_length_are_passed_returned_cleared_and_compared() {
    for n in [1, 2, 3, 4, 5, 6, 7, 31, 32, 33, 300] {
        let last = n - 1;
        let text = format!(
            "push {n}; 7; store 1 {last} SB; load {n} 0 SB; call SB f
             load 1 {} SB; putint; load {n} 0 SB; {n}; order; putint
             push {n}; load {n} 0 SB; {n}; eq; putint; halt
             f: load 1 -1 LB; succ; store 1 -1 LB; a: 0; jumpif 1 a
                load {n} -{n} LB; return {n} {n}",
            n + last
        );
        assert_eq!(run(&text, "").summary(), "810", "{n} words");
    }
}

#[test]
fn the_listing_has_each_operation_and_its_machine_code() {
    let listing = septet_vm::native_listing(&assemble(SPIN));
    for part in ["The main program", "call 5 with link 0, a step", "s3 := add-wrap(s-1, 1)"] {
        assert!(listing.contains(part), "{listing}");
    }
    assert_eq!(listing.contains(" 0000  "), HAS_NATIVE, "{listing}");
    let listing = septet_vm::native_listing(&assemble(&recursion(9, "0")));
    assert_eq!(listing.contains("<the routine at 4>"), HAS_NATIVE, "{listing}");
}

/// As in an object file, where every `calli` has two zeros.
#[test]
fn a_closure_finds_its_argument_though_the_call_says_that_it_takes_none() {
    let text = "0; loada 26 PB; call SB f; halt; f: 97; load 2 -2 LB; calli 0 0; return 0 2";
    assert_eq!(run(text, "").summary(), "97");
}

#[test]
fn a_checked_subscript_may_pass_maxint() {
    let subscripts = [
        "20000; -20000; 20000; check-bounds",
        "40000; 50000; check-index",
        "40001; check-component",
    ];
    for subscript in subscripts {
        // The word under the subscript is only in a register.
        let mut program = assemble(&format!(
            "5; call SB f; halt
             f: load 1 -1 LB; succ; {subscript}; load 1 3 LB; add-full; putint; return 0 1"
        ));
        program.header.machine = Machine::Classic;
        assert_eq!(run_with(&program, &options(), b"").summary(), "40006");
    }
}
