//! Whatever is loaded gets a message or runs, within its step limit, alike on both engines.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use septet_vm::object::{self, Layout};
use septet_vm::{Program, Rejection, hmtc};

use crate::layouts::{LAYOUTS, encode, sample};
use crate::{hmtc::SAMPLE, notation::LISTING, run};

const INPUT: &str = "12 x\n-3\n";

const PIECES: &str = "LOAD LOADA LOADI LOADL LOADLB LOADCA STORE STOREI CALL CALLI RETURN PUSH POP \
                      JUMP JUMPI JUMPIF JUMPIFNZ HALT EQL SB LB ST CB PB L6 L4294967295 ( ) [ ] + - \
                      : ; ' '💡' é a a: add ixerror 0 1 3 32768 2147483647 99999999999999999999 \n";

fn check_bytes(bytes: &[u8]) {
    object::is_binary(bytes);
    match object::read(bytes, "obj.tam") {
        Ok(program) => {
            assert!(object::disassemble(&program.instructions).lines().count() > 0);
            run(&program, INPUT);
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    check_text(&String::from_utf8_lossy(bytes));
}

fn check_text(text: &str) {
    let check = |result: Result<Program, Rejection>| match result {
        Ok(program) => {
            assert_eq!(program.spans.len(), program.instructions.len());
            run(&program, INPUT);
        }
        Err(rejection) => {
            assert!(!rejection.errors.is_empty());
            assert!(rejection.errors.iter().all(|error| error.span.end as usize <= text.len()));
        }
    };
    check(object::assemble(text, "test.tasm"));
    check(hmtc::translate(text, "test.tam"));
}

fn piece() -> impl Strategy<Value = &'static str> {
    select(PIECES.split(' ').collect::<Vec<_>>())
}

/// Sound instructions, with operands so small that a run gets some way.
fn instruction() -> impl Strategy<Value = [i32; 4]> {
    let register = || prop_oneof![select(&[0, 4, 8][..]), 0..16];
    prop_oneof![
        3 => (-3..12).prop_map(|d| [3, 0, 0, d]),
        3 => (1..=28).prop_map(|d| [6, 2, 4, d]),
        3 => (select(&[0, 4, 14][..]), register(), 0..3, -3..12).prop_map(|(op, r, n, d)| [op, r, n, d]),
        2 => (select(&[1, 12][..]), register(), -3..12).prop_map(|(op, r, d)| [op, r, 0, d]),
        1 => (register(), 0..12).prop_map(|(n, d)| [6, 0, n, d]),
        1 => (select(&[2, 5][..]), 0..3).prop_map(|(op, n)| [op, 0, n, 0]),
        2 => (select(&[8, 11][..]), 0..3, 0..3).prop_map(|(op, n, d)| [op, 0, n, d]),
        1 => select(&[7, 13, 15][..]).prop_map(|op| [op, 0, 0, 0]),
    ]
}

fn hmtc_item() -> impl Strategy<Value = String> {
    let bare = "a: b: ADD DIV EQL NOT CALLI PUTINT PUTCHR GETINT GETCHR HALT".split(' ');
    let with = |mnemonics: &'static [&str], operands: &'static [&str]| {
        (select(mnemonics), select(operands)).prop_map(|(first, rest)| format!("{first} {rest}"))
    };
    prop_oneof![
        select(bare.map(str::to_owned).collect::<Vec<_>>()),
        with(&["LOADL", "LOADI", "STOREI", "LOADIB", "STOREIB"], &["0", "1", "7", "2147483647"]),
        with(&["LOADLB", "POP", "RETURN"], &["0 0", "1 2", "2 1", "2147483647 2147483647"]),
        with(&["LOAD", "LOADA", "STORE"], &["[SB + 1]", "[LB + 1]", "[LB + 2]", "[ST - 1]"]),
        with(&["CALL", "LOADCA", "JUMP", "JUMPIFNZ"], &["a", "b", "pow", "getint", "skip"]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn arbitrary_bytes(bytes in vec(prop_oneof![Just(0), 0..16u8, any::<u8>()], 0..65)) {
        check_bytes(&bytes);
    }

    #[test]
    fn damaged_object_files(
        layout in select(&LAYOUTS[..]),
        changes in vec((any::<Index>(), prop_oneof![0..16u8, any::<u8>()]), 1..4),
        cut in prop_oneof![3 => Just(0), 1 => 0..32usize],
    ) {
        let mut bytes = sample(layout);
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        check_bytes(&bytes[..bytes.len() - cut]);
    }

    #[test]
    fn arbitrary_code_runs_and_survives_the_round_trip(code in vec(instruction(), 0..16)) {
        let bytes = encode(Layout::Wide, &[&[[10, 0, 0, 6]], &code[..], &[[15, 0, 0, 0]]].concat());
        let program = object::read(&bytes, "obj.tam").unwrap();
        run(&program, INPUT);
        let again = object::assemble(&object::disassemble(&program.instructions), "obj.tasm");
        prop_assert_eq!(object::write(&again.unwrap().instructions).unwrap(), bytes);
    }

    #[test]
    fn arbitrary_hmtc_code_runs_and_survives_its_listing(items in vec(hmtc_item(), 0..16)) {
        let text = format!("LOADLB 1 6 {} a: b: HALT", items.join(" "));
        let program = hmtc::translate(&text, "test.tam").unwrap();
        run(&program, INPUT);
        let again = hmtc::translate(&hmtc::listing(&program), "test.tam").unwrap();
        prop_assert_eq!(again.instructions, program.instructions);
    }

    #[test]
    fn arbitrary_tokens(pieces in vec(piece(), 0..20), between in select(&["", " "][..])) {
        check_text(&pieces.join(between));
    }

    #[test]
    fn damaged_texts(
        text in select(&[LISTING, SAMPLE][..]),
        changes in vec((any::<Index>(), piece()), 1..3),
    ) {
        let mut words: Vec<_> = text.split(' ').collect();
        changes.into_iter().for_each(|(at, piece)| *at.get_mut(&mut words) = piece);
        check_text(&words.join(" "));
    }
}
