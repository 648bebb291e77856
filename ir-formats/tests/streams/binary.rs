//! What the reader says about a file that it cannot take.

use std::io::Read;

use ir_formats::formats::{ir1, ir2};
use ir_formats::stream::{Reader, VERSION, View, stage_of};
use ir_formats::{Stage, StreamError};

use crate::{to_binary, to_text};

const TEXT: &str = "septet ir1 1\nlanguage epl\nspelling 1 \"x\" @0..1\nidentifier 1\nend\n";

fn binary() -> Vec<u8> {
    to_binary(TEXT.as_bytes()).unwrap()
}

fn refusal(stream: &[u8]) -> String {
    to_text(stream).unwrap_err().to_string()
}

#[test]
fn the_layout_is_as_documented() {
    let start = b"SEPT\x01\x01";
    let header = [5, 0, 1, 0, 0];
    let records = [240, 1, 1, b'x', 0, 1, 2, 1, 0, 1, 255];
    assert_eq!(binary(), [&start[..], &header, &records].concat());
}

#[test]
fn the_wrong_stage_names_both() {
    for stream in [binary(), TEXT.into()] {
        assert!(Reader::<ir1::Op>::open(&mut stream.as_slice()).is_ok());
        let error = Reader::<ir2::Op>::open(&mut stream.as_slice()).err().unwrap();
        assert_eq!(
            error.to_string(),
            "wrong stage: expected .ir2 (the output of pass `syntax`), found .ir1 (of pass `lex`)"
        );
    }
}

#[test]
fn a_newer_version_says_so() {
    let mut newer = binary();
    newer[5] = VERSION + 1;
    for stream in [newer, format!("septet ir1 {}\n", VERSION + 1).into()] {
        assert!(refusal(&stream).contains(&format!("newer format version {}", VERSION + 1)));
    }
}

#[test]
fn other_files_are_not_streams() {
    assert!(matches!(stage_of(b""), Err(StreamError::Empty)));
    assert!(matches!(stage_of(TEXT.as_bytes()), Ok(Stage::Lex)));
    for other in ["putint(1)", "septet := 1", "SEPTET := 1", "septet ir9 1", "\0\0\0\0\0\0\0"] {
        assert!(matches!(stage_of(other.as_bytes()), Err(StreamError::NotAStream)), "{other}");
    }
    assert!(matches!(View::open(&mut std::io::repeat(0)), Err(StreamError::NotAStream)));
}

#[test]
fn a_malformed_record_is_named_by_its_number() {
    let with_last = |record: &[u8]| [&binary()[..17], record, &[255]].concat();
    for (record, reason) in [
        (&[2, 9, 0, 1][..], "record 2: an index is used before the record that defines it"),
        (&[99, 0, 1], "record 2: .ir1 has no operator 99"),
        (&[3, 255, 255, 255, 255, 127, 0, 1], "record 2: an integer has more than 32 bits"),
        (&[255], "record 1: something follows the end record"),
    ] {
        assert_eq!(refusal(&with_last(record)), format!("malformed stream, {reason}"));
    }
}

#[test]
fn a_record_may_be_longer_than_the_buffer_and_arrive_in_pieces() {
    let text = TEXT.replace("\"x\"", &format!("\"{}\"", "x".repeat(300_000)));
    let binary = to_binary(text.as_bytes()).unwrap();
    let mut pieces = binary[..3].chain(&binary[3..100_000]).chain(&binary[100_000..]);
    let mut copy = Vec::new();
    ir_formats::text::to_binary(&mut pieces, &mut copy).unwrap();
    assert!(copy == binary);
}
