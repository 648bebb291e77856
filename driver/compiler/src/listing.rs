//! What the compiler has to say about a program, as data.

use ir_formats::listing::{self, MessageFormat, Options};
use ir_formats::{Diagnostic, Message, Severity};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The first errors and warnings, in source order, each with its fixes.
    pub messages: Vec<Message>,
    pub more_errors: usize,
    pub more_warnings: usize,
    /// What the messages call the source.
    pub file: String,
    /// The decoded source, whose bytes their spans count. It is kept only if there are messages.
    pub source: String,
    /// What the program's pragmas have asked to see.
    pub requested: String,
    /// All of it in words, where pass 7 has run as a program of its own.
    worded: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warnings {
    #[default]
    Show,
    Hide,
    /// They count as errors.
    Deny,
}

impl Listing {
    pub(crate) fn new(file: &str, source: &str, messages: Vec<Diagnostic>) -> Listing {
        let messages = messages.into_iter().map(Message::from).collect();
        Listing { messages, file: file.to_owned(), source: source.to_owned(), ..Listing::default() }
    }

    /// For a [`Runner`](crate::Runner) that has only the words of pass 7. It holds no messages.
    pub fn worded(text: String) -> Listing {
        Listing { worded: Some(text), ..Listing::default() }
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let all = self.messages.iter().map(|message| &message.diagnostic);
        all.filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// For a person, or as JSON with one message on each line.
    pub fn render(&self, options: &Options) -> String {
        if let Some(text) = &self.worded {
            return text.clone();
        }
        let listing = listing::Listing::new(options, &self.file, &self.source);
        let render = |it: &Message| listing.message_with_fixes(&it.diagnostic, &it.fixes, &[]);
        let mut parts: Vec<_> = self.messages.iter().map(render).collect();
        parts.extend(listing.not_listed(self.more_errors, self.more_warnings));
        match options.message_format {
            MessageFormat::Json => parts.concat(),
            MessageFormat::Human => {
                let requested = self.requested.replace(|c: char| c.is_control() && c != '\n', " ");
                requested + &parts.join("\n")
            }
        }
    }
}

impl From<septet_assemble::Outcome> for Listing {
    fn from(outcome: septet_assemble::Outcome) -> Listing {
        let messages = outcome.messages_with_fixes();
        Listing {
            source: if messages.is_empty() { String::new() } else { outcome.header.text },
            messages,
            more_errors: outcome.more_errors,
            more_warnings: outcome.more_warnings,
            file: outcome.header.source_name,
            requested: outcome.listings,
            worded: None,
        }
    }
}

impl Warnings {
    pub(crate) fn for_pass_7(self) -> Options {
        let (no_warnings, deny_warnings) = (self == Warnings::Hide, self == Warnings::Deny);
        Options { no_warnings, deny_warnings, ..Options::plain() }
    }
}
