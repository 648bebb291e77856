//! Shows a [`Diagnostic`], to a person or as JSON.
//!
//! Pass 7 lists compile-time messages with it, and the driver run-time failures. Whatever the
//! source and the spans are, a message is short and sends no control characters to the terminal.

mod doubts;
mod excerpt;
mod human;
mod json;
mod messages;
mod repeats;

/// The type of [`Options::color`].
pub use clap::ColorChoice;
use clap::{Args, ValueEnum};

pub use messages::{Messages, Sorted};

use crate::source::Source;
use crate::text::option_value;
use crate::{Diagnostic, Fix};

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
        let wish = match self.color {
            ColorChoice::Never => return false,
            ColorChoice::Auto => anstream::ColorChoice::Auto,
            ColorChoice::Always => anstream::ColorChoice::Always,
        };
        // Making the stream tells a Windows console to expect colour codes, if it can take them.
        let granted = anstream::AutoStream::new(std::io::stderr(), wish).current_choice();
        granted == anstream::ColorChoice::AlwaysAnsi || self.color == ColorChoice::Always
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
        self.message_with_fixes(diagnostic, &[], notes)
    }

    /// As [`Listing::message`], with the source as each fix would leave it.
    pub fn message_with_fixes(
        &self,
        diagnostic: &Diagnostic,
        fixes: &[Fix],
        notes: &[String],
    ) -> String {
        match self.format {
            MessageFormat::Human => human::message(self, diagnostic, fixes, notes) + "\n",
            MessageFormat::Json => json::message(self, diagnostic, fixes, notes) + "\n",
        }
    }

    /// Says how many messages were left out, if any were.
    pub fn not_listed(&self, errors: usize, warnings: usize) -> Option<String> {
        let more = |count, what| match count {
            1 => format!("1 more {what}"),
            _ => format!("{count} more {what}s"),
        };
        let counts = match (errors, warnings) {
            (0, 0) => return None,
            (_, 0) => more(errors, "error"),
            (0, _) => more(warnings, "warning"),
            _ => format!("{} and {}", more(errors, "error"), more(warnings, "warning")),
        };
        let text = format!("not listed: {counts}");
        Some(match self.format {
            MessageFormat::Human => format!("note: {text}\n"),
            MessageFormat::Json => json::not_listed(self.file, &text, errors, warnings) + "\n",
        })
    }
}
