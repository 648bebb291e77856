//! How an identifier is used, as far as the characters around it tell. It narrows what the writer
//! can have meant by a name that is not declared.

use ir_formats::Span;
use ir_formats::languages::Rules;
use ir_formats::tables::NameKind;

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Type,
    Called,
    /// It is passed as a routine.
    Passed,
    Assigned,
    /// A field or a subscript follows.
    Selected,
    Value,
}

impl Usage {
    /// The usage of an identifier that does not stand for a type.
    pub fn of(source: &str, span: Span) -> Usage {
        let range = span.within(source);
        let (before, after) = (source[..range.start].trim_end(), source[range.end..].trim_start());
        let field_follows =
            after.strip_prefix('.').is_some_and(|it| it.starts_with(char::is_alphabetic));
        if field_follows || after.starts_with('[') || after.starts_with("(.") {
            Usage::Selected
        } else if after.starts_with('(') && !after.starts_with("(*") {
            Usage::Called
        } else if after.starts_with(":=") || ends_with_word(before, "var") {
            Usage::Assigned
        } else if ends_with_word(before, "proc") || ends_with_word(before, "func") {
            Usage::Passed
        } else {
            Usage::Value
        }
    }

    /// Whether a name of this kind can be used so.
    pub fn suits(self, kind: NameKind, rules: &Rules) -> bool {
        match kind {
            NameKind::Type => self == Usage::Type,
            NameKind::Procedure | NameKind::Function => {
                matches!(self, Usage::Called | Usage::Passed)
                    || rules.bare_calls && matches!(self, Usage::Value | Usage::Assigned)
            }
            NameKind::Constant => matches!(self, Usage::Value | Usage::Selected),
            // It may be a routine.
            NameKind::Parameter => self != Usage::Type,
            _ => matches!(self, Usage::Value | Usage::Selected | Usage::Assigned),
        }
    }
}

/// The first place in the source where this word is selected from a variable, as in `date.day`.
pub fn selection_of<'s>(source: &'s str, word: &str) -> Option<&'s str> {
    source.match_indices(&format!(".{word}")).find_map(|(dot, selector)| {
        let start = source[..dot].trim_end_matches(char::is_alphanumeric).len();
        let end = dot + selector.len();
        let is_whole = !source[end..].starts_with(char::is_alphanumeric);
        (is_whole && source[start..].starts_with(char::is_alphabetic)).then(|| &source[start..end])
    })
}

/// If this use would declare the name in another language, the advice that it does not here.
pub fn implicit_declaration(source: &str, span: Span) -> Option<&'static str> {
    if follows_for(source, span) {
        return Some("a `for` does not declare its counter; declare it first");
    }
    let is_assigned = source[span.within(source).end..].trim_start().starts_with(":=");
    is_assigned.then_some("an assignment does not declare its variable; declare it first")
}

pub fn follows_for(source: &str, span: Span) -> bool {
    ends_with_word(source[..span.within(source).start].trim_end(), "for")
}

/// Whether it stands as `width` does in `line(width = 20)`.
pub fn is_label_of_argument(source: &str, span: Span) -> bool {
    let range = span.within(source);
    let (before, after) = (source[..range.start].trim_end(), source[range.end..].trim_start());
    let follows_call =
        before.strip_suffix('(').is_some_and(|it| it.ends_with(char::is_alphanumeric));
    (follows_call || before.ends_with(',')) && after.starts_with('=') && !after.starts_with("==")
}

pub fn ends_with_word(text: &str, word: &str) -> bool {
    text.strip_suffix(word).is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
}
