//! Collects the messages of all the passes, and keeps those that come first in the source.
//!
//! However many arrive, only a bounded number is kept.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::doubts::Doubts;
use super::{Listing, MessageFormat, Options, repeats};
use crate::codes::name::UNUSED_VARIABLE;
use crate::limits::{LISTED_ERRORS, LISTED_WARNINGS};
use crate::stream::Carried;
use crate::tables::Entry;
use crate::{Annotation, Diagnostic, Fix, Header, Message, Record, Severity, Span};

/// Beyond this many messages, a repeated one may be counted again.
const REMEMBERED: usize = 1 << 18;

/// More errors are kept than are listed, since many may turn out to be repeats of one.
const KEPT_ERRORS: usize = 10 * LISTED_ERRORS;

/// Where a message starts in the source, and then when it arrived.
type Order = (u32, usize);

/// The messages that the last pass has met so far.
pub struct Messages {
    options: Options,
    errors: Earliest,
    warnings: Earliest,
    /// Dropped after an error: a variable may look unused only because its use is wrong.
    unreliable: Earliest,
    /// The span and the hashed code of each message so far.
    seen: FxHashSet<(Span, u64)>,
    arrived: usize,
    doubts: Doubts,
    /// Where the messages start that the next error will replace.
    superseded: Vec<Span>,
}

/// What is listed, in source order, and how much is not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sorted {
    pub messages: Vec<Message>,
    pub more_errors: usize,
    pub more_warnings: usize,
}

impl Sorted {
    pub fn new(messages: Vec<Message>, more_errors: usize, more_warnings: usize) -> Self {
        Sorted { messages, more_errors, more_warnings }
    }

    /// The `listings` that pragmas have asked for, unless this is JSON, and then the messages.
    pub fn render(&self, options: &Options, header: &Header, listings: &str) -> String {
        let mut parts = Vec::new();
        if !self.messages.is_empty() {
            let listing = Listing::new(options, &header.source_name, &header.text);
            for Message { diagnostic, fixes } in &self.messages {
                parts.push(listing.message_with_fixes(diagnostic, fixes, &[]));
            }
            parts.extend(listing.not_listed(self.more_errors, self.more_warnings));
        }
        if options.message_format == MessageFormat::Json {
            return parts.concat();
        }
        listings.replace(|c: char| c.is_control() && c != '\n', " ") + &parts.join("\n")
    }
}

#[derive(Default)]
struct Earliest {
    kept: BTreeMap<Order, Message>,
    dropped: usize,
}

impl Earliest {
    fn add(&mut self, order: Order, message: Message, most: usize) {
        self.kept.insert(order, message);
        if self.kept.len() > most {
            self.kept.pop_last();
            self.dropped += 1;
        }
    }
}

impl Messages {
    pub fn new(options: &Options) -> Self {
        let (errors, warnings, unreliable, seen, arrived, doubts) = Default::default();
        Messages {
            options: *options,
            errors,
            warnings,
            unreliable,
            seen,
            arrived,
            doubts,
            superseded: Vec::new(),
        }
    }

    /// Keeps a message or an annotation, and gives any other table record back.
    pub fn take(&mut self, carried: Carried) -> Option<Record<Entry>> {
        match carried {
            Carried::Annotation(annotation) => self.annotate(annotation),
            Carried::Entry(entry) => match entry.op {
                Entry::Error { .. } | Entry::Warning { .. } => {
                    self.extend(Diagnostic::from_entry(entry));
                }
                _ => return Some(entry),
            },
        }
        None
    }

    pub fn extend(&mut self, messages: impl IntoIterator<Item = Diagnostic>) {
        for message in messages {
            self.add(message);
        }
    }

    fn add(&mut self, message: Diagnostic) {
        self.arrived += 1;
        let key = (message.span, FxBuildHasher.hash_one((&message.report.code, message.severity)));
        if self.seen.contains(&key) || (self.has_errors() && self.doubts.hides(&message)) {
            return;
        }
        if self.seen.len() < REMEMBERED {
            self.seen.insert(key);
        }
        let order = (message.span.start, self.arrived);
        match message.severity {
            Severity::Error => {
                self.forget_superseded();
                self.errors.add(order, message.into(), KEPT_ERRORS);
            }
            Severity::Warning if self.options.no_warnings => {}
            Severity::Warning if message.report.code == UNUSED_VARIABLE.name => {
                self.unreliable.add(order, message.into(), LISTED_WARNINGS);
            }
            Severity::Warning => self.warnings.add(order, message.into(), LISTED_WARNINGS),
        }
    }

    fn forget_superseded(&mut self) {
        for Span { start, end } in std::mem::take(&mut self.superseded) {
            for list in [&mut self.errors, &mut self.warnings, &mut self.unreliable] {
                let later = list.kept.range((start, 0)..).map(|(&order, _)| order);
                for order in later.take_while(|order| order.0 < end).collect::<Vec<_>>() {
                    list.kept.remove(&order);
                }
            }
        }
    }

    pub fn annotate(&mut self, Record { op, span }: Record<Annotation>) {
        if op.topic == Annotation::DOUBT {
            self.doubts.add(&op, span);
        } else if op.topic == Annotation::SUPERSEDE {
            self.superseded.push(span);
        } else if let Some(fix) = Fix::from_annotation(op) {
            self.add_fix(fix, span);
        }
    }

    /// A fix belongs to the message before it, which has the same span.
    fn add_fix(&mut self, fix: Fix, span: Span) {
        for list in [&mut self.errors, &mut self.warnings, &mut self.unreliable] {
            if let Some(message) = list.kept.get_mut(&(span.start, self.arrived)) {
                return message.fixes.push(fix);
            }
        }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.kept.is_empty()
    }

    /// Whether the program is to have code.
    pub fn accept(&self) -> bool {
        let has_warnings = !(self.warnings.kept.is_empty() && self.unreliable.kept.is_empty());
        !(self.has_errors() || (has_warnings && self.options.deny_warnings))
    }

    pub fn sorted(self) -> Sorted {
        let Messages { options, mut errors, mut warnings, unreliable, doubts, .. } = self;
        for error in errors.kept.values_mut() {
            doubts.withdraw_bad_advice(error);
        }
        for (order, error) in repeats::join(std::mem::take(&mut errors.kept)) {
            errors.add(order, error, LISTED_ERRORS);
        }
        if errors.kept.is_empty() {
            warnings.dropped += unreliable.dropped;
            for (order, message) in unreliable.kept {
                warnings.add(order, message, LISTED_WARNINGS);
            }
        }
        if options.deny_warnings {
            for (order, mut warning) in std::mem::take(&mut warnings.kept) {
                warning.diagnostic.severity = Severity::Error;
                let error = warning.help("this warning is an error under `--deny-warnings`");
                errors.add(order, error, LISTED_ERRORS);
            }
        }
        errors.kept.append(&mut warnings.kept);
        Sorted {
            messages: errors.kept.into_values().collect(),
            more_errors: errors.dropped,
            more_warnings: warnings.dropped,
        }
    }
}
