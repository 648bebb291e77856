//! Fixes travel with their messages, are shown as mended lines, and are applied whole or not at all.

use ir_formats::codes::decl::TOO_LARGE;
use ir_formats::formats::{ir1, ir2};
use ir_formats::listing::{Listing, Options};
use ir_formats::stream::{Item, Reader, View};
use ir_formats::{Diagnostic, Fix, Span, Streams, fix};
use proptest::prelude::*;

use crate::listing::{json, source};
use crate::{seeded, to_text};

const TOKENS: &str = r#"septet ir1 1
language parva
annotation "pragma" "$O+" [ ] @0..3
integer 7 @4..5
end
"#;

fn replace(start: u32, end: u32, text: &str) -> Fix {
    Fix::new("mend it").replace(Span::new(start, end), text)
}

fn error() -> Diagnostic {
    Diagnostic::new(TOO_LARGE, Span::new(2, 3), "wrong").help("mend it")
}

fn shown(options: &Options, text: &str, fix: Fix) -> String {
    Listing::new(options, "a.tri", text).message_with_fixes(&error(), &[fix], &[])
}

#[test]
fn a_pass_hands_annotations_on_and_writes_fixes_after_their_message() {
    let (mut input, mut output) = (TOKENS.as_bytes(), Vec::new());
    let mut streams = Streams::<ir1::Op, ir2::Op>::open(&mut input, &mut output).unwrap();
    while streams.read().unwrap().is_some() {}
    assert_eq!(streams.tables().annotations()[0].op.text, "$O+");
    streams.report_with_fixes(error().fix(replace(2, 3, ":=").sure()));
    assert_eq!(streams.tables().errors(), 1);
    streams.finish().unwrap();
    let expected = r#"
annotation "pragma" "$O+" [ ] @0..3
error "too-large" "wrong" "" [ ] [ "mend it" ] @2..3
annotation "sure-fix" "mend it" [ [ 2..3 ":=" ] ] @2..3
end
"#;
    assert!(to_text(&output).unwrap().ends_with(expected));
}

#[test]
fn only_those_who_ask_see_an_annotation() {
    let mut input = TOKENS.as_bytes();
    let item = Reader::<ir1::Op>::open(&mut input).unwrap().item().unwrap();
    assert!(matches!(item, Item::Record(_)));
    let mut input = TOKENS.as_bytes();
    assert!(!View::open(&mut input).unwrap().read().unwrap().unwrap().op.is_entry());
}

#[test]
fn a_fix_that_overlaps_or_does_not_fit_is_left_out_whole() {
    let first = replace(1, 3, "X");
    let overlapping = replace(0, 1, "Y").remove(Span::new(2, 4));
    assert_eq!(fix::apply("abcdé", [&first, &overlapping]), "aXdé");
    assert_eq!(fix::apply("abcdé", [&first, &replace(2, 2, "inside")]), "aXdé");
    assert_eq!(fix::apply("abcdé", [&replace(0, 2, "").remove(Span::new(1, 3))]), "abcdé");
    assert_eq!(fix::apply("abcdé", [&replace(4, 5, ""), &replace(6, 7, "")]), "abcdé");
    assert_eq!(fix::apply("ab", [&replace(1, 1, ";"), &replace(1, 1, ";")]), "a;b");
    assert_eq!(fix::apply("ab", [&replace(1, 2, "B").insert(1, "(").insert(1, "[")]), "a([B");
}

#[test]
fn the_human_form_shows_the_mended_line_and_its_title_once() {
    let expected = "\
error[too-large]: wrong
 --> a.tri:1:3
  |
1 | n = 1
  |   ^
  |
help: mend it
  |
1 | n := 1
  |   +
";
    assert_eq!(shown(&Options::plain(), "n = 1\n", replace(2, 3, ":=")), expected);
}

#[test]
fn json_gives_the_exact_place_of_an_edit() {
    let line = shown(&json(), "é = 1\n", replace(3, 7, "").insert(7, "end").sure());
    let object: serde_json::Value = serde_json::from_str(&line).unwrap();
    let expected = serde_json::json!([{ "title": "mend it", "sure": true, "edits": [
        { "line": 1, "column": 3, "end_line": 2, "end_column": 1, "text": "" },
        { "line": 2, "column": 1, "end_line": 2, "end_column": 1, "text": "end" },
    ]}]);
    assert_eq!(object["fixes"], expected);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_fix_is_shown_short_and_harmless(
        text in source(),
        edits in prop::collection::vec((0..400_u32, 0..6_u32, source(), 0..4_usize), 0..4),
    ) {
        let mut fix = Fix::new("mend\u{1b}it");
        for (start, length, new, kept) in edits {
            let bytes = Span::new(start, start + length).within(&text);
            let span = Span::new(bytes.start as u32, bytes.end as u32);
            fix = fix.replace(span, String::from_iter(new.chars().take(kept)));
        }
        for options in [Options::plain(), json()] {
            let message = shown(&options, &text, fix.clone());
            prop_assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
            prop_assert!(message.lines().all(|line| line.chars().count() < 2000), "{message}");
        }
    }
}
