//! Processes, gates, queues, the clock and the typewriter.

use std::collections::BTreeSet;

use ir_formats::Failure;
use septet_vm::State;

use crate::support::*;

/// Starts the routine at a label, with one argument.
fn start(label: &str, argument: i32) -> String {
    format!("{argument}; 0; loada {label}; 20; 1; start")
}

fn under_seeds(text: &str) -> impl Iterator<Item = Seen> + use<> {
    let program = assemble(text);
    (0..20).map(move |seed| {
        let mut options = options();
        options.seed = seed;
        run_with(&program, &options, b"")
    })
}

/// A routine that does `body` 30 times.
fn repeating(body: &str) -> String {
    format!("p: 0; again: {body}; succ; load 1 3 LB; 30; lt; jumpif 1 again; return 0 1")
}

#[test]
fn seeds_give_different_interleavings() {
    let text = format!(
        "{}; {}; halt; {}",
        start("p", 1),
        start("p", 2),
        repeating("load 1 -1 LB; putint")
    );
    let outputs = || under_seeds(&text).map(|seen| seen.summary()).collect::<Vec<_>>();
    assert_eq!(outputs(), outputs());
    assert!(outputs().iter().all(|it| it.len() == 60 && it.matches('1').count() == 30));
    assert!(outputs().into_iter().collect::<BTreeSet<_>>().len() >= 10);
}

#[test]
fn a_busy_process_starves_no_other() {
    let text = format!(
        "0; {}; a: load 1 0 SB; jumpif 0 a; 7; putint; halt; p: 1; store 1 0 SB; return 0 1",
        start("p", 0)
    );
    assert!(under_seeds(&text).all(|seen| seen.summary() == "7"));
}

#[test]
fn a_gate_lets_one_process_in() {
    let total = |enter: &str, leave: &str| {
        let add = repeating(&format!(
            "{enter}; load 1 1 SB; call SB nothing; succ; store 1 1 SB; {leave}"
        ));
        let text = format!(
            "1; 0; {}; {}; wait; putint; halt; nothing: return 0 0; {add}",
            start("p", 0),
            start("p", 0)
        );
        under_seeds(&text).map(|seen| seen.summary()).collect::<BTreeSet<_>>()
    };
    assert_eq!(total("0; enter", "0; leave"), BTreeSet::from(["60".to_owned()]));
    assert!(total("", "").len() > 1);
}

#[test]
fn a_continued_process_goes_ahead_of_those_at_the_gate() {
    let text = format!(
        "1; 0; {}; wait; 0; enter; {}; wait; 1; empty; putint; 1; 0; continue; 1; empty; pop 0 1; halt
        delayed: 0; enter; 1; 0; delay; 2; putint; 1; 0; continue; return 0 1
        late: 0; enter; 3; putint; 0; leave; return 0 1",
        start("delayed", 0),
        start("late", 0),
    );
    assert!(under_seeds(&text).all(|seen| seen.summary() == "023"));
}

#[test]
fn a_queue_holds_one_process() {
    let text = format!(
        "1; 0; {}; wait; p: 0; enter; 1; 0; delay; halt; q: 1; 0; delay; return 0 1",
        start("q", 0)
    );
    let fault = run(&text, "").failed(Failure::Queue);
    assert_eq!(fault.message, "process 1 cannot wait in a queue that holds process 2");
    run("1; 9; 1; 0; continue", "").failed(Failure::BadCode);
}

#[test]
fn a_deadlock_says_who_waits_where() {
    let waiters = "p: call SB q; return 0 1; q: 0; enter; return 0 0; r: 1; 2; delay; return 0 1";
    let fault = run(&format!("push 3; {}; {}; halt; {waiters}", start("p", 0), start("r", 0)), "")
        .failed(Failure::Deadlock);
    assert_eq!((fault.address, fault.process), (17, Some(2)));
    let waiters: Vec<_> = fault
        .waiters
        .into_iter()
        .map(|it| (it.process, it.state, it.address, it.calls.inner))
        .collect();
    assert_eq!(waiters, [(2, State::AtGate, 17, vec![14]), (3, State::Delayed, 21, vec![])]);
}

#[test]
fn a_run_ends_well_with_a_process_delayed_but_not_the_initial_one() {
    check(&[
        (&format!("push 2; {}; halt; p: 1; 0; delay; return 0 1", start("p", 0)), ""),
        ("push 2; 1; 0; delay", "!deadlock: process 1 is delayed in a queue, and no other is left"),
    ]);
}

#[test]
fn a_finished_process_gives_back_its_stack() {
    let text = format!(
        "0; a: {}; wait; succ; load 1 0 SB; 500; lt; jumpif 1 a; realtime; putint; halt; p: return 0 1",
        start("p", 0)
    );
    check(&[(&text, "500")]);
}

#[test]
fn a_process_that_starts_itself_meets_the_limit() {
    run(&format!("p: {}", start("p", 0)), "").failed(Failure::Steps);
}

#[test]
fn attributes() {
    let text = format!(
        "{}; 2; 5; stop; 8; set-heap; run-program; call SB all; halt; p: wait; call SB all; return 0 1
        all: 0; attribute; show; 1; attribute; show; 2; attribute; show; 3; attribute; show; return 0 0",
        start("p", 0)
    );
    check(&[(&text, "1 8 0 9 2 0 0 5")]);
}

#[test]
fn the_typewriter() {
    // The buffer is at 0, and the request at 1.
    let io = |operation| format!("{operation}; store 1 1 SB; 0; 1; 0; io; load 1 2 SB; putint");
    let text = format!(
        "push 3; {0}; {1}; {0}; {1}; {2}; 0; 1; 1; io; putint; push 1; {0}",
        io(0),
        io(1),
        io(2)
    );
    let seen = run_with(&assemble(&text), &options(), b"\x07a\xe9");
    assert_eq!(seen.output, "0a02?003");
    assert_eq!(seen.failed(Failure::Deadlock).waiters[0].state, State::AwaitingInput);

    let text = format!("push 3; {}", io(3));
    assert_eq!(run(&text, "\x07").summary(), "0");
    assert_eq!(run(&text, "x\x07").failed(Failure::Deadlock).waiters[0].state, State::AwaitingBell);
}
