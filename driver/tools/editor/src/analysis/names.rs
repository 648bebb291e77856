//! Reads .ir3 for the name that each identifier means, and for how far each declaration reaches in
//! the text. A declaration follows its type and its value, so their spans are at hand.

use ir_formats::formats::{Phrase, TypeSyntax, ir2, ir3::Op};
use ir_formats::tables::Scope;
use ir_formats::{Name, Record, Span};

use super::fields::{Written, WrittenField};
use super::scopes::Body;
use super::{Id, Index, Kind, introduces};

#[derive(Default)]
struct Reading {
    /// The span of the record before, and that of the latest type.
    previous: Span,
    latest_type: Span,
    /// The parameters of the open signatures, and of the one that has ended last.
    signatures: Vec<Vec<Id>>,
    latest_signature: Vec<Id>,
    /// The open bodies, components and recursive types.
    open: Vec<Body>,
    /// The newest name that has been declared.
    newest: Id,
    /// The fields of the open record types, and of the open record values.
    record_types: Vec<Vec<WrittenField>>,
    field_values: Vec<WrittenField>,
    records: Vec<Written>,
}

impl Index {
    pub(super) fn enter_names(&mut self) {
        self.symbols.push(Default::default());
        for name in self.tables.names() {
            let entry = *self.tables.name(name);
            let span = Some(entry.span).filter(|_| entry.scope != Scope::STANDARD);
            self.declare(entry.spelling, entry.kind.into(), span);
        }
    }

    /// Gives the record types and record values that it has passed.
    pub(super) fn read_names(&mut self, program: &[Record<Op>]) -> Vec<Written> {
        let mut reading = Reading::default();
        for &Record { op, span } in program {
            match op {
                Op::Use { name } => self.mark(span, name.index()),
                Op::TypeUse { name } => {
                    self.mark(span, name.index());
                    reading.latest_type = span;
                }
                Op::TypeSyntax(syntax) => self.type_syntax(syntax, span, &mut reading),
                Op::Phrase(phrase) => reading.phrase(phrase, span),
                Op::Body { name, .. } => reading.open(name),
                Op::EndBody => self.end_body(span, &mut reading),
                _ => self.declaration(op, &mut reading),
            }
            reading.previous = span;
        }
        reading.records
    }

    fn declaration(&mut self, op: Op, reading: &mut Reading) {
        let Reading { previous, latest_type, .. } = *reading;
        let (name, rest) = match op {
            Op::Constant { name } | Op::Manifest { name } => (name, previous),
            Op::Variable { name } | Op::TypeDefinition { name } | Op::DynamicArray { name } => {
                (name, latest_type)
            }
            Op::InitializedVariable { name } | Op::ReadOnlyVariable { name } => {
                (name, latest_type.to(previous))
            }
            Op::Parameter { mode, name } => {
                self.symbols[name.index()].mode = Some(mode);
                if let Some(signature) = reading.signatures.last_mut() {
                    signature.push(name.index());
                }
                (name, latest_type)
            }
            Op::Routine { name } => (name, latest_type),
            Op::Component { initial, .. } => {
                reading.open(initial);
                (initial, latest_type)
            }
            Op::RecursiveType { name } => return reading.open(name),
            _ => return,
        };
        reading.newest = reading.newest.max(name.index());
        let extent = self.with_keywords(self.symbols[name.index()].extent.to(rest));
        let symbol = &mut self.symbols[name.index()];
        (symbol.extent, symbol.heading) = (extent, extent);
        if symbol.is_routine() {
            symbol.parameters = std::mem::take(&mut reading.latest_signature);
        } else if symbol.kind != Kind::Variable {
            symbol.known_from = extent.end;
        }
    }

    fn end_body(&mut self, span: Span, reading: &mut Reading) {
        let Some(body) = reading.open.pop() else { return };
        let routine = &mut self.symbols[body.routine];
        routine.extent = routine.extent.to(span);
        routine.heading.start = routine.extent.start;
        self.bodies.push(Body { span, ..body });
    }

    fn type_syntax(&mut self, syntax: TypeSyntax, span: Span, reading: &mut Reading) {
        match syntax {
            TypeSyntax::SameType | TypeSyntax::Mark { .. } | TypeSyntax::Static => return,
            TypeSyntax::Signature => reading.signatures.push(Vec::new()),
            TypeSyntax::EndSignature => {
                reading.latest_signature = reading.signatures.pop().unwrap_or_default();
            }
            TypeSyntax::RecordType => reading.record_types.push(Vec::new()),
            TypeSyntax::FieldType { spelling } => {
                let extent = span.to(reading.latest_type);
                if let Some(fields) = reading.record_types.last_mut() {
                    fields.push(WrittenField { spelling, span, extent });
                }
                return;
            }
            TypeSyntax::EndRecordType => {
                let fields = reading.record_types.pop().unwrap_or_default();
                reading.records.push(Written { span, is_type: true, fields });
            }
            TypeSyntax::EndComponent => {
                self.components.push(span);
                self.bodies.extend(reading.open.pop().map(|body| Body { span, ..body }));
            }
            TypeSyntax::EndRecursiveType => {
                let Some(Body { routine: id, .. }) = reading.open.pop() else { return };
                let extent = self.with_keywords(self.symbols[id].extent.to(reading.latest_type));
                (self.symbols[id].extent, self.symbols[id].heading) = (extent, extent);
            }
            _ => {}
        }
        reading.latest_type = span;
    }

    /// Takes in the words such as `var` that stand in front of a declaration.
    fn with_keywords(&self, extent: Span) -> Span {
        let before = self.tokens[..self.tokens_before(extent.start)].iter().rev();
        let keywords = before.take_while(|token| token.symbol().is_some_and(introduces));
        keywords.fold(extent, |extent, token| extent.to(token.span))
    }

    /// Reads .ir2 for what pass 3 does not hand on.
    pub(super) fn read_syntax(&mut self, program: &[Record<ir2::Op>]) {
        for &Record { op, span } in program {
            match op {
                ir2::Op::TypeUse { spelling } => {
                    if let Some(token) = self.identifier(span, spelling) {
                        token.is_type = true;
                    }
                }
                ir2::Op::Unknown { spelling } => {
                    self.declare(spelling, Kind::Unknown, Some(span));
                }
                _ => {}
            }
        }
    }
}

impl Reading {
    fn open(&mut self, name: Name) {
        self.open.push(Body { routine: name.index(), span: Span::default(), newest: self.newest });
    }

    fn phrase(&mut self, phrase: Phrase, span: Span) {
        match phrase {
            Phrase::FieldValue { spelling } => {
                let extent = span.to(self.previous);
                self.field_values.push(WrittenField { spelling, span, extent });
            }
            Phrase::RecordValue { count } => {
                let first = self.field_values.len().saturating_sub(count as usize);
                let fields = self.field_values.split_off(first);
                self.records.push(Written { span, is_type: false, fields });
            }
            _ => {}
        }
    }
}
