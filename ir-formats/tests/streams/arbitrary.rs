//! Arbitrary well-formed streams, built from the descriptions of the operators.

use clap::ValueEnum;
use ir_formats::declare::{Format, Kind, Nesting, Operator, Operators, Slot, Table};
use ir_formats::formats::code::{self, Register};
use ir_formats::formats::{ir1, ir2, ir3, ir4, ir5, ir6};
use ir_formats::stream::codec::{Decoder, Encoder};
use ir_formats::stream::{Described, Value, Writer, all_operators};
use ir_formats::tables::{Entry, Shape, Tables};
use ir_formats::{Annotation, Header, Language, Machine, Span, Stage};
use proptest::prelude::*;

/// Characters that could be taken for part of the text form's own syntax, and a few others.
pub const AWKWARD: &str =
    "ab :\"'\\#@[]\n\r\t\0\u{1b}\u{1c}\u{85}\u{9b}\u{a0}é\u{2028}\u{feff}語😀";

/// A binary stream of any stage, written by the typed writer.
pub fn stream() -> impl Strategy<Value = Vec<u8>> {
    let stage = prop::sample::select(Stage::ALL.to_vec());
    (stage, prop::collection::vec(any::<u32>(), 0..600)).prop_map(|(stage, choices)| {
        let maker = Maker { choices, tables: Tables::none().clone() };
        match stage {
            Stage::Lex => maker.stream::<ir1::Op>(),
            Stage::Syntax => maker.stream::<ir2::Op>(),
            Stage::Name => maker.stream::<ir3::Op>(),
            Stage::Decl => maker.stream::<ir4::Op>(),
            Stage::Body => maker.stream::<ir5::Op>(),
            Stage::Select => maker.stream::<ir6::Op>(),
            Stage::Assemble => maker.stream::<code::Op>(),
        }
    })
}

struct Maker {
    choices: Vec<u32>,
    tables: Tables,
}

impl Maker {
    fn stream<Op: Format>(mut self) -> Vec<u8> {
        let header = Header {
            language: *self.pick(Language::value_variants()),
            machine: *self.pick(Machine::value_variants()),
            optimize: self.below(2) == 1,
            source_name: self.text(8),
            text: self.text(40),
        };
        self.tables = Tables::new(header.language);
        let operators: Vec<_> = all_operators(Op::STAGE).chain(Annotation::OWN).collect();
        let closer = operators.iter().find(|operator| operator.nesting == Nesting::Closes);
        let mut bytes = Vec::new();
        let mut writer = Writer::<Op>::create(&mut bytes, &header).unwrap();
        let mut depth = 0;
        while !self.choices.is_empty() || depth > 0 {
            let operator = match self.below(4) {
                _ if self.choices.is_empty() && depth > 0 => closer.unwrap(),
                0 => self.pick(Entry::OWN),
                _ => self.pick(&operators),
            };
            if depth == 0 && matches!(operator.nesting, Nesting::Divides | Nesting::Closes) {
                continue;
            }
            depth += i32::from(operator.nesting == Nesting::Opens);
            depth -= i32::from(operator.nesting == Nesting::Closes);
            self.record(operator, &mut writer);
        }
        writer.finish().unwrap();
        bytes
    }

    /// Writes a record, unless the tables do not allow it.
    fn record<Op: Format>(&mut self, operator: &'static Operator, writer: &mut Writer<Op>) {
        let mut encoder = Encoder::default();
        self.described(operator).encode(&mut encoder);
        let span = self.span();
        let mut decoder = Decoder::new(&encoder.bytes[1..], &self.tables);
        let op = Op::decode(operator.number, &mut decoder);
        let entry = Entry::decode(operator.number, &mut decoder);
        let annotation = Annotation::decode(operator.number, &mut decoder);
        if decoder.fault().is_some() {
            return;
        }
        assert_eq!(decoder.position() + 1, encoder.bytes.len(), "{}", operator.variant);
        if let Some(annotation) = annotation {
            return writer.annotate(&annotation, span);
        }
        let Some(mut entry) = entry else { return writer.emit(op.unwrap(), span) };
        if let Entry::Type { size, shape, .. } = &mut entry {
            if let Shape::Record { fields } = shape {
                *shape = self.tables.types.record(fields.iter().map(|it| (it.spelling, it.ty)));
            }
            *size = self.tables.types.size_of(shape) as u32;
        }
        if self.tables.enter(&entry, span).is_ok() {
            writer.enter(&entry, span);
        }
    }

    fn described(&mut self, operator: &'static Operator) -> Described {
        Described { operator, arguments: self.values(operator.arguments) }
    }

    fn values(&mut self, slots: &[Slot]) -> Vec<Value> {
        slots.iter().map(|slot| self.value(slot.kind)).collect()
    }

    fn value(&mut self, kind: Kind) -> Value {
        match kind {
            Kind::Integer => Value::Integer(self.number() as i32),
            Kind::Count => Value::Count(self.number()),
            Kind::Label => Value::Label(self.number()),
            Kind::Scope => Value::Scope(self.number()),
            Kind::Register => Value::Register(Register(self.number())),
            Kind::Boolean => Value::Boolean(self.below(2) == 1),
            Kind::Character => Value::Character(self.character()),
            Kind::Real => {
                let real =
                    f64::from_bits(u64::from(self.number()) << 32 | u64::from(self.number()));
                Value::Real(if real.is_finite() { real } else { -0.0 }.into())
            }
            Kind::Text => Value::Text(self.text(6)),
            Kind::Span => Value::Span(self.span()),
            Kind::Index(table) => {
                let (below, above) = self.undefined(table);
                Value::Index(table, below + 1 + self.below((above - below - 1) as usize) as i64)
            }
            Kind::New(table) => {
                let (below, above) = self.undefined(table);
                let negative = table == Table::Type && self.below(2) == 1;
                Value::New(table, if negative { below } else { above })
            }
            Kind::Word(words) => Value::Word(self.pick(words)),
            Kind::List(&item) => {
                Value::List((0..self.below(4)).map(|_| self.value(item)).collect())
            }
            Kind::Group(slots) => Value::Group(self.values(slots)),
            Kind::Choice(operators) => {
                let operator = self.pick(operators);
                Value::Choice(self.described(operator))
            }
        }
    }

    /// The nearest indices on either side of those that a table has.
    fn undefined(&self, table: Table) -> (i64, i64) {
        let lacks = |index: &i64| !self.tables.has(table, *index);
        ((1..).map(|index| -index).find(lacks).unwrap(), (0..).find(lacks).unwrap())
    }

    fn span(&mut self) -> Span {
        let start = self.number();
        Span::new(start, start.saturating_add(self.number()))
    }

    fn text(&mut self, most: usize) -> String {
        (0..self.below(most)).map(|_| self.character()).collect()
    }

    fn character(&mut self) -> char {
        AWKWARD.chars().nth(self.below(AWKWARD.chars().count())).unwrap()
    }

    fn number(&mut self) -> u32 {
        match self.below(4) {
            0 => self.choices.pop().unwrap_or(0),
            1 => *self.pick(&[0, 127, 128, i32::MAX as u32, 1 << 31, u32::MAX]),
            _ => self.below(40) as u32,
        }
    }

    fn pick<'a, T>(&mut self, all: &'a [T]) -> &'a T {
        &all[self.below(all.len())]
    }

    fn below(&mut self, bound: usize) -> usize {
        self.choices.pop().unwrap_or(0) as usize % bound.max(1)
    }
}
