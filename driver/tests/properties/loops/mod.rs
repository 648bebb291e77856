//! Parva and EPL programs, made at random, mean the same to every engine.
//!
//! They have what is hard for native code: loops and calls in which one variable has several names.

mod epl;
mod parva;

use ir_formats::{Language, Machine};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::pipeline::Target;
use crate::sources::{Case, gets_through};
use crate::{Tally, assert_met, check_fewer};

const INPUT: &[u8] = b"3 -14 0 7 32767 2 1 5 6 -1 4 4 9 8 2147483647 1\n";

/// Choice 0 is always the simplest, and is what the list gives once it has run out.
struct Choices<'c>(&'c [u8]);

impl Choices<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.split_off_first().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn literal(&mut self) -> String {
        match self.one_in(16) {
            true => self.pick(&["46341", "65536", "1073741824", "2147483647"]).to_owned(),
            false => self.below(12).to_string(),
        }
    }

    fn comparison(&mut self) -> &'static str {
        self.pick(&["<", "<=", ">", ">=", "!="])
    }
}

fn agree(language: Language, generate: fn(Choices) -> String) -> Tally {
    let target = Target { language, machine: Machine::Standard, optimize: true };
    let cases = vec(any::<u8>(), 0..4000).prop_map(move |choices| Case {
        target,
        source: generate(Choices(&choices)).into_bytes(),
        input: INPUT,
    });
    check_fewer(cases, |case| {
        let ending = gets_through(case);
        assert_ne!(ending, "rejected");
        ending
    })
}

#[test]
fn parva_programs_mean_the_same_everywhere() {
    assert_met(&agree(Language::Parva, parva::program), &["halted", "index", "overflow"]);
}

#[test]
fn epl_programs_mean_the_same_everywhere() {
    assert_met(&agree(Language::Epl, epl::program), &["halted", "index", "overflow"]);
}
