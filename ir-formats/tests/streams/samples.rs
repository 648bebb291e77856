//! Files of a released version keep opening, and keep their meaning.
//! The samples are never rewritten: a new version adds a folder.

use std::fs;

use ir_formats::Stage;
use ir_formats::stream::{VERSION, stage_of};

use crate::to_text;

#[test]
fn both_forms_of_every_stage_and_version_say_the_same() {
    for version in 1..=VERSION {
        for stage in Stage::ALL {
            let path = format!("tests/samples/version-{version}/sample.{}", stage.extension());
            let binary = fs::read(&path).expect(&path);
            let text = fs::read(format!("{path}.txt")).expect(&path);
            assert_eq!((stage_of(&binary).unwrap(), binary[5]), (stage, version));
            assert_eq!(to_text(&binary).unwrap(), to_text(&text).unwrap(), "{path}");
        }
    }
}
