//! Collects the messages of all the passes, and keeps those that come first in the source.
//!
//! However many arrive, only as many are kept as can be listed.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use ir_formats::codes::name::UNUSED_VARIABLE;
use ir_formats::limits::{LISTED_ERRORS, LISTED_WARNINGS};
use ir_formats::listing::Options;
use ir_formats::{Diagnostic, Severity, Span};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// Beyond this many messages, a repeated one may be counted again.
const REMEMBERED: usize = 1 << 18;

/// Where a message starts in the source, and then when it arrived.
type Order = (u32, usize);

pub struct Messages {
    options: Options,
    errors: Earliest,
    warnings: Earliest,
    /// Dropped after an error: a variable may look unused only because its use is wrong.
    unreliable: Earliest,
    /// The span and the hashed code of each message so far.
    seen: FxHashSet<(Span, u64)>,
    arrived: usize,
}

/// What is listed, in source order, and how much is not.
pub struct Sorted {
    pub messages: Vec<Diagnostic>,
    pub more_errors: usize,
    pub more_warnings: usize,
}

#[derive(Default)]
struct Earliest {
    kept: BTreeMap<Order, Diagnostic>,
    dropped: usize,
}

impl Earliest {
    fn add(&mut self, order: Order, message: Diagnostic, most: usize) {
        self.kept.insert(order, message);
        if self.kept.len() > most {
            self.kept.pop_last();
            self.dropped += 1;
        }
    }
}

impl Messages {
    pub fn new(options: &Options) -> Self {
        let (errors, warnings, unreliable, seen, arrived) = Default::default();
        Messages { options: *options, errors, warnings, unreliable, seen, arrived }
    }

    pub fn extend(&mut self, messages: impl IntoIterator<Item = Diagnostic>) {
        messages.into_iter().for_each(|message| self.add(message));
    }

    fn add(&mut self, message: Diagnostic) {
        let key = (message.span, FxBuildHasher.hash_one((&message.report.code, message.severity)));
        if self.seen.contains(&key) {
            return;
        }
        if self.seen.len() < REMEMBERED {
            self.seen.insert(key);
        }
        self.arrived += 1;
        let order = (message.span.start, self.arrived);
        match message.severity {
            Severity::Error => self.errors.add(order, message, LISTED_ERRORS),
            Severity::Warning if self.options.no_warnings => {}
            Severity::Warning if message.report.code == UNUSED_VARIABLE.name => {
                self.unreliable.add(order, message, LISTED_WARNINGS);
            }
            Severity::Warning => self.warnings.add(order, message, LISTED_WARNINGS),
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
        let Messages { options, mut errors, mut warnings, unreliable, .. } = self;
        if errors.kept.is_empty() {
            warnings.dropped += unreliable.dropped;
            for (order, message) in unreliable.kept {
                warnings.add(order, message, LISTED_WARNINGS);
            }
        }
        if options.deny_warnings {
            for (order, warning) in std::mem::take(&mut warnings.kept) {
                let error = Diagnostic { severity: Severity::Error, ..warning }
                    .help("this warning is an error under `--deny-warnings`");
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
