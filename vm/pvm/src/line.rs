//! Takes one line of assembler text apart, as leniently as the course's assemblers do.
//!
//! ```text
//! Line ::= { no letter | "{" ... "}" | label ":" | "ASSEM" | "BEGIN" | "END" | "END." }
//!          [ mnemonic [ operand ] ] anything
//! ```
//!
//! A `;` starts a comment, unless it stands in braces or in a text.

use ir_formats::{Diagnostic, Span};
use septet_vm_common::{error, quoted};

/// A piece of the line.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub struct Line<'a> {
    /// The first number before the mnemonic. It is meant as the address, and has no effect.
    pub typed_address: Option<Word<'a>>,
    pub labels: Vec<Word<'a>>,
    pub mnemonic: Option<Word<'a>>,
    /// What has not been read, and its offset in the text.
    rest: &'a str,
    offset: u32,
}

impl<'a> Line<'a> {
    /// Reads as far as the mnemonic.
    pub fn new(text: &'a str, offset: u32) -> Line<'a> {
        let mut line =
            Line { typed_address: None, labels: Vec::new(), mnemonic: None, rest: text, offset };
        while line.mnemonic.is_none() && line.skip_to_letter() {
            let name = line.rest.trim_start_matches(char::is_alphanumeric);
            if name.starts_with(':') {
                let label = line.take(line.rest.len() - name.len());
                line.labels.push(label);
            } else {
                let word = line.word();
                let is_directive = |it: &&str| word.text.eq_ignore_ascii_case(it);
                if !["ASSEM", "BEGIN", "END", "END."].iter().any(is_directive) {
                    line.mnemonic = Some(word);
                }
            }
        }
        line
    }

    /// Says whether there is a letter before the end of the line or a comment.
    fn skip_to_letter(&mut self) -> bool {
        let mut in_braces = false;
        while let Some(next) = self.rest.chars().next() {
            match next {
                '{' | '}' => in_braces = next == '{',
                '0'..='9' if self.typed_address.is_none() => {
                    self.typed_address = Some(self.take_while(|it| it.is_ascii_digit()));
                    continue;
                }
                _ if in_braces => {}
                ';' => return false,
                _ if next.is_alphabetic() => return true,
                _ => {}
            }
            self.take(next.len_utf8());
        }
        false
    }

    /// Up to the next white space or `;`. At the end of the line it is empty.
    pub fn word(&mut self) -> Word<'a> {
        self.take_while(is_blank);
        self.take_while(|it| !is_blank(it) && it != ';')
    }

    /// A text in double or single quotes, with its escapes worked out. Its place comes with it.
    pub fn text(&mut self, mnemonic: Word) -> Result<(String, Span), Box<Diagnostic>> {
        self.take_while(is_blank);
        let mut characters = self.rest.chars();
        let Some(quote @ ('"' | '\'')) = characters.next() else {
            return Err(expected("a text in quotes", mnemonic, self.word()));
        };
        let mut text = String::new();
        while let Some(character) = characters.next() {
            match character {
                '\\' => text.extend(characters.next().map(unescape)),
                _ if character != quote => text.push(character),
                _ => {
                    return Ok((text, self.take(self.rest.len() - characters.as_str().len()).span));
                }
            }
        }
        let span = self.take(self.rest.len()).span;
        let error = error("open-string", span, "this text does not end on its line");
        Err(Box::new(error.help(format!("close it with `{quote}`"))))
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Word<'a> {
        self.take(self.rest.find(|it| !belongs(it)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> Word<'a> {
        let (text, rest) = self.rest.split_at(length);
        let span = Span::new(self.offset, self.offset + length as u32);
        (self.rest, self.offset) = (rest, span.end);
        Word { text, span }
    }
}

/// Old editors end a file with a control character.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// The letter after a backslash, and the character that the two stand for.
const ESCAPES: [(char, char); 5] =
    [('b', '\u{8}'), ('t', '\t'), ('n', '\n'), ('f', '\u{c}'), ('r', '\r')];

fn unescape(letter: char) -> char {
    ESCAPES.iter().find(|escape| escape.0 == letter).map_or(letter, |escape| escape.1)
}

/// A text as a listing has it.
pub fn in_quotes(text: &str) -> String {
    let mut written = String::from('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|escape| escape.1 == character) {
            Some(&(letter, _)) => written.extend(['\\', letter]),
            None if "\\\"'".contains(character) => written.extend(['\\', character]),
            None => written.push(character),
        }
    }
    written + "\""
}

/// The error for an operand that is missing or of the wrong kind.
pub fn expected(what: &str, mnemonic: Word, found: Word) -> Box<Diagnostic> {
    let span = if found.text.is_empty() { mnemonic.span } else { found.span };
    let (mnemonic, found) = (quoted(mnemonic.text), quoted(found.text));
    Box::new(error("bad-operand", span, format!("expected {what} after {mnemonic}, found {found}")))
}
