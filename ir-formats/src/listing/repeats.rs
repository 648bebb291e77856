//! One misunderstanding gets one message, however often the program shows it, and whichever passes
//! find it: `var x: Real` in pass 3, say, and `3.14` in pass 1.

use rustc_hash::FxHashMap;

use crate::codes::{Code, body, lex, name, syntax};
use crate::{Message, Report};

/// The errors that say what the language is like, where the others say what one program got wrong.
const ABOUT_THE_LANGUAGE: &[Code] = &[
    lex::FOREIGN_SYMBOL,
    lex::FOREIGN_COMMENT,
    lex::BAD_IDENTIFIER,
    lex::NO_REALS,
    lex::NO_STRINGS,
    lex::WRONG_QUOTES,
    lex::BAD_ESCAPE,
    syntax::FOREIGN_NOTATION,
    syntax::STRAY_SEMICOLON,
    syntax::MISSING_ELSE,
    syntax::MISSING_PARENTHESES,
    syntax::UNARY_MINUS,
    syntax::concurrent_pascal::MISPLACED_SIGN,
    body::ARGUMENT_KIND,
    body::NOT_A_VARIABLE,
];

/// Joins each of these errors to the first that has its words or its help.
pub fn join<Key>(errors: impl IntoIterator<Item = (Key, Message)>) -> Vec<(Key, Message)> {
    let mut groups: Vec<(Key, Message, Vec<Message>)> = Vec::new();
    let mut group_of: FxHashMap<String, usize> = FxHashMap::default();
    for (key, error) in errors {
        let report = &error.diagnostic.report;
        let mut texts = Vec::new();
        if is_about_the_language(report) {
            texts.push(report.message.clone());
            texts.extend(report.help.first().cloned());
        }
        if let Some(&group) = texts.iter().find_map(|text| group_of.get(text)) {
            groups[group].2.push(error);
        } else {
            group_of.extend(texts.into_iter().map(|text| (text, groups.len())));
            groups.push((key, error, Vec::new()));
        }
    }
    groups.into_iter().map(|(key, first, repeats)| (key, first.with_repeats(repeats))).collect()
}

fn is_about_the_language(report: &Report) -> bool {
    match report.code.as_str() {
        // These two are also given for slips, which say only what was expected or is not declared.
        code if code == syntax::UNEXPECTED_TOKEN.name => !report.message.contains("expected "),
        code if code == name::UNDECLARED_NAME.name => report.message.contains(" has no "),
        code => ABOUT_THE_LANGUAGE.iter().any(|it| it.name == code),
    }
}
