//! What pass 7 has to tell the user.

use std::io::{self, Write};

use ir_formats::listing::{Listing, MessageFormat, Options};
use ir_formats::stream::View;
use ir_formats::{Diagnostic, Header, Result, text};

use crate::messages::{Messages, Sorted};

#[derive(Debug)]
#[non_exhaustive]
#[must_use]
pub struct Outcome {
    /// Whether the code has been written.
    pub accepted: bool,
    /// The first errors and warnings, in source order.
    pub messages: Vec<Diagnostic>,
    pub more_errors: usize,
    pub more_warnings: usize,
    /// What the program's pragmas have asked to see.
    pub listings: String,
    pub header: Header,
}

impl Outcome {
    pub(crate) fn new(messages: Messages, listings: String, header: Header) -> Self {
        let accepted = messages.accept();
        let Sorted { messages, more_errors, more_warnings } = messages.sorted();
        Outcome { accepted, messages, more_errors, more_warnings, listings, header }
    }

    /// All that goes to standard error. As JSON, that is the messages and nothing else.
    pub fn render(&self, options: &Options) -> String {
        let mut parts = Vec::new();
        if !self.messages.is_empty() {
            let listing = Listing::new(options, &self.header.source_name, &self.header.text);
            parts.extend(self.messages.iter().map(|message| listing.message(message, &[])));
        }
        if options.message_format == MessageFormat::Json {
            return parts.concat();
        }
        parts.extend(self.unlisted());
        let listings = self.listings.replace(|c: char| c.is_control() && c != '\n', " ");
        listings + &parts.join("\n")
    }

    pub fn print(&self, options: &Options) {
        let _nowhere_to_say_so = io::stderr().write_all(self.render(options).as_bytes());
    }

    fn unlisted(&self) -> Option<String> {
        let more = |count, what| match count {
            0 => None,
            1 => Some(format!("1 more {what}")),
            _ => Some(format!("{count} more {what}s")),
        };
        let counts = [more(self.more_errors, "error"), more(self.more_warnings, "warning")];
        let counts: Vec<_> = counts.into_iter().flatten().collect();
        (!counts.is_empty()).then(|| format!("note: not listed: {}\n", counts.join(" and ")))
    }
}

/// The instructions of a code file, each with its address.
pub fn code_listing(mut code: &[u8]) -> Result<String> {
    let mut view = View::open(&mut code)?;
    let mut listing = String::new();
    for address in 0.. {
        let Some(record) = view.read()?.filter(|record| record.op.is_instruction()) else { break };
        listing += &format!("{address:6}  {}\n", text::line(&record.op, view.tables()));
    }
    Ok(listing)
}
