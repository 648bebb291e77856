//! One misunderstanding gets one message, however often the program shows it, and whichever passes
//! find it: `var x: Real` in pass 3, say, and `3.14` in pass 1.

use rustc_hash::FxHashMap;

use crate::codes::{self, Code, body, lex, name, syntax};
use crate::{Diagnostic, Message, Report, Span, Stage};

/// The errors that say what the language is like, where the others say what one program got wrong.
const ABOUT_THE_LANGUAGE: &[Code] = &[
    lex::FOREIGN_SYMBOL,
    lex::FOREIGN_COMMENT,
    lex::BAD_IDENTIFIER,
    lex::NO_REALS,
    lex::NO_STRINGS,
    lex::WRONG_QUOTES,
    lex::BAD_ESCAPE,
    syntax::CHAINED_COMPARISON,
    syntax::FOREIGN_NOTATION,
    syntax::STRAY_SEMICOLON,
    syntax::MISSING_ELSE,
    syntax::MISSING_PARENTHESES,
    syntax::UNARY_MINUS,
    syntax::concurrent_pascal::MISPLACED_SIGN,
    body::ARGUMENT_KIND,
    body::NOT_A_VARIABLE,
    body::NOT_AN_ARRAY,
];

/// Errors that may be slips are joined only if one message can mark them all.
const MOST_MARKED: usize = 5;

const NOTATION: &[Code] =
    &[syntax::FOREIGN_NOTATION, syntax::UNEXPECTED_TOKEN, syntax::MISSING_PARENTHESES];

/// Two errors of [`NOTATION`] with no more bytes than this between them are about one construct, as in
/// `type Row = array [1..9] of Char`.
const ADJACENT: u32 = 10;

/// Joins each of these errors to the first that has its words or its help, or is adjacent to it.
/// They come in the order of the source.
pub fn join<Key>(errors: impl IntoIterator<Item = (Key, Message)>) -> Vec<(Key, Message)> {
    let errors = Vec::from_iter(errors);
    let taught = Vec::from_iter(errors.iter().map(|(_, error)| lessons(&error.diagnostic.report)));
    let mut sharers: FxHashMap<&String, usize> = FxHashMap::default();
    for lesson in taught.iter().flatten() {
        *sharers.entry(lesson).or_default() += 1;
    }
    let mut groups: Vec<(Key, Message, Vec<Message>)> = Vec::new();
    let mut group_of: FxHashMap<String, usize> = FxHashMap::default();
    // The names whose first value does not suit their type, as in `int a = new int[9]`.
    let mut ill_declared: FxHashMap<Span, usize> = FxHashMap::default();
    let mut last: Option<(Span, usize)> = None;
    for ((key, error), lessons) in errors.into_iter().zip(&taught) {
        let Diagnostic { span, report, .. } = &error.diagnostic;
        let declaration = report.related.first().map(|related| related.span);
        if let Some(&group) = declaration.and_then(|name| ill_declared.get(&name)) {
            groups[group].2.push(error);
            continue;
        }
        let is_general = is_about_the_language(report);
        let texts: Vec<_> = match is_general {
            true => [&report.message].into_iter().chain(report.help.first()).cloned().collect(),
            false => lessons.iter().filter(|it| sharers[it] <= MOST_MARKED).cloned().collect(),
        };
        let is_notation = is_general && NOTATION.iter().any(|code| code.name == report.code);
        let adjacent =
            last.filter(|(last, _)| is_notation && span.start.saturating_sub(last.end) <= ADJACENT);
        let known = texts.iter().find_map(|text| group_of.get(text).copied());
        let group = known.or(adjacent.map(|(_, group)| group)).unwrap_or(groups.len());
        for text in texts {
            group_of.entry(text).or_insert(group);
        }
        let is_first_value = |name: &Span| {
            report.code == body::TYPE_MISMATCH.name
                && span.start.wrapping_sub(name.end) <= " = ".len() as u32
        };
        ill_declared.extend(declaration.filter(is_first_value).map(|name| (name, group)));
        if is_general {
            last = is_notation.then_some((*span, group));
        }
        match groups.get_mut(group) {
            Some((_, _, repeats)) => repeats.push(error),
            None => groups.push((key, error, Vec::new())),
        }
    }
    groups.into_iter().map(|(key, first, repeats)| (key, first.with_repeats(repeats))).collect()
}

/// What an error of scope or type has to teach: its help, with and without the particulars, or
/// failing that, all its words.
fn lessons(report: &Report) -> Vec<String> {
    const SHORTEST_RULE: usize = 15;
    let is_among = |codes: &[Code]| codes.iter().any(|code| code.name == report.code);
    if is_among(&[name::TYPE_AS_VALUE, syntax::JOINED_OPERATORS]) && !report.label.is_empty() {
        return vec![report.label.clone()];
    }
    let mut later = [Stage::Name, Stage::Decl, Stage::Body].into_iter().flat_map(codes::of);
    let has_lesson =
        is_among(&[lex::BAD_CHARACTER, syntax::RESERVED_WORD, syntax::MISPLACED_DECLARATION])
            || later.any(|it| it.name == report.code)
                && !is_among(&[name::UNDECLARED_NAME, name::DUPLICATE_NAME]);
    match report.help.first() {
        _ if !has_lesson => Vec::new(),
        None => vec![format!("{}\n{}", report.message, report.label)],
        Some(help) => match help.find(|it: char| it == '`' || it.is_ascii_digit()) {
            Some(rule @ SHORTEST_RULE..) => vec![help.clone(), help[..rule].to_owned()],
            _ => vec![help.clone()],
        },
    }
}

fn is_about_the_language(report: &Report) -> bool {
    match report.code.as_str() {
        // These two are also given for slips, which say only what was expected or is not declared.
        code if code == syntax::UNEXPECTED_TOKEN.name => !report.message.contains("expected "),
        code if code == name::UNDECLARED_NAME.name => report.message.contains(" has no "),
        code => ABOUT_THE_LANGUAGE.iter().any(|it| it.name == code),
    }
}
