//! Shows a [`Diagnostic`], to a person or as JSON.
//!
//! Pass 7 lists compile-time messages with it, and the driver run-time failures. Whatever the
//! source and the spans are, a message is short and sends no control characters to the terminal.

mod excerpt;
mod human;

use clap::{Args, ColorChoice, ValueEnum};
use serde::Serialize;

use crate::source::{Location, Source};
use crate::text::option_value;
use crate::{Diagnostic, Severity};

// How messages are shown. (Clap would take a doc comment for the program's description.)
#[derive(Args, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[group(id = "listing")]
pub struct Options {
    /// How errors and warnings are written
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,

    /// When messages are in colour
    #[arg(long, value_name = "WHEN", value_enum, default_value_t)]
    pub color: ColorChoice,

    /// Show no warnings
    #[arg(long, overrides_with = "deny_warnings")]
    pub no_warnings: bool,

    /// Treat warnings as errors
    #[arg(long, overrides_with = "no_warnings")]
    pub deny_warnings: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// With an excerpt of the source
    #[default]
    Human,
    /// One object on each line
    Json,
}

impl Options {
    /// For messages that go into a file or a page.
    pub fn plain() -> Options {
        Options { color: ColorChoice::Never, ..Options::default() }
    }

    /// Whether messages on standard error are in colour.
    pub fn is_colored(&self) -> bool {
        match self.color {
            ColorChoice::Auto => {
                anstream::AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never
            }
            choice => choice == ColorChoice::Always,
        }
    }

    /// The arguments that make another program show messages as this one would,
    /// even if its standard error is a pipe.
    pub fn to_arguments(&self) -> Vec<String> {
        let mut arguments = vec![
            format!("--message-format={}", option_value(self.message_format)),
            format!("--color={}", if self.is_colored() { "always" } else { "never" }),
        ];
        arguments.extend(self.no_warnings.then(|| "--no-warnings".to_owned()));
        arguments.extend(self.deny_warnings.then(|| "--deny-warnings".to_owned()));
        arguments
    }
}

/// Renders messages about one file.
pub struct Listing<'a> {
    format: MessageFormat,
    colored: bool,
    file: &'a str,
    source: Option<Source<'a>>,
}

impl<'a> Listing<'a> {
    /// This indexes the lines of the text, so call it only when there is something to say.
    pub fn new(options: &Options, file: &'a str, text: &'a str) -> Self {
        Listing { source: Some(Source::new(text)), ..Listing::without_source(options, file) }
    }

    /// For an object file. Spans mean nothing, and JSON has line 1 and column 1 for them.
    pub fn without_source(options: &Options, file: &'a str) -> Self {
        Listing {
            format: options.message_format,
            colored: options.is_colored(),
            file,
            source: None,
        }
    }

    /// The message with its final line end. A note may have several lines.
    pub fn message(&self, diagnostic: &Diagnostic, notes: &[String]) -> String {
        match self.format {
            MessageFormat::Human => human::message(self, diagnostic, notes) + "\n",
            MessageFormat::Json => self.json(diagnostic, notes) + "\n",
        }
    }

    fn json(&self, Diagnostic { severity, span, report }: &Diagnostic, notes: &[String]) -> String {
        let place = |span: crate::Span| {
            let (start, end) = match &self.source {
                Some(source) => {
                    let marked = excerpt::marked(source, span);
                    (source.location(marked.start as u32), source.location(marked.end as u32))
                }
                None => (Location { line: 1, column: 1 }, Location { line: 1, column: 1 }),
            };
            Place {
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
            }
        };
        let related = report.related.iter();
        let object = Object {
            severity: if *severity == Severity::Error { "error" } else { "warning" },
            code: &report.code,
            message: &report.message,
            file: self.file,
            place: place(*span),
            label: &report.label,
            related: related.map(|it| Other { place: place(it.span), label: &it.label }).collect(),
            notes,
            help: &report.help,
        };
        serde_json::to_string(&object).expect("texts and numbers can be written as JSON")
    }
}

#[derive(Serialize)]
struct Object<'a> {
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    file: &'a str,
    #[serde(flatten)]
    place: Place,
    label: &'a str,
    related: Vec<Other<'a>>,
    notes: &'a [String],
    help: &'a [String],
}

/// The end is just after the last character, so an empty span ends where it starts.
#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Other<'a> {
    #[serde(flatten)]
    place: Place,
    label: &'a str,
}
