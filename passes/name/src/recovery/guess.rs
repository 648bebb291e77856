//! What the writer of an undeclared name is likely to have meant.

use ir_formats::languages::Notation;
use ir_formats::tables::nearest;
use ir_formats::{Name, Spelling};

use super::foreign::{self, Row};
use super::usage::Usage;
use crate::Streams;
use crate::scopes::{Binding, Meaning, Scopes};

/// How many of the innermost names are considered.
pub const CANDIDATES: usize = 5000;

#[derive(Clone, Copy)]
pub enum Guess {
    /// A slip of the pen for a name that the program declares.
    Declared(Name),
    /// A slip for a field that a `with` has opened.
    Field(Spelling),
    /// A slip for a standard name.
    Standard(&'static str),
    Foreign(&'static Row),
}

/// A word that differs only in case is the likeliest, then a word of another language, then a slip.
pub fn guess(
    streams: &Streams,
    scopes: &Scopes,
    spelling: Spelling,
    usage: Usage,
) -> Option<Guess> {
    let (tables, rules) = (streams.tables(), streams.rules());
    let mut candidates = Vec::new();
    for &(visible, _) in scopes.updates.iter().rev().take(CANDIDATES) {
        if let Some(Binding { meaning: Meaning::Declared(name), .. }) = scopes.look_up(visible)
            && usage.suits(tables.name(name).kind, rules)
        {
            candidates.push((tables.spelling(visible), Guess::Declared(name)));
        }
    }
    let standard = rules.standard.iter().filter(|(_, it)| usage.suits(it.kind(), rules));
    candidates.extend(standard.map(|&(text, _)| (text, Guess::Standard(text))));
    if usage == Usage::Type {
        // In some languages the simple types are reserved words, and so no standard names.
        let Notation { integer, boolean, .. } = rules.notation;
        candidates.extend([integer, boolean].map(|text| (text, Guess::Standard(text))));
    }

    let word = tables.spelling(spelling);
    let near = nearest(word, candidates.iter().map(|&(text, _)| text));
    let slip = candidates.iter().find(|&&(text, _)| Some(text) == near).map(|&(_, guess)| guess);
    match foreign::look_up(streams.header().language, word, usage) {
        _ if near.is_some_and(|near| near.eq_ignore_ascii_case(word)) => slip,
        Some(row) if !matches!(slip, Some(Guess::Declared(_))) => Some(Guess::Foreign(row)),
        _ => slip,
    }
}
