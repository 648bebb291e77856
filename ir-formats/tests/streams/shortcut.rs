//! The shortcut for unchanged records alters neither what is written nor what is refused.

use ir_formats::formats::{Control, Phrase, ir3};
use ir_formats::stream::Writer;
use ir_formats::{Header, Language, Machine, Span, Streams};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{seeded, to_text};

/// The text of the copy or the reason for refusing it, and how many records the pass has seen.
fn copy(mut input: &[u8], shortcut: bool) -> (Result<String, String>, usize) {
    let (mut output, mut seen) = (Vec::new(), 0);
    let mut streams = Streams::<ir3::Op, ir3::Op>::open(&mut input, &mut output).unwrap();
    if shortcut {
        streams.leave_unchanged::<Phrase>();
        streams.leave_unchanged::<Control>();
    }
    loop {
        match streams.read_changed() {
            // Dropping a record makes the next span count from another than it did.
            Ok(Some(record)) if record.op == ir3::Op::EndBody => {}
            Ok(Some(record)) => streams.emit(record.op, record.span),
            Ok(None) => break,
            Err(error) => return (Err(format!("{error:?}")), seen),
        }
        seen += 1;
    }
    streams.finish().unwrap();
    (Ok(to_text(&output).unwrap()), seen)
}

fn stream(records: &[u8]) -> Vec<u8> {
    let (language, machine) = (Language::Triangle, Machine::Standard);
    let (source_name, text) = Default::default();
    let header = Header { language, machine, optimize: true, source_name, text };
    let mut bytes = Vec::new();
    let mut writer = Writer::<ir3::Op>::create(&mut bytes, &header).unwrap();
    writer.emit(Phrase::Value, Span::new(5, 6));
    writer.finish().unwrap();
    let end = bytes.pop().unwrap();
    [&bytes, records, &[end]].concat()
}

#[test]
fn most_records_of_a_long_run_take_the_shortcut() {
    let input = stream(&[80, 7, 2, 1, 88, 3, 1, 4].repeat(20_000));
    let (long_way, short_way) = (copy(&input, false), copy(&input, true));
    assert!(long_way.0.is_ok() && long_way.0 == short_way.0);
    assert!(short_way.1 * 100 < long_way.1);
}

/// The bytes of a record that is mostly sound: `integer`, `binary`, `field`, `boolean`, or one
/// without arguments.
fn record() -> impl Strategy<Value = Vec<u8>> {
    let byte = || prop_oneof![20 => 0..16_u8, 2 => 0..128_u8, 1 => any::<u8>()];
    let with_argument = prop_oneof![9 => Just(80), 9 => Just(88), 1 => Just(84), 1 => Just(101)];
    let plain = prop::sample::select(&[9, 83, 96, 140, 141][..]);
    prop_oneof![
        (with_argument, [byte(), byte(), byte()])
            .prop_map(|(op, rest)| [&[op], &rest[..]].concat()),
        (plain, [byte(), byte()]).prop_map(|(op, rest)| [&[op], &rest[..]].concat()),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_records_come_out_the_same_either_way(records in vec(record(), 0..16)) {
        let input = stream(&records.concat());
        prop_assert_eq!(copy(&input, true).0, copy(&input, false).0);
    }
}
