//! Files as people save them, turned into clean text.
//!
//! Input: bytes in UTF-8, UTF-16, UTF-32 or a legacy code page.
//! Output: UTF-8 in which every line ends with LF, every blank is ASCII, and nothing is invisible.
//! A file that is clean already is not copied.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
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
pub fn clean_text(bytes: Vec<u8>, end_mark: Option<char>) -> Result<String, Refusal> {
    if bytes.len() > SOURCE_BYTES {
        return Err(Refusal::TooLarge);
    }
    let mut text = Encoding::of(&bytes).decode(bytes);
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// UTF-8 where that makes sense, and elsewhere a code page.
    Legacy,
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Encoding::Utf32Little,
            [0, 0, 0xfe, 0xff, ..] => Encoding::Utf32Big,
            [0xff, 0xfe, ..] => Encoding::Utf16Little,
            [0xfe, 0xff, ..] => Encoding::Utf16Big,
            _ if is_unmarked_utf16(bytes, 1) => Encoding::Utf16Little,
            _ if is_unmarked_utf16(bytes, 0) => Encoding::Utf16Big,
            _ if str::from_utf8(bytes).is_ok() => Encoding::Utf8,
            _ => Encoding::Legacy,
        }
    }

    /// A byte-order mark stays in the text, where it is one more invisible character.
    pub fn decode(self, bytes: Vec<u8>) -> String {
        match self {
            Encoding::Utf8 | Encoding::Legacy => {
                String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes()))
            }
            Encoding::Utf16Little => UTF_16LE.decode_without_bom_handling(&bytes).0.into(),
            Encoding::Utf16Big => UTF_16BE.decode_without_bom_handling(&bytes).0.into(),
            Encoding::Utf32Little => utf32(&bytes, u32::from_le_bytes),
            Encoding::Utf32Big => utf32(&bytes, u32::from_be_bytes),
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let codes = text.chars().map(u32::from);
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Legacy => WINDOWS_1252.encode(text).0.into(),
            Encoding::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf32Little => codes.flat_map(u32::to_le_bytes).collect(),
            Encoding::Utf32Big => codes.flat_map(u32::to_be_bytes).collect(),
        }
    }

    /// How many of these bytes make the character that has been decoded from their start.
    pub fn length(self, character: char, bytes: &[u8]) -> usize {
        let length = match self {
            Encoding::Utf16Little | Encoding::Utf16Big => 2 * character.len_utf16(),
            Encoding::Utf32Little | Encoding::Utf32Big => 4,
            _ if bytes.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes()) => {
                character.len_utf8()
            }
            Encoding::Utf8 | Encoding::Legacy => 1,
        };
        length.min(bytes.len())
    }
}

fn utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let character = |&unit| char::from_u32(code(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// A program is mostly ASCII, so in UTF-16 the `high` byte of most pairs is zero.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let units = bytes.as_chunks::<2>().0.iter().take(SAMPLE).filter(|&&unit| unit != [0, 0]);
    let zeros = units.clone().filter(|unit| unit[high] == 0).count();
    zeros > 1 && zeros * 3 > units.count()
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
pub fn plain(character: char) -> Option<char> {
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
