//! From records to text.

use std::io::{BufWriter, Write};

use clap::ValueEnum;

use crate::declare::{Nesting, Table, push_mnemonic};
use crate::source::{Source, cut};
use crate::stream::{Described, VERSION, Value, View};
use crate::tables::Tables;
use crate::{Header, Name, Output, Record, Result, Span, Spelling, Stage, StringIndex, Type};

/// Deeper records are indented no further, or deep nesting would make the text quadratic.
const DEEPEST: usize = 20;

/// How many characters are shown of a source line, and of the name beside an index.
const LINE_WIDTH: usize = 100;
const NAME_WIDTH: usize = 32;

pub fn stream(mut view: View, output: Output) -> Result<()> {
    let mut output = BufWriter::with_capacity(64 << 10, output);
    header(view.stage(), view.header(), &mut output)?;
    let text = view.header().text.clone();
    let source = Source::new(&text);
    let (mut depth, mut address, mut shown): (usize, usize, _) = (0, 0, None);
    while let Some(record) = view.read_all()? {
        if let Some(cause) =
            cause(&record, view.stage(), &source).filter(|&cause| shown != Some(cause))
        {
            let excerpt = cut(source.line(cause), LINE_WIDTH).replace(is_unseen, " ");
            writeln!(output, "{}", format!("# {cause}: {}", excerpt.trim_start()).trim_end())?;
            shown = Some(cause);
        }
        let Record { op, span } = record;
        let nesting = op.operator.nesting;
        depth = depth.saturating_sub(matches!(nesting, Nesting::Divides | Nesting::Closes).into());
        let (indent, line) = (2 * depth.min(DEEPEST), line(&op, view.tables()));
        write!(output, "{:indent$}{line} @{}..{}", "", span.start, span.end)?;
        depth += usize::from(matches!(nesting, Nesting::Opens | Nesting::Divides));
        // Jumps in the code file name addresses, so the reader needs to see them.
        if view.stage() == Stage::Assemble && op.is_instruction() {
            write!(output, " # {address}")?;
            address += 1;
        }
        writeln!(output)?;
    }
    writeln!(output, "end")?;
    Ok(output.flush()?)
}

fn header(stage: Stage, header: &Header, output: &mut impl Write) -> Result<()> {
    writeln!(output, "septet {} {VERSION}", stage.extension())?;
    writeln!(output, "language {}", option_value(header.language))?;
    writeln!(output, "machine {}", option_value(header.machine))?;
    writeln!(output, "optimize {}", header.optimize)?;
    writeln!(output, "source {}", quoted(&header.source_name))?;
    for line in header.text.split_inclusive('\n') {
        writeln!(output, "text {}", quoted(line))?;
    }
    Ok(writeln!(output)?)
}

/// A language or machine as the command line spells it.
pub fn option_value(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The source line that caused a record. In postfix that is where its phrase ends.
fn cause(record: &Record<Described>, stage: Stage, source: &Source) -> Option<usize> {
    if record.op.is_annotation() {
        return None;
    }
    // After pass 1 these only travel, and often well ahead of the records that use them.
    if let [Value::New(Table::Spelling | Table::String, _), ..] = record.op.arguments[..]
        && stage != Stage::Lex
    {
        return None;
    }
    let Span { start, end } = record.span;
    let opens = record.op.operator.nesting == Nesting::Opens;
    let offset = if opens { start } else { end.saturating_sub(1).max(start) };
    (end > 0 && !source.text().is_empty()).then(|| source.line_of(offset))
}

/// An operator and its arguments, without indentation or span.
pub fn line(op: &Described, tables: &Tables) -> String {
    let mut line = String::with_capacity(16 * (1 + op.arguments.len()));
    operator(op, tables, &mut line);
    line
}

fn operator(op: &Described, tables: &Tables, to: &mut String) {
    push_mnemonic(op.operator.variant, to);
    op.arguments.iter().for_each(|argument| value(argument, tables, to));
}

/// Appends the words of an argument, each after a blank.
fn value(argument: &Value, tables: &Tables, to: &mut String) {
    match *argument {
        Value::Integer(integer) => number(integer.into(), to),
        Value::Count(count) | Value::Label(count) | Value::Scope(count) => number(count.into(), to),
        Value::Boolean(boolean) => word(if boolean { "true" } else { "false" }, to),
        Value::Character(' ') => word(r#""\u0020""#, to),
        Value::Character(character) => word(&quoted(&character.to_string()), to),
        Value::Real(real) => word(&format!("{:?}", f64::from(real)), to),
        Value::Text(ref text) => word(&quoted(text), to),
        Value::Span(span) => word(&format!("{}..{}", span.start, span.end), to),
        Value::Register(register) => word(&register.to_string(), to),
        Value::New(_, index) => number(index, to),
        Value::Index(table, index) => {
            number(index, to);
            reminder(table, index, tables, to);
        }
        Value::Word(word) => {
            to.push(' ');
            push_mnemonic(word.variant, to);
        }
        Value::List(ref items) => list(items, tables, to),
        Value::Group(ref parts) => parts.iter().for_each(|part| value(part, tables, to)),
        Value::Choice(ref choice) => {
            to.push(' ');
            operator(choice, tables, to);
        }
    }
}

fn word(word: &str, to: &mut String) {
    to.push(' ');
    to.push_str(word);
}

fn number(number: i64, to: &mut String) {
    word(itoa::Buffer::new().format(number), to);
}

/// A group that is an item of a list has brackets of its own.
fn list(items: &[Value], tables: &Tables, to: &mut String) {
    to.push_str(" [");
    for item in items {
        match item {
            Value::Group(parts) => list(parts, tables, to),
            _ => value(item, tables, to),
        }
    }
    to.push_str(" ]");
}

/// Appends a colon and what an index stands for: one short word, with no quotes in it.
fn reminder(table: Table, index: i64, tables: &Tables, to: &mut String) {
    let ty = Type(index as i32);
    let name = match table {
        _ if !tables.has(table, index) => "",
        Table::Spelling => tables.spelling(Spelling(index as u32)),
        Table::String => tables.string(StringIndex(index as u32)),
        Table::Name => tables.spell(Name(index as u32)),
        Table::Type => match (Type::BASIC.get(index as usize), tables.types.name(ty)) {
            (Some((word, _)), _) => word,
            (None, Some(name)) => tables.spell(name),
            (None, None) => &tables.describe(ty).replace(": ", ":").replace(", ", ","),
        },
    };
    if !name.is_empty() {
        let is_awkward = |it| is_unseen(it) || matches!(it, ' ' | '"' | '\'');
        to.push(':');
        to.extend(cut(name, NAME_WIDTH).chars().map(|it| if is_awkward(it) { '_' } else { it }));
    }
}

/// A JSON string, in which nothing could be taken for a line end.
fn quoted(text: &str) -> String {
    escape_unseen(&serde_json::Value::from(text).to_string())
}

/// Takes JSON on one line, and leaves nothing in it that a terminal would obey or not show.
pub fn escape_unseen(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if is_unseen(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn is_unseen(character: char) -> bool {
    character != ' ' && (character.is_control() || character.is_whitespace())
}
