//! Holds the index to what the passes say, on every example program.

use std::fs;
use std::path::Path;

use ir_formats::Language;
use septet_compiler::{Choices, Warnings};

use super::{Addresses, Analysis, Kind};
use crate::Setup;

/// The examples that compile, each with its name.
fn examples() -> Vec<(String, Analysis)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../testprogs");
    let folders =
        fs::read_dir(root).unwrap().filter_map(|it| fs::read_dir(it.unwrap().path()).ok());
    let mut examples = Vec::new();
    for path in folders.flatten().map(|file| file.unwrap().path()) {
        let (Some(_), Ok(text)) = (Language::of_file(&path), fs::read_to_string(&path)) else {
            continue;
        };
        let mut choices = Choices::default();
        let flags = fs::read_to_string(path.with_extension("flags")).unwrap_or_default();
        choices.language = flags.contains("extended").then_some(Language::TriangleExtended);
        let setup = Setup::new(choices, Warnings::Hide, Default::default(), Default::default());
        let name = path.to_string_lossy().into_owned();
        let analysis = Analysis::new(&name, &text, setup).unwrap();
        if analysis.errors() == 0 {
            examples.push((name, analysis));
        }
    }
    assert!(examples.len() > 30);
    examples
}

#[test]
fn every_identifier_has_a_meaning_and_that_would_be_offered_there() {
    for (name, analysis) in examples() {
        let index = analysis.index().unwrap();
        for pair in index.tokens.windows(2).filter(|pair| pair[1].spelling().is_some()) {
            let (token, start) = (&pair[1], pair[1].span.start);
            let place =
                format!("{name}:{}: {}", analysis.line_of(start), token.span.text(&analysis.text));
            let id = token.meaning.expect(&place);
            let symbol = &index.symbols[id];
            let is_selected =
                pair[0].span.text(&analysis.text) == "." || symbol.kind == Kind::Field;
            if symbol.declared.is_some() && !index.is_declaration(token) && !is_selected {
                assert!(index.visible_at(start).contains(&id), "{place}");
            }
        }
    }
}

#[test]
fn the_skeleton_of_a_program_has_the_addresses_of_the_whole() {
    let (mut placed, mut all) = (0, 0);
    for (name, analysis) in examples() {
        let skeleton = Addresses::of_skeleton(&analysis).expect(&name);
        let (whole, index) = (analysis.addresses(), analysis.index().unwrap());
        assert_eq!(skeleton.levels, whole.levels, "{name}");
        for (variable, address) in &skeleton.stored {
            let spelt = index.tables.spell(*variable);
            assert_eq!(Some(address), whole.stored.get(variable), "{name}: {spelt}");
        }
        (placed, all) = (placed + skeleton.stored.len(), all + whole.stored.len());
    }
    assert!(placed * 10 > all * 9, "only {placed} of {all} names are placed");
}
