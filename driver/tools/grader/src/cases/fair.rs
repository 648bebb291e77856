//! The form in which streams are compared, without all that a correct pass is free to choose.
//!
//! - Indices, scopes and labels are renumbered in the order of their first use.
//! - A table record stands after the first record that uses it, wherever it was written.
//!   One that nothing uses is left out.
//! - Of an error or a warning, the code and the line remain. They come last, sorted.
//! - Spans are left out.

use std::collections::{HashMap, VecDeque};

use ir_formats::declare::{Table, mnemonic};
use ir_formats::source::Source;
use ir_formats::stream::{Described, Value, View};
use ir_formats::tables::Tables;
use ir_formats::{Name, Record, Spelling, Type, text};
use septet_compiler::{language_name, machine_name};

use crate::Result;

/// What a number can stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Table(Table),
    Scope,
    Label,
}

type Thing = (Space, i64);

pub struct Form {
    pub text: String,
    /// For each line of the text, the line of the source that it comes from.
    pub sources: Vec<Option<usize>>,
}

impl Form {
    fn push(&mut self, text: &str, source: Option<usize>) {
        self.text.extend([text, "\n"]);
        self.sources.push(source);
    }
}

pub fn form(mut stream: &[u8], source: &Source) -> Result<Form> {
    let mut view = View::open(&mut stream)?;
    let (mut program, mut messages) = (Vec::new(), Vec::new());
    let mut facts: HashMap<Thing, Vec<Described>> = HashMap::new();
    while let Some(Record { op, span }) = view.read()? {
        let operator = mnemonic(op.operator.variant);
        // A table record is a fact about its first argument.
        match op.arguments.first() {
            _ if !op.is_entry() => program.push((op, source.line_of(span.start))),
            Some(Value::Group(report)) => {
                let code = if let Some(Value::Text(code)) = report.first() { code } else { "" };
                let line = source.line_of(span.start);
                messages.push((line, format!("{operator} {code} at line {line}")));
            }
            first => match first.and_then(thing) {
                Some(subject) => facts.entry(subject).or_default().push(op),
                // The layout of a listing is free.
                None => messages.push((0, operator)),
            },
        }
    }

    let (header, tables) = view.into_parts();
    let (language, machine) = (language_name(header.language), machine_name(header.machine));
    let mut form = Form { text: String::new(), sources: Vec::new() };
    form.push(&format!("language {language}"), None);
    form.push(&format!("machine {machine}"), None);
    form.push(&format!("optimize {}", header.optimize), None);
    let (numbers, counts, due) = Default::default();
    let mut renumbering = Renumbering { tables: &tables, facts, numbers, counts, due };
    for (record, line) in program {
        form.push(&renumbering.record(&record), Some(line));
        while let Some(fact) = renumbering.due.pop_front() {
            form.push(&format!("    {}", renumbering.record(&fact)), Some(line));
        }
    }
    messages.sort();
    for (line, message) in messages {
        form.push(&message, Some(line).filter(|&line| line > 0));
    }
    Ok(form)
}

fn thing(value: &Value) -> Option<Thing> {
    match *value {
        Value::Index(table, index) | Value::New(table, index) => Some((Space::Table(table), index)),
        Value::Scope(scope) => Some((Space::Scope, scope.into())),
        Value::Label(label) => Some((Space::Label, label.into())),
        _ => None,
    }
}

struct Renumbering<'a> {
    tables: &'a Tables,
    /// The table records about things that have not been used yet.
    facts: HashMap<Thing, Vec<Described>>,
    numbers: HashMap<Thing, i64>,
    counts: HashMap<Space, i64>,
    /// Those about things that have just been used for the first time.
    due: VecDeque<Described>,
}

impl Renumbering<'_> {
    fn record(&mut self, record: &Described) -> String {
        let mut words = vec![mnemonic(record.operator.variant)];
        words.extend(record.arguments.iter().map(|argument| self.value(argument, record)));
        words.join(" ")
    }

    fn value(&mut self, value: &Value, record: &Described) -> String {
        if let Some(thing) = thing(value) {
            return format!("{}{}", self.number(thing), self.reminder(thing));
        }
        match value {
            Value::Span(_) => "_".to_owned(),
            Value::Choice(choice) => self.record(choice),
            Value::List(items) | Value::Group(items) => {
                let items: String = items.iter().map(|it| self.value(it, record) + " ").collect();
                format!("[ {items}]")
            }
            // The text form knows how to write the rest.
            _ => {
                let alone = Described { operator: record.operator, arguments: vec![value.clone()] };
                let line = text::line(&alone, self.tables);
                line.split_once(' ').map_or("", |(_, argument)| argument).to_owned()
            }
        }
    }

    fn number(&mut self, thing @ (space, index): Thing) -> i64 {
        // The numbers below this have a fixed meaning.
        let first_free = match space {
            Space::Table(Table::Type) => Type::BASIC.len() as i64,
            Space::Table(Table::Spelling | Table::Name) | Space::Scope => 1,
            Space::Table(Table::String) | Space::Label => 0,
        };
        if let Some(mut facts) = self.facts.remove(&thing) {
            facts.sort_by_key(|fact| fact.operator.number);
            self.due.extend(facts);
        }
        if (0..first_free).contains(&index) {
            return index;
        }
        *self.numbers.entry(thing).or_insert_with(|| {
            let count = self.counts.entry(space).or_default();
            *count += 1;
            first_free + *count - 1
        })
    }

    /// The identifier beside an index, for whoever reads the difference.
    fn reminder(&self, (space, index): Thing) -> String {
        let identifier = match space {
            Space::Table(Table::Spelling) => self.tables.spelling(Spelling(index as u32)),
            Space::Table(Table::Name) => self.tables.spell(Name(index as u32)),
            Space::Table(Table::Type) => Type::BASIC.get(index as usize).map_or("", |it| it.0),
            _ => "",
        };
        if identifier.is_empty() { String::new() } else { format!(":{identifier}") }
    }
}
