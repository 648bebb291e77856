//! Takes a text through all seven passes, and tries the fixes of its messages.

use ir_formats::{Language, Machine, Message, Severity, fix, listing};

pub fn lex(source: Vec<u8>, language: Language) -> Vec<u8> {
    let source_name = "program".to_owned();
    let options =
        septet_lex::Options { language, machine: Machine::Standard, optimize: true, source_name };
    let mut stream = Vec::new();
    septet_lex::run(source, options, &mut stream).unwrap();
    stream
}

pub fn messages(text: &str, language: Language) -> Vec<Message> {
    let mut stream = lex(text.into(), language);
    for pass in [
        septet_syntax::run,
        septet_name::run,
        septet_decl::run,
        septet_body::run,
        septet_select::run,
    ] {
        let input = std::mem::take(&mut stream);
        pass(&mut input.as_slice(), &mut stream).unwrap_or_else(|why| panic!("{why}\n{text}"));
    }
    let options = listing::Options::plain();
    let outcome = septet_assemble::run(&mut stream.as_slice(), &mut Vec::new(), &options);
    outcome.unwrap_or_else(|why| panic!("{why}\n{text}")).messages_with_fixes()
}

pub fn errors(text: &str, language: Language) -> Vec<Message> {
    let mut messages = messages(text, language);
    messages.retain(|message| message.diagnostic.severity == Severity::Error);
    messages
}

pub fn line(text: &str, message: &Message) -> usize {
    ir_formats::source::Source::new(text).line_of(message.diagnostic.span.start)
}

/// Applies each fix by itself. It must remove its error and add none, or else this says what it did.
pub fn broken_fixes(text: &str, language: Language, before: &[Message]) -> Vec<String> {
    let mut broken = Vec::new();
    for fix in before.iter().flat_map(|error| &error.fixes) {
        let mended = fix::apply(text, [fix]);
        let after = errors(&mended, language);
        let is_old = |error: &Message| {
            before.iter().any(|old| old.diagnostic.report.code == error.diagnostic.report.code)
        };
        if after.len() >= before.len() || !after.iter().all(is_old) {
            let (first, said) = (&after[0], &before[0].diagnostic.report.message);
            let number = line(&mended, first);
            broken.push(format!(
                "line {}: {said}\n  the fix \"{}\" leads to line {number}: {}\n  {}",
                line(text, &before[0]),
                fix.title,
                first.diagnostic.report.message,
                mended.lines().nth(number - 1).unwrap_or_default()
            ));
        }
    }
    broken
}
