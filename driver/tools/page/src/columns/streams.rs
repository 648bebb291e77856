//! A stream as rows, each with its span and its meaning.
//!
//! It goes by the descriptions of the operators and knows none by name.

use ir_formats::declare::{Nesting, Operators, mnemonic};
use ir_formats::stream::codec::{Decoder, Encoder};
use ir_formats::stream::{Described, Value, View};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Record, Span, Stage, text};
use rustc_hash::{FxHashMap, FxHashSet};
use septet_compiler::Stream;

use super::check_length;
use super::offsets::Units;
use super::sheet::{Form, Sheet};
use crate::Result;

/// Deeper records are indented no further, so that they stay in sight.
const DEEPEST: u32 = 12;

pub struct Listed {
    pub stage: Stage,
    pub sheet: Sheet,
    /// The table records and messages that the stream before this one lacks.
    pub new_entries: Vec<Record<Entry>>,
    pub tables: Tables,
    /// All table records and messages, in binary.
    entries: FxHashSet<(Vec<u8>, Span)>,
    /// The numbers of the meanings in the sheet, by the operators and words that they explain.
    meanings: FxHashMap<Vec<u32>, u32>,
}

impl Listed {
    pub fn read(stream: &Stream, before: Option<&Listed>, units: &Units) -> Result<Listed> {
        let mut listed = Listed {
            stage: stream.stage,
            sheet: Sheet::default(),
            new_entries: Vec::new(),
            tables: Tables::none().clone(),
            entries: FxHashSet::default(),
            meanings: FxHashMap::default(),
        };
        if stream.is_dialect() {
            listed.read_lines(&String::from_utf8_lossy(&stream.bytes), units);
        } else {
            listed.read_records(&stream.bytes, before, units)?;
        }
        listed.check_length()?;
        Ok(listed)
    }

    fn read_records(
        &mut self,
        mut bytes: &[u8],
        before: Option<&Listed>,
        units: &Units,
    ) -> Result<()> {
        let mut view = View::open(&mut bytes)?;
        // A record is put into words only when its bytes are new.
        let mut known: FxHashMap<Vec<u8>, u32> = FxHashMap::default();
        let (mut encoder, mut depth) = (Encoder::default(), 0_u32);
        while let Some(Record { op, span }) = view.read()? {
            encoder.bytes.clear();
            op.encode(&mut encoder);
            let is_instruction = self.stage == Stage::Assemble && op.is_instruction();
            let form = if op.is_entry() {
                let kind = self.enter((encoder.bytes.clone(), span), before, view.tables());
                self.describe(&op, kind, view.tables())
            } else if let Some(&form) = known.get(&encoder.bytes) {
                form
            } else {
                let kind = if is_instruction { "instruction" } else { "record" };
                let form = self.describe(&op, kind, view.tables());
                known.insert(encoder.bytes.clone(), form);
                form
            };
            if is_instruction {
                self.sheet.addresses.push(self.sheet.addresses.len() as u32);
            }
            let nesting = op.operator.nesting;
            if matches!(nesting, Nesting::Divides | Nesting::Closes) {
                depth = depth.saturating_sub(1);
            }
            self.sheet.push(units.offsets(span), depth.min(DEEPEST), form);
            if matches!(nesting, Nesting::Opens | Nesting::Divides) {
                depth += 1;
            }
        }
        self.tables = view.into_parts().1;
        Ok(())
    }

    /// Two replaced passes may share records that we do not know. Their lines still have spans.
    fn read_lines(&mut self, text: &str, units: &Units) {
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
            let Some((record, span)) = line.rsplit_once(" @") else { continue };
            let Some((start, end)) = span.split_once("..") else { continue };
            let span = Span::new(start.parse().unwrap_or(0), end.parse().unwrap_or(0));
            let form = self.sheet.form("record", record, String::new());
            self.sheet.add(units.offsets(span), 0, form);
        }
    }

    /// Notes a table record or a message, and gives the kind of its row.
    fn enter(
        &mut self,
        key: (Vec<u8>, Span),
        before: Option<&Listed>,
        tables: &Tables,
    ) -> &'static str {
        let is_carried = before.is_some_and(|before| before.entries.contains(&key));
        let mut decoder = Decoder::new(&key.0, tables);
        let entry = if is_carried { None } else { Entry::decode(decoder.byte(), &mut decoder) };
        let kind = match entry {
            None => "carried",
            Some(Entry::Error { .. }) => "error",
            Some(Entry::Warning { .. }) => "warning",
            Some(_) => "entry",
        };
        self.new_entries.extend(entry.map(|op| Record { op, span: key.1 }));
        self.entries.insert(key);
        kind
    }

    fn describe(&mut self, op: &Described, kind: &'static str, tables: &Tables) -> u32 {
        let known = self.meanings.entry(explained(op));
        let meaning = *known.or_insert_with(|| self.sheet.meaning(meaning(op)));
        self.sheet.number(Form::new(kind, &text::line(op, tables), meaning))
    }

    fn check_length(&self) -> Result<()> {
        let whole = format!("the output of pass `{}`", self.stage.pass());
        check_length(self.sheet.len(), &whole, "records")
    }
}

/// The numbers of all that [`meaning`] depends on.
fn explained(op: &Described) -> Vec<u32> {
    let mut numbers = vec![op.operator.number.into()];
    for argument in &op.arguments {
        match argument {
            Value::Word(word) => numbers.push(word.number),
            Value::Choice(choice) => numbers.extend(explained(choice)),
            _ => {}
        }
    }
    numbers
}

/// The operator with the names of its arguments, what it does, and what the words after it mean.
fn meaning(op: &Described) -> String {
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
