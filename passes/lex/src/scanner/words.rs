//! Identifiers and reserved words. One look in one table tells them apart.

use ir_formats::Spelling;
use ir_formats::codes::lex::BAD_IDENTIFIER;
use ir_formats::formats::ir1::Op;
use ir_formats::tables::{Entry, New};
use rustc_hash::FxHashMap;

use super::Scanner;
use crate::lexicon::{Lexicon, Underscores};

/// Whether a word goes on with this byte. Where the language has no underscores, a word is still
/// kept whole, so that it gets one message.
#[inline(always)]
pub fn is_word_byte(byte: u8) -> bool {
    static IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    IN_WORD[usize::from(byte)]
}

/// Letters of any alphabet, and the accents that may follow them.
pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// The token for each text that has been met, and for each reserved word.
#[derive(Default)]
pub struct Spellings<'a> {
    /// By the text as one number. Most words are this short, and numbers are quick to compare.
    short: FxHashMap<u64, Op>,
    long: FxHashMap<&'a [u8], Op>,
    /// The same by the text in lower case, if the language ignores case.
    folded: Option<FxHashMap<String, Op>>,
    count: u32,
}

#[inline(always)]
fn as_number(text: &[u8]) -> Option<u64> {
    (text.len() <= 8).then(|| text.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

impl<'a> Spellings<'a> {
    pub fn new(lexicon: &Lexicon, case_sensitive: bool) -> Self {
        let folded = (!case_sensitive).then(FxHashMap::default);
        let mut spellings = Spellings { folded, ..Spellings::default() };
        for symbol in lexicon.reserved_words() {
            spellings.insert(symbol.text(), Op::Symbol { symbol });
        }
        spellings
    }

    pub fn insert(&mut self, text: &'a str, token: Op) {
        match as_number(text.as_bytes()) {
            Some(number) => self.short.insert(number, token),
            None => self.long.insert(text.as_bytes(), token),
        };
        if let Some(folded) = &mut self.folded {
            folded.insert(text.to_lowercase(), token);
        }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Option<Op> {
        match as_number(text) {
            Some(number) => self.short.get(&number).copied(),
            None => self.long.get(text).copied(),
        }
    }

    fn find_folded(&self, text: &str) -> Option<Op> {
        self.folded.as_ref()?.get(&text.to_lowercase()).copied()
    }

    pub fn is_reserved(&self, text: &str) -> bool {
        let token = self.find(text.as_bytes()).or_else(|| self.find_folded(text));
        matches!(token, Some(Op::Symbol { .. }))
    }
}

impl Scanner<'_> {
    /// Identifier ::= Letter (Letter | Digit)*
    #[inline(always)]
    pub(super) fn word(&mut self) {
        self.advance_while(is_word_byte);
        if self.peek(0).is_some_and(|byte| !byte.is_ascii()) {
            self.foreign_letters();
        }
        let known = self.spellings.find(&self.text.as_bytes()[self.start..self.at]);
        let token = known.unwrap_or_else(|| self.new_word());
        self.emit(token);
    }

    #[cold]
    fn foreign_letters(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_word_character).len();
    }

    #[inline(never)]
    fn new_word(&mut self) -> Op {
        let text = self.lexeme();
        let token = self.spellings.find_folded(text).unwrap_or_else(|| {
            self.check_identifier();
            Op::Identifier { spelling: self.new_spelling() }
        });
        self.spellings.insert(text, token);
        token
    }

    /// Gives the lexeme the next spelling index.
    pub(super) fn new_spelling(&mut self) -> Spelling {
        self.spellings.count += 1;
        let spelling = Spelling(self.spellings.count);
        let entry = Entry::Spelling { index: New(spelling), text: self.lexeme().to_owned() };
        self.writer.enter(&entry, self.span());
        spelling
    }

    /// Only the first occurrence is checked, so a faulty name gets one message however often used.
    fn check_identifier(&mut self) {
        let (text, title) = (self.lexeme(), self.title);
        let underscores = self.lexicon.underscores;
        let (message, help) = if let Some(letter) = text.chars().find(|c| !c.is_ascii()) {
            let letter = super::strays::describe(letter);
            (
                format!("a name cannot hold {letter}"),
                "use the letters `a` to `z` and `A` to `Z`".into(),
            )
        } else if underscores == Underscores::Nowhere && text.contains('_') {
            (format!("a name cannot hold `_` in {title}"), instead(camel_case(text)))
        } else if underscores == Underscores::AfterLetter && text.starts_with('_') {
            let trimmed = text.trim_start_matches('_').to_owned();
            (format!("a name cannot start with `_` in {title}"), instead(trimmed))
        } else {
            return;
        };
        self.report(self.error(BAD_IDENTIFIER, message).help(help));
    }
}

fn instead(name: String) -> String {
    match name.starts_with(char::is_alphabetic) && name.len() <= 60 {
        true => format!("write `{name}`, here and wherever it is used"),
        false => "start it with a letter, and go on with letters and digits".to_owned(),
    }
}

/// `top_score` as `topScore`.
fn camel_case(text: &str) -> String {
    let mut parts = text.split('_').filter(|part| !part.is_empty());
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |name, part| name + &part[..1].to_ascii_uppercase() + &part[1..])
}
