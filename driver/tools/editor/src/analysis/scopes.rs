//! Which symbols can be used at a place in the text, by the extents that pass 3 gives its scopes.

use std::cmp::Reverse;

use ir_formats::formats::ir1;
use ir_formats::tables::{Entry, Scope};
use ir_formats::{Record, Span, Spelling};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, Index, Kind};

/// The text of a routine, or of a component with its initial statement.
#[derive(Clone, Copy)]
pub struct Body {
    pub routine: Id,
    pub span: Span,
    /// The newest name that it sees. Where pass 2 has held a body back, that stands later in the text.
    pub newest: Id,
}

/// The scope around the whole program, which has no record.
const OUTERMOST: Scope = Scope(1);

fn holds(span: Span, offset: u32) -> bool {
    span.start <= offset && offset < span.end
}

impl Index {
    pub(super) fn read_scopes(&mut self, entries: &[Record<Entry>], length: u32) {
        let whole = Span::new(0, length + 1);
        let mut extents = FxHashMap::from_iter([(OUTERMOST, whole)]);
        for entry in entries {
            if let Entry::Scope { scope, .. } = entry.op {
                extents.insert(scope, self.up_to_next_token(entry.span, whole));
            }
        }
        let mut variables = Vec::new();
        for (id, symbol) in self.symbols.iter_mut().enumerate().skip(1) {
            match symbol.kind {
                Kind::Variable | Kind::Unknown => variables.push((symbol.extent.start, id)),
                _ => {
                    let scope = self.tables.name(ir_formats::Name(id as u32)).scope;
                    symbol.scope = extents.get(&scope).copied().unwrap_or_default();
                }
            }
        }

        // A variable is seen in the scope where it is written. Parva stores it in one further out.
        variables.sort_unstable();
        let mut extents: Vec<_> = extents.into_values().collect();
        extents.sort_by_key(|extent| (extent.start, Reverse(extent.end)));
        let (mut extents, mut open) = (extents.into_iter().peekable(), Vec::new());
        for (start, id) in variables {
            while let Some(extent) = extents.next_if(|extent| extent.start <= start) {
                open.push(extent);
            }
            while open.pop_if(|extent| extent.end <= start).is_some() {}
            self.symbols[id].scope = open.last().copied().unwrap_or(whole);
        }
    }

    /// A scope that no bracket has closed takes in the token after it, which may be half typed.
    fn up_to_next_token(&self, extent: Span, whole: Span) -> Span {
        let (before, after) = self.tokens.split_at(self.tokens_before(extent.end));
        match (before.last().and_then(|token| token.symbol()), after.first()) {
            (Some(ir1::Symbol::End | ir1::Symbol::RightBrace), _) => extent,
            (_, Some(next)) if next.spelling().is_some() && next.meaning.is_none() => {
                extent.to(next.span)
            }
            (_, Some(_)) => extent,
            (_, None) => Span::new(extent.start, whole.end),
        }
    }

    /// The routine in whose text an offset lies.
    pub fn routine_at(&self, offset: u32) -> Option<Id> {
        // An inner body ends first.
        self.bodies.iter().find(|body| holds(body.span, offset)).map(|body| body.routine)
    }

    /// The symbols that an identifier at this offset can mean, the innermost first.
    /// Standard names are not among them.
    pub fn visible_at(&self, offset: u32) -> Vec<Id> {
        let around = self.bodies.iter().filter(|body| holds(body.span, offset));
        let newest = around.map(|body| body.newest).max().unwrap_or(0);
        let wall = self.components.iter().find(|&&component| holds(component, offset));
        let mut candidates: Vec<Id> = (1..self.symbols.len()).collect();
        candidates.retain(|&id| {
            let symbol = &self.symbols[id];
            let is_walled_off = wall.is_some_and(|wall| !wall.contains(symbol.extent))
                && !matches!(symbol.kind, Kind::Constant | Kind::Type);
            let is_known = symbol.known_from <= offset || id <= newest;
            holds(symbol.scope, offset) && is_known && !is_walled_off
        });
        candidates.sort_by_key(|&id| self.nearness(id));

        let mut visible = Vec::new();
        for id in candidates {
            match &self.symbols[id] {
                opened if opened.kind == Kind::Opened => {
                    visible.extend(opened.ty.map(|ty| self.fields_of(ty)).unwrap_or_default());
                }
                symbol if symbol.declared.is_some() => visible.push(id),
                _ => {}
            }
        }
        let mut spellings = FxHashSet::default();
        visible.retain(|&id| spellings.insert(self.symbols[id].spelling));
        visible
    }

    /// Less for an inner scope, and for a later declaration in one scope.
    fn nearness(&self, id: Id) -> impl Ord + use<> {
        let scope = self.symbols[id].scope;
        (Reverse(scope.start), scope.end, Reverse(id))
    }

    /// Gives a meaning to the identifiers that have left no trace in the streams, because they
    /// were wrong where they stand or lie in text that pass 2 has skipped.
    pub(super) fn resolve_the_rest(&mut self) {
        let mut namesakes: FxHashMap<Spelling, Vec<Id>> = FxHashMap::default();
        for (id, symbol) in self.symbols.iter().enumerate() {
            if symbol.declared.is_some() && symbol.kind != Kind::Field {
                namesakes.entry(symbol.spelling).or_default().push(id);
            }
        }
        // The type of the place that ends with the token before, and those at the open subscripts.
        let (mut place, mut arrays) = (None, Vec::new());
        for number in 0..self.tokens.len() {
            let token = self.tokens[number];
            let follows_dot =
                number > 0 && self.tokens[number - 1].symbol() == Some(ir1::Symbol::Dot);
            if let (Some(spelling), None) = (token.spelling(), token.meaning) {
                let all = namesakes.get(&spelling).map_or(&[][..], Vec::as_slice);
                self.tokens[number].meaning = match follows_dot {
                    true => place.and_then(|record| self.field(record, spelling)),
                    false => self.nearest(all, token.span.start),
                };
            }
            let guess = match token.symbol() {
                Some(ir1::Symbol::Dot) => continue,
                Some(ir1::Symbol::LeftBracket | ir1::Symbol::LeftDotBracket) => {
                    arrays.push(place);
                    None
                }
                Some(ir1::Symbol::RightBracket | ir1::Symbol::RightDotBracket) => {
                    arrays.pop().flatten().and_then(|array| self.element(array))
                }
                _ => self.tokens[number].meaning.and_then(|id| self.symbols[id].ty),
            };
            place = self.places.get(&token.span.end).copied().or(guess);
            self.places.extend(place.map(|ty| (token.span.end, ty)));
        }
    }

    /// One that is declared too late will do, if no other is in scope.
    fn nearest(&self, namesakes: &[Id], offset: u32) -> Option<Id> {
        let in_scope = namesakes.iter().filter(|&&id| holds(self.symbols[id].scope, offset));
        let rank = |&id: &Id| (self.symbols[id].known_from > offset, self.nearness(id));
        in_scope.copied().min_by_key(rank)
    }
}
