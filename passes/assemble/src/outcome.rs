//! What pass 7 has to tell the user.

use std::io::{self, Write};

use ir_formats::listing::{Listing, MessageFormat, Options};
use ir_formats::stream::View;
use ir_formats::{Diagnostic, Fix, Header, Message, Result, text};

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
    /// The messages that have fixes.
    mendable: Vec<Message>,
}

impl Outcome {
    pub(crate) fn new(messages: Messages, listings: String, header: Header) -> Self {
        let accepted = messages.accept();
        let Sorted { messages, more_errors, more_warnings } = messages.sorted();
        let mendable = messages.iter().filter(|it| !it.fixes.is_empty()).cloned().collect();
        let messages = messages.into_iter().map(|message| message.diagnostic).collect();
        Outcome { accepted, messages, more_errors, more_warnings, listings, header, mendable }
    }

    /// The ways to mend one of the messages, the likeliest first.
    pub fn fixes(&self, message: &Diagnostic) -> &[Fix] {
        let found = self.mendable.iter().find(|mendable| mendable.diagnostic == *message);
        found.map_or(&[], |mendable| &mendable.fixes)
    }

    pub fn messages_with_fixes(&self) -> Vec<Message> {
        let with_fixes = |diagnostic: &Diagnostic| {
            let mut message = Message::from(diagnostic.clone());
            message.fixes = self.fixes(diagnostic).to_vec();
            message
        };
        self.messages.iter().map(with_fixes).collect()
    }

    /// All that goes to standard error. As JSON, that is the messages and nothing else.
    pub fn render(&self, options: &Options) -> String {
        let mut parts = Vec::new();
        if !self.messages.is_empty() {
            let listing = Listing::new(options, &self.header.source_name, &self.header.text);
            for message in &self.messages {
                parts.push(listing.message_with_fixes(message, self.fixes(message), &[]));
            }
            parts.extend(listing.not_listed(self.more_errors, self.more_warnings));
        }
        if options.message_format == MessageFormat::Json {
            return parts.concat();
        }
        let listings = self.listings.replace(|c: char| c.is_control() && c != '\n', " ");
        listings + &parts.join("\n")
    }

    pub fn print(&self, options: &Options) {
        let _nowhere_to_say_so = io::stderr().write_all(self.render(options).as_bytes());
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
