//! The index of a text: its tokens, the things that it declares, and which token means which.

use ir_formats::formats::{ir1, ir2, ir3, ir4, ir5};
use ir_formats::tables::{Mode, NameKind, Tables};
use ir_formats::{Language, Name, Span, Spelling, Type};
use rustc_hash::FxHashMap;

use super::Analysis;
use super::fields::Fields;
use super::scopes::Body;

/// Where a symbol is in [`Index::symbols`]. That of a name is its name index.
pub type Id = usize;

pub struct Index {
    pub language: Language,
    /// As pass 5 has left them.
    pub tables: Tables,
    pub tokens: Vec<Token>,
    /// First the names, then the fields and what else pass 3 gives no name.
    pub symbols: Vec<Symbol>,
    pub(super) bodies: Vec<Body>,
    /// The extents of Concurrent Pascal's components.
    pub(super) components: Vec<Span>,
    pub(super) fields: Fields,
    /// The type of each place, by the offset at which it ends.
    pub(super) places: FxHashMap<u32, Type>,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub op: ir1::Op,
    pub span: Span,
    /// What an identifier means, if anything.
    pub meaning: Option<Id>,
    /// Whether the grammar wants a type here.
    pub is_type: bool,
}

/// A thing that an identifier can mean.
#[derive(Clone, Default)]
pub struct Symbol {
    pub spelling: Spelling,
    pub kind: Kind,
    /// The identifier in its declaration. A standard name has none.
    pub declared: Option<Span>,
    /// The whole declaration, and that without the body of a routine.
    pub extent: Span,
    pub heading: Span,
    /// Where the scope rules let it be used, unless another hides it.
    pub scope: Span,
    /// From where in that scope.
    pub known_from: u32,
    pub ty: Option<Type>,
    pub mode: Option<Mode>,
    pub parameters: Vec<Id>,
    /// That of a field within its record.
    pub offset: Option<u32>,
    /// The first of the symbols that must keep one spelling, as the fields of equivalent records.
    pub family: Id,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// Its declaration is broken.
    #[default]
    Unknown,
    Constant,
    Variable,
    Parameter,
    Procedure,
    Function,
    Type,
    Field,
    /// The variable that a `with` has opened.
    Opened,
}

impl From<NameKind> for Kind {
    fn from(kind: NameKind) -> Kind {
        match kind {
            NameKind::Unknown => Kind::Unknown,
            NameKind::Constant => Kind::Constant,
            NameKind::Variable => Kind::Variable,
            NameKind::Parameter => Kind::Parameter,
            NameKind::Procedure => Kind::Procedure,
            NameKind::Function => Kind::Function,
            NameKind::Type => Kind::Type,
            NameKind::With => Kind::Opened,
        }
    }
}

impl Symbol {
    pub fn is_routine(&self) -> bool {
        matches!(self.kind, Kind::Procedure | Kind::Function) || self.mode == Some(Mode::Routine)
    }
}

impl Token {
    pub fn symbol(&self) -> Option<ir1::Symbol> {
        match self.op {
            ir1::Op::Symbol { symbol } => Some(symbol),
            _ => None,
        }
    }

    pub fn spelling(&self) -> Option<Spelling> {
        match self.op {
            ir1::Op::Identifier { spelling } => Some(spelling),
            _ => None,
        }
    }
}

/// Whether this symbol can stand in front of an identifier that is being declared, and belong to it.
pub fn introduces(symbol: ir1::Symbol) -> bool {
    use ir1::Symbol::*;
    matches!(symbol, Var | Const | Type | Rec | Proc | Func | Fun | In | Out | InOut | Entry)
        || matches!(symbol, Procedure | Function | Int | Bool | Char | Void | Brackets)
}

impl Index {
    pub(super) fn new(analysis: &Analysis, language: Language) -> Option<Index> {
        let tokens = analysis.records::<ir1::Op>()?.program.into_iter();
        let tokens =
            tokens.map(|it| Token { op: it.op, span: it.span, meaning: None, is_type: false });
        let checked = analysis.records::<ir5::Op>()?;
        let resolved = analysis.records::<ir3::Op>()?;
        let mut index = Index {
            language,
            tables: checked.tables,
            tokens: tokens.collect(),
            symbols: Vec::new(),
            bodies: Vec::new(),
            components: Vec::new(),
            fields: Fields::default(),
            places: FxHashMap::default(),
        };
        index.enter_names();
        let records = index.read_names(&resolved.program);
        index.read_syntax(&analysis.records::<ir2::Op>()?.program);
        index.read_scopes(&resolved.entries, analysis.text.len() as u32);
        index.read_types(&checked.program, &checked.entries, &resolved.program);
        index.enter_fields(&records, &checked.entries);
        index.read_places(&analysis.records::<ir4::Op>()?.program);
        index.resolve_the_rest();
        Some(index)
    }

    pub fn spell(&self, id: Id) -> &str {
        self.tables.spelling(self.symbols[id].spelling)
    }

    /// The name index of a symbol that has one.
    pub fn name(&self, id: Id) -> Option<Name> {
        (id < self.tables.next_name().index()).then_some(Name(id as u32))
    }

    /// How many tokens start before this offset.
    pub fn tokens_before(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    /// The number of the identifier in which a cursor stands, or at either end of which.
    pub fn identifier_at(&self, offset: u32) -> Option<usize> {
        let after = self.tokens_before(offset.saturating_add(1));
        (after.saturating_sub(2)..after).rfind(|&number| {
            let token = &self.tokens[number];
            token.spelling().is_some() && offset <= token.span.end
        })
    }

    /// The identifier at a cursor, and what it means.
    pub fn meaning_at(&self, offset: u32) -> Option<(Span, Id)> {
        let token = &self.tokens[self.identifier_at(offset)?];
        Some((token.span, token.meaning?))
    }

    /// All the identifiers that mean this symbol or one of its family.
    pub fn occurrences(&self, id: Id) -> impl Iterator<Item = &Token> {
        let family = self.symbols[id].family;
        let belongs = move |it: Id| self.symbols[it].family == family;
        self.tokens.iter().filter(move |token| token.meaning.is_some_and(belongs))
    }

    pub fn is_declaration(&self, token: &Token) -> bool {
        token.meaning.is_some_and(|id| self.symbols[id].declared == Some(token.span))
    }

    /// The identifier with just this span and spelling. A record that a pass has made up has none.
    pub(super) fn identifier(&mut self, span: Span, spelling: Spelling) -> Option<&mut Token> {
        let number = self.tokens_before(span.start);
        let token = self.tokens.get_mut(number)?;
        (token.span == span && token.spelling() == Some(spelling)).then_some(token)
    }

    /// Says what an identifier means, unless that is known already.
    pub(super) fn mark(&mut self, span: Span, id: Id) {
        if let Some(token) = self.identifier(span, self.symbols[id].spelling) {
            token.meaning.get_or_insert(id);
        }
    }

    /// Adds a symbol whose declaration is, so far, only the identifier at this span.
    pub(super) fn declare(&mut self, spelling: Spelling, kind: Kind, span: Option<Span>) -> Id {
        let id = self.symbols.len();
        let (extent, family) = (span.unwrap_or_default(), id);
        let (heading, known_from) = (extent, extent.end);
        let symbol =
            Symbol { spelling, kind, extent, heading, known_from, family, ..Symbol::default() };
        self.symbols.push(symbol);
        if let Some(token) = span.and_then(|span| self.identifier(span, spelling)) {
            token.meaning = Some(id);
            self.symbols[id].declared = span;
        }
        id
    }
}
