//! Tests of pass 1 that a stream as text cannot show well: encodings, near misses, and any bytes.

mod files;
mod fixes;
mod mistakes;
mod properties;
mod tokens;

use ir_formats::formats::ir1::Op;
use ir_formats::stream::{Item, Reader};
use ir_formats::{Diagnostic, Language, Machine, Span};
use septet_lex::Options;

/// What the pass made of a source.
#[derive(Debug, PartialEq)]
struct Scanned {
    text: String,
    /// Tokens with a blank between them, and the codes of errors in angle brackets.
    tokens: String,
    spans: Vec<Span>,
}

fn scan_for(machine: Machine, language: Language, source: impl Into<Vec<u8>>) -> Scanned {
    let options = Options { language, machine, optimize: true, source_name: "test".into() };
    let mut stream = Vec::new();
    septet_lex::run(source.into(), options, &mut stream).unwrap();

    let mut input = stream.as_slice();
    let mut reader = Reader::<Op>::open(&mut input).unwrap();
    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
    loop {
        match reader.item().unwrap() {
            Item::Record(record) => {
                spans.push(record.span);
                tokens.push(match record.op {
                    Op::Symbol { symbol } => symbol.text().to_owned(),
                    Op::Identifier { spelling } => format!("#{}", reader.tables.spelling(spelling)),
                    Op::Operator { spelling } => format!("op{}", reader.tables.spelling(spelling)),
                    Op::Integer { value } => value.to_string(),
                    Op::Real { value } => format!("{:?}", f64::from(value)),
                    Op::Character { value } => format!("{value:?}"),
                    Op::StringLiteral { string } => format!("{:?}", reader.tables.string(string)),
                    Op::Pragma { pragma, on } => format!("{pragma}={on}"),
                    Op::Invalid => "invalid".to_owned(),
                });
            }
            Item::Entry(entry) => tokens.extend(Diagnostic::from_entry(entry).map(|error| {
                assert!(!error.report.help.is_empty(), "{error:?} has no help");
                format!("<{}>", error.report.code)
            })),
            Item::End => break,
        }
    }
    Scanned { text: reader.header.text, tokens: tokens.join(" "), spans }
}

fn scan(language: Language, source: impl Into<Vec<u8>>) -> Scanned {
    scan_for(Machine::Standard, language, source)
}

#[track_caller]
fn check(language: Language, cases: &[(&str, &str)]) {
    for &(source, tokens) in cases {
        assert_eq!(scan(language, source).tokens, tokens, "for {source}");
    }
}
