//! The types that Triangle lacks and that are made of other types.

use ir_formats::codes::decl::{BAD_SET_TYPE, BAD_SUBSCRIPT_TYPE};
use ir_formats::codes::too_large;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Diagnostic, Name, Result, Span, Type};

use super::{intern, reject};
use crate::Analyzer;

/// Extended Triangle's `rec type`: a reference to a record, whose fields may have the type itself.
#[derive(Default)]
pub struct RecursiveTypes {
    open: Vec<(Name, Type)>,
}

impl RecursiveTypes {
    pub fn open(&mut self, analyzer: &mut Analyzer, name: Name, span: Span) -> Result<()> {
        let reference = intern(&mut analyzer.streams, Shape::Reference, span)?;
        self.open.push((name, reference));
        analyzer.name_type(reference, name, span)
    }

    pub fn close(&mut self, analyzer: &mut Analyzer, span: Span) -> Result<()> {
        let (name, reference) = analyzer.streams.pop(&mut self.open, "`recursive-type`")?;
        match analyzer.pop_type()? {
            Type::POISON => analyzer.name_type(Type::POISON, name, span),
            record => analyzer.streams.enter(Entry::Referent { reference, record }, span),
        }
    }
}

/// Type ::= Type heap-array-type
pub fn heap_array(analyzer: &mut Analyzer, span: Span) -> Result<Type> {
    let element = analyzer.pop_type()?;
    intern(&mut analyzer.streams, Shape::HeapArray { element }, span)
}

/// Type ::= Type Type indexed-array-type
pub fn indexed_array(analyzer: &mut Analyzer, span: Span) -> Result<Type> {
    let element = analyzer.pop_type()?;
    let subscript = analyzer.pop_type()?;
    if subscript == Type::POISON {
        return Ok(Type::POISON);
    }
    let streams = &mut analyzer.streams;
    let Some(range) = streams.tables().types.range(subscript) else {
        let text = streams.tables().describe(subscript);
        let message = format!("an array cannot have subscripts of type `{text}`");
        let error = Diagnostic::new(BAD_SUBSCRIPT_TYPE, span, message)
            .help("use a range such as `1..10`, an enumeration, `char` or `boolean`");
        return Ok(reject(streams, error));
    };
    let (low, high) = range.into_inner();
    let length = u64::from(high.abs_diff(low)) + 1;
    let most = streams.header().machine.maxint();
    if length > most as u64 {
        let size = length * u64::from(streams.tables().types.size(element));
        return Ok(reject(streams, too_large("this type", size, most, span)));
    }
    intern(streams, Shape::Array { length: length as u32, element, subscript, low }, span)
}

/// Type ::= Type set-type
pub fn set(analyzer: &mut Analyzer, span: Span) -> Result<Type> {
    let member = analyzer.pop_type()?;
    let streams = &mut analyzer.streams;
    let range = streams.tables().types.range(member);
    let fits = range.is_some_and(|range| *range.start() >= 0 && *range.end() <= Type::LAST_MEMBER);
    if fits || member == Type::POISON {
        return intern(streams, Shape::Set { member }, span);
    }
    let text = streams.tables().describe(member);
    let message = format!("a set cannot have members of type `{text}`");
    let error = Diagnostic::new(BAD_SET_TYPE, span, message)
        .help("use an enumeration, `char`, or a range within `0..127`");
    Ok(reject(streams, error))
}
