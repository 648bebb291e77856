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
    let mut objects: Vec<_> = objects.collect();
    let note = objects.pop().unwrap();
    assert_eq!(Vec::from_iter(objects.iter().map(|object| &object["code"])), ["c"; 120]);
    assert_eq!([&note["severity"], &note["code"]], ["note", "not-listed"]);
    assert_eq!([&note["more_errors"], &note["more_warnings"]], [150, 1]);
    assert!(objects[0].as_object().unwrap().keys().all(|key| note.get(key).is_some()));
}

#[test]
fn a_fix_belongs_to_the_message_just_before_it() {
    let error = |code| format!("error \"{code}\" \"m\" \"\" [ ] [ ] @1..2\n");
    let fix = |title| format!("annotation \"fix\" \"{title}\" [ [ 1..2 \"x\" ] ] @1..2\n");
    let records = [error("a"), fix("first"), fix("second"), error("a"), fix("again"), error("b")];
    let (outcome, _) = assemble(&records.concat()).unwrap();
    let titles = |at: usize| outcome.fixes(&outcome.messages[at]).iter().map(|fix| &fix.title);
    assert_eq!(Vec::from_iter(titles(0)), ["first", "second"]);
    assert_eq!(titles(1).count(), 0);
}

#[test]
fn the_book_limits_the_number_of_instructions() {
    for (instructions, accepted, codes) in [
        (1023, true, &[][..]),
        (1024, true, &["book-code-store"]),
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

#[test]
fn an_error_in_a_guess_is_not_listed_and_takes_away_the_advice() {
    let records = r#"
        error "a" "m" "" [ ] [ "bad advice" ] @1..2
        annotation "fix" "bad advice" [ ]
        annotation "doubt" "" [ [ 1..2 "" ] ] @0..10
        annotation "doubt" "" [ ] @3..4
        error "b" "m" "" [ ] [ "good advice" ] @21..22
        annotation "doubt" "" [ [ 21..22 "" ] ] @20..30
        error "undeclared-name" "m" "" [ ] [ ] @8..12
        error "undeclared-name" "m" "" [ ] [ ] @10..20
        warning "unused-variable" "m" "" [ ] [ ] @25..26"#;
    let messages = assemble(records).unwrap().0.messages_with_fixes();
    let advice = messages.iter().map(|message| {
        let diagnostic = &message.diagnostic;
        (diagnostic.span.start, diagnostic.report.help.len() + message.fixes.len())
    });
    assert_eq!(Vec::from_iter(advice), [(1, 0), (10, 0), (21, 1)]);
}

#[test]
fn an_error_can_supersede_those_before_it() {
    let records = r#"
        error "inside" "m" "" [ ] [ ] @3..4
        error "after" "m" "" [ ] [ ] @9..10
        annotation "supersede" "" [ ] @0..9
        error "whole" "m" "" [ ] [ ] @0..2"#;
    let messages = assemble(records).unwrap().0.messages;
    assert_eq!(Vec::from_iter(messages.iter().map(|it| &it.report.code)), ["whole", "after"]);
}

#[test]
fn the_book_limits_the_globals_and_no_other_variables() {
    for (level, offset, warnings) in [(0, 1023, 0), (0, 1024, 1), (1, 1024, 0)] {
        let records = format!("routine 0 5 {level}\nlocal 0 1 {offset} false\nhalt\nend-routine");
        let (outcome, _) = assemble(&format!("machine book\n{records}")).unwrap();
        assert_eq!((outcome.accepted, outcome.messages.len()), (true, warnings));
    }
}
