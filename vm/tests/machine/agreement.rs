//! Properties of all the engines on random code. With debug assertions, as in `cargo test`, the
//! interpreter checks each of its unchecked accesses.

use std::cell::Cell;

use ir_formats::formats::code::{Instruction, Op, Register};
use ir_formats::stream::Writer;
use ir_formats::{Failure, Machine, Primitive, Span};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use septet_vm::{Engine, Options, Outcome, Program};

use crate::generator::generate;
use crate::support::*;

const INPUT: &[u8] = "12 -7\r\nsome text, λ, and then more of it\n\n3 4 5 6 7 8 9\n".as_bytes();

/// `PROPTEST_CASES` sets how many cases there are, and `PROPTEST_RNG_SEED` chooses others.
fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..Default::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(7);
    }
    config
}

fn limits() -> impl Strategy<Value = Options> {
    (prop_oneof![1 => 0..200u64, 5 => Just(2000)], 0..600u64, any::<u64>()).prop_map(
        |(memory, steps, seed)| {
            let mut options = options();
            (options.memory, options.max_steps, options.seed) = (Some(memory), Some(steps), seed);
            options
        },
    )
}

fn any_instruction() -> impl Strategy<Value = Instruction> {
    let number = || prop_oneof![8 => -4..24, 2 => -3000..3000, 1 => select(&[i32::MIN, i32::MAX, 1 << 30][..])];
    let register = || prop_oneof![3 => select(&[0, 4, 8, 9][..]), 1 => 0..20u32].prop_map(Register);
    let count = prop_oneof![9 => 0..4, 1 => number()];
    (0..20, count, number(), register(), register(), select(Primitive::ALL)).prop_map(
        |(op, signed, d, r, link, primitive)| {
            let (n, words) = (signed as u32, d as u32);
            match op {
                0 => Instruction::Load { n, d, r },
                1 => Instruction::Loada { d, r },
                2 => Instruction::Loadi { n },
                3 => Instruction::Store { n, d, r },
                4 => Instruction::Storei { n },
                5 => Instruction::Call { n: link, d, r },
                6 => Instruction::Calli { takes: words, gives: n },
                7 => Instruction::Return { n, d: words },
                8 => Instruction::Push { d: words },
                9 => Instruction::Pop { n, d: words },
                10 => Instruction::Jump { d, r },
                11 => Instruction::Jumpi,
                12 => Instruction::Jumpif { n: signed, d, r },
                13..=16 => Instruction::Loadl { d },
                _ => Instruction::Primitive { primitive },
            }
        },
    )
}

/// Damaged code may read what is above ST, where the engines leave different words.
fn ends_in_order(program: &Program, options: &Options, reached: &Reached) {
    for tier in TIERS {
        let (seen, outcome) = run_on(tier, program, options, INPUT);
        reached.note(tier, &outcome);
        assert!(seen.steps <= options.max_steps.unwrap() + 1);
        if let Some(fault) = seen.fault {
            assert!(
                !fault.message.is_empty() && fault.address as usize <= program.instructions.len()
            );
        }
    }
}

/// How many cases there were, and how many of them ran wholly on the interpreter, and natively.
#[derive(Debug, Default)]
struct Reached {
    cases: Cell<u32>,
    interpreted: Cell<u32>,
    native: Cell<u32>,
}

impl Reached {
    fn note(&self, tier: Tier, outcome: &Outcome) {
        let (count, reached) = match tier {
            Tier::Plain => (&self.cases, true),
            Tier::Interpreter => (&self.interpreted, outcome.engine == Engine::Fast),
            Tier::Native => (&self.native, outcome.native.entries > 0),
        };
        count.set(count.get() + u32::from(reached));
    }
}

/// Checks a property, and that at least this share of its cases has reached each tier.
fn check<S: Strategy>(percent: u32, strategy: S, property: impl Fn(S::Value, &Reached)) {
    let reached = Reached::default();
    let result = TestRunner::new(config()).run(&strategy, |case| {
        property(case, &reached);
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{error}"));
    println!("{reached:?}");
    let least = (u64::from(reached.cases.get()) * u64::from(percent) / 100).max(1) as u32;
    assert!(reached.interpreted.get() >= least, "{reached:?}");
    assert!(reached.native.get() >= least || !HAS_NATIVE, "{reached:?}");
}

#[test]
fn the_engines_agree_on_well_formed_code() {
    let machines = prop_oneof![3 => Just(Machine::Standard), 1 => Just(Machine::Classic)];
    check(75, (any::<u64>(), limits(), machines), |(seed, options, machine), reached| {
        let mut program = program(generate(seed));
        program.header.machine = machine;
        let runs = TIERS.map(|tier| run_on(tier, &program, &options, INPUT));
        for (tier, (seen, outcome)) in TIERS.into_iter().zip(&runs) {
            assert_eq!(seen, &runs[0].0, "{tier:?}");
            reached.note(tier, outcome);
        }
        if options.memory == Some(2000) {
            let [(plain, _), (_, interpreted), (_, native)] = runs;
            assert_eq!(interpreted.engine, Engine::Fast);
            assert_eq!(native.native.entries > 0, HAS_NATIVE);
            assert_ne!(plain.fault.map(|fault| fault.failure), Some(Failure::BadCode));
        }
    });
}

/// An object file does not say what a `calli` takes and gives, and a stream may say it wrongly.
#[test]
fn the_engines_agree_whatever_a_calli_claims() {
    let claim = prop_oneof![Just((0, 0)), (0..6u32, 0..4u32)];
    let claims = prop::collection::vec(prop::option::weighted(0.7, claim), 1..4);
    check(20, (any::<u64>(), claims, limits()), |(seed, claims, options), reached| {
        let (mut code, mut claims) = (generate(seed), claims.iter().cycle());
        for instruction in code.iter_mut().filter(|it| matches!(it, Instruction::Calli { .. })) {
            if let Some(&Some((takes, gives))) = claims.next() {
                *instruction = Instruction::Calli { takes, gives };
            }
        }
        let program = program(code);
        let runs = TIERS.map(|tier| run_on(tier, &program, &options, INPUT));
        for (tier, (seen, outcome)) in TIERS.into_iter().zip(&runs) {
            assert_eq!(seen, &runs[0].0, "{tier:?}");
            reached.note(tier, outcome);
        }
    });
}

#[test]
fn the_engines_agree_on_arithmetic() {
    let extremes = select(&[i32::MIN, -i32::MAX, i32::MAX, 1 << 30, 32767][..]);
    let operands = prop::array::uniform2(prop_oneof![any::<i32>(), -9..9, extremes]);
    let is_binary = |&it: &Primitive| ir_formats::arithmetic::binary(it, 1, 1, 1).is_some();
    let primitives: Vec<_> = Primitive::ALL.iter().copied().filter(is_binary).collect();
    let machines = select(&[Machine::Standard, Machine::Classic][..]);
    let cases = (operands, prop::sample::subsequence(primitives, 5), machines);
    check(100, cases, |([i, j], primitives, machine), reached| {
        // An operand that has been through the store is not known when the code is translated.
        let hidden = |word: i32| format!("{word}; 0; storei 1; 1; new; pop 0 1; load 1 0 SB");
        let [a, b] = [i, j].map(hidden);
        for primitive in primitives {
            for operands in [format!("{i}; {j}"), format!("{a}; {j}"), format!("{a}; {b}")] {
                let mut program = assemble(&format!("push 1; {operands}; {primitive}; putint"));
                program.header.machine = machine;
                let runs = TIERS.map(|tier| run_on(tier, &program, &options(), b""));
                for (tier, (seen, outcome)) in TIERS.into_iter().zip(&runs) {
                    assert_eq!(seen, &runs[0].0, "{primitive} on {tier:?}");
                    reached.note(tier, outcome);
                }
            }
        }
    });
}

#[test]
fn arbitrary_code_ends_in_order() {
    let code = prop::collection::vec(any_instruction(), 0..24);
    check(3, (code, limits()), |(code, options), reached| {
        let code = [vec![Instruction::Push { d: 8 }], code, vec![Instruction::Halt]].concat();
        ends_in_order(&program(code), &options, reached);
    });
}

#[test]
fn damaged_code_ends_in_order() {
    let replacements = prop::collection::vec((any::<Index>(), any_instruction()), 0..2);
    let nudges = prop::collection::vec((any::<Index>(), prop_oneof![-9..9, any::<i32>()]), 0..12);
    let cases = (any::<u64>(), replacements, nudges, limits());
    check(40, cases, |(seed, replacements, nudges, options), reached| {
        let mut code = generate(seed);
        for (at, instruction) in replacements {
            *at.get_mut(&mut code) = instruction;
        }
        // These leave the heights as they are, so that the fast engine still takes the code.
        for (at, nudge) in nudges {
            use Instruction::*;
            if let Loadl { d } | Loada { d, .. } | Load { d, .. } | Store { d, .. } =
                at.get_mut(&mut code)
            {
                *d = d.wrapping_add(nudge);
            }
        }
        ends_in_order(&program(code), &options, reached);
    });
}

#[test]
fn a_damaged_file_is_refused_or_ends_in_order() {
    let damage = prop::collection::vec((any::<Index>(), any::<u8>()), 0..3);
    check(30, (any::<u64>(), damage, limits()), |(seed, damage, options), reached| {
        let (original, mut bytes) = (program(generate(seed)), Vec::new());
        let mut writer = Writer::<Op>::create(&mut bytes, &original.header).unwrap();
        original.instructions.iter().for_each(|&it| writer.emit(it, Span::default()));
        writer.finish().unwrap();
        damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        match Program::read(&mut &bytes[..]) {
            Ok(read) if damage.is_empty() => assert_eq!(read.instructions, original.instructions),
            Ok(read) => ends_in_order(&read, &options, reached),
            Err(error) => assert!(!damage.is_empty(), "{error}"),
        }
    });
}
