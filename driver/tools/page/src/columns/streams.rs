//! A stream as rows, each with its span and its meaning.
//!
//! It goes by the descriptions of the operators and knows none by name.

use ir_formats::declare::{Nesting, Operators, mnemonic};
use ir_formats::stream::codec::{Decoder, Encoder};
use ir_formats::stream::{Described, Value, View};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Record, Span, Stage, text};
use rustc_hash::FxHashMap;
use septet_compiler::Stream;

use super::check_length;
use super::offsets::Units;
use super::sheet::{Form, Forms, Sheet};
use crate::Result;

/// Deeper records are indented no further, so that they stay in sight.
const DEEPEST: u32 = 12;

pub struct Listed {
    pub stage: Stage,
    pub sheet: Sheet,
    /// The table records and messages that the stream before this one lacks.
    pub new_entries: Vec<Record<Entry>>,
    pub tables: Tables,
}

pub fn list(streams: &[Stream], forms: &mut Forms, units: &Units) -> Result<Vec<Listed>> {
    let (meanings, entries) = Default::default();
    let mut lister = Lister { forms, units, meanings, entries };
    streams.iter().map(|stream| lister.list(stream)).collect()
}

struct Lister<'a> {
    forms: &'a mut Forms,
    units: &'a Units,
    /// The numbers of this stream's meanings, by the operators and words that they explain.
    meanings: FxHashMap<Vec<u32>, u32>,
    /// The table records and messages so far, in binary.
    entries: FxHashMap<(Vec<u8>, Span), Met>,
}

struct Met {
    /// The latest stream that has the record.
    stage: Stage,
    /// Its form in the streams that only carry it on.
    carried: Option<u32>,
}

impl Met {
    /// A stream may have one message twice.
    fn is_carried_into(&self, stage: Stage) -> bool {
        self.stage as u8 + 1 == stage as u8 || self.stage == stage && self.carried.is_some()
    }
}

impl Lister<'_> {
    fn list(&mut self, stream: &Stream) -> Result<Listed> {
        let (stage, tables) = (stream.stage, Tables::none().clone());
        let mut listed = Listed { stage, sheet: Sheet::default(), new_entries: Vec::new(), tables };
        self.meanings.clear();
        if stream.is_dialect() {
            self.read_lines(&String::from_utf8_lossy(&stream.bytes), &mut listed.sheet);
        } else {
            self.read_records(&stream.bytes, &mut listed)?;
        }
        let whole = format!("the output of pass `{}`", stage.pass());
        check_length(listed.sheet.len(), &whole, "records")?;
        Ok(listed)
    }

    fn read_records(&mut self, mut bytes: &[u8], listed: &mut Listed) -> Result<()> {
        let mut view = View::open(&mut bytes)?;
        // A record is put into words only when its bytes are new.
        let mut known: FxHashMap<Vec<u8>, u32> = FxHashMap::default();
        let (mut encoder, mut depth) = (Encoder::default(), 0_u32);
        while let Some(Record { op, span }) = view.read()? {
            encoder.bytes.clear();
            op.encode(&mut encoder);
            let is_instruction = listed.stage == Stage::Assemble && op.is_instruction();
            let form = if op.is_entry() {
                self.entry(&op, (encoder.bytes.clone(), span), listed, view.tables())
            } else if let Some(&form) = known.get(&encoder.bytes) {
                form
            } else {
                let kind = if is_instruction { "instruction" } else { "record" };
                let form = self.describe(&op, kind, view.tables());
                known.insert(encoder.bytes.clone(), form);
                form
            };
            if is_instruction {
                listed.sheet.addresses.push(listed.sheet.addresses.len() as u32);
            }
            let nesting = op.operator.nesting;
            if matches!(nesting, Nesting::Divides | Nesting::Closes) {
                depth = depth.saturating_sub(1);
            }
            listed.sheet.push(self.units.offsets(span), depth.min(DEEPEST), form);
            if matches!(nesting, Nesting::Opens | Nesting::Divides) {
                depth += 1;
            }
        }
        listed.tables = view.into_parts().1;
        Ok(())
    }

    /// Two replaced passes may share records that we do not know. Their lines still have spans.
    fn read_lines(&mut self, text: &str, sheet: &mut Sheet) {
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
            let Some((record, span)) = line.rsplit_once(" @") else { continue };
            let Some((start, end)) = span.split_once("..") else { continue };
            let span = Span::new(start.parse().unwrap_or(0), end.parse().unwrap_or(0));
            let form = self.forms.number(Form::new("record", record.to_owned()));
            sheet.push(self.units.offsets(span), 0, form);
        }
    }

    /// Notes a table record or a message, and gives its form.
    fn entry(
        &mut self,
        op: &Described,
        key: (Vec<u8>, Span),
        listed: &mut Listed,
        tables: &Tables,
    ) -> u32 {
        let stage = listed.stage;
        if let Some(met) = self.entries.get(&key).filter(|met| met.is_carried_into(stage)) {
            let form = met.carried.unwrap_or_else(|| self.describe(op, "carried", tables));
            self.entries.insert(key, Met { stage, carried: Some(form) });
            return form;
        }
        let mut decoder = Decoder::new(&key.0, tables);
        let entry = Entry::decode(decoder.byte(), &mut decoder);
        let kind = match entry {
            Some(Entry::Error { .. }) => "error",
            Some(Entry::Warning { .. }) => "warning",
            _ => "entry",
        };
        listed.new_entries.extend(entry.map(|op| Record { op, span: key.1 }));
        self.entries.insert(key, Met { stage, carried: None });
        self.describe(op, kind, tables)
    }

    fn describe(&mut self, op: &Described, kind: &'static str, tables: &Tables) -> u32 {
        let known = self.meanings.entry(explained(op));
        let meaning = *known.or_insert_with(|| self.forms.meaning(meaning(op)));
        self.forms.number(Form { meaning, ..Form::new(kind, text::line(op, tables)) })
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
