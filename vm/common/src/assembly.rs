//! What an assembler gathers besides the code: its messages, and what the tools show of each
//! instruction.

use std::collections::HashMap;

use ir_formats::limits::{LISTED_ERRORS, LISTED_WARNINGS};
use ir_formats::source::cut;
use ir_formats::tables::nearest;
use ir_formats::{Diagnostic, Header, Language, Machine, Report, Severity, SourceMap, Span};
use septet_vm_interface::Code;

use crate::loaded::Loaded;
use crate::symbols::Symbols;
use crate::{Interpreter, Symbol, Types};

/// What an assembler has made of a text.
#[derive(Default)]
#[non_exhaustive]
pub struct Assembled {
    /// There is none if the text has errors.
    pub code: Option<Box<dyn Code>>,
    /// The first errors and warnings, in the order of their lines.
    pub messages: Vec<Diagnostic>,
    pub more_errors: usize,
    pub more_warnings: usize,
}

/// An instruction as the tools see it.
pub struct Item {
    pub address: u32,
    pub text: String,
    pub meaning: &'static str,
    pub span: Span,
    pub jumps_to: Option<u32>,
    pub calls: Option<u32>,
}

/// A text that is being assembled. Assemblers read it twice: first for the labels, then for the
/// code, so that the errors come in the order of their lines.
#[derive(Default)]
pub struct Assembly {
    pub items: Vec<Item>,
    /// The variables that the text itself declares, and their types.
    pub variables: Vec<Symbol>,
    pub types: Types,
    /// Whether `loop` and `LOOP` are one label.
    pub ignores_case: bool,
    labels: HashMap<String, Label>,
    errors: usize,
    warnings: usize,
    messages: Vec<Diagnostic>,
}

/// The first definition of a label.
struct Label {
    spelling: String,
    address: u32,
    span: Span,
}

impl Assembly {
    /// The lines of a text, each with the offset at which it starts.
    pub fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
        text.split_inclusive('\n').scan(0, |next, line| {
            let start = std::mem::replace(next, *next + line.len() as u32);
            Some((start, line.trim_end_matches(['\n', '\r'])))
        })
    }

    /// How far the outermost variables of compiled code reach above the base of their frame.
    pub fn words_of_globals(map: &SourceMap) -> usize {
        let symbols = Symbols::of_map(map, &[]);
        let last = symbols.layouts.first().and_then(|layout| layout.variables.last());
        last.map_or(0, |last| (last.offset + i64::from(symbols.size(last))).max(0) as usize)
    }

    pub fn report(&mut self, message: Diagnostic) {
        let (count, most) = match message.severity {
            Severity::Error => (&mut self.errors, LISTED_ERRORS),
            Severity::Warning => (&mut self.warnings, LISTED_WARNINGS),
        };
        *count += 1;
        if *count <= most {
            self.messages.push(message);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// In the first reading: gives a label an address, unless it has one.
    pub fn define(&mut self, label: &str, address: u32, span: Span) {
        let spelling = label.to_owned();
        self.labels.entry(self.key(label)).or_insert(Label { spelling, address, span });
    }

    /// In the second reading: reports a definition that is not the label's first.
    pub fn check_definition(&mut self, label: &str, span: Span) {
        let first = self.labels.get(&self.key(label)).map_or(span, |first| first.span);
        if first != span {
            let text = format!("the label {} is defined twice", quoted(label));
            self.report(
                error("repeated-label", span, text).related(first, "it is first defined here"),
            );
        }
    }

    pub fn address_of(&self, label: &str, span: Span) -> Result<u32, Box<Diagnostic>> {
        if let Some(found) = self.labels.get(&self.key(label)) {
            return Ok(found.address);
        }
        let error = error("unknown-label", span, format!("there is no label {}", quoted(label)));
        let mut known: Vec<_> =
            self.labels.values().take(self.effort()).map(|it| it.spelling.as_str()).collect();
        known.sort_unstable();
        Err(self.guess(error, label, known.into_iter()))
    }

    fn key(&self, label: &str) -> String {
        if self.ignores_case { label.to_lowercase() } else { label.to_owned() }
    }

    /// Adds "did you mean", if one of the known words is near.
    pub fn guess<'a>(
        &self,
        error: Diagnostic,
        found: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> Box<Diagnostic> {
        Box::new(match nearest(found, known.take(self.effort())) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None => error,
        })
    }

    /// How many words a guess may try. None is needed for an error that will not be listed.
    fn effort(&self) -> usize {
        if self.errors < LISTED_ERRORS { usize::MAX } else { 0 }
    }

    /// `listing` is the text in its regular form. Without a map, the text is its own source.
    pub fn finish<I: Interpreter>(
        mut self,
        program: I::Program,
        listing: String,
        (name, text, language): (&str, &str, Language),
        map: Option<SourceMap>,
    ) -> Assembled {
        self.messages.sort_by_key(|message| message.span.start);
        let mut assembled = Assembled {
            code: None,
            messages: self.messages,
            more_errors: self.errors.saturating_sub(LISTED_ERRORS),
            more_warnings: self.warnings.saturating_sub(LISTED_WARNINGS),
        };
        if self.errors > 0 {
            return assembled;
        }
        let (symbols, header) = match map {
            Some(map) => {
                for (index, item) in self.items.iter_mut().enumerate() {
                    item.span = map.spans.get(index).copied().unwrap_or_default();
                }
                (Symbols::of_map(&map, &self.items), map.header)
            }
            None => {
                let (source_name, text) = (name.to_owned(), text.to_owned());
                let machine = Machine::Standard;
                let header = Header { language, machine, optimize: false, source_name, text };
                (Symbols::of_text(self.types, self.variables), header)
            }
        };
        let code = Loaded::<I>::new(program, listing, self.items, symbols, header);
        assembled.code = Some(Box::new(code));
        assembled
    }
}

/// These messages come from no pass, so their codes are in no pass's table.
pub fn error(code: &str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic { severity: Severity::Error, ..warning(code, span, message) }
}

pub fn warning(code: &str, span: Span, message: impl Into<String>) -> Diagnostic {
    let (code, message) = (code.to_owned(), message.into());
    let report = Report { code, message, label: String::new(), related: vec![], help: vec![] };
    Diagnostic { severity: Severity::Warning, span, report }
}

/// A word of the text, as a message names it.
pub fn quoted(word: &str) -> String {
    match word {
        "" => "the end of the line".to_owned(),
        _ => format!("`{}`", cut(word, 60).replace(char::is_control, "\u{fffd}")),
    }
}
