//! Changes to the source that would remove the cause of a message.
//!
//! ```
//! use ir_formats::{Fix, Span, fix};
//!
//! let becomes = Fix::new("write `:=`").replace(Span::new(2, 3), ":=").sure();
//! assert_eq!(fix::apply("n = 1", [&becomes]), "n := 1");
//! ```

use std::collections::BTreeMap;

use crate::{Annotation, Diagnostic, Span};

/// The topics of the annotations that carry fixes.
const LIKELY: &str = "fix";
const SURE: &str = "sure-fix";

/// Edits that are made together or not at all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Fix {
    /// What to do, in the imperative.
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether it can be applied without asking, because nothing else can have been meant.
    pub is_sure: bool,
}

/// Puts a text in the place of a span of the decoded source. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Fix {
    pub fn new(title: impl Into<String>) -> Self {
        Fix { title: title.into(), edits: Vec::new(), is_sure: false }
    }

    pub fn replace(mut self, span: Span, text: impl Into<String>) -> Self {
        self.edits.push(Edit { span, text: text.into() });
        self
    }

    pub fn insert(self, offset: u32, text: impl Into<String>) -> Self {
        self.replace(Span::new(offset, offset), text)
    }

    pub fn remove(self, span: Span) -> Self {
        self.replace(span, "")
    }

    pub fn sure(self) -> Self {
        Fix { is_sure: true, ..self }
    }

    /// The fix that this record holds, if it holds one.
    pub fn from_annotation(annotation: Annotation) -> Option<Self> {
        if !is_fix(&annotation) {
            return None;
        }
        let edits = annotation.parts.into_iter().map(|it| Edit { span: it.span, text: it.text });
        let is_sure = annotation.topic == SURE;
        Some(Fix { title: annotation.text, edits: edits.collect(), is_sure })
    }
}

pub(crate) fn is_fix(annotation: &Annotation) -> bool {
    annotation.topic == LIKELY || annotation.topic == SURE
}

impl From<Fix> for Annotation {
    fn from(fix: Fix) -> Self {
        let mut annotation = Annotation::new(if fix.is_sure { SURE } else { LIKELY }, fix.title);
        for edit in fix.edits {
            annotation = annotation.part(edit.span, edit.text);
        }
        annotation
    }
}

/// An error or a warning, with the ways to mend it, the likeliest first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Message {
    pub diagnostic: Diagnostic,
    pub fixes: Vec<Fix>,
}

impl From<Diagnostic> for Message {
    fn from(diagnostic: Diagnostic) -> Self {
        Message { diagnostic, fixes: Vec::new() }
    }
}

impl Diagnostic {
    pub fn fix(self, fix: Fix) -> Message {
        Message::from(self).fix(fix)
    }
}

impl Message {
    pub fn new(diagnostic: Diagnostic, fixes: Vec<Fix>) -> Self {
        Message { diagnostic, fixes }
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Message { diagnostic: self.diagnostic.label(label), ..self }
    }

    pub fn related(self, span: Span, label: impl Into<String>) -> Self {
        Message { diagnostic: self.diagnostic.related(span, label), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Message { diagnostic: self.diagnostic.help(help), ..self }
    }

    /// Makes this message stand for `repeats` too, which come of the same misunderstanding.
    pub fn with_repeats(mut self, repeats: Vec<Message>) -> Self {
        const SHOWN: usize = 4;
        if repeats.is_empty() {
            return self;
        }
        for (index, repeat) in repeats.iter().take(SHOWN).enumerate() {
            let is_cut_short = index + 1 == SHOWN && repeats.len() > SHOWN;
            let Diagnostic { span, report, .. } = &repeat.diagnostic;
            let first = &self.diagnostic.report;
            let label = if report.message == first.message { "and here" } else { &report.message };
            let label =
                format!("{label}{}", if is_cut_short { ", and more further on" } else { "" });
            let help = report.help.first().filter(|help| !first.help.contains(help)).cloned();
            self = self.related(*span, label);
            self.diagnostic.report.help.extend(help);
        }
        let fixes = [self.fixes].into_iter().chain(repeats.into_iter().map(|it| it.fixes));
        let firsts: Option<Vec<_>> = fixes.map(|fixes| fixes.into_iter().next()).collect();
        Message { fixes: firsts.and_then(joined).into_iter().collect(), ..self }
    }
}

/// One fix that does what all these do, unless they overlap. With less, its message would come again.
fn joined(fixes: Vec<Fix>) -> Option<Fix> {
    let mut all = Fix::new(&fixes.first()?.title);
    all.is_sure = fixes.iter().all(|fix| fix.is_sure);
    all.edits = fixes.into_iter().flat_map(|fix| fix.edits).collect();
    all.edits.sort_by_key(|edit| edit.span);
    all.edits.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(all)
}

/// The text after the [`edits`] of these fixes.
pub fn apply<'a>(text: &str, fixes: impl IntoIterator<Item = &'a Fix>) -> String {
    let mut mended = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits(text, fixes) {
        mended += &text[copied..edit.span.start as usize];
        mended += &edit.text;
        copied = edit.span.end as usize;
    }
    mended + &text[copied..]
}

/// The edits of as many fixes as can be made together, in the order of the text. A fix is left out
/// whole if it does not fit the text, or overlaps itself or a fix before it.
pub fn edits<'a>(text: &str, fixes: impl IntoIterator<Item = &'a Fix>) -> Vec<&'a Edit> {
    let mut chosen = BTreeMap::new();
    for fix in fixes {
        let mut own: Vec<_> = fix.edits.iter().collect();
        own.sort_by_key(|edit| edit.span);
        let fits = |edit: &&Edit| {
            let Span { start, end } = edit.span;
            text.get(start as usize..end as usize).is_some() && is_free(edit.span, &chosen)
        };
        if own.iter().all(fits) && own.is_sorted_by(|a, b| a.span.end <= b.span.start) {
            for edit in own {
                chosen.entry(edit.span).or_default().push(edit);
            }
        }
    }
    chosen.into_values().flatten().collect()
}

/// Two fixes that insert at one place overlap too, since nothing says which comes first.
fn is_free(span: Span, chosen: &BTreeMap<Span, Vec<&Edit>>) -> bool {
    let before = chosen.range(..span).next_back();
    let after = chosen.range(span..).next();
    before.is_none_or(|(other, _)| other.end <= span.start)
        && after.is_none_or(|(&other, _)| other != span && span.end <= other.start)
}
