//! Makes .ir1 without pass 1, from tokens that are written with spaces between them.

use ir_formats::formats::ir1::{Op, Symbol};
use ir_formats::stream::Writer;
use ir_formats::tables::{Entry, New};
use ir_formats::{Header, Language, Machine, Span, Spelling, StringIndex};

/// `#` is an invalid token. A word is a symbol if any language has that symbol.
pub fn stream(language: Language, text: &str) -> Vec<u8> {
    let header = Header {
        language,
        machine: Machine::Standard,
        optimize: true,
        source_name: "test".to_owned(),
        text: text.to_owned(),
    };
    let mut bytes = Vec::new();
    let mut writer = Writer::<Op>::create(&mut bytes, &header).unwrap();
    writer.enter(&Entry::String { index: New(StringIndex(0)), text: "ab".into() }, Span::default());
    let mut spellings = vec![""];
    let mut start = 0;
    for word in text.split([' ', '\n']) {
        let span = Span::new(start, start + word.len() as u32);
        start = span.end + 1;
        let op = if let Some(&symbol) = Symbol::ALL.iter().find(|symbol| symbol.text() == word) {
            Op::Symbol { symbol }
        } else if let Ok(value) = word.parse() {
            Op::Integer { value }
        } else {
            match word.chars().next() {
                None => continue,
                Some('0'..='9') => Op::Real { value: 1.5.into() },
                Some('\'') => Op::Character { value: 'c' },
                Some('"') => Op::StringLiteral { string: StringIndex(0) },
                Some('#') => {
                    writer.enter(&stray(span), span);
                    Op::Invalid
                }
                Some(first) => {
                    let known = spellings.iter().position(|&known| known == word);
                    let spelling = Spelling(known.unwrap_or(spellings.len()) as u32);
                    if known.is_none() {
                        spellings.push(word);
                        let entry = Entry::Spelling { index: New(spelling), text: word.into() };
                        writer.enter(&entry, span);
                    }
                    match first.is_alphabetic() {
                        true => Op::Identifier { spelling },
                        false => Op::Operator { spelling },
                    }
                }
            }
        };
        writer.emit(op, span);
    }
    writer.finish().unwrap();
    bytes
}

fn stray(span: Span) -> Entry {
    let error = ir_formats::Diagnostic::new(ir_formats::codes::lex::STRAY_CHARACTER, span, "stray");
    ir_formats::Record::from(error).op
}
