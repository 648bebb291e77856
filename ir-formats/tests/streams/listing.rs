//! Messages stay short, harmless and rightly placed, whatever the source and the spans.

use ir_formats::codes::decl::TOO_LARGE;
use ir_formats::listing::{ColorChoice, Listing, MessageFormat, Options};
use ir_formats::source::{Location, Source};
use ir_formats::{Diagnostic, Span};
use proptest::prelude::*;

use crate::arbitrary::AWKWARD;
use crate::seeded;

fn at(start: usize, end: usize) -> Diagnostic {
    Diagnostic::new(TOO_LARGE, Span::new(start as u32, end as u32), "wrong").label("here")
}

fn human(text: &str, diagnostic: &Diagnostic) -> String {
    Listing::new(&Options::plain(), "a.tri", text).message(diagnostic, &[])
}

pub fn json() -> Options {
    Options { message_format: MessageFormat::Json, ..Options::plain() }
}

#[test]
fn a_long_line_is_cut_round_each_mark_and_keeps_its_column() {
    let text = format!("({}x{}", "é+".repeat(500_000), "+1".repeat(500_000));
    let x = text.find('x').unwrap();
    let message = human(&text, &at(x, x + 1).related(Span::new(0, 1), "opened"));
    let expected = "\
error[too-large]: wrong
 --> a.tri:1:1000002
  |
1 | (é+é+é+é+é+é+é+é+é+é+é+é+é+...
  | - opened
  |
1 | ...+é+é+é+é+é+é+é+é+é+é+é+é+é+x+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1...
  |                               ^ here
";
    assert_eq!(message, expected);
}

#[test]
fn a_phrase_of_many_lines_is_marked_on_its_first() {
    let text = format!("begin\n{}end", "  p();\n".repeat(1000));
    let expected = "error[too-large]: wrong\n --> a.tri:1:1\n  |\n1 | begin\n  | ^^^^^ here\n";
    assert_eq!(human(&text, &at(0, text.len())), expected);
}

#[test]
fn a_phrase_that_ends_far_along_a_line_is_marked_on_its_first() {
    let text = format!("(1 +\n{}2)", "\t".repeat(400));
    assert!(human(&text, &at(0, text.len())).ends_with("1 | (1 +\n  | ^^^^ here\n"));
}

#[test]
fn an_empty_source_has_a_first_line() {
    let expected = "error[too-large]: wrong\n --> a.tri:1:1\n  |\n1 |\n  | ^ here\n";
    assert_eq!(human("", &at(0, 0)), expected);
}

#[test]
fn a_message_needs_no_source() {
    let notes = ["in `p`\nin `q`".to_owned()];
    let message = |options| Listing::without_source(&options, "a.tam").message(&at(5, 9), &notes);
    let expected =
        "error[too-large]: wrong\n--> a.tam\n = note: here\n = note: in `p`\n         in `q`\n";
    assert_eq!(message(Options::plain()), expected);
    assert!(message(json()).contains(r#""file":"a.tam","line":1,"column":1,"#));
}

#[test]
fn colour_changes_nothing_else() {
    let options = Options { color: ColorChoice::Always, ..Options::default() };
    let colored = Listing::new(&options, "a.tri", "x := 1").message(&at(0, 1), &[]);
    assert!(colored.contains('\u{1b}'));
    assert_eq!(anstream::adapter::strip_str(&colored).to_string(), human("x := 1", &at(0, 1)));
}

/// Runs of awkward characters, so that there are long lines as well as short ones.
pub fn source() -> impl Strategy<Value = String> {
    let character = prop::sample::select(Vec::from_iter(AWKWARD.chars().chain("\n\n\n".chars())));
    let run = (character, prop_oneof![4 => 1..3_usize, 1 => 1..200_usize]);
    prop::collection::vec(run, 0..60)
        .prop_map(|runs| runs.iter().map(|&(c, count)| c.to_string().repeat(count)).collect())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_location_counts_line_ends_and_characters(text in source(), offset: prop::sample::Index) {
        let text = text + "x";
        let offsets: Vec<_> = text.char_indices().map(|(offset, _)| offset).collect();
        let before = &text[..*offset.get(&offsets)];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        prop_assert_eq!(Source::new(&text).location(before.len() as u32), Location { line, column });
    }

    #[test]
    fn any_message_is_short_and_harmless(
        text in source(),
        label in source(),
        spans in prop::collection::vec((0..1500_u32, prop_oneof![0..9_u32, 0..900_u32]), 1..4),
    ) {
        let mut spans = spans.iter().map(|&(start, length)| Span::new(start, start + length));
        let label: String = label.chars().take(20).collect();
        let first = Diagnostic::new(TOO_LARGE, spans.next().unwrap(), &label).help(&label);
        let diagnostic = spans.fold(first, |all, span| all.related(span, &label));

        let message = human(&text, &diagnostic);
        prop_assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
        prop_assert!(message.lines().count() < 100, "{message}");
        prop_assert!(message.lines().all(|line| line.chars().count() < 1000), "{message}");

        let line = Listing::new(&json(), &label, &text).message(&diagnostic, &[]);
        prop_assert_eq!(line.lines().count(), 1);
        let object: serde_json::Value = serde_json::from_str(&line).unwrap();
        let [line, column, end_line, end_column] =
            ["line", "column", "end_line", "end_column"].map(|key| object[key].as_u64().unwrap());
        prop_assert!((1, 1) <= (line, column) && (line, column) <= (end_line, end_column));
        let place = format!("--> a.tri:{line}:{column}\n");
        prop_assert!(message.contains(&place), "{message}");
    }
}
