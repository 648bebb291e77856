//! Whatever the tokens, the output of pass 2 follows the grammar of .ir2.

mod checker;
mod pascal_family;
mod sizes;
mod tokens;

use std::fs;
use std::sync::LazyLock;

use ir_formats::Language;
use ir_formats::formats::ir1::{Op, Symbol};
use ir_formats::stream::{Item, Reader};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The language and the tokens of each case of the suite.
static CASES: LazyLock<Vec<(Language, Vec<String>)>> = LazyLock::new(|| {
    let mut paths: Vec<_> = fs::read_dir("suite").unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "ir1"));
    paths.sort();
    paths.iter().map(|path| words_of(&fs::read(path).unwrap())).collect()
});

fn words_of(mut stream: &[u8]) -> (Language, Vec<String>) {
    let mut reader = Reader::<Op>::open(&mut stream).unwrap();
    let mut words = Vec::new();
    loop {
        let word = match reader.item().unwrap() {
            Item::Record(token) => match token.op {
                Op::Symbol { symbol } => symbol.text(),
                Op::Character { .. } => "'c'",
                Op::StringLiteral { .. } => "\"ab\"",
                Op::Invalid | Op::Pragma { .. } => "#",
                _ => token.span.text(&reader.header.text),
            },
            Item::Entry(_) => continue,
            Item::End => return (reader.header.language, words),
        };
        words.push(word.to_owned());
    }
}

/// Parses these tokens, checks the output, and gives the number of errors.
fn errors(language: Language, text: &str) -> usize {
    let mut output = Vec::new();
    septet_syntax::run(&mut tokens::stream(language, text).as_slice(), &mut output).unwrap();
    checker::check(&output).unwrap_or_else(|fault| panic!("{fault}"))
}

/// Any token at all, even one that pass 1 never gives in the language.
fn word() -> impl Strategy<Value = &'static str> {
    let others = &["x", "f", "main", "0", "7", "1.5", "'c'", "\"ab\"", "#", "*-", "@", "\n"];
    prop_oneof![select(Symbol::ALL).prop_map(Symbol::text), select(others)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_tokens(case: Index, words in prop::collection::vec(word(), 0..40)) {
        errors(case.get(&CASES).0, &words.join(" "));
    }

    /// Runs of tokens from real programs get much further into the grammar than single ones.
    #[test]
    fn shuffled_pieces(case: Index, pieces in prop::collection::vec((any::<Index>(), 1..12usize), 0..12)) {
        let (language, words) = case.get(&CASES);
        let piece = |&(at, length): &(Index, usize)| words.iter().skip(at.index(words.len() + 1)).take(length);
        errors(*language, &pieces.iter().flat_map(piece).cloned().collect::<Vec<_>>().join(" "));
    }

    #[test]
    fn damaged_programs(
        case: Index,
        damage in prop::collection::vec((any::<Index>(), 0..4usize, prop::collection::vec(word(), 0..3)), 1..6),
    ) {
        let (language, mut words) = case.get(&CASES).clone();
        for (at, lost, added) in damage {
            let at = at.index(words.len() + 1);
            words.splice(at..words.len().min(at + lost), added.into_iter().map(str::to_owned));
        }
        errors(language, &words.join(" "));
    }
}

#[test]
fn the_suite_is_well_formed() {
    for file in fs::read_dir("suite").unwrap().map(|file| file.unwrap().path()) {
        if file.extension().is_some_and(|it| it == "ir2") {
            let checked = checker::check(&fs::read(&file).unwrap());
            assert!(checked.is_ok(), "{}: {checked:?}", file.display());
        }
    }
}

#[test]
fn the_checker_refuses_what_is_not_well_formed() {
    let check = |records| {
        checker::check(format!("septet ir2 1\nlanguage triangle\n{records}\nend\n").as_bytes())
    };
    assert_eq!(check("integer 1\nwrite"), Ok(0));
    assert!(check("integer 1").unwrap_err().contains("left over"));
    assert!(check("integer 1\nhalt").unwrap_err().contains("cannot follow"));
    assert!(check("integer 1\narray-value 2\nwrite").unwrap_err().contains("cannot follow"));
    assert!(check("missing\nwrite").unwrap_err().contains("before any error"));
}
