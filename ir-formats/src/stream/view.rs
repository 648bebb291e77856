//! A stream of any stage, decoded by the descriptions of its operators.
//!
//! A pass matches on an enum. A tool that treats all records alike, such as the text form or a
//! grader, takes this view instead, and needs no change when an operator is added.

use std::sync::LazyLock;

use super::codec::{Decoder, Encoder};
use super::reader::{Decode, Next};
use super::{Carried, Input, Reader, Record, Result};
use crate::arithmetic::Real;
use crate::declare::{Argument, Kind, Operator, Operators, Slot, Table, Word};
use crate::formats::{self, code::Instruction, code::Register};
use crate::tables::{Entry, Tables};
use crate::{Annotation, Header, Span, Stage};

/// An operator with the values of its arguments.
#[derive(Clone, Debug)]
pub struct Described {
    pub operator: &'static Operator,
    pub arguments: Vec<Value>,
}

/// The value of an argument. There is one variant for each [`Kind`].
#[derive(Clone, Debug)]
pub enum Value {
    Integer(i32),
    Count(u32),
    Boolean(bool),
    Character(char),
    Real(Real),
    Text(String),
    Span(Span),
    Label(u32),
    Scope(u32),
    Register(Register),
    Index(Table, i64),
    New(Table, i64),
    Word(&'static Word),
    List(Vec<Value>),
    Group(Vec<Value>),
    Choice(Described),
}

/// Reads a stream of any stage, in either form.
pub struct View<'a> {
    reader: Reader<'a, Described>,
}

impl<'a> View<'a> {
    pub fn open(input: Input<'a>) -> Result<Self> {
        Ok(View { reader: Reader::open_stage(input, None, None, None)? })
    }

    pub fn stage(&self) -> Stage {
        self.reader.stage
    }

    pub fn header(&self) -> &Header {
        &self.reader.header
    }

    /// What the table records read so far have said.
    pub fn tables(&self) -> &Tables {
        &self.reader.tables
    }

    pub fn into_parts(self) -> (Header, Tables) {
        (self.reader.header, self.reader.tables)
    }

    /// The next record, of the program or of the tables, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Record<Described>>> {
        loop {
            match self.read_all()? {
                Some(record) if record.op.is_annotation() => {}
                other => return Ok(other),
            }
        }
    }

    /// As [`View::read`], with the annotations too.
    pub fn read_all(&mut self) -> Result<Option<Record<Described>>> {
        loop {
            if let Some(record) = self.reader.buffered() {
                return Ok(Some(record));
            }
            let (op, span) = match self.reader.prepare()? {
                Next::Record => continue,
                Next::End => return Ok(None),
                Next::Carried(Carried::Entry(Record { op, span })) => {
                    (Described::of(&op, self.tables()), span)
                }
                Next::Carried(Carried::Annotation(Record { op, span })) => {
                    (Described::of(&op, self.tables()), span)
                }
            };
            return Ok(Some(Record { op, span }));
        }
    }
}

/// Every operator that [`View::read`] can give: those of the program, then those of the tables.
pub fn all_operators(stage: Stage) -> impl Iterator<Item = &'static Operator> {
    formats::operators(stage).into_iter().chain(Entry::all())
}

impl Decode for Described {
    fn from_bytes(stage: Stage, number: u8, from: &mut Decoder) -> Option<Self> {
        static BY_NUMBER: LazyLock<[[Option<&Operator>; 256]; 7]> = LazyLock::new(|| {
            Stage::ALL.map(|stage| {
                let mut table = [None; 256];
                for operator in formats::operators(stage) {
                    table[usize::from(operator.number)] = Some(operator);
                }
                table
            })
        });
        Some(Described::decode(BY_NUMBER[stage as usize - 1][usize::from(number)]?, from))
    }
}

impl Described {
    /// Describes an operator whose indices are in these tables.
    pub fn of<Op: Operators>(op: &Op, tables: &Tables) -> Described {
        let mut encoder = Encoder::default();
        op.encode(&mut encoder);
        let mut decoder = Decoder::new(&encoder.bytes, tables);
        let number = decoder.byte();
        let operator = Op::all().find(|operator| operator.number == number);
        Described::decode(operator.expect("an operator has a description"), &mut decoder)
    }

    /// Whether this is a table record, a message or an annotation, and so no part of the program.
    pub fn is_entry(&self) -> bool {
        self.operator.number >= Entry::OWN[0].number
    }

    pub fn is_annotation(&self) -> bool {
        self.operator.number == Annotation::NUMBER
    }

    /// Whether this record of a code file is an instruction, and so has an address.
    pub fn is_instruction(&self) -> bool {
        Instruction::all().any(|instruction| instruction.number == self.operator.number)
    }

    pub fn encode(&self, to: &mut Encoder) {
        to.byte(self.operator.number);
        self.arguments.iter().for_each(|argument| argument.encode(to));
    }

    fn decode(operator: &'static Operator, from: &mut Decoder) -> Described {
        Described { operator, arguments: Value::decode_all(operator.arguments, from) }
    }
}

impl Value {
    fn encode(&self, to: &mut Encoder) {
        match *self {
            Value::Integer(integer) => to.integer(integer),
            Value::Count(count) | Value::Label(count) | Value::Scope(count) => to.count(count),
            Value::Boolean(boolean) => boolean.encode(to),
            Value::Character(character) => character.encode(to),
            Value::Real(real) => real.encode(to),
            Value::Text(ref text) => text.encode(to),
            Value::Span(span) => span.encode(to),
            Value::Register(register) => register.encode(to),
            Value::Index(table, index) | Value::New(table, index) => match table {
                Table::Type => to.integer(index as i32),
                _ => to.count(index as u32),
            },
            Value::Word(word) => to.count(word.number),
            Value::List(ref items) => {
                to.count(items.len() as u32);
                items.iter().for_each(|item| item.encode(to));
            }
            Value::Group(ref parts) => parts.iter().for_each(|part| part.encode(to)),
            Value::Choice(ref choice) => choice.encode(to),
        }
    }

    fn decode_all(slots: &[Slot], from: &mut Decoder) -> Vec<Value> {
        slots.iter().map(|slot| Value::decode(slot.kind, from)).collect()
    }

    /// Like [`Argument::decode`], bad input gives any value and leaves its mark in the decoder.
    fn decode(kind: Kind, from: &mut Decoder) -> Value {
        let index = |table, from: &mut Decoder| match table {
            Table::Type => i64::from(from.integer()),
            _ => i64::from(from.count()),
        };
        match kind {
            Kind::Integer => Value::Integer(from.integer()),
            Kind::Count => Value::Count(from.count()),
            Kind::Boolean => Value::Boolean(Argument::decode(from)),
            Kind::Character => Value::Character(Argument::decode(from)),
            Kind::Real => Value::Real(Argument::decode(from)),
            Kind::Text => Value::Text(Argument::decode(from)),
            Kind::Span => Value::Span(Argument::decode(from)),
            Kind::Label => Value::Label(from.count()),
            Kind::Scope => Value::Scope(from.count()),
            Kind::Register => Value::Register(Argument::decode(from)),
            Kind::Index(table) => {
                let index = index(table, from);
                from.require(table, index);
                Value::Index(table, index)
            }
            Kind::New(table) => Value::New(table, index(table, from)),
            Kind::Word(words) => Value::Word(one_of(words, |word| word.number, from)),
            Kind::List(&item) => Value::List(from.list(|from| Value::decode(item, from))),
            Kind::Group(slots) => Value::Group(Value::decode_all(slots, from)),
            Kind::Choice(operators) => {
                let operator = one_of(operators, |operator| operator.number.into(), from);
                Value::Choice(Described::decode(operator, from))
            }
        }
    }
}

fn one_of<T>(all: &'static [T], number_of: fn(&T) -> u32, from: &mut Decoder) -> &'static T {
    let number = from.count();
    all.iter().find(|&one| number_of(one) == number).unwrap_or_else(|| {
        from.reject("an argument is none of the values that it can be");
        &all[0]
    })
}
