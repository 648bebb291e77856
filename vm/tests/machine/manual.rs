//! The manual's tables of primitives and failures are made from their declarations.

use ir_formats::suite::check_region;
use ir_formats::{Failure, Primitive};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/machine.md");

#[test]
fn the_table_of_primitives_is_current() {
    let mut table = "| PB + | Name | Takes | Gives | Arguments and meaning |\n".to_owned();
    table += "|---:|---|---:|---:|---|\n";
    for (primitive, word) in Primitive::ALL.iter().zip(Primitive::WORDS) {
        let counted = ["", " + n", " + 2n"][primitive.counted() as usize];
        let (takes, gives) = (primitive.takes(), primitive.gives());
        let (number, meaning) = (word.number, word.meaning);
        table +=
            &format!("| {number} | `{primitive}` | {takes}{counted} | {gives} | {meaning} |\n");
    }
    check_region(PAGE, "primitives", &table);
}

#[test]
fn the_table_of_failures_is_current() {
    let mut table = "| Code | Cause |\n|---|---|\n".to_owned();
    for (failure, word) in Failure::ALL.iter().zip(Failure::WORDS) {
        table += &format!("| `{failure}` | {} |\n", word.meaning);
    }
    check_region(PAGE, "failures", &table);
}
