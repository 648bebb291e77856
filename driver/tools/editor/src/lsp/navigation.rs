//! From an identifier to its declaration, and to all its other occurrences.

use ir_formats::Span;
use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, Location, Position,
    ReferenceParams,
};

use super::View;

pub fn definition(view: &View, params: GotoDefinitionParams) -> Option<Location> {
    let index = view.analysis.index()?;
    let (_, id) =
        index.meaning_at(view.mapping.offset(params.text_document_position_params.position))?;
    Some(view.location(index.symbols[id].declared?))
}

pub fn references(view: &View, params: ReferenceParams) -> Option<Vec<Location>> {
    let position = params.text_document_position.position;
    let spans = occurrences(view, position, params.context.include_declaration)?;
    Some(spans.into_iter().map(|span| view.location(span)).collect())
}

pub fn highlights(view: &View, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let spans = occurrences(view, params.text_document_position_params.position, true)?;
    let highlight = |span| DocumentHighlight { range: view.mapping.range(span), kind: None };
    Some(spans.into_iter().map(highlight).collect())
}

fn occurrences(view: &View, position: Position, with_declarations: bool) -> Option<Vec<Span>> {
    let index = view.analysis.index()?;
    let (_, id) = index.meaning_at(view.mapping.offset(position))?;
    let tokens = index.occurrences(id).filter(|it| with_declarations || !index.is_declaration(it));
    Some(tokens.map(|token| token.span).collect())
}
