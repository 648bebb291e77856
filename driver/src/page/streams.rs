//! A stream as rows, each with its span and its meaning.
//!
//! It goes by the descriptions of the operators and knows none by name.

use std::collections::HashSet;

use anyhow::Result;
use ir_formats::declare::{Nesting, Operators, Table, mnemonic};
use ir_formats::source::cut;
use ir_formats::stream::codec::{Decoder, Encoder};
use ir_formats::stream::{Described, Value, View};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Record, Span, Stage, text};
use serde::Serialize;

use super::check_length;
use super::texts::{Offsets, Texts};
use septet_compiler::Stream;

/// Deeper records are indented no further, so that they stay in sight.
const DEEPEST: u32 = 12;

/// How many characters of a record are shown.
const ROW_WIDTH: usize = 400;

/// The span and depth of a record, then the indices of its kind, its text and its meaning.
#[derive(Clone, Copy, Serialize)]
pub struct Row(Offsets, u32, u32, u32, u32);

/// A token, and the kind by which the source is coloured.
#[derive(Serialize)]
pub struct Token(Offsets, &'static str);

pub struct Listed<'a> {
    pub stream: &'a Stream,
    pub rows: Vec<Row>,
    /// Those of pass 1.
    pub tokens: Vec<Token>,
    /// The table records and messages that the stream before this one lacks.
    pub new_entries: Vec<Record<Entry>>,
    pub tables: Tables,
    /// All table records and messages, in binary.
    entries: HashSet<(Vec<u8>, Span)>,
}

impl Row {
    pub fn new(span: Span, depth: u32, [kind, text, meaning]: [&str; 3], to: &mut Texts) -> Row {
        let text = to.index(&cut(text, ROW_WIDTH));
        Row(to.offsets(span), depth.min(DEEPEST), to.index(kind), text, to.index(meaning))
    }
}

impl<'a> Listed<'a> {
    pub fn read(stream: &'a Stream, before: Option<&Listed>, texts: &mut Texts) -> Result<Self> {
        let name = format!("the output of pass `{}`", stream.stage.pass());
        let mut bytes = stream.bytes.as_slice();
        let mut view = View::open(&mut bytes)?;
        let (mut rows, mut tokens, mut new_entries) = (Vec::new(), Vec::new(), Vec::new());
        let (mut entries, mut depth) = (HashSet::new(), 0_u32);
        while let Some(Record { op, span }) = view.read()? {
            let mut kind = "record";
            if op.is_entry() {
                let mut encoder = Encoder::default();
                op.encode(&mut encoder);
                let key = (encoder.bytes, span);
                let is_carried = before.is_some_and(|before| before.entries.contains(&key));
                let entry = decode(&key.0, view.tables()).filter(|_| !is_carried);
                kind = match entry {
                    None => "carried",
                    Some(Entry::Error { .. }) => "error",
                    Some(Entry::Warning { .. }) => "warning",
                    Some(_) => "entry",
                };
                new_entries.extend(entry.map(|op| Record { op, span }));
                entries.insert(key);
            } else if stream.stage == Stage::Lex {
                tokens.push(Token(texts.offsets(span), token_kind(&op)));
            } else if stream.stage == Stage::Assemble && op.is_instruction() {
                kind = "instruction";
            }
            let nesting = op.operator.nesting;
            depth =
                depth.saturating_sub(matches!(nesting, Nesting::Divides | Nesting::Closes).into());
            let line = text::line(&op, view.tables());
            rows.push(Row::new(span, depth, [kind, &line, &meaning(&op)], texts));
            depth += u32::from(matches!(nesting, Nesting::Opens | Nesting::Divides));
            check_length(rows.len(), &name, "records")?;
        }
        let (_, tables) = view.into_parts();
        Ok(Listed { stream, rows, tokens, new_entries, tables, entries })
    }
}

/// The operator with the names of its arguments, what it does, and what the words after it mean.
pub fn meaning(op: &Described) -> String {
    let names = op.operator.arguments.iter().map(|slot| format!(" ‹{}›", slot.name));
    let form = mnemonic(op.operator.variant) + &names.collect::<String>();
    let mut sentences = vec![format!("`{form}` — {}", op.operator.meaning)];
    sentences.extend(op.arguments.iter().filter_map(|argument| match argument {
        Value::Word(word) => Some(format!("`{}` — {}", mnemonic(word.variant), word.meaning)),
        Value::Choice(choice) => Some(meaning(choice)),
        _ => None,
    }));
    sentences.join("\u{2003}")
}

fn token_kind(token: &Described) -> &'static str {
    match token.arguments[..] {
        [] | [Value::Word(_), ..] => "symbol",
        [Value::Index(Table::Spelling, _), ..] => "identifier",
        _ => "literal",
    }
}

fn decode(entry: &[u8], tables: &Tables) -> Option<Entry> {
    let mut decoder = Decoder::new(entry, tables);
    Entry::decode(decoder.byte(), &mut decoder)
}
