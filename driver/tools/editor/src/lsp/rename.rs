//! Renames a name or a field.
//!
//! No scope rule is known here. The renamed text is compiled, and the new name is refused unless
//! every identifier still means what it meant and there is no new error.

use ir_formats::Span;
use ir_formats::source::cut;
use lsp_types::{Position, Range, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::View;
use crate::analysis::{Analysis, Id, Index};

pub fn prepare(view: &View, params: TextDocumentPositionParams) -> Result<Option<Range>, String> {
    Ok(target(view, params.position)?.map(|(_, span, _)| view.mapping.range(span)))
}

pub fn rename(view: &View, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let Some((index, _, id)) = target(view, params.text_document_position.position)? else {
        return Ok(None);
    };
    let (analysis, new) = (&view.analysis, params.new_name.as_str());
    check_spelling(analysis, index, new)?;
    let spans: Vec<_> = index.occurrences(id).map(|token| token.span).collect();
    let fix =
        spans.iter().fold(ir_formats::Fix::new("rename"), |fix, &span| fix.replace(span, new));
    let renamed = analysis.with_text(&ir_formats::fix::apply(&analysis.text, [&fix]));
    match renamed.as_ref().and_then(|renamed| Some((renamed, renamed.index()?))) {
        Some((renamed, after)) => compare((analysis, index), (renamed, after), new)?,
        None => return Err("the renamed program cannot be compiled".to_owned()),
    }
    Ok(Some(view.edit(spans.into_iter().map(|span| (span, new)))))
}

fn target(view: &View, position: Position) -> Result<Option<(&Index, Span, Id)>, String> {
    let Some(index) = view.analysis.index() else { return Ok(None) };
    let Some(number) = index.identifier_at(view.mapping.offset(position)) else { return Ok(None) };
    let token = &index.tokens[number];
    let word = token.span.text(&view.analysis.text);
    match token.meaning {
        Some(id) if index.symbols[id].declared.is_some() => Ok(Some((index, token.span, id))),
        Some(_) => Err(format!("`{word}` is a standard name, and cannot be renamed")),
        None => Err(format!("`{word}` is not declared")),
    }
}

/// Pass 1 must take all of it for one identifier, and say nothing.
fn check_spelling(analysis: &Analysis, index: &Index, new: &str) -> Result<(), String> {
    let alone = analysis.with_text(new);
    let tokens = alone.as_ref().and_then(Analysis::index).map(|index| &index.tokens[..]);
    let (title, shown) = (index.language.rules().title, cut(new, 40));
    match tokens {
        Some([only]) if only.span.end - only.span.start == new.len() as u32 => {
            if only.spelling().is_some() {
                return Ok(());
            } else if only.symbol().is_some() && new.starts_with(char::is_alphabetic) {
                return Err(format!("`{shown}` is a reserved word of {title}"));
            }
        }
        _ => {}
    }
    Err(format!("`{shown}` is not an identifier of {title}"))
}

fn compare(
    (analysis, before): (&Analysis, &Index),
    (renamed, after): (&Analysis, &Index),
    new: &str,
) -> Result<(), String> {
    if renamed.errors() > analysis.errors() {
        let place = |analysis: &Analysis, error: &ir_formats::Diagnostic| {
            (analysis.line_of(error.span.start), error.report.code.clone())
        };
        let old: Vec<_> = analysis.listing.errors().map(|error| place(analysis, error)).collect();
        let first = renamed.listing.errors().find(|error| !old.contains(&place(renamed, error)));
        let what = first.map_or(String::new(), |error| {
            format!(" at line {}: {}", renamed.line_of(error.span.start), error.report.message)
        });
        return Err(format!("the name `{new}` would cause an error{what}"));
    }
    let count = before.tokens.len().max(after.tokens.len());
    let Some(number) = (0..count).find(|&it| declaration(before, it) != declaration(after, it))
    else {
        return Ok(());
    };
    let line =
        |token: usize| after.tokens.get(token).map_or(0, |it| renamed.line_of(it.span.start));
    Err(match declaration(after, number) {
        Some(other) => format!(
            "`{new}` at line {} would then mean what is declared at line {}",
            line(number),
            line(other)
        ),
        None => format!("`{new}` at line {} would then mean something else", line(number)),
    })
}

/// The number of the token that declares what this one means. Renaming changes neither number.
fn declaration(index: &Index, token: usize) -> Option<usize> {
    let declared = index.symbols[index.tokens.get(token)?.meaning?].declared?;
    Some(index.tokens_before(declared.start))
}
