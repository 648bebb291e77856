//! From words to the values of arguments.
//!
//! A text may number its table records as it likes. They are renumbered here, densely and in the
//! order of their definition, which is what the binary form requires.

use rustc_hash::FxHashMap;

use super::words::{Parsed, Words, expected, unknown};
use crate::arithmetic::Real;
use crate::declare::{Kind, Operator, Slot, Table, mnemonic};
use crate::stream::{Described, Value};
use crate::tables::Tables;
use crate::{Span, Type};

#[derive(Default)]
pub struct Numbering {
    /// From an index as it is written to the index in the binary form.
    indices: FxHashMap<(Table, i64), i64>,
    /// How many records each table has had. The negative types count apart.
    counts: FxHashMap<(Table, bool), i64>,
}

/// What is wrong with the arguments of a record.
pub enum Mistake {
    /// They are not written as the operator requires.
    Form(String),
    Index(String),
}

impl From<String> for Mistake {
    fn from(reason: String) -> Self {
        Mistake::Form(reason)
    }
}

type Checked<T> = Result<T, Mistake>;

impl Numbering {
    /// The arguments of a record. The index that it defines can be used from the next one on.
    pub fn record(&mut self, operator: &'static Operator, words: &mut Words) -> Checked<Described> {
        let mut arguments = self.values(operator.arguments, words)?;
        for argument in &mut arguments {
            if let Value::New(table, index) = argument {
                *index = self.define(*table, *index).map_err(Mistake::Index)?;
            }
        }
        Ok(Described { operator, arguments })
    }

    fn define(&mut self, table: Table, written: i64) -> Parsed<i64> {
        if self.find(table, written).is_some() {
            return Err(format!("{} {written} is already defined", table_name(table)));
        }
        let count = self.counts.entry((table, written < 0)).or_default();
        let index = match table {
            Table::Type if written < 0 => -1 - *count,
            Table::Type => Type::BASIC.len() as i64 + *count,
            Table::Spelling | Table::Name if written > 0 => 1 + *count,
            Table::String if written >= 0 => *count,
            _ => return Err("only a type can have a negative index".to_owned()),
        };
        *count += 1;
        self.indices.insert((table, written), index);
        Ok(index)
    }

    fn find(&self, table: Table, written: i64) -> Option<i64> {
        let predefined = Tables::none().has(table, written).then_some(written);
        predefined.or_else(|| self.indices.get(&(table, written)).copied())
    }

    fn values(&self, slots: &[Slot], words: &mut Words) -> Checked<Vec<Value>> {
        let value = |slot: &Slot| match words.peek() {
            Some(word) if !word.starts_with('@') => self.value(slot.kind, words),
            _ => Err(format!("the argument `{}` is missing", slot.name).into()),
        };
        slots.iter().map(value).collect()
    }

    fn value(&self, kind: Kind, words: &mut Words) -> Checked<Value> {
        let count = |words: &mut Words| words.expect("an unsigned 32-bit integer", number);
        let index =
            |words: &mut Words| words.expect("an index", |it| number(it.split(':').next()?));
        Ok(match kind {
            Kind::Integer => Value::Integer(words.expect("a 32-bit integer", number)?),
            Kind::Count => Value::Count(count(words)?),
            Kind::Label => Value::Label(count(words)?),
            Kind::Scope => Value::Scope(count(words)?),
            Kind::Boolean => Value::Boolean(words.boolean()?),
            Kind::Character => {
                let character = |word: &str| serde_json::from_str(word).ok();
                Value::Character(words.expect("a JSON string of one character", character)?)
            }
            Kind::Real => {
                let finite = |word: &str| number::<f64>(word).filter(|real| real.is_finite());
                Value::Real(Real::from(words.expect("a finite real", finite)?))
            }
            Kind::Text => Value::Text(words.string()?),
            Kind::Span => Value::Span(words.expect("a span such as `4..7`", span)?),
            Kind::Register => Value::Register(words.expect("a register such as `LB`", number)?),
            Kind::New(table) => Value::New(table, index(words)?),
            Kind::Index(table) => {
                let written = index(words)?;
                let undefined =
                    || format!("no record before this one defines {} {written}", table_name(table));
                Value::Index(
                    table,
                    self.find(table, written).ok_or_else(|| Mistake::Index(undefined()))?,
                )
            }
            Kind::Word(all) => Value::Word(one_of(all, |it| (it.number, it.variant), words)?),
            Kind::List(&item) => Value::List(self.list(item, words)?),
            Kind::Group(slots) => Value::Group(self.values(slots, words)?),
            Kind::Choice(all) => {
                let operator = one_of(all, |it| (it.number.into(), it.variant), words)?;
                let arguments = self.values(operator.arguments, words)?;
                Value::Choice(Described { operator, arguments })
            }
        })
    }

    /// List ::= `[` (Value | `[` Group `]`)* `]`
    fn list(&self, item: Kind, words: &mut Words) -> Checked<Vec<Value>> {
        let mut items = Vec::new();
        if words.accept("[]") {
            return Ok(items);
        }
        bracket("[", words)?;
        while words.peek().is_some_and(|word| word != "]" && !word.starts_with('@')) {
            if let Kind::Group(_) = item {
                bracket("[", words)?;
                items.push(self.value(item, words)?);
                bracket("]", words)?;
            } else {
                items.push(self.value(item, words)?);
            }
        }
        bracket("]", words)?;
        Ok(items)
    }
}

fn bracket(bracket: &str, words: &mut Words) -> Parsed<()> {
    match words.next() {
        Some(word) if word == bracket => Ok(()),
        other => Err(expected(&format!("`{bracket}` as a word of its own"), other)),
    }
}

/// The one whose mnemonic or number is the next word.
fn one_of<T>(
    all: &'static [T],
    key: fn(&T) -> (u32, &'static str),
    words: &mut Words,
) -> Parsed<&'static T> {
    let word = words.next().unwrap_or_default();
    let (written, initial) = (number(word), word.chars().next().map(|it| it.to_ascii_uppercase()));
    let found = all.iter().find(|&one| {
        let (number, variant) = key(one);
        written == Some(number) || (variant.chars().next() == initial && mnemonic(variant) == word)
    });
    let known = all.iter().map(|one| mnemonic(key(one).1));
    found.ok_or_else(|| unknown("a word that can stand here", word, known))
}

fn number<T: std::str::FromStr>(word: &str) -> Option<T> {
    word.parse().ok()
}

/// Span ::= Start `..` End
pub fn span(word: &str) -> Option<Span> {
    let (start, end) = word.split_once("..")?;
    Some(Span::new(number(start)?, number(end)?)).filter(|span| span.start <= span.end)
}

fn table_name(table: Table) -> String {
    mnemonic(&format!("{table:?}"))
}
