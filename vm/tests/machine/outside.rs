//! The machine and the world outside: the stop flag, and output that somebody watches.

use std::io::{self, ErrorKind, Read, Write};

use ir_formats::Failure;
use septet_vm::{Error, Fault, InputRules, Options, StopFlag};

use crate::support::*;

/// Keeps each write apart, and sets the flag at the one that ends in a full stop.
struct Watcher(StopFlag, Vec<String>);

impl Write for Watcher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.push(String::from_utf8_lossy(bytes).into_owned());
        if bytes.ends_with(b".") {
            self.0.set();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A reader that a signal interrupts.
struct Interrupted(StopFlag);

impl Read for Interrupted {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.set();
        Err(ErrorKind::Interrupted.into())
    }
}

/// For each engine: the writes, the place at which the run was stopped, and its steps.
fn stopped(text: &str, interactive: bool) -> Vec<(Vec<String>, Fault, u64)> {
    let run = |tier: Tier| {
        let (flag, mut options) = (StopFlag::default(), Options::default());
        tier.choose(&mut options);
        options.interactive = interactive;
        (options.stop, options.max_steps) = (Some(flag.clone()), Some(1 << 32));
        let mut watcher = Watcher(flag.clone(), Vec::new());
        let outcome =
            septet_vm::run(&assemble(text), &options, &mut Interrupted(flag), &mut watcher);
        let Err(Error::Fault(fault)) = outcome.result else { panic!("the run should be stopped") };
        assert!(outcome.stopped && fault.failure == Failure::Steps, "{fault:?}");
        (watcher.1, *fault, outcome.steps)
    };
    TIERS.map(run).into()
}

#[test]
fn a_watcher_sees_each_line_and_then_an_unfinished_one() {
    let text = "1; putint; puteol; 50; put; 10; put; 46; put; call SB f; f: jump f";
    for (writes, fault, _) in stopped(&format!("push 1; {text}"), true) {
        assert_eq!(writes, ["1\n", "2\n", "."]);
        assert_eq!((fault.address, fault.calls.inner), (11, vec![10]));
    }
}

#[test]
fn a_loop_that_copies_long_arrays_is_stopped_within_a_few_rounds() {
    let text = "push 2000000; 46; put; a: load 1000000 0 SB; store 1000000 1000000 SB; jump a";
    for (_, fault, steps) in stopped(text, true) {
        assert!((3..=5).contains(&fault.address) && steps < 1000, "{steps} steps");
    }
}

#[test]
fn a_read_that_waits_is_stopped_where_it_is() {
    for (writes, fault, _) in stopped("push 1; 7; putint; call SB f; f: 0; getint", false) {
        assert_eq!(writes, ["7"]);
        assert_eq!((fault.address, fault.calls.inner), (5, vec![3]));
    }
}

#[test]
fn by_the_rules_of_java_cr_lf_is_two_characters() {
    let mut options = options();
    options.input_rules = InputRules::Java;
    let echo = "0; get; load 1 0 SB; put-spaced-integer; eol; put-spaced-integer";
    let program = assemble(&format!("push 1; {echo}; {echo}; 0; getint; {echo}"));
    assert_eq!(run_with(&program, &options, b"\r\n5\r\n").summary(), " 13 0 10 1 10 1");
}

#[test]
fn the_outcome_lists_the_processes_that_never_finished() {
    let seen = run(
        "push 2; 1; store 1 0 SB; 77; loada p; 9; 0; start; halt
         p: 0; enter; 1; 0; delay",
        "",
    );
    let [it] = &seen.unfinished[..] else { panic!("{seen:?}") };
    assert_eq!((&seen.fault, it.process, it.address), (&None, 2, 13));
    assert_eq!((it.awaited, it.started_at, it.component), (Some(1), Some(7), Some(77)));
}

/// A handler that called the next, and did not jump there, would fill the stack.
#[test]
#[cfg(threaded)]
fn handlers_that_jump_to_each_other_need_no_stack() {
    let round = "load 1 0 SB; succ; 7; mod; store 1 0 SB; load 1 0 SB; float; store 2 1 SB;";
    let program = assemble(&format!("push 3; {} load 1 0 SB; putint", round.repeat(20_000)));
    let interpret = move || run_on(Tier::Interpreter, &program, &options(), b"").0.summary();
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(interpret).unwrap();
    assert_eq!(thread.join().unwrap(), "1");
}
