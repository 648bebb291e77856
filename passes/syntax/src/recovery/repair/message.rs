//! The message for a mistake that an edit has mended.
//!
//! It stands at the first token that cannot continue, and points at the edit if that is elsewhere.

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::{
    FOREIGN_NOTATION, MISSPELT_WORD, STRAY_SEMICOLON, UNEXPECTED_TOKEN,
};

use super::edit::{Change, Edit, Reason};
use super::layout;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::report;
use crate::recovery::trial::Failure;
use crate::token::Kind;

const OPENING: Keys = keys![Begin, LeftBrace, LeftBracket, LeftParenthesis];

pub fn describe(p: &Parser, failure: &Failure, edit: &Edit) -> Diagnostic {
    let window = p.input.window();
    let (found, old) = (window[failure.position], window[edit.at]);
    let written = p.describe(old);
    // A wrong word is the mistake itself, even if the parse got a little further.
    let on_word = |code, message: String| match p.line_break_between(old.span, found.span) {
        false => Diagnostic::new(code, old.span, message),
        true => Diagnostic::new(code, found.span, message)
            .label("the program cannot go on from here")
            .related(old.span, "because of this"),
    };
    match (edit.reason, edit.change) {
        (Reason::Misspelt, Change::Replace(word)) => {
            let word = word.describe();
            let help = match written.eq_ignore_ascii_case(&word) {
                true => format!("letter case matters: write {word}"),
                false => format!("did you mean {word}?"),
            };
            on_word(MISSPELT_WORD, format!("expected {word}, found {written}")).help(help)
        }
        (Reason::Habit(help), Change::Replace(meant)) => {
            let message = format!("expected {}, found {written}", meant.describe());
            on_word(FOREIGN_NOTATION, message).help(help)
        }
        (Reason::Habit(help), _) => {
            on_word(FOREIGN_NOTATION, format!("unexpected {written}")).help(help)
        }
        (Reason::StraySemicolon, _) => {
            let next = window[edit.at + 1];
            let message = format!("a `;` cannot stand before {}", p.describe(next));
            let diagnostic = Diagnostic::new(STRAY_SEMICOLON, found.span, message);
            let label = "this says that more is to come";
            match failure.position == edit.at {
                true => diagnostic.label("this ends the phrase too early"),
                false => diagnostic.related(old.span, label),
            }
            .help("remove the `;`")
        }
        _ => suggest(p, failure, edit),
    }
}

/// Says what was expected and found, and offers the edit.
fn suggest(p: &Parser, failure: &Failure, edit: &Edit) -> Diagnostic {
    let window = p.input.window();
    let (found, old) = (window[failure.position], window[edit.at]);
    let is_here = edit.at == failure.position;
    let new = match edit.change {
        Change::Insert(new) | Change::Replace(new) => Some(new),
        Change::Delete => None,
    };
    let wanted = match new {
        Some(symbol @ Kind::Symbol(_)) if is_here && edit.is_sure() => Some(symbol.describe()),
        _ => failure.wanted.clone(),
    };
    let mut diagnostic = match wanted {
        Some(wanted) => report::unexpected(p, &wanted, found),
        None if found.kind == Kind::EndOfFile => {
            Diagnostic::new(UNEXPECTED_TOKEN, found.span, "the file ends too early")
        }
        None => Diagnostic::new(
            UNEXPECTED_TOKEN,
            found.span,
            format!("unexpected {}", p.describe(found)),
        ),
    };
    if let Some(opener) = new.and_then(|new| layout::opener(&window[..edit.at], new)) {
        diagnostic = report::unclosed(p, diagnostic, opener.span);
    }

    let written = p.describe(old);
    // A name that was put in stands for any phrase that was wanted.
    let name = |new: Kind| match &failure.wanted {
        Some(phrase) if is_here && new == Kind::Identifier && phrase.starts_with('a') => {
            phrase.clone()
        }
        _ => new.describe(),
    };
    let (place, label, help) = match edit.change {
        Change::Insert(new) => {
            let (new, neighbour) = (name(new), window[edit.at.saturating_sub(1)]);
            let side = if edit.at == 0 { "before" } else { "after" };
            let help = format!("insert {new} {side} {}", p.describe(neighbour));
            (neighbour.span, format!("{new} may be missing {side} this"), help)
        }
        Change::Delete if edit.reason == Reason::Doubled => {
            (old.span, "written twice".to_owned(), format!("remove the second {written}"))
        }
        Change::Delete if !is_here && OPENING.contains(old.kind) => {
            let help = format!("close this {written}, or remove it");
            (old.span, "this is never closed".to_owned(), help)
        }
        Change::Delete => {
            (old.span, "this may not belong here".to_owned(), format!("remove {written}"))
        }
        Change::Replace(Kind::Identifier) if old.kind.is_reserved_word() => {
            let help = format!("choose another name: {written} is a reserved word");
            (old.span, "a reserved word".to_owned(), help)
        }
        Change::Replace(new) => {
            let help = format!("write {} in place of {written}", name(new));
            (old.span, format!("this may stand for {}", name(new)), help)
        }
    };
    let is_marked = diagnostic.report.related.iter().any(|related| related.span == place);
    if !is_marked && (!is_here || p.line_break_between(place, found.span)) {
        diagnostic = diagnostic.related(place, label);
    }
    diagnostic.help(if edit.reason == Reason::EndOfLine { help } else { format!("perhaps {help}") })
}
