//! What the declarations of the formats must hold to, beyond what the compiler checks.

use std::collections::BTreeSet;

use ir_formats::declare::{Operators, mnemonic};
use ir_formats::stream::{END, all_operators};
use ir_formats::tables::Entry;
use ir_formats::{Annotation, Stage, codes, formats};

#[test]
fn numbers_and_mnemonics_are_unique_in_each_stream() {
    let reserved = ["end", "septet", "language", "machine", "optimize", "source", "text"];
    for stage in Stage::ALL {
        let mut numbers = BTreeSet::from([END]);
        let mut mnemonics = BTreeSet::from(reserved.map(str::to_owned));
        for operator in all_operators(stage).chain(Annotation::OWN) {
            assert!(numbers.insert(operator.number), "{stage:?}: {}", operator.number);
            assert!(
                mnemonics.insert(mnemonic(operator.variant)),
                "{stage:?}: {}",
                operator.variant
            );
        }
    }
}

#[test]
fn table_records_have_the_highest_numbers() {
    let first = Entry::OWN[0].number;
    assert!(Entry::all().all(|entry| entry.number >= first));
    assert!(Stage::ALL.into_iter().flat_map(formats::operators).all(|op| op.number < first));
}

#[test]
fn codes_are_unique() {
    let mut names = BTreeSet::new();
    for code in Stage::ALL.into_iter().flat_map(codes::of) {
        assert!(names.insert(code.name), "{}", code.name);
    }
}
