//! What pass 7 has to tell the user.

use std::io::{self, Write};

use ir_formats::listing::{self, Messages, Options};
use ir_formats::{Diagnostic, Fix, Header, Message};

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
    with_fixes: Vec<Message>,
}

impl Outcome {
    pub(crate) fn new(messages: Messages, listings: String, header: Header) -> Self {
        let accepted = messages.accept();
        let listing::Sorted { messages: with_fixes, more_errors, more_warnings, .. } =
            messages.sorted();
        let messages = with_fixes.iter().map(|message| message.diagnostic.clone()).collect();
        Outcome { accepted, messages, more_errors, more_warnings, listings, header, with_fixes }
    }

    /// The ways to mend one of the messages, the likeliest first.
    pub fn fixes(&self, message: &Diagnostic) -> &[Fix] {
        let found = self.with_fixes.iter().find(|it| it.diagnostic == *message);
        found.map_or(&[], |it| &it.fixes)
    }

    pub fn messages_with_fixes(&self) -> Vec<Message> {
        self.messages.iter().map(|it| Message::new(it.clone(), self.fixes(it).to_vec())).collect()
    }

    /// All that goes to standard error. As JSON, that is the messages and nothing else.
    pub fn render(&self, options: &Options) -> String {
        let sorted =
            listing::Sorted::new(self.messages_with_fixes(), self.more_errors, self.more_warnings);
        sorted.render(options, &self.header, &self.listings)
    }

    pub fn print(&self, options: &Options) {
        let _nowhere_to_say_so = io::stderr().write_all(self.render(options).as_bytes());
    }
}
