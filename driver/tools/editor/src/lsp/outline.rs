//! The declarations of a program, each under the routine or type in whose text it stands.

use std::cmp::Reverse;

use ir_formats::Span;
use ir_formats::source::cut;
use lsp_types::{DocumentSymbol, DocumentSymbolParams, SymbolInformation, SymbolKind};

use super::View;
use crate::analysis::{Analysis, Index, Kind, Symbol};

/// Declarations that lie deeper are listed at this depth, since editors recurse over the tree.
const DEPTH: usize = 30;

pub fn tree(view: &View, _: DocumentSymbolParams) -> Option<Vec<DocumentSymbol>> {
    let (analysis, index) = (&view.analysis, view.analysis.index()?);
    let mut symbols: Vec<_> =
        index.symbols.iter().filter(|it| it.kind != Kind::Parameter).collect();
    symbols.sort_by_key(|symbol| (symbol.extent.start, Reverse(symbol.extent.end)));

    // The entries that can still take children, the innermost last.
    let mut open: Vec<(&Symbol, DocumentSymbol)> = Vec::new();
    let mut outermost = Vec::new();
    for symbol in symbols {
        let Some(declared) = symbol.declared else { continue };
        close_up_to(Some(symbol.extent), &mut open, &mut outermost);
        if symbol.kind != Kind::Field || open.last().is_some_and(|it| it.0.kind == Kind::Type) {
            open.push((symbol, entry(view, symbol, declared, detail(analysis, index, symbol))));
        }
    }
    close_up_to(None, &mut open, &mut outermost);
    Some(outermost)
}

/// Closes the entries that cannot hold a declaration with this extent.
fn close_up_to(
    extent: Option<Span>,
    open: &mut Vec<(&Symbol, DocumentSymbol)>,
    outermost: &mut Vec<DocumentSymbol>,
) {
    while let Some((parent, _)) = open.last() {
        let can_hold = open.len() < DEPTH && (parent.is_routine() || parent.kind == Kind::Type);
        if can_hold && extent.is_some_and(|extent| parent.extent.contains(extent)) {
            break;
        }
        let closed = open.pop().map(|(_, entry)| entry);
        match open.last_mut() {
            Some((_, parent)) => parent.children.get_or_insert_default().extend(closed),
            None => outermost.extend(closed),
        }
    }
}

#[expect(deprecated, reason = "the field `deprecated` has to be given")]
fn entry(view: &View, symbol: &Symbol, declared: Span, detail: Option<String>) -> DocumentSymbol {
    DocumentSymbol {
        name: declared.text(&view.analysis.text).to_owned(),
        detail,
        kind: match symbol.kind {
            Kind::Constant => SymbolKind::CONSTANT,
            Kind::Procedure | Kind::Function => SymbolKind::FUNCTION,
            Kind::Type => SymbolKind::STRUCT,
            Kind::Field => SymbolKind::FIELD,
            _ => SymbolKind::VARIABLE,
        },
        tags: None,
        deprecated: None,
        range: view.mapping.range(symbol.extent),
        selection_range: view.mapping.range(declared),
        children: None,
    }
}

/// The same entries for an editor that takes no tree.
#[expect(deprecated, reason = "the field `deprecated` has to be given")]
pub fn list(view: &View, params: DocumentSymbolParams) -> Option<Vec<SymbolInformation>> {
    let mut waiting: Vec<_> = tree(view, params)?.into_iter().rev().map(|it| (it, None)).collect();
    let mut list = Vec::new();
    while let Some((DocumentSymbol { name, kind, range, children, .. }, parent)) = waiting.pop() {
        let children = children.unwrap_or_default().into_iter().rev();
        waiting.extend(children.map(|child| (child, Some(name.clone()))));
        let location = lsp_types::Location::new(view.uri.clone(), range);
        let (tags, deprecated) = (None, None);
        list.push(SymbolInformation {
            name,
            kind,
            tags,
            deprecated,
            location,
            container_name: parent,
        });
    }
    Some(list)
}

/// What to write beside a name: the heading of a routine, or else the type.
pub fn detail(analysis: &Analysis, index: &Index, symbol: &Symbol) -> Option<String> {
    match symbol.kind {
        _ if symbol.is_routine() => Some(one_line(&cut(symbol.heading.text(&analysis.text), 200))),
        Kind::Type => None,
        _ => symbol.ty.map(|ty| index.tables.describe(ty)),
    }
}

pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
