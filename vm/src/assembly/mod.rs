//! What the two assembly languages, the book's and HMTC's, have in common: words, labels, errors.
//!
//! Input: clean text, in which every line ends with LF. Output: a [`Program`] or a [`Rejection`].
//! The text is read twice by the same rules. The first reading only finds the labels, so the
//! second can finish each instruction at once, and meets the errors in the order of their lines.

mod scanner;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::{error, fmt};

use ir_formats::formats::code::Instruction;
use ir_formats::limits::LISTED_ERRORS;
use ir_formats::tables::nearest;
use ir_formats::{Diagnostic, Header, Language, Machine, Report, Severity, Span};

use crate::Program;
pub(crate) use scanner::{Kind, Lexicon, Scanner, Token};

/// The errors in a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The first ones, in the order of their lines.
    pub errors: Vec<Diagnostic>,
    pub more_errors: usize,
}

/// A rule that meets an error gives up its instruction.
pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(crate) struct Assembler<'a> {
    pub scanner: Scanner<'a>,
    pub code: Vec<(Instruction, Span)>,
    /// The address and the place of each label's first definition.
    labels: BTreeMap<&'a str, (i32, Span)>,
    /// How many addresses the text takes. The first reading does not know.
    length: Option<i32>,
    rejection: Rejection,
}

impl<'a> Assembler<'a> {
    /// Reads the text twice with `rule`, which must read all of it.
    pub fn run<T>(
        text: &'a str,
        lexicon: &'static Lexicon,
        rule: impl Fn(&mut Self) -> T,
    ) -> (Self, T) {
        let reading = |labels, length| {
            let (code, rejection) = Default::default();
            let scanner = Scanner::new(text, lexicon);
            let mut assembler = Assembler { scanner, code, labels, length, rejection };
            let result = rule(&mut assembler);
            (assembler, result)
        };
        let (first, _) = reading(BTreeMap::new(), None);
        let length = first.address();
        reading(first.labels, Some(length))
    }

    /// The address of the next instruction.
    pub fn address(&self) -> i32 {
        self.code.len() as i32
    }

    /// The address after the last instruction.
    pub fn end(&self) -> i32 {
        self.length.unwrap_or(0)
    }

    /// An instruction with an error keeps its address, so that those after it keep theirs.
    pub fn emit(&mut self, instruction: Parsed<Instruction>, start: Span) {
        let span = start.to(self.scanner.previous());
        let instruction = instruction.unwrap_or_else(|error| {
            self.report(*error);
            Instruction::Halt
        });
        self.code.push((instruction, span));
    }

    pub fn report(&mut self, error: Diagnostic) {
        match self.is_listing() {
            true => self.rejection.errors.push(error),
            false => self.rejection.more_errors += 1,
        }
    }

    /// Whether anyone will see the next error.
    fn is_listing(&self) -> bool {
        self.length.is_some() && self.rejection.errors.len() < LISTED_ERRORS
    }

    /// Gives a label the next address, unless it has one. The result is its first definition.
    pub fn define(&mut self, label: Token<'a>) -> Span {
        let here = (self.address(), label.span);
        self.labels.entry(label.text).or_insert(here).1
    }

    pub fn label(&self, label: Token) -> Option<i32> {
        self.labels.get(label.text).map(|&(address, _)| address)
    }

    /// The error for a name that is neither a label nor one of the `standard` ones.
    pub fn unknown_label<'b>(
        &'b self,
        label: Token,
        standard: impl Iterator<Item = &'b str>,
    ) -> Box<Diagnostic> {
        let error = error("unknown-label", label.span, format!("there is no label {label}"));
        self.guess(error, label, self.labels.keys().copied().chain(standard))
    }

    pub fn unknown_instruction<'b>(
        &self,
        found: Token,
        mnemonics: impl Iterator<Item = &'b str>,
    ) -> Box<Diagnostic> {
        let message = match found.kind {
            Kind::Word => format!("there is no instruction {found}"),
            _ => format!("expected an instruction or a label, found {found}"),
        };
        self.guess(error("unknown-instruction", found.span, message), found, mnemonics)
    }

    fn guess<'b>(
        &self,
        error: Diagnostic,
        found: Token,
        known: impl Iterator<Item = &'b str>,
    ) -> Box<Diagnostic> {
        Box::new(match self.is_listing().then(|| nearest(found.text, known)).flatten() {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None => error,
        })
    }

    /// The error for a next token that does not belong. What a line lacks is reported on that line.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = self.scanner.peek();
        let is_apart = found.starts_line || matches!(found.kind, Kind::LineEnd | Kind::End);
        let span = if is_apart { self.scanner.previous() } else { found.span };
        Box::new(error("bad-operand", span, format!("expected {what}, found {found}")))
    }

    pub fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.scanner.accept(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// number = ("+" | "-")? DIGITS
    pub fn number(&mut self, what: &str, range: RangeInclusive<i32>) -> Parsed<i32> {
        let start = self.scanner.peek().span;
        let sign = if self.scanner.accept("-") { -1 } else { 1 };
        if sign > 0 {
            self.scanner.accept("+");
        }
        let digits = self.scanner.take(Kind::Number).ok_or_else(|| self.expected(what))?;
        let value = digits.text.parse::<i64>().map_or(i64::MAX, |value| sign * value);
        within(value, what, range, start.to(digits.span))
    }

    pub fn finish(
        mut self,
        name: &str,
        language: Language,
        machine: Machine,
    ) -> Result<Program, Rejection> {
        if self.end() == 0 && self.rejection.errors.is_empty() {
            self.report(error("no-instructions", Span::default(), "there is no instruction here"));
        }
        if !self.rejection.errors.is_empty() {
            return Err(self.rejection);
        }
        let (source_name, text) = (name.to_owned(), self.scanner.text().to_owned());
        let header = Header { language, machine, optimize: false, source_name, text };
        let (instructions, spans) = self.code.into_iter().unzip();
        Ok(Program::new(header, instructions, spans))
    }
}

pub(crate) fn within(
    value: i64,
    what: &str,
    range: RangeInclusive<i32>,
    span: Span,
) -> Parsed<i32> {
    i32::try_from(value).ok().filter(|value| range.contains(value)).ok_or_else(|| {
        let message = format!("{what} must be from {} to {}", range.start(), range.end());
        Box::new(error("operand-range", span, message))
    })
}

/// These errors come from no pass, so their codes are in no pass's table.
pub(crate) fn error(code: &str, span: Span, message: impl Into<String>) -> Diagnostic {
    let (label, related, help) = Default::default();
    let report = Report { code: code.to_owned(), message: message.into(), label, related, help };
    Diagnostic { severity: Severity::Error, span, report }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.errors.first().map_or("rejected", |first| &first.report.message))
    }
}

impl error::Error for Rejection {}
