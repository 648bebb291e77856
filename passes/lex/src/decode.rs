//! Files as people save them, turned into clean text.
//!
//! Input: bytes in UTF-8, UTF-16, UTF-32 or a legacy code page.
//! Output: UTF-8 in which every line ends with LF, every blank is ASCII, and nothing is invisible.
//! A file that is clean already is not copied.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ir_formats::codes::lex::{NOT_TEXT, SOURCE_TOO_LARGE};
use ir_formats::limits::SOURCE_BYTES;
use ir_formats::{Diagnostic, Span};

/// How much of a file is looked at to tell what kind it is.
const SAMPLE: usize = 4096;

/// Old editors end a file with this.
const CONTROL_Z: char = '\x1a';

/// Why a file is not scanned at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    NotText,
}

impl Refusal {
    pub fn diagnostic(self) -> Diagnostic {
        let span = Span::default();
        match self {
            Refusal::TooLarge => Diagnostic::new(SOURCE_TOO_LARGE, span, "the source is too large")
                .help(format!("the limit is {} MiB", SOURCE_BYTES >> 20)),
            Refusal::NotText => Diagnostic::new(NOT_TEXT, span, "this file is binary, not text")
                .help("a program is plain text; if this one is in a document, save it as text"),
        }
    }
}

/// The text of a file, up to the language's `end_mark` if it has one.
pub fn decode(bytes: Vec<u8>, end_mark: Option<char>) -> Result<String, Refusal> {
    if bytes.len() > SOURCE_BYTES {
        return Err(Refusal::TooLarge);
    }
    let mut text = characters(bytes);
    let marked = end_mark.and_then(|mark| text.find(mark)).unwrap_or(text.len());
    let length = without_padding(&text[..marked]).len();
    // A file of nothing but padding is no empty program.
    let all_padding = length == 0 && text.contains('\0');
    text.truncate(length);
    if all_padding || is_binary(&text) {
        return Err(Refusal::NotText);
    }
    let text = tidy(text);
    if text.len() > SOURCE_BYTES { Err(Refusal::TooLarge) } else { Ok(text) }
}

/// A byte-order mark stays in the text, where it is one more invisible character.
fn characters(bytes: Vec<u8>) -> String {
    let utf16 = |encoding: &'static Encoding| encoding.decode_without_bom_handling(&bytes).0.into();
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(UTF_16LE),
        [0xfe, 0xff, ..] => utf16(UTF_16BE),
        _ => match unmarked_utf16(&bytes) {
            Some(encoding) => utf16(encoding),
            None => String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes())),
        },
    }
}

fn utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let character = |&unit| char::from_u32(code(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// A program is mostly ASCII, so in UTF-16 every other byte of it is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.as_chunks::<2>().0.iter().take(SAMPLE).filter(|&&unit| unit != [0, 0]);
    let mostly_zero = |half: usize| {
        let zeros = units().filter(|unit| unit[half] == 0).count();
        zeros > 1 && zeros * 3 > units().count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(half, _)| mostly_zero(half)).map(|it| it.1)
}

/// Bytes that are not UTF-8 are read as Windows-1252. All code pages agree on ASCII, so a wrong
/// guess shows only in comments and quotes.
fn legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Takes off a final Ctrl-Z, and the NULs that fill a file's last block.
fn without_padding(text: &str) -> &str {
    let content = text.trim_end_matches(['\0', CONTROL_Z, '\r', '\n']).len();
    let line_ends = text[content..].bytes().take_while(u8::is_ascii_whitespace).count();
    &text[..content + line_ends]
}

/// One byte in ten of arbitrary data is a control character. In text hardly any is, but for
/// blanks and the escapes that colour a terminal.
fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=31)).count();
    controls > 2 && controls * 25 > sample.len()
}

fn tidy(text: String) -> String {
    let plain_ascii = text.is_ascii() && !text.contains('\r');
    if plain_ascii || text.chars().all(|character| plain(character) == Some(character)) {
        return text;
    }
    let mut tidied = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '\r' || characters.peek() != Some(&'\n') {
            tidied.extend(plain(character));
        }
    }
    tidied
}

/// What a character looks like to the one who typed or pasted it.
fn plain(character: char) -> Option<char> {
    match character {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\0'..='\x7f' => Some(character),
        // The soft hyphen, spaces of no width, marks of direction, and the byte-order mark.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {
            None
        }
        '\u{feff}' => None,
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}
