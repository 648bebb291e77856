//! Errors and warnings about the user's program, which travel down the streams as records.

use crate::codes::Code;
use crate::tables::Entry;
use crate::{Record, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

group! {
    /// The finished text of a message.
    pub struct Report {
        pub code: String,
        pub message: String,
        /// What stands beside the mark under the source line. It may be empty.
        pub label: String,
        pub related: Vec<Related>,
        pub help: Vec<String>,
    }
}

group! {
    /// Another place that a message points at, such as an earlier declaration.
    pub struct Related {
        pub span: Span,
        pub label: String,
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub report: Report,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let report = Report {
            code: code.name.to_owned(),
            message: message.into(),
            label: String::new(),
            related: Vec::new(),
            help: Vec::new(),
        };
        Diagnostic { severity: code.severity, span, report }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.report.label = label.into();
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.report.related.push(Related { span, label: label.into() });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.report.help.push(help.into());
        self
    }

    /// The message that this record holds, if it holds one.
    pub fn from_entry(entry: Record<Entry>) -> Option<Self> {
        let (severity, report) = match entry.op {
            Entry::Error { report } => (Severity::Error, report),
            Entry::Warning { report } => (Severity::Warning, report),
            _ => return None,
        };
        Some(Diagnostic { severity, span: entry.span, report })
    }
}

impl From<Diagnostic> for Record<Entry> {
    fn from(Diagnostic { severity, span, report }: Diagnostic) -> Self {
        match severity {
            Severity::Error => Record { op: Entry::Error { report }, span },
            Severity::Warning => Record { op: Entry::Warning { report }, span },
        }
    }
}
