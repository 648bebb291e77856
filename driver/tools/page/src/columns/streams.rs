//! A stream as rows, each with its span and its meaning.
//!
//! It goes by the descriptions of the operators and knows none by name.

use ir_formats::declare::{Argument, Format, Nesting, Operators, mnemonic};
use ir_formats::formats::{code, ir1, ir2, ir3, ir4, ir5, ir6};
use ir_formats::stream::codec::Encoder;
use ir_formats::stream::{Described, Item, Reader, Value};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Record, Span, Stage, text};
use rustc_hash::FxHashMap;
use septet_compiler::Stream;

use super::check_length;
use super::forms::{Form, Forms, Kind};
use super::offsets::Units;
use super::sheet::Sheet;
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
    let (key, records, meanings, entries) = Default::default();
    let mut lister = Lister { forms, units, key, records, meanings, entries };
    streams.iter().map(|stream| lister.list(stream)).collect()
}

/// It knows a record by its bytes, and puts it into words only when they are new.
struct Lister<'a> {
    forms: &'a mut Forms,
    units: &'a Units,
    /// The bytes of the latest record.
    key: Encoder,
    /// The records of this stream so far.
    records: FxHashMap<Vec<u8>, Wording>,
    /// The numbers of this stream's meanings, by the operators and words that they explain.
    meanings: FxHashMap<Vec<u32>, u32>,
    /// The table records and messages of all the streams so far. Their bytes end with their spans.
    entries: FxHashMap<Vec<u8>, Met>,
}

#[derive(Clone, Copy)]
struct Wording {
    form: u32,
    nesting: Nesting,
    has_address: bool,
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
        self.records.clear();
        self.meanings.clear();
        let read = match stage {
            _ if stream.is_dialect() => Self::read_lines,
            Stage::Lex => Self::read_records::<ir1::Op>,
            Stage::Syntax => Self::read_records::<ir2::Op>,
            Stage::Name => Self::read_records::<ir3::Op>,
            Stage::Decl => Self::read_records::<ir4::Op>,
            Stage::Body => Self::read_records::<ir5::Op>,
            Stage::Select => Self::read_records::<ir6::Op>,
            Stage::Assemble => Self::read_records::<code::Op>,
        };
        read(self, &stream.bytes, &mut listed)?;
        let whole = format!("the output of pass `{}`", stage.pass());
        check_length(listed.sheet.len(), &whole, "records")?;
        Ok(listed)
    }

    fn read_records<Op: Format>(&mut self, mut bytes: &[u8], listed: &mut Listed) -> Result<()> {
        let mut reader = Reader::<Op>::open(&mut bytes)?;
        let mut depth = 0_u32;
        loop {
            let (Wording { form, nesting, has_address }, span) = match reader.item()? {
                Item::Record(Record { op, span }) => (self.record(op, &reader.tables), span),
                Item::Entry(entry) => {
                    let (span, form) = (entry.span, self.entry(entry, listed, &reader.tables));
                    (Wording { form, nesting: Nesting::Plain, has_address: false }, span)
                }
                Item::End => break,
            };
            if has_address {
                listed.sheet.addresses.push(listed.sheet.addresses.len() as u32);
            }
            if matches!(nesting, Nesting::Divides | Nesting::Closes) {
                depth = depth.saturating_sub(1);
            }
            listed.sheet.push(self.units.offsets(span), depth.min(DEEPEST), form);
            if matches!(nesting, Nesting::Opens | Nesting::Divides) {
                depth += 1;
            }
        }
        listed.tables = reader.tables;
        Ok(())
    }

    /// Two replaced passes may share records that we do not know. Their lines still have spans.
    fn read_lines(&mut self, bytes: &[u8], listed: &mut Listed) -> Result<()> {
        let text = String::from_utf8_lossy(bytes);
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
            let Some((record, span)) = line.rsplit_once(" @") else { continue };
            let Some((start, end)) = span.split_once("..") else { continue };
            let span = Span::new(start.parse().unwrap_or(0), end.parse().unwrap_or(0));
            let form = self.forms.add(Form::new(Kind::Record, record));
            listed.sheet.push(self.units.offsets(span), 0, form);
        }
        Ok(())
    }

    fn record<Op: Format>(&mut self, op: Op, tables: &Tables) -> Wording {
        self.key.bytes.clear();
        op.encode(&mut self.key);
        if let Some(&known) = self.records.get(&self.key.bytes) {
            return known;
        }
        let op = Described::of(&op, tables);
        let has_address = Op::STAGE == Stage::Assemble && op.is_instruction();
        let kind = if has_address { Kind::Instruction } else { Kind::Record };
        let form = self.describe(&op, kind, tables);
        let wording = Wording { form, nesting: op.operator.nesting, has_address };
        self.records.insert(self.key.bytes.clone(), wording);
        wording
    }

    /// Notes a table record or a message, and gives its form.
    fn entry(&mut self, entry: Record<Entry>, listed: &mut Listed, tables: &Tables) -> u32 {
        let stage = listed.stage;
        self.key.bytes.clear();
        entry.op.encode(&mut self.key);
        entry.span.encode(&mut self.key);
        let met = self.entries.get_mut(&self.key.bytes).filter(|met| met.is_carried_into(stage));
        let kind = match (met, &entry.op) {
            (Some(Met { stage: latest, carried: Some(form) }), _) => {
                *latest = stage;
                return *form;
            }
            (Some(_), _) => Kind::Carried,
            (None, Entry::Error { .. }) => Kind::Error,
            (None, Entry::Warning { .. }) => Kind::Warning,
            (None, _) => Kind::Entry,
        };
        let form = self.describe(&Described::of(&entry.op, tables), kind, tables);
        let carried = (kind == Kind::Carried).then_some(form);
        self.entries.insert(self.key.bytes.clone(), Met { stage, carried });
        if carried.is_none() {
            listed.new_entries.push(entry);
        }
        form
    }

    fn describe(&mut self, op: &Described, kind: Kind, tables: &Tables) -> u32 {
        let known = self.meanings.entry(explained(op));
        let meaning = *known.or_insert_with(|| self.forms.meaning(meaning(op)));
        self.forms.add(Form { meaning, ..Form::new(kind, &text::line(op, tables)) })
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
