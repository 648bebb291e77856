//! Streams that are too long for the suite, and streams that are malformed.

use ir_formats::listing::{MessageFormat, Options};
use ir_formats::{Result, text};
use septet_assemble::Outcome;

/// The outcome, and the code as text if there is any.
fn assemble(records: &str) -> Result<(Outcome, String)> {
    let input = format!("septet ir6 1\nlanguage triangle\n{records}\nend\n");
    let (mut code, mut shown) = (Vec::new(), Vec::new());
    let outcome = septet_assemble::run(&mut input.as_bytes(), &mut code, &Options::plain())?;
    if !code.is_empty() {
        text::to_text(&mut code.as_slice(), &mut shown)?;
    }
    Ok((outcome, String::from_utf8(shown).unwrap()))
}

#[test]
fn the_listing_has_the_first_messages_in_the_source_and_counts_the_rest() {
    let message = |kind, at| format!("{kind} \"c\" \"m\" \"\" [ ] [ ] @{at}..{at}\n");
    let errors = (0..250).rev().map(|at| message("error", at).repeat(2));
    let warnings = (0..21).rev().map(|at| message("warning", 1000 + at));
    let (outcome, code) = assemble(&errors.chain(warnings).collect::<String>()).unwrap();
    let starts: Vec<_> = outcome.messages.iter().map(|message| message.span.start).collect();
    assert_eq!(starts, (0..100).chain(1000..1020).collect::<Vec<_>>());
    assert_eq!((outcome.accepted, code.as_str()), (false, ""));

    let human = outcome.render(&Options::plain());
    assert!(human.ends_with("\nnote: not listed: 150 more errors and 1 more warning\n"));
    let json = outcome.render(&Options { message_format: MessageFormat::Json, ..Options::plain() });
    let objects = json.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    assert_eq!(objects.map(|object| object["code"] == "c").collect::<Vec<_>>(), [true; 120]);
}

#[test]
fn the_book_limits_the_number_of_instructions() {
    for (instructions, accepted, codes) in [
        (1024, true, &[][..]),
        (1025, true, &["book-code-store"]),
        (32768, true, &["book-code-store"]),
        (32769, false, &["book-code-size"]),
    ] {
        let (outcome, _) =
            assemble(&format!("machine book\n{}", "halt\n".repeat(instructions))).unwrap();
        let found: Vec<_> = outcome.messages.iter().map(|it| it.report.code.as_str()).collect();
        assert_eq!((outcome.accepted, found.as_slice()), (accepted, codes), "{instructions}");
    }
}

#[test]
fn labels_are_resolved_across_many_buffers() {
    let jumps: String =
        (0..40_000).map(|at| format!("label {at}\njump {}\n", 39_999 - at)).collect();
    let (_, code) = assemble(&jumps).unwrap();
    let expected = (0..40_000).map(|at| format!("jump {} CB @0..0 # {at}", 39_999 - at));
    assert!(code.lines().filter(|line| line.starts_with("jump")).eq(expected));
}

#[test]
fn a_malformed_stream_is_refused_at_its_line() {
    for (records, expected) in [
        ("halt\njump 5\njump 4\njump 5", "line 4: label 5 is never defined"),
        ("label 1\nlabel 1", "line 4: this label is already defined"),
        ("label 99999\nlabel 99999", "line 4: this label is already defined"),
        (
            "local 0 1 0 false\nroutine 0 0 0\nend-locals 1\nend-routine",
            "line 5: there are not that many locals to end",
        ),
        (
            "routine 0 0 0\nroutine 0 0 1\nend-routine\nend-routine",
            "line 4: a routine starts inside another",
        ),
    ] {
        let error = assemble(records).unwrap_err();
        assert_eq!(error.to_string(), format!("malformed stream, {expected}"));
    }
}
