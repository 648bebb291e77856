//! Well-typed Triangle programs, made at random, do what a small evaluator says they should.
//!
//! The evaluator walks a tree, and shares no code with the passes or the machine.

mod evaluator;
mod generator;
mod tree;

use std::fmt;

use ir_formats::{Language, Machine};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::pipeline::{Target, compile, run_compiled};
use crate::{Tally, assert_met, check};

const INPUT: &str = "3 -14\n0 7\n\n32767 2\n1 five 6\n";

/// Far more than a program takes within the evaluator's own limit.
const STEPS: u64 = 1_000_000;

struct Case {
    program: tree::Program,
    machine: Machine,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}\n{}", self.machine, self.program)
    }
}

fn agree(language: Language) -> Tally {
    let machines = prop_oneof![3 => Just(Machine::Standard), 1 => Just(Machine::Classic)];
    let cases = (machines, vec(any::<u8>(), 0..3000)).prop_map(move |(machine, choices)| {
        let is_extended = language == Language::TriangleExtended;
        Case { program: generator::program(&choices, is_extended), machine }
    });
    check(cases, |Case { program, machine }| {
        let maxint = if machine == Machine::Classic { 32_767 } else { 2_147_483_647 };
        let Some((output, ending)) = evaluator::run(&program, INPUT, maxint) else {
            return "too long".to_owned();
        };
        for optimize in [true, false] {
            let target = Target { language, machine, optimize };
            let code = compile(program.to_string().as_bytes(), target);
            let code = code.unwrap_or_else(|messages| panic!("{messages}"));
            let run = run_compiled(&code, INPUT.as_bytes(), STEPS);
            assert_eq!((&*run.output, &*run.ending()), (&*output, ending), "{target:?}");
        }
        ending.to_owned()
    })
}

#[test]
fn triangle_programs_do_what_the_evaluator_says() {
    let tally = agree(Language::Triangle);
    assert_met(&tally, &["halted", "overflow", "zero-divide", "index", "input"]);
}

#[test]
fn extended_programs_do_what_the_evaluator_says() {
    assert_met(&agree(Language::TriangleExtended), &["halted", "null", "no-return", "range"]);
}
