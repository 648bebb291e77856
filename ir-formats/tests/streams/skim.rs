//! A pass that keeps no source text passes on, and refuses, the same headers as any other.

use ir_formats::formats::ir5::Op;
use ir_formats::stream::Writer;
use ir_formats::{Header, Language, Machine, Span, Streams};

fn stream(text: &str) -> Vec<u8> {
    let (language, machine) = (Language::Epl, Machine::Standard);
    let header =
        Header { language, machine, optimize: true, source_name: "a".into(), text: text.into() };
    let mut bytes = Vec::new();
    Writer::<Op>::create(&mut bytes, &header).unwrap().finish().unwrap();
    bytes
}

/// The copy, the span of the source and the text that was kept, or else the reason for refusing.
fn copy(
    mut input: &[u8],
    needs_text: Option<fn(Language) -> bool>,
) -> Result<(Vec<u8>, Span, String), String> {
    let mut output = Vec::new();
    let streams = match needs_text {
        Some(needs_text) => {
            Streams::<Op, Op>::open_without_text(&mut input, &mut output, needs_text)
        }
        None => Streams::open(&mut input, &mut output),
    };
    let streams = streams.map_err(|error| error.to_string())?;
    let (whole, text) = (streams.whole_source(), streams.header().text.clone());
    streams.finish().unwrap();
    Ok((output, whole, text))
}

#[test]
fn a_long_text_is_passed_on_wherever_its_characters_are_cut() {
    for start in ["", "a", "ab", "abc"] {
        let text = format!("{start}{}{}", "𝄞".repeat(40_000), "\u{2003}\n".repeat(40_000));
        let (input, whole) = (stream(&text), Span::new(0, start.len() as u32 + 160_000));
        assert!(copy(&input, None) == Ok((input.clone(), whole, text.clone())));
        assert!(copy(&input, Some(|_| false)) == Ok((input.clone(), whole, String::new())));
        assert!(copy(&input, Some(|it| it == Language::Epl)) == Ok((input.clone(), whole, text)));
    }
}

#[test]
fn a_damaged_header_is_refused_for_the_same_reason() {
    let sound = stream("é := '𝄞' €");
    let mut refused = 0;
    for at in 0..sound.len() {
        let changed = [0, 7, 0x80, 0xe2, 251, 252, 253, 255]
            .map(|byte| [&sound[..at], &[byte], &sound[at + 1..]].concat());
        for input in changed.iter().map(Vec::as_slice).chain([&sound[..at]]) {
            let usual = copy(input, None);
            assert_eq!(copy(input, Some(|_| true)), usual, "{input:?}");
            refused += usize::from(usual.is_err());
        }
    }
    assert!(refused > 100);
}
