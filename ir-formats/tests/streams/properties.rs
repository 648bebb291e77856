//! What holds of every stream, whole or damaged.

use ir_formats::StreamError;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::arbitrary::stream;
use crate::{seeded, to_binary, to_text};

/// Damage is either refused, or has left a stream that can be written out and read again.
fn is_refused_or_sound(damaged: &[u8]) {
    if let Ok(binary) = to_binary(damaged) {
        assert_eq!(to_text(&binary).unwrap(), to_text(damaged).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn binary_to_text_to_binary_gives_the_same_bytes(binary in stream()) {
        let text = to_text(&binary).unwrap();
        prop_assert_eq!(to_binary(text.as_bytes()).unwrap(), binary, "{}", text);
    }

    #[test]
    fn the_text_has_no_unseen_character_but_its_line_ends(binary in stream()) {
        let unseen = |c: char| (c.is_control() || c.is_whitespace()) && c != ' ' && c != '\n';
        prop_assert!(!to_text(&binary).unwrap().contains(unseen));
    }

    #[test]
    fn a_binary_stream_that_is_cut_says_so(binary in stream(), cut: Index) {
        let outcome = to_text(&binary[..1 + cut.index(binary.len() - 1)]);
        prop_assert!(matches!(outcome, Err(StreamError::CutShort)), "{outcome:?}");
    }

    #[test]
    fn a_text_that_is_cut_says_so(binary in stream(), cut: Index) {
        let text = to_text(&binary).unwrap();
        let first_line = text.find('\n').unwrap();
        let length = first_line + cut.index(text.len() - first_line - "d\n".len());
        let outcome = to_binary(&text.as_bytes()[..length]);
        // What is left of `end-block`, say, may be a whole `end`.
        let may_have_ended = text.as_bytes()[..length].ends_with(b"end");
        prop_assert!(may_have_ended || matches!(outcome, Err(StreamError::CutShort)), "{outcome:?}");
    }

    #[test]
    fn damaged_binary_is_refused_or_sound(
        mut binary in stream(),
        damage in prop::collection::vec((any::<Index>(), any::<u8>(), 0..3), 1..4),
    ) {
        for (at, byte, how) in damage {
            let at = at.index(binary.len());
            match how {
                0 => binary[at] = byte,
                1 => binary.insert(at, byte),
                _ => drop(binary.remove(at)),
            }
        }
        is_refused_or_sound(&binary);
    }

    #[test]
    fn damaged_text_is_refused_or_sound(
        binary in stream(),
        damage in prop::collection::vec((any::<Index>(), any::<Index>(), select(STRAY)), 1..3),
    ) {
        let text = to_text(&binary).unwrap();
        let mut words: Vec<_> = text.split_inclusive([' ', '\n']).collect();
        for (at, other, stray) in damage {
            let (at, other) = (at.index(words.len()), other.index(words.len()));
            words[at] = if stray == "swap" { words[other] } else { stray };
        }
        is_refused_or_sound(words.concat().as_bytes());
    }
}

const STRAY: &[&str] = &[
    "swap",
    "swap",
    "swap",
    "",
    "\n",
    "[ ",
    "] ",
    "\"",
    "\\",
    "@",
    "@9..1 ",
    "-1 ",
    "4294967295 ",
    "-9223372036854775808 ",
    "99999999999999999999 ",
    "1e999 ",
    "é ",
    "# ",
    "end\n",
    "L4294967295 ",
];
