//! Pass 4: declaration analysis.
//!
//! Reads .ir3 and writes .ir4. Type syntax becomes entries of the type table, with sizes and
//! offsets, and each use of a name is given what was declared about it. No expression is looked
//! into: where a name takes its type from one, that is left to pass 5.
//!
//! `names` holds what was declared, `types` and `routines` read the declarations, and `layout`
//! works out sizes and offsets. `extensions` serves the other languages.

mod extensions;
mod layout;
mod names;
mod routines;
mod types;

use ir_formats::formats::{Control, Phrase, TypeSyntax, ir3::Op as In, ir4::Op as Out};
use ir_formats::languages::Rules;
use ir_formats::tables::Column;
use ir_formats::{Input, Language, Name, Output, Record, Result, Span, Spelling, Type};
use rustc_hash::FxHashMap;

use extensions::Extensions;
use names::Meaning;
use routines::Heading;

type Streams<'a> = ir_formats::Streams<'a, In, Out>;

/// Reads .ir3 and writes .ir4.
pub fn run(input: Input, output: Output) -> Result<()> {
    // Only the fix for an empty subrange quotes the source.
    let needs_text = |language: Language| language.more_rules().subranges;
    let mut analyzer = Analyzer::new(Streams::open_without_text(input, output, needs_text)?);
    if analyzer.streams.header().language.more_rules().components {
        return extensions::pascal::run(analyzer);
    }
    let mut extensions = Extensions::default();
    analyzer.streams.leave_unchanged::<Phrase>();
    analyzer.streams.leave_unchanged::<Control>();
    while let Some(Record { op, span }) = analyzer.streams.read_changed()? {
        analyzer.analyze(op, span, &mut extensions)?;
    }
    analyzer.finish()
}

struct Analyzer<'a> {
    streams: Streams<'a>,
    rules: &'static Rules,
    /// By name.
    meanings: Column<Meaning>,

    /// The types that are complete and not yet used, and the one that was used last.
    types: Vec<Type>,
    latest_type: Type,
    /// The fields so far of each open record type.
    records: Vec<Vec<(Spelling, Type)>>,

    /// The open signatures, the one that ended last, and those whose bodies are to come.
    signatures: Vec<Heading>,
    latest_heading: Option<Heading>,
    headings: FxHashMap<Name, Heading>,
    open_bodies: Vec<Name>,
}

impl<'a> Analyzer<'a> {
    fn new(streams: Streams<'a>) -> Self {
        Analyzer {
            rules: streams.rules(),
            streams,
            meanings: Column::default(),
            types: Vec::new(),
            latest_type: Type::POISON,
            records: Vec::new(),
            signatures: Vec::new(),
            latest_heading: None,
            headings: FxHashMap::default(),
            open_bodies: Vec::new(),
        }
    }

    #[inline(always)] // Saves a call for each record.
    fn analyze(&mut self, op: In, span: Span, extensions: &mut Extensions) -> Result<()> {
        match op {
            In::Phrase(phrase) => self.streams.emit(phrase, span),
            In::Control(control) => self.streams.emit(control, span),
            In::Use { name } => self.use_name(name, span)?,
            In::Constant { name } => self.constant(name, span),
            In::Variable { name } => self.variable(name, span)?,

            In::TypeUse { name } => self.use_type(name, span)?,
            In::TypeDefinition { name } => self.type_definition(name, span)?,
            In::TypeSyntax(TypeSyntax::ArrayType { length }) => self.array_type(length, span)?,
            In::TypeSyntax(TypeSyntax::RecordType) => self.records.push(Vec::new()),
            In::TypeSyntax(TypeSyntax::FieldType { spelling }) => self.field_type(spelling)?,
            In::TypeSyntax(TypeSyntax::EndRecordType) => self.end_record_type(span)?,
            In::TypeSyntax(TypeSyntax::MissingType) => self.types.push(Type::POISON),

            In::TypeSyntax(TypeSyntax::Signature) => self.signatures.push(Heading::default()),
            In::Parameter { mode, name } => self.parameter(mode, name, span)?,
            In::TypeSyntax(TypeSyntax::Returns) => self.returns(span)?,
            In::TypeSyntax(TypeSyntax::EndSignature) => self.end_signature(span)?,
            In::Routine { name } => self.routine(name, span)?,
            In::Body { name, ending } => self.body(name, ending, span)?,
            In::EndBody => self.end_body(span)?,

            _ => extensions.analyze(self, op, span)?,
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        if !self.types.is_empty() || !self.open_bodies.is_empty() {
            return Err(self.streams.malformed("a declaration is never completed"));
        }
        self.streams.finish()
    }
}
