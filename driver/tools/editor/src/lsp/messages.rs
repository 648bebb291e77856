//! The compiler's messages as the editor shows them, and their fixes as quick fixes.

use ir_formats::codes::name::UNUSED_VARIABLE;
use ir_formats::{Report, Severity};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use super::View;

pub fn diagnostics(view: &View) -> Vec<Diagnostic> {
    let listing = &view.analysis.listing;
    let mut all: Vec<_> =
        listing.messages.iter().map(|it| diagnostic(view, &it.diagnostic)).collect();
    let (errors, warnings) = (listing.more_errors, listing.more_warnings);
    if let Some(last) = all.last().filter(|_| errors + warnings > 0) {
        let message = format!("{errors} more errors and {warnings} more warnings are not listed");
        let severity = Some(DiagnosticSeverity::INFORMATION);
        all.push(Diagnostic { range: last.range, severity, ..about_the_file(&message) });
    }
    all
}

/// For what is wrong with no place in the text, such as the options.
pub fn about_the_file(reason: &str) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("septet".to_owned()),
        message: reason.to_owned(),
        ..Diagnostic::default()
    }
}

fn diagnostic(view: &View, message: &ir_formats::Diagnostic) -> Diagnostic {
    let Report { code, message: first, label, related, help } = &message.report;
    let mut lines = vec![first.clone()];
    lines.extend((!label.is_empty()).then(|| label.clone()));
    lines.extend(help.iter().map(|help| format!("help: {help}")));
    if lines.iter().any(|line| line.contains("--lang triangle-extended")) {
        lines.push("help: in an editor, turn on the setting `septet.extendedTriangle`".to_owned());
    }
    let related = related.iter().map(|it| DiagnosticRelatedInformation {
        location: view.location(it.span),
        message: it.label.clone(),
    });
    Diagnostic {
        range: view.mapping.range(message.span),
        severity: Some(match message.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(code.clone())),
        related_information: Some(related.collect()),
        tags: (code == UNUSED_VARIABLE.name).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..about_the_file(&lines.join("\n"))
    }
}

/// The fixes of the messages on the lines of the range, since a cursor is seldom just on the mark.
pub fn fixes(view: &View, params: CodeActionParams) -> Option<Vec<CodeAction>> {
    let is_wanted = params.context.only.is_none_or(|kinds| {
        kinds.iter().any(|kind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind))
    });
    let mut actions = Vec::new();
    for message in view.analysis.listing.messages.iter().filter(|_| is_wanted) {
        let range = view.mapping.range(message.diagnostic.span);
        if range.end.line < params.range.start.line || params.range.end.line < range.start.line {
            continue;
        }
        actions.extend(message.fixes.iter().map(|fix| CodeAction {
            title: capitalized(&fix.title),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic(view, &message.diagnostic)]),
            edit: Some(view.edit(fix.edits.iter().map(|edit| (edit.span, edit.text.as_str())))),
            is_preferred: Some(fix.is_sure),
            ..CodeAction::default()
        }));
    }
    Some(actions)
}

fn capitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(characters)
        .collect()
}
