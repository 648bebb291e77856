//! Names that hold what the language does not allow in a name.

use ir_formats::codes::lex::BAD_IDENTIFIER;
use ir_formats::limits::LISTED_ERRORS;
use ir_formats::{Fix, Message, Span};
use rustc_hash::FxHashSet;

use super::strays::describe;
use super::{Recovery, title};
use crate::scanner::Scanner;

/// A longer name is not worth showing.
const LONGEST_ADVICE: usize = 60;

/// Where an identifier may have an underscore.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Underscores {
    Nowhere,
    AfterLetter,
    Anywhere,
}

/// The new names that have been proposed.
#[derive(Default)]
pub struct Renamings(FxHashSet<String>);

/// Letters of any alphabet, and the accents that may follow them.
pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// Whether an underscore comes next, or something that may be a letter of another alphabet.
pub fn word_may_go_on(scanner: &Scanner) -> bool {
    scanner.peek(0).is_some_and(|byte| byte == b'_' || !byte.is_ascii())
}

pub fn skip_word(scanner: &mut Scanner) {
    let rest = scanner.rest();
    scanner.advance(rest.len() - rest.trim_start_matches(is_word_character).len());
}

impl Recovery {
    /// Only the first occurrence is checked, so a faulty name gets one message however often used.
    pub fn check_identifier(&mut self, scanner: &mut Scanner) {
        let (text, title) = (scanner.lexeme(), title(scanner));
        if let Some(letter) = text.chars().find(|letter| !letter.is_ascii()) {
            let message = format!("a name cannot hold {}", describe(letter));
            let error = scanner.error(BAD_IDENTIFIER, message);
            return scanner.report(error.help("use the letters `a` to `z` and `A` to `Z`"));
        }
        let (message, better) = match self.style.underscores {
            Underscores::Nowhere if text.contains('_') => {
                (format!("a name cannot hold `_` in {title}"), camel_case(text))
            }
            Underscores::AfterLetter if text.starts_with('_') => {
                let trimmed = text.trim_start_matches('_').to_owned();
                (format!("a name cannot start with `_` in {title}"), trimmed)
            }
            _ => return,
        };
        let error = scanner.error(BAD_IDENTIFIER, message);
        if !better.starts_with(char::is_alphabetic) || better.len() > LONGEST_ADVICE {
            let help = "start it with a letter, and go on with letters and digits";
            return scanner.report(error.help(help));
        }
        let advice = format!("write `{better}`, here and wherever it is used");
        let mut error = Message::from(error.help(&advice));
        error.fixes.extend(self.renaming(scanner, &better, advice));
        scanner.report(error);
    }

    /// Renames the lexeme wherever it stands, unless the new name is taken.
    fn renaming(&mut self, scanner: &Scanner, new: &str, title: String) -> Option<Fix> {
        // Each renaming reads the whole text, so there are no more than can be listed.
        let proposed = &mut self.renamings.0;
        if proposed.len() >= LISTED_ERRORS || !proposed.insert(new.to_owned()) {
            return None;
        }
        if scanner.spellings.find(new).is_some() || occurrences(scanner.text, new).next().is_some()
        {
            return None;
        }
        let mut fix = Fix::new(title);
        for span in occurrences(scanner.text, scanner.lexeme()) {
            fix = fix.replace(span, new);
        }
        // An occurrence might be in a string.
        fix.is_sure = !scanner.text.contains('"');
        Some(fix)
    }
}

/// Where `word` stands as a whole word.
fn occurrences<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Span> + 'a {
    text.match_indices(word).filter_map(move |(start, _)| {
        let end = start + word.len();
        let is_part = text[..start].ends_with(is_word_character)
            || text[end..].starts_with(is_word_character);
        (!is_part).then_some(Span::new(start as u32, end as u32))
    })
}

/// `top_score` as `topScore`.
fn camel_case(text: &str) -> String {
    let mut parts = text.split('_').filter(|part| !part.is_empty());
    let mut name = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        name += &part[..1].to_ascii_uppercase();
        name += &part[1..];
    }
    name
}
