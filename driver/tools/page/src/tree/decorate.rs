//! Adds to the tree what passes 3 to 5 have found.
//!
//! .ir3 says what each identifier means, and .ir4 and .ir5 give the type of each name. The type of
//! a phrase follows from those of its children, which come before it. Spans join the streams.

use ir_formats::declare::Table;
use ir_formats::formats::{Layout, ir3, ir4, ir5};
use ir_formats::source::cut;
use ir_formats::tables::{Entry, NameKind, Scope, Shape, Tables};
use ir_formats::{Name, Primitive, Record, Span, Spelling, Stage, Type};
use rustc_hash::FxHashMap;

use super::{Node, Sense, Tree, WIDEST};
use crate::subject::Decoded;
use crate::{Result, Subject};

struct Facts {
    /// Those of .ir5.
    tables: Tables,
    uses: FxHashMap<Span, Vec<Name>>,
    declarations: FxHashMap<Span, Name>,
    types: FxHashMap<Name, Type>,
    /// The types that pass 5 has written down for phrases.
    phrases: FxHashMap<Span, Type>,
    /// Where each type is written, and where each field is declared, in the order of the source.
    written: FxHashMap<Type, Span>,
    fields: FxHashMap<Spelling, Vec<Span>>,
}

/// The type of a node, and where its identifier is declared.
type Decoration = (Option<Type>, Option<Span>);

impl Tree {
    /// Does nothing, and says so, if one of the streams is not there.
    pub fn decorate(&mut self, subject: &Subject) -> Result<bool> {
        let (Some(name), Some(decl), Some(body)) =
            (subject.decode()?, subject.decode()?, subject.decode()?)
        else {
            return Ok(false);
        };
        let mut facts = Facts::new(self, &name, &decl, body);
        let mut types: Vec<Option<Type>> = Vec::with_capacity(self.nodes.len());
        let mut described = FxHashMap::default();
        for id in 0..self.nodes.len() {
            let node = &self.nodes[id];
            let children = node.children.iter().map(|&it| types.get(it).copied().flatten());
            let (ty, declared) = facts.decoration(self, node, &children.collect::<Vec<_>>());
            let ty = ty.filter(|&ty| ty != Type::POISON && ty != Type::VOID);
            types.push(ty);
            let node = &mut self.nodes[id];
            node.declared = declared;
            if let Some(ty) = ty.filter(|_| !matches!(node.sense, Sense::TypeUse(..))) {
                let describe = || facts.describe(ty);
                node.ty = described.entry(ty).or_insert_with(describe).clone();
            }
        }
        Ok(true)
    }
}

impl Facts {
    fn new(
        tree: &Tree,
        name: &Decoded<ir3::Op>,
        decl: &Decoded<ir4::Op>,
        body: Decoded<ir5::Op>,
    ) -> Facts {
        let mut facts = Facts {
            tables: body.tables,
            uses: FxHashMap::default(),
            declarations: FxHashMap::default(),
            types: FxHashMap::default(),
            phrases: FxHashMap::default(),
            written: FxHashMap::default(),
            fields: FxHashMap::default(),
        };
        // An edited stream may have other tables than the one before it.
        let names = facts.tables.next_name();
        for &Record { op, span } in &name.records {
            if let ir3::Op::Use { name } | ir3::Op::TypeUse { name } = op
                && name.0 < names.0
            {
                facts.uses.entry(span).or_default().push(name);
            }
        }
        for node in &tree.nodes {
            if let Sense::DeclaresField(spelling, span) = node.sense {
                facts.fields.entry(spelling).or_default().push(span);
            }
        }
        facts.fields.values_mut().for_each(|spans| spans.sort());
        facts.learn_uses(&decl.records);
        facts.learn_entries(&body.entries);
        facts.learn_phrases(&body.records);
        facts
    }

    fn learn_uses(&mut self, records: &[Record<ir4::Op>]) {
        use ir4::Op::*;
        for record in records {
            if let NewArray { ty } = record.op
                && self.tables.has(Table::Type, ty.0.into())
            {
                self.phrases.insert(record.span, ty);
            }
            if let UseVariable { name, ty, .. }
            | UseKnown { name, ty, .. }
            | DynamicArray { name, ty }
            | UseRoutine { name, signature: ty }
            | UseStandard { name, signature: ty } = record.op
                && self.tables.has(Table::Type, ty.0.into())
            {
                self.types.insert(name, ty);
            }
        }
    }

    fn learn_entries(&mut self, entries: &[Record<Entry>]) {
        for &Record { ref op, span } in entries {
            match *op {
                Entry::Name { index, scope, .. } if scope != Scope::STANDARD => {
                    self.declarations.insert(span, index.0);
                }
                Entry::Type { index, .. } => _ = self.written.insert(index.0, span),
                Entry::ConstantValue { name, ty, .. } => _ = self.types.insert(name, ty),
                _ => {}
            }
        }
    }

    fn learn_phrases(&mut self, records: &[Record<ir5::Op>]) {
        use ir5::Op::{Apply, Constant, Fetch, Initialize, With};
        for &Record { op, span } in records {
            match op {
                Constant { name, ty }
                | Initialize { name, ty }
                | With { name, ty }
                | ir5::Op::Layout(
                    Layout::Variable { name, ty }
                    | Layout::Parameter { name, ty, .. }
                    | Layout::Member { name, ty, .. }
                    | Layout::Body { name, signature: ty, .. },
                ) => _ = self.types.insert(name, ty),
                Fetch { ty } => _ = self.phrases.insert(span, ty),
                Apply { primitive: Primitive::DivReal, .. } => {
                    self.phrases.insert(span, Type::REAL);
                }
                _ => {}
            }
        }
    }

    fn decoration(&mut self, tree: &Tree, node: &Node, children: &[Option<Type>]) -> Decoration {
        let (first, last) =
            (children.first().copied().flatten(), children.last().copied().flatten());
        let fetched = self.phrases.get(&node.span).copied();
        let ty = match node.sense {
            Sense::Use(spelling, span) | Sense::TypeUse(spelling, span) => {
                let (ty, declared) = self.identifier(spelling, span);
                return (ty.or(fetched), declared);
            }
            Sense::Field(spelling) => {
                let (ty, declared) = first.map_or((None, None), |it| self.field(it, spelling));
                return (ty.or(fetched), declared);
            }
            Sense::Nothing | Sense::DeclaresField(..) => None,
            Sense::Fixed(ty) => Some(ty),
            Sense::Declares(span) => {
                self.declarations.get(&span).and_then(|name| self.types.get(name)).copied()
            }
            Sense::Index => first.and_then(|array| self.element(array)),
            Sense::Call => self.result(tree, node, children),
            Sense::Arithmetic => fetched.or(self.arithmetic(first, last)),
            Sense::Last | Sense::FieldValue(_) => last,
            Sense::String(length) => self.intern(Shape::string(length)),
            Sense::Array => {
                first.and_then(|it| self.intern(Shape::array(children.len() as u32, it)))
            }
            Sense::Set => match first {
                Some(member) => self.intern(Shape::Set { member }),
                None => Some(Type::EMPTY_SET),
            },
            Sense::Record => self.record(tree, node, children),
            Sense::Written => fetched,
        };
        (ty, None)
    }

    /// By its name, if the program has given it one.
    fn describe(&self, ty: Type) -> String {
        match self.tables.types.name(ty) {
            Some(name) => self.tables.spell(name).to_owned(),
            None => cut(&self.tables.describe(ty), WIDEST).into_owned(),
        }
    }

    /// Inside a `with`, pass 3 has made an identifier into a field of the record that was opened.
    fn identifier(&self, spelling: Spelling, span: Span) -> Decoration {
        let names = self.uses.get(&span).map_or(&[][..], Vec::as_slice);
        let spelt_so = names.iter().find(|&&name| self.tables.name(name).spelling == spelling);
        let Some(&name) = spelt_so.or(names.first()) else { return (None, None) };
        let (entry, ty) = (self.tables.name(name), self.types.get(&name).copied());
        match entry.kind {
            NameKind::With => ty.map_or((None, None), |record| self.field(record, spelling)),
            NameKind::Unknown => (None, None),
            _ if entry.scope == Scope::STANDARD => (ty, Some(Span::default())),
            _ => (ty, Some(entry.span)),
        }
    }

    fn field(&self, whole: Type, spelling: Spelling) -> Decoration {
        let types = &self.tables.types;
        let record = types.referent(whole).unwrap_or(whole);
        if let Shape::Component { members, .. } = types.shape(record) {
            let member = members.iter().find(|it| self.tables.name(it.name).spelling == spelling);
            return (member.map(|it| it.ty), member.map(|it| self.tables.name(it.name).span));
        }
        let declared = self.written.get(&record).and_then(|written| {
            let spans = self.fields.get(&spelling)?;
            let first_within = spans.get(spans.partition_point(|it| it.start < written.start));
            first_within.filter(|&&span| written.contains(span)).copied()
        });
        (types.field(record, spelling).map(|field| field.ty), declared)
    }

    fn element(&self, array: Type) -> Option<Type> {
        match *self.tables.types.shape(array) {
            Shape::Array { element, .. }
            | Shape::HeapArray { element }
            | Shape::DynamicArray { element } => Some(element),
            _ => None,
        }
    }

    /// A standard function that takes several types has no signature. Most give what they take.
    fn result(&self, tree: &Tree, call: &Node, children: &[Option<Type>]) -> Option<Type> {
        let callee = &tree.nodes[*call.children.first()?];
        match children[0] {
            Some(signature) => self.tables.types.signature(signature).map(|(_, result)| result),
            None if callee.declared != Some(Span::default()) => None,
            None if callee.detail.eq_ignore_ascii_case("chr") => Some(Type::CHARACTER),
            None if callee.detail.eq_ignore_ascii_case("attribute") => Some(Type::INTEGER),
            None => children.get(1).copied().flatten(),
        }
    }

    fn arithmetic(&self, left: Option<Type>, right: Option<Type>) -> Option<Type> {
        let both = [left?, right?];
        let is_set = |ty: &Type| matches!(self.tables.types.shape(*ty), Shape::Set { .. });
        let other =
            [Type::REAL, Type::BOOLEAN, Type::EMPTY_SET].into_iter().find(|it| both.contains(it));
        Some(both.into_iter().find(is_set).or(other).unwrap_or(Type::INTEGER))
    }

    fn record(&mut self, tree: &Tree, node: &Node, children: &[Option<Type>]) -> Option<Type> {
        let mut fields = Vec::new();
        for (&child, &ty) in node.children.iter().zip(children) {
            let Sense::FieldValue(spelling) = tree.nodes[child].sense else { return None };
            let is_known = self.tables.has(Table::Spelling, spelling.0.into());
            fields.push((spelling, ty.filter(|_| is_known)?));
        }
        self.intern(self.tables.types.record(fields))
    }

    /// Pass 5 writes the type of an aggregate only if a name comes to have it.
    fn intern(&mut self, shape: Shape) -> Option<Type> {
        if let Some(known) = self.tables.types.find(&shape) {
            return Some(known);
        }
        let ty = self.tables.types.next(Stage::Body);
        let size = self.tables.types.size_of(&shape).try_into().ok()?;
        self.tables.enter(&Entry::Type { index: ty.into(), size, shape }, Span::default()).ok()?;
        Some(ty)
    }
}
