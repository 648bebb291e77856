//! Any bytes give a well-formed stream whose tokens lie in order within the text.

use clap::ValueEnum;
use ir_formats::Language;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::scan;

/// Pieces that start, end or disturb a token in some language.
const PIECES: &str = "' \" ‘ ’ “ ” ` \\ (: :) (* *) /* */ // -- # ! % { } [ ] ( ) . ; : = + $ $W \
                      _ é × ≤ 💡 \u{301} \u{200b} \x19 \x1a \0 0 9999999999 e E a in /out begin end";

pub fn soup() -> impl Strategy<Value = String> {
    let pieces: Vec<_> = PIECES.split(' ').chain([" ", " ", "\n", "\r"]).collect();
    vec(select(pieces), 0..40).prop_map(|pieces| pieces.concat())
}

fn check(source: &[u8]) {
    for &language in Language::value_variants() {
        let scanned = scan(language, source);
        assert!(!scanned.text.contains('\r'));
        assert!(scanned.spans.is_sorted_by(|token, next| token.end <= next.start));
        for span in scanned.spans {
            assert!(scanned.text.get(span.start as usize..span.end as usize).is_some());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn arbitrary_bytes(source in vec(any::<u8>(), 0..60)) {
        check(&source);
    }

    #[test]
    fn soups_of_awkward_pieces(source in soup()) {
        check(source.as_bytes());
    }
}
