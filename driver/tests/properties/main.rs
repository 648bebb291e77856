//! Properties of the whole compiler, with the passes and the machine called as libraries.
//!
//! The cases are the same in every run. `PROPTEST_CASES` sets how many there are, and
//! `PROPTEST_RNG_SEED` chooses others. With `--nocapture`, each test says what became of them.

mod corpus;
mod generated;
mod loops;
mod pipeline;
mod sources;
mod streams;

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

/// How many cases went each way, so that a test can tell that it has tried what it meant to.
type Tally = BTreeMap<String, u32>;

/// Checks a property, which panics if it does not hold and otherwise says how the case went.
fn check<S: Strategy>(strategy: S, property: impl Fn(S::Value) -> String) -> Tally {
    check_cases(ProptestConfig::default().cases, strategy, property)
}

/// For a property whose every case keeps Cranelift busy.
fn check_fewer<S: Strategy>(strategy: S, property: impl Fn(S::Value) -> String) -> Tally {
    check_cases(ProptestConfig::default().cases / 4, strategy, property)
}

fn check_cases<S: Strategy>(n: u32, strategy: S, property: impl Fn(S::Value) -> String) -> Tally {
    // An allocation by an unchecked count then fails, where the system might have granted it.
    #[cfg(unix)]
    rlimit::Resource::DATA.set(4 << 30, 4 << 30).ok();
    let mut config =
        ProptestConfig { cases: n, failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(7);
    }
    let tally = RefCell::new(Tally::new());
    let result = TestRunner::new(config).run(&strategy, |case| {
        let outcome = property(case);
        *tally.borrow_mut().entry(outcome).or_default() += 1;
        Ok(())
    });
    if let Err(error) = result {
        panic!("{error}");
    }
    println!("{:?}", tally.borrow());
    tally.into_inner()
}

#[track_caller]
fn assert_met(tally: &Tally, outcomes: &[&str]) {
    for outcome in outcomes {
        assert!(tally.contains_key(*outcome), "no case was `{outcome}`: {tally:?}");
    }
}
