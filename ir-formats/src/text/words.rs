//! From the bytes of a text to its lines, and from a line to its words.

use std::borrow::Cow;

use crate::source::cut;

/// What is wrong with a line.
pub type Parsed<T> = Result<T, String>;

/// Takes UTF-8 with or without a byte-order mark, and UTF-16 with one, as PowerShell's `>` writes.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units).into()
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    }
}

/// The lines that have words, each with its number.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, Words<'_>)> {
    // A line ends with LF, CR LF or CR.
    let lines = text.lines().flat_map(|line| line.split('\r'));
    (1..).zip(lines.map(Words)).filter(|(_, words)| words.peek().is_some())
}

/// What is left of a line. Blanks divide words, except in a string, and `#` starts a comment.
#[derive(Clone, Copy)]
pub struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_start();
        let length = match rest.bytes().next()? {
            b'#' => return None,
            b'"' => string_length(rest),
            _ => rest.find(char::is_whitespace).unwrap_or(rest.len()),
        };
        let word;
        (word, self.0) = rest.split_at(length);
        Some(word)
    }
}

impl<'a> Words<'a> {
    pub fn peek(mut self) -> Option<&'a str> {
        self.next()
    }

    /// Passes over the next word if it is this one.
    pub fn accept(&mut self, word: &str) -> bool {
        self.peek() == Some(word) && self.next().is_some()
    }

    /// Takes a word that `parse` can make something of.
    pub fn expect<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Parsed<T> {
        let word = self.next();
        word.and_then(parse).ok_or_else(|| expected(what, word))
    }

    pub fn string(&mut self) -> Parsed<String> {
        self.expect("a JSON string", |word| serde_json::from_str(word).ok())
    }

    pub fn boolean(&mut self) -> Parsed<bool> {
        self.expect("`true` or `false`", |word| match word {
            "true" | "True" | "1" => Some(true),
            "false" | "False" | "0" => Some(false),
            _ => None,
        })
    }

    pub fn end(mut self) -> Parsed<()> {
        self.next().map_or(Ok(()), |word| Err(expected("the end of the line", Some(word))))
    }
}

/// Up to the closing quote, or else the end of the line.
fn string_length(rest: &str) -> usize {
    let mut escaped = false;
    let closes = |byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    };
    rest.bytes().skip(1).position(closes).map_or(rest.len(), |at| at + 2)
}

pub fn expected(what: &str, found: Option<&str>) -> String {
    format!("expected {what}, found {}", found.map_or("the end of the line".to_owned(), shown))
}

/// Says that a word is none of the known ones, and which of them is near it.
pub fn unknown(what: &str, word: &str, known: impl Iterator<Item = String>) -> String {
    let short = cut(word, 40).to_lowercase();
    let nearest = known.map(|known| (strsim::damerau_levenshtein(&short, &known), known)).min();
    match nearest.filter(|&(distance, _)| distance <= short.len().div_ceil(3)) {
        Some((_, near)) => format!("{} is not {what}; did you mean `{near}`?", shown(word)),
        None => format!("{} is not {what}", shown(word)),
    }
}

fn shown(word: &str) -> String {
    format!("`{}`", cut(word, 40).replace(char::is_control, "\u{fffd}"))
}
