//! Reads the text of a grammar.

use std::collections::HashMap;
use std::iter::Peekable;
use std::vec::IntoIter;

pub type Rules = HashMap<String, Vec<Pattern>>;

pub enum Pattern {
    /// The first words of a record.
    Record(String),
    Phrase(String),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeated(Box<Pattern>),
    Counted(Box<Pattern>),
}

type Words = Peekable<IntoIter<String>>;

/// Grammar ::= (Name "::=" Choice)*
pub fn read(text: &str) -> Rules {
    let text: String =
        text.lines().map(|it| it.split('#').next().unwrap().to_owned() + "\n").collect();
    let mut rules = Rules::new();
    let mut rest = text.as_str();
    while let Some((before, body)) = rest.rsplit_once("::=") {
        let name = before.split_whitespace().next_back().unwrap();
        let mut words =
            words(body.trim_start().trim_start_matches("...").trim_start_matches([' ', '\n', '|']));
        rules.entry(name.to_owned()).or_default().push(choice(&mut words));
        assert_eq!(words.next(), None, "in the rule for {name}");
        rest = before.trim_end().strip_suffix(name).unwrap();
    }
    rules
}

fn words(text: &str) -> Words {
    let mut spaced = text.to_owned();
    for mark in ["(", ")", "[", "]", "*", "^n"] {
        spaced = spaced.replace(mark, &format!(" {mark} "));
    }
    let mut words = Vec::new();
    for (index, piece) in spaced.split('\'').enumerate() {
        if index % 2 == 1 {
            words.push(piece.to_owned());
        } else {
            words.extend(piece.split_whitespace().map(str::to_owned));
        }
    }
    words.into_iter().peekable()
}

/// Choice ::= Sequence ("|" Sequence)*
fn choice(words: &mut Words) -> Pattern {
    let mut alternatives = vec![sequence(words)];
    while words.next_if_eq("|").is_some() {
        alternatives.push(sequence(words));
    }
    Pattern::Choice(alternatives)
}

/// Sequence ::= (Unit ["*" | "^n"])*
fn sequence(words: &mut Words) -> Pattern {
    let mut parts: Vec<Pattern> = Vec::new();
    while let Some(word) = words.next_if(|word| !["|", ")", "]"].contains(&word.as_str())) {
        let part = match word.as_str() {
            "*" => Pattern::Repeated(parts.pop().unwrap().into()),
            "^n" => Pattern::Counted(parts.pop().unwrap().into()),
            "(" => enclosed(words, ")"),
            "[" => Pattern::Choice(vec![enclosed(words, "]"), Pattern::Sequence(Vec::new())]),
            _ if word.starts_with(char::is_uppercase) => Pattern::Phrase(word),
            _ => Pattern::Record(word),
        };
        parts.push(part);
    }
    Pattern::Sequence(parts)
}

fn enclosed(words: &mut Words, closer: &str) -> Pattern {
    let inside = choice(words);
    assert_eq!(words.next().as_deref(), Some(closer));
    inside
}

/// The operators that a pattern names.
pub fn operators(pattern: &Pattern) -> Vec<&str> {
    match pattern {
        Pattern::Record(words) => words.split(' ').take(1).collect(),
        Pattern::Phrase(_) => Vec::new(),
        Pattern::Sequence(parts) | Pattern::Choice(parts) => {
            parts.iter().flat_map(operators).collect()
        }
        Pattern::Repeated(part) | Pattern::Counted(part) => operators(part),
    }
}
