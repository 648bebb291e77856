//! The messages for the scope rules of Triangle, except that for an undeclared name.

use ir_formats::codes::name::{DUPLICATE_FIELD, DUPLICATE_NAME, NOT_A_TYPE, TYPE_AS_VALUE};
use ir_formats::languages::Standard;
use ir_formats::tables::{Scope, Tables};
use ir_formats::{Diagnostic, Name, Span, Spelling};

use super::usage::{Usage, ends_with_word};
use crate::Streams;

pub fn duplicate_name(tables: &Tables, older: Name, newer: Name) -> Diagnostic {
    // A declaration that pass 2 has held back may come from earlier in the source.
    let (one, other) = (tables.name(older).span, tables.name(newer).span);
    let message = format!("`{}` is declared twice", tables.spell(older));
    Diagnostic::new(DUPLICATE_NAME, one.max(other), message)
        .label("declared again here")
        .related(one.min(other), "first declared here")
        .help("rename one of them")
}

pub fn duplicate_field(field: &str, first: Span, again: Span) -> Diagnostic {
    Diagnostic::new(DUPLICATE_FIELD, again, format!("this record type has two fields `{field}`"))
        .label("declared again here")
        .related(first, "first declared here")
}

pub fn type_as_value(streams: &Streams, name: Name, span: Span) -> Diagnostic {
    let (tables, rules) = (streams.tables(), streams.rules());
    let text = tables.spell(name);
    let mut error = Diagnostic::new(TYPE_AS_VALUE, span, format!("`{text}` is a type"))
        .label("a value, variable or routine is needed here");
    let source = &streams.header().text;
    let usage = Usage::of(source, span);
    let is_started = ends_with_word(source[..span.within(source).start].trim_end(), "init");
    if is_started || usage == Usage::Selected && tables.name(name).scope != Scope::STANDARD {
        error = error.help("declare a variable of this type, and write its name here");
    } else if usage == Usage::Called {
        error = error.label(format!("in {} a type cannot be called to make a value", rules.title));
        for &(_, to, how) in rules.notation.conversions {
            if tables.name(name).scope == Scope::STANDARD
                && matches!(rules.standard(text), Some(Standard::Type(ty)) if ty == to)
            {
                error = error.help(how);
            }
        }
    }
    tables.with_declaration(error, name)
}

pub fn not_a_type(tables: &Tables, spelling: Spelling, name: Name, span: Span) -> Diagnostic {
    let noun = tables.name(name).kind.noun();
    let message = format!("`{}` is {noun}, not a type", tables.spelling(spelling));
    let error = Diagnostic::new(NOT_A_TYPE, span, message).label("a type is needed here");
    tables.with_declaration(error, name)
}
