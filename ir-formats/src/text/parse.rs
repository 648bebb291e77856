//! From text to a header and binary records.
//!
//! Text ::= `septet` Stage Version HeaderLine* Record* `end`

use clap::ValueEnum;
use rustc_hash::FxHashMap;

use super::arguments::{Mistake, Numbering, span};
use super::print::option_value;
use super::words::{self, Parsed, Words, unknown};
use crate::declare::{Nesting, Operator, Operators, mnemonic};
use crate::stream::codec::Encoder;
use crate::stream::{END, Position, all_operators, check_version};
use crate::{Annotation, Header, Language, Machine, Result, Span, Stage, StreamError, limits};

/// The records of a text in binary, up to and including the end record, and the line of each.
pub struct Transcribed {
    pub records: Vec<u8>,
    pub lines: Vec<usize>,
}

/// Reads the first line of a text, of which these are the first bytes.
pub fn stage_of(start: &[u8]) -> Result<Stage> {
    let text = words::decode(start);
    let first: Vec<_> = words::lines(&text).take(1).flat_map(|(_, words)| words).collect();
    let ["septet", stage, version] = first[..] else { return Err(StreamError::NotAStream) };
    let stage = Stage::ALL.into_iter().find(|known| known.extension() == stage);
    let (stage, version) = stage.zip(version.parse().ok()).ok_or(StreamError::NotAStream)?;
    check_version(version).and(Ok(stage))
}

/// Reads all that follows the first line.
pub fn transcribe(stage: Stage, bytes: &[u8]) -> Result<(Header, Transcribed)> {
    let text = words::decode(bytes);
    let mut parser = Parser::new(stage);
    let mut lines = words::lines(&text).skip(1).peekable();
    while let Some((number, words)) = lines.next() {
        if let Err(reason) = parser.line(number, words) {
            let is_last = lines.peek().is_none() && !text.ends_with(['\n', '\r']);
            return Err(match parser.part {
                Part::Header | Part::Records if is_last => StreamError::CutShort,
                _ => StreamError::malformed(reason, Position::Line(number), parser.span),
            });
        }
    }
    if parser.part != Part::Ended {
        return Err(StreamError::CutShort);
    }
    Ok((parser.header, Transcribed { records: parser.encoder.bytes, lines: parser.lines }))
}

#[derive(PartialEq)]
enum Part {
    Header,
    Records,
    Ended,
}

struct Parser {
    stage: Stage,
    part: Part,
    header: Header,
    has_language: bool,
    operators: FxHashMap<String, &'static Operator>,
    numbering: Numbering,
    /// The records that have opened and not yet been closed, each with its line.
    open: Vec<(&'static Operator, usize)>,
    span: Span,
    encoder: Encoder,
    lines: Vec<usize>,
}

impl Parser {
    fn new(stage: Stage) -> Self {
        let operators = all_operators(stage).chain(Annotation::OWN);
        Parser {
            stage,
            part: Part::Header,
            header: Header {
                language: Language::Triangle,
                machine: Machine::default(),
                optimize: true,
                source_name: String::new(),
                text: String::new(),
            },
            has_language: false,
            operators: operators.map(|it| (mnemonic(it.variant), it)).collect(),
            numbering: Numbering::default(),
            open: Vec::new(),
            span: Span::default(),
            encoder: Encoder::default(),
            lines: Vec::new(),
        }
    }

    fn line(&mut self, number: usize, mut words: Words) -> Parsed<()> {
        let first = words.next().unwrap_or_default();
        if self.part == Part::Ended {
            return Err("something follows `end`".to_owned());
        }
        if self.header_line(first, &mut words)? {
            return match self.part {
                Part::Header => words.end(),
                _ => Err(format!("`{first}` belongs to the header, before the first record")),
            };
        }
        self.part = if first == "end" { Part::Ended } else { Part::Records };
        if !self.has_language {
            return Err("the header lacks a line such as `language triangle`".to_owned());
        }
        self.lines.push(number);
        if self.part == Part::Ended { self.end(words) } else { self.record(number, first, words) }
    }

    /// HeaderLine ::= `language` Word | `machine` Word | `optimize` Boolean
    ///              | `source` String | `text` String
    fn header_line(&mut self, first: &str, words: &mut Words) -> Parsed<bool> {
        let header = &mut self.header;
        match first {
            "language" => (header.language, self.has_language) = (option(words)?, true),
            "machine" => header.machine = option(words)?,
            "optimize" => header.optimize = words.boolean()?,
            "source" => header.source_name = words.string()?,
            "text" => header.text += &words.string()?,
            _ => return Ok(false),
        }
        if header.text.len() > limits::SOURCE_BYTES {
            return Err(format!("the source is longer than {} MiB", limits::SOURCE_BYTES >> 20));
        }
        Ok(true)
    }

    /// Record ::= Mnemonic Argument* [`@` Span]
    fn record(&mut self, number: usize, first: &str, mut words: Words) -> Parsed<()> {
        let operator = *self.operators.get(first).ok_or_else(|| {
            let what = format!("an operator of .{}", self.stage.extension());
            unknown(&what, first, self.operators.keys().cloned())
        })?;
        let with_form = |reason| {
            let names: String =
                operator.arguments.iter().map(|it| format!(" {}", it.name)).collect();
            format!("{reason} (the form is `{first}{}`)", names.to_uppercase())
        };
        let op = self.numbering.record(operator, &mut words).map_err(|mistake| match mistake {
            Mistake::Form(reason) => with_form(reason),
            Mistake::Index(reason) => reason,
        })?;
        let previous = self.span;
        match words.peek() {
            Some(word) if word.starts_with('@') => {
                self.span = words.expect("a span such as `@4..7`", |word| span(&word[1..]))?;
            }
            Some(_) => return Err(with_form("there are too many arguments".to_owned())),
            None => {}
        }
        words.end()?;
        match operator.nesting {
            Nesting::Divides | Nesting::Closes if self.open.is_empty() => {
                return Err(format!("nothing is open that `{first}` could belong to"));
            }
            Nesting::Opens => self.open.push((operator, number)),
            Nesting::Closes => drop(self.open.pop()),
            Nesting::Divides | Nesting::Plain => {}
        }
        op.encode(&mut self.encoder);
        self.encoder.span_after(previous, self.span);
        Ok(())
    }

    fn end(&mut self, words: Words) -> Parsed<()> {
        if let Some((operator, line)) = self.open.pop() {
            let opener = mnemonic(operator.variant);
            return Err(format!("the `{opener}` of line {line} has not been closed"));
        }
        self.encoder.byte(END);
        words.end()
    }
}

fn option<T: ValueEnum>(words: &mut Words) -> Parsed<T> {
    let known: Vec<_> = T::value_variants().iter().cloned().map(option_value).collect();
    words.expect(&format!("one of {}", known.join(", ")), |word| T::from_str(word, false).ok())
}
