//! The routines, variables and constants of a program, by name.
//!
//! Neither of the small machines' translations uses a word of a frame twice, so a routine has one
//! layout from its start to its end.

use std::collections::HashMap;

use ir_formats::arithmetic::Real;
use ir_formats::formats::code::Op;
use ir_formats::tables::{self, Entry, NameKind, Scope, Tables};
use ir_formats::{Name, Record, SourceMap, Span, Stage, Type};
use septet_vm_interface::Routine;

use crate::{Item, Shape, TypeId, Types};

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub ty: TypeId,
    /// Of its first word, from the base of its frame.
    pub offset: i64,
    /// Whether that word holds only its address.
    pub(crate) is_indirect: bool,
    pub(crate) is_argument: bool,
    /// The source in which it is in scope.
    pub(crate) extent: Span,
}

const EVERYWHERE: Span = Span::new(0, u32::MAX);

impl Symbol {
    pub fn new(name: String, ty: TypeId, offset: i64) -> Symbol {
        Symbol { name, ty, offset, is_indirect: false, is_argument: false, extent: EVERYWHERE }
    }
}

/// The variables of a routine, in the order of their offsets, and the type of its result.
#[derive(Default)]
pub(crate) struct Layout {
    pub variables: Vec<Symbol>,
    pub result: Option<TypeId>,
}

#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// A layout, and a place among its variables.
    Variable(usize, usize),
    Constant(usize),
}

#[derive(Default)]
pub(crate) struct Symbols {
    pub types: Types,
    pub routines: Vec<Routine>,
    /// One for each routine, the outermost first. Hand-written code has only that one.
    pub layouts: Vec<Layout>,
    pub constants: Vec<(Symbol, f64)>,
    /// What each identifier may mean, the innermost first.
    pub meanings: HashMap<String, Vec<(Span, Meaning)>>,
}

impl Symbols {
    pub fn of_text(types: Types, variables: Vec<Symbol>) -> Symbols {
        let layouts = vec![Layout { variables, result: None }];
        Symbols { types, layouts, ..Symbols::default() }.indexed()
    }

    pub fn of_map(map: &SourceMap, items: &[Item]) -> Symbols {
        let tables = &map.tables;
        let mut symbols = Symbols::default();
        let ids = convert_types(tables, &mut symbols.types);
        let id = |ty: Type| ids.get(ty.0 as usize).copied().unwrap_or(TypeId::INTEGER);
        let extents = extents(map);
        let symbol = |name: Name, ty: Type, offset: i32| Symbol {
            is_argument: tables.name(name).kind == NameKind::Parameter,
            extent: extents.get(&tables.name(name).scope).copied().unwrap_or(EVERYWHERE),
            ..Symbol::new(tables.spell(name).to_owned(), id(ty), offset.into())
        };
        let address = |index: u32| items.get(index as usize).map_or(u32::MAX, |it| it.address);

        for &Record { op, span } in &map.records {
            match (op, symbols.layouts.last_mut()) {
                (Op::Routine { name, signature, start, end, .. }, _) => {
                    let result = tables.types.signature(signature).map(|(_, result)| result);
                    let result = result.filter(|&ty| ty != Type::VOID).map(id);
                    symbols.layouts.push(Layout { variables: Vec::new(), result });
                    // The instructions that make room for its variables have its heading's span.
                    let span_of = |index: u32| map.spans.get(index as usize);
                    let body = (start..end).find(|&index| span_of(index) != span_of(start));
                    let body = address(body.unwrap_or(start));
                    // The AM's address 0, which reads the input, belongs to the first routine.
                    let entry = if symbols.routines.is_empty() { 0 } else { address(start) };
                    symbols.add_routine(tables, name, entry..address(end), body, span);
                }
                (Op::Local { name, ty, offset, indirect, .. }, Some(layout)) => {
                    layout
                        .variables
                        .push(Symbol { is_indirect: indirect, ..symbol(name, ty, offset) });
                }
                _ => {}
            }
        }
        for entry in &map.entries {
            if let Entry::ConstantValue { name, ty, ref words } = entry.op {
                let value = match words[..] {
                    [low, high] if ty == Type::REAL => Real([low, high]).into(),
                    [word] => word.into(),
                    _ => continue,
                };
                symbols.constants.push((symbol(name, ty, 0), value));
            }
        }
        symbols.indexed()
    }

    /// The AM has a frame outside that of the main program, and neither has a name.
    fn add_routine(
        &mut self,
        tables: &Tables,
        name: Name,
        code: std::ops::Range<u32>,
        body: u32,
        span: Span,
    ) {
        if let (Name::NONE, Some(first)) = (name, self.routines.first_mut()) {
            "the outermost level".clone_into(&mut first.name);
        }
        let name = if name == Name::NONE { Routine::MAIN } else { tables.spell(name) };
        self.routines.push(Routine::new(name.to_owned(), code, body, span));
    }

    fn indexed(mut self) -> Symbols {
        let mut add = |symbol: &Symbol, meaning| {
            self.meanings.entry(symbol.name.clone()).or_default().push((symbol.extent, meaning));
        };
        for (routine, layout) in self.layouts.iter_mut().enumerate() {
            layout.variables.sort_by_key(|variable| variable.offset);
            for (at, variable) in layout.variables.iter().enumerate() {
                add(variable, Meaning::Variable(routine, at));
            }
        }
        for (at, (constant, _)) in self.constants.iter().enumerate() {
            add(constant, Meaning::Constant(at));
        }
        // Of two scopes around one place, the inner is the shorter.
        for meanings in self.meanings.values_mut() {
            meanings.sort_by_key(|(extent, _)| extent.end.saturating_sub(extent.start));
        }
        self
    }

    /// What an identifier means at a place in the source.
    pub fn meaning(&self, identifier: &str, here: Span) -> Option<Meaning> {
        let meanings = self.meanings.get(identifier)?;
        meanings.iter().find(|(extent, _)| extent.contains(here)).map(|&(_, meaning)| meaning)
    }

    /// The words that a variable takes in its frame.
    pub fn size(&self, variable: &Symbol) -> u32 {
        if variable.is_indirect { 1 } else { self.types.size(variable.ty) }
    }
}

fn extents(map: &SourceMap) -> HashMap<Scope, Span> {
    let scopes = map.entries.iter().filter_map(|entry| match entry.op {
        Entry::Scope { scope, .. } => Some((scope, entry.span)),
        _ => None,
    });
    scopes.collect()
}

/// Ours for each of the compiler's. Those that no variable of these machines has count as integers.
fn convert_types(tables: &Tables, types: &mut Types) -> Vec<TypeId> {
    let mut ids: Vec<TypeId> = Vec::new();
    for ty in (0..tables.types.next(Stage::Decl).0).map(Type) {
        let id = |part: Type| ids.get(part.0 as usize).copied().unwrap_or(TypeId::INTEGER);
        let shape = match *tables.types.shape(ty) {
            tables::Shape::Array { length, element, low, .. } => {
                Some(Shape::Array { low, count: length, element: id(element) })
            }
            tables::Shape::Record { ref fields } => {
                let named =
                    fields.iter().map(|it| (tables.spelling(it.spelling).into(), id(it.ty)));
                Some(Shape::Record { fields: types.lay_out(named) })
            }
            tables::Shape::HeapArray { element } => Some(Shape::HeapArray { element: id(element) }),
            _ => None,
        };
        ids.push(match (ty, shape) {
            (_, Some(shape)) => {
                let name = tables.types.name(ty).map(|name| tables.spell(name).to_owned());
                types.add(name.unwrap_or_else(|| tables.describe(ty)), shape)
            }
            (Type::BOOLEAN, _) => TypeId::BOOLEAN,
            (Type::CHARACTER, _) => TypeId::CHARACTER,
            (Type::REAL, _) => TypeId::REAL,
            _ => TypeId::INTEGER,
        });
    }
    ids
}
