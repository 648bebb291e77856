//! Files as people save them give the same stream as a clean file.

use std::path::Path;

use ir_formats::Language::{self, Parva, Triangle};
use ir_formats::Machine;
use ir_formats::limits::SOURCE_BYTES;
use septet_lex::{Flags, OptionError};

use crate::scan;

const CLEAN: &str = "! café\nlet const c ~ ' '\n\nin put(c)\n";

#[test]
fn encodings() {
    let marked = format!("\u{feff}{CLEAN}");
    let mut files = vec![marked.clone().into_bytes(), CLEAN.chars().map(|c| c as u8).collect()];
    for text in [CLEAN, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    files.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
    files.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
    for file in files {
        assert_eq!(scan(Triangle, file.clone()), scan(Triangle, CLEAN), "for {file:?}");
    }
}

#[test]
fn line_ends_blanks_and_padding() {
    let files = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace(' ', "\u{3000}"),
        CLEAN.replace("put", "p\u{200b}ut"),
        format!("{CLEAN}\x1a"),
        format!("{CLEAN}\x1a\r\n\0\0\0"),
    ];
    for file in files {
        assert_eq!(scan(Triangle, file.clone()), scan(Triangle, CLEAN), "for {file:?}");
    }
    assert_eq!(septet_lex::decode(b"a\r\nb".to_vec()).as_deref(), Some("a\nb"));
    assert_eq!(scan(Triangle, "a\tb\x0cc ! no line end").tokens, "#a #b #c");
}

#[test]
fn a_binary_file_gets_one_message() {
    let every_byte: Vec<u8> = (0..=255).cycle().take(10_000).collect();
    for file in [every_byte, vec![0; 1000], b"\x7fELF\x02\x01\x01\0\0\0\0\0\x03\0>".to_vec()] {
        assert_eq!(septet_lex::decode(file.clone()), None);
        assert_eq!(scan(Triangle, file).tokens, "<not-text> invalid");
    }
}

#[test]
fn an_endless_source_is_refused() {
    let source = septet_lex::read_source(std::io::repeat(b' ')).unwrap();
    assert_eq!(source.len(), SOURCE_BYTES + 1);
    assert_eq!(scan(Triangle, source).tokens, "<source-too-large> invalid");
}

#[test]
fn the_extension_tells_the_language() {
    let language = |lang: Option<Language>, machine, path: Option<&str>| {
        Flags { lang, machine, level: None }.options(path.map(Path::new)).map(|it| it.language)
    };
    assert_eq!(language(None, None, Some("my programs/É.PAV")), Ok(Parva));
    assert_eq!(language(None, None, None), Ok(Triangle));
    assert_eq!(language(Some(Parva), None, Some("a.tri")), Ok(Parva));
    assert!(language(None, None, Some("a.txt")).unwrap_err().to_string().contains("--lang"));
    let classic = language(Some(Parva), Some(Machine::Classic), None);
    assert_eq!(classic, Err(OptionError::NeedsStandardMachine(Parva)));
}
