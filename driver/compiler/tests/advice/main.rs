//! Mistakes that parse well: each gets one error that names its cause, and a fix that works.

mod cases;

use ir_formats::{Language, Message, Severity, fix};
use septet_compiler::{Choices, Compiler, Input};

/// A program with one mistake, words that its message must hold, and what its first fix must put
/// into the program. That is empty if it must have no fix.
pub type Case = (&'static str, &'static str, &'static str);

fn messages(language: Language, source: &str) -> Vec<Message> {
    let mut choices = Choices::default();
    choices.language = Some(language);
    let input = Input::new("case", source, &choices).unwrap();
    Compiler::new().compile(&input).unwrap().listing.messages
}

fn fault(language: Language, &(source, words, mended): &Case) -> Option<String> {
    let found = messages(language, source);
    let [Message { diagnostic, fixes, .. }] = &found[..] else {
        return Some(format!("not one message: {found:?}"));
    };
    let report = &diagnostic.report;
    let text = format!("{} / {} / {}", report.message, report.label, report.help.join(" / "));
    if !text.contains(words) {
        return Some(format!("the message is: {text}"));
    }
    let results: Vec<_> = fixes.iter().map(|fix| fix::apply(source, [fix])).collect();
    let as_expected = match results.first() {
        Some(first) => !mended.is_empty() && first.contains(mended),
        None => mended.is_empty(),
    };
    if !as_expected {
        return Some(format!("the fixes give: {results:?}"));
    }
    results.iter().find_map(|result| {
        let after = messages(language, result);
        let error = after.iter().find(|it| it.diagnostic.severity == Severity::Error)?;
        Some(format!("a fix gives {result:?}, and that: {}", error.diagnostic.report.message))
    })
}

fn check(language: Language, cases: &[Case]) {
    let describe = |case: &Case| Some(format!("{}\n    {}", case.0, fault(language, case)?));
    let faults: Vec<_> = cases.iter().filter_map(describe).collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn triangle() {
    check(Language::Triangle, cases::TRIANGLE);
}

#[test]
fn extended_triangle() {
    check(Language::TriangleExtended, cases::EXTENDED_TRIANGLE);
}

#[test]
fn minitriangle() {
    check(Language::Minitriangle, cases::MINITRIANGLE);
}

#[test]
fn concurrent_pascal() {
    check(Language::ConcurrentPascal, cases::CONCURRENT_PASCAL);
}

#[test]
fn parva() {
    check(Language::Parva, cases::PARVA);
}

#[test]
fn epl() {
    check(Language::Epl, cases::EPL);
}
