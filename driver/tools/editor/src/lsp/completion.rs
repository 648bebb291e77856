//! What can be typed at the cursor: names in scope, fields after a dot, and reserved words.
//!
//! Where no identifier has been begun, the text is compiled with one put in at the cursor. That
//! mends `p.` and `n :=`, and the passes then say what kind of thing belongs there.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::Dot;
use ir_formats::tables::NameKind;
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, Documentation};
use rustc_hash::FxHashSet;

use super::{View, outline, standard};
use crate::analysis::{Analysis, Id, Index, Kind, introduces};

/// An identifier of every language, which is like no reserved word.
const STAND_IN: &str = "zqzq";

pub fn complete(view: &View, params: CompletionParams) -> Option<Vec<CompletionItem>> {
    let analysis = &view.analysis;
    let offset = view.mapping.offset(params.text_document_position.position);
    let cursor = Span::new(offset, offset).within(&analysis.text).start;
    let mut items = if analysis.index()?.identifier_at(offset).is_some() {
        items_at(analysis, cursor as u32)?
    } else {
        let (before, after) = analysis.text.split_at(cursor);
        // The blank keeps it apart from a reserved word that follows.
        items_at(&analysis.with_text(&[before, STAND_IN, " ", after].concat())?, cursor as u32 + 1)?
    };
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:06}"));
    }
    Some(items)
}

/// For the identifier at this offset, the likeliest first. In a comment or a literal there is none.
fn items_at(analysis: &Analysis, offset: u32) -> Option<Vec<CompletionItem>> {
    let index = analysis.index()?;
    let number = index.identifier_at(offset)?;
    let token = &index.tokens[number];
    let before = number.checked_sub(1).map(|before| &index.tokens[before]);
    match before.and_then(|before| before.symbol()) {
        Some(Dot) => {
            let fields = index.fields_of(index.place_ending_with(number.checked_sub(2)?)?);
            return Some(fields.into_iter().map(|id| declared(analysis, index, id)).collect());
        }
        Some(symbol) if introduces(symbol) && index.is_declaration(token) => return None,
        // A number with a letter after it.
        None if before.is_some_and(|it| it.span.end == token.span.start) => return None,
        _ => {}
    }

    let mut visible = index.visible_at(token.span.start);
    visible.retain(|&id| index.symbols[id].declared != Some(token.span));
    let rules = index.language.rules();
    let fold =
        |word: &str| if rules.case_sensitive { word.to_owned() } else { word.to_lowercase() };
    let taken: FxHashSet<_> = visible.iter().map(|&id| fold(index.spell(id))).collect();
    let mut items: Vec<_> = visible.into_iter().map(|id| declared(analysis, index, id)).collect();
    for &(name, meaning) in rules.standard.iter().filter(|(name, _)| !taken.contains(*name)) {
        items.push(CompletionItem {
            label: name.to_owned(),
            kind: Some(kind(meaning.kind().into())),
            detail: Some(standard::heading(name, meaning, &index.tables)),
            documentation: Some(Documentation::String(standard::meaning(meaning))),
            ..CompletionItem::default()
        });
    }
    let is_type = |item: &CompletionItem| item.kind == Some(kind(NameKind::Type.into()));
    if token.is_type {
        items.retain(is_type);
    }
    items.sort_by_key(is_type);
    items.extend(septet_lex::reserved_words(index.language).into_iter().map(|word| {
        CompletionItem {
            label: word.to_owned(),
            kind: Some(CompletionItemKind::KEYWORD),
            ..CompletionItem::default()
        }
    }));
    Some(items)
}

fn declared(analysis: &Analysis, index: &Index, id: Id) -> CompletionItem {
    let symbol = &index.symbols[id];
    CompletionItem {
        label: symbol.declared.map_or(index.spell(id), |span| span.text(&analysis.text)).to_owned(),
        kind: Some(if symbol.is_routine() {
            CompletionItemKind::FUNCTION
        } else {
            kind(symbol.kind)
        }),
        detail: outline::detail(analysis, index, symbol),
        ..CompletionItem::default()
    }
}

fn kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Procedure | Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Type => CompletionItemKind::STRUCT,
        Kind::Field => CompletionItemKind::FIELD,
        _ => CompletionItemKind::VARIABLE,
    }
}
