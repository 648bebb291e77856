//! The patch for an edit of one token: whether it is worth advising, its message, and its fix.
//!
//! The message stands at the first token that cannot continue, and points at the edit if that is
//! elsewhere. An edit that parses but is not plausible only lets the parse go on: its message says
//! what was expected, and no more.

use ir_formats::codes::syntax::{
    FOREIGN_NOTATION, MISSPELT_WORD, RESERVED_WORD, STRAY_SEMICOLON, UNEXPECTED_TOKEN,
};
use ir_formats::formats::ir1::Symbol;
use ir_formats::{Diagnostic, Fix, Message};

use super::edit::{Change, Edit, Reason};
use super::roles::DECLARERS;
use super::search::Best;
use super::{Checking, Patch, Sharing, Suspects, layout, spacing};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::foreign::{CLOSING_WORD, forms};
use crate::recovery::report;
use crate::recovery::trial::Failure;
use crate::token::{Kind, Token};

/// How many tokens after a guess, at most, get no message while they are on the same line.
const ECHO: usize = 20;

const OPENING: Keys = keys![Begin, LeftBrace, LeftBracket, LeftParenthesis];

pub fn patch(p: &mut Parser, failure: &Failure, best: &Best) -> Patch {
    let (edit, window) = (&best.edit, p.input.window());
    let is_reported = window[failure.position].trust.hushed
        || window[edit.at].trust.hushed
        || window[failure.position.saturating_sub(1)].kind == Kind::Invalid;
    let is_plausible = edit.is_plausible(window, failure) && !best.fails_again_soon(p, failure);
    let error = if is_plausible { describe(p, failure, edit) } else { expected(p, failure) };
    let is_explained = is_plausible && (edit.has_reason() || edit.inserts_what_is_wanted(failure));
    let is_in_heading = edit.at + 1 >= failure.position && !is_explained;
    let error = if is_in_heading || !is_plausible {
        forms::explain(p, failure.position, error)
    } else {
        error
    };
    let fix = fix(p, edit, &error).filter(|_| is_plausible && !is_reported);
    let sharing = misunderstanding(p, failure, edit).map(Sharing::Anywhere);
    let sharing = sharing.or_else(|| Some(Sharing::Nearby(what_changes(p, edit))));

    let checking = checking(best, window, failure, fix.is_some());
    if matches!(checking, Checking::Excused(_)) {
        for edit in best.rivals.iter().chain([edit]) {
            cast_doubt(p, edit);
        }
    }
    if !edit.has_reason() || p.input.window()[edit.at].trust.hushed {
        hush_line(p, failure.position);
    }
    let mut message = Message::from(error);
    let is_only_way = best.rivals.iter().all(|it| !it.is_plausible(p.input.window(), failure));
    let is_at_error = edit.at == failure.position && matches!(edit.change, Change::Insert(_));
    let can_be_applied = is_only_way && (edit.has_reason() || is_at_error);
    let (old, mut new) = edit.splice(p.input.window());
    if let Some(token) = &mut new {
        token.trust.doubtful = fix.is_none();
    }
    message.fixes.extend(fix.map(|fix| if can_be_applied { fix.sure() } else { fix }));
    let message = (!is_reported).then_some(message);
    Patch { message, sharing, checking, ..Patch::silent(old, new.into_iter().collect()) }
}

fn checking(best: &Best, window: &[Token], failure: &Failure, has_fix: bool) -> Checking {
    let Best { edit, rivals, .. } = best;
    let is_beyond_doubt = match edit.reason {
        Reason::Misspelt | Reason::EndOfLine => true,
        Reason::StraySemicolon => window[edit.at + 1].kind.is_reserved_word(),
        _ => false,
    };
    let brings_name = |edit: &Edit| {
        matches!(edit.change, Change::Insert(Kind::Identifier) | Change::Replace(Kind::Identifier))
    };
    let is_declaration = window[edit.at.saturating_sub(8)..edit.at]
        .iter()
        .rev()
        .find(|token| !keys![Comma; Identifier].contains(token.kind))
        .is_some_and(|token| {
            keys![Var, Const, InOut, Int, Bool, Char, Brackets].contains(token.kind)
        });
    let changes_meaning = match (edit.reason, edit.change) {
        (Reason::Doubled, _) => false,
        (Reason::Guess, Change::Delete) => true,
        (Reason::Guess, Change::Replace(new)) if DECLARERS.contains(new) => true,
        _ => rivals.iter().any(|rival| rival.is_plausible(window, failure)),
    };
    let suspects = Suspects {
        earlier: rivals
            .iter()
            .map(|rival| edit.at.saturating_sub(rival.at))
            .filter(|&it| it <= 3)
            .max()
            .unwrap_or(0),
        declared_names: has_fix && changes_meaning,
        lost_name: is_declaration && rivals.iter().chain([edit]).any(brings_name),
    };
    match has_fix {
        _ if is_beyond_doubt => Checking::Trusted,
        true => Checking::OnProbation(suspects),
        false => Checking::Excused(suspects),
    }
}

/// What this edit has in common with others that undo the same misunderstanding.
fn misunderstanding(p: &Parser, failure: &Failure, edit: &Edit) -> Option<String> {
    let old = p.input.window()[edit.at];
    let text = p.text(old.span);
    // Who has written `:=` or `;` once knows of it, and has only slipped.
    let is_unknown = |kind: Kind| {
        !p.input.window().iter().any(|it| {
            it.kind == kind && p.describe(*it) == kind.describe() && spacing::is_written(*it)
        })
    };
    match (edit.reason, edit.change) {
        (Reason::Habit(_) | Reason::EndOfLine, Change::Insert(new) | Change::Replace(new))
            if is_unknown(new) && !new.is_reserved_word() =>
        {
            Some(new.describe())
        }
        (Reason::Guess, Change::Insert(Kind::Symbol(Symbol::Begin))) => {
            Some(CLOSING_WORD.to_owned())
        }
        (Reason::Guess, Change::Insert(new))
            if keys![Then, Do].contains(new) && is_unknown(new) =>
        {
            Some("the word after a condition".to_owned())
        }
        (Reason::Guess, Change::Insert(new))
            if edit.inserts_what_is_wanted(failure) && is_unknown(new) =>
        {
            Some(new.describe())
        }
        (Reason::Habit(habit), _) if old.kind == Kind::Identifier || !habit.may_be_a_slip() => {
            Some(habit.help.to_owned())
        }
        (Reason::Misspelt, Change::Replace(Kind::Symbol(word))) => {
            text.eq_ignore_ascii_case(word.text()).then(|| "letter case".to_owned())
        }
        (Reason::Reserved, _) => Some(text.to_owned()),
        _ => None,
    }
}

/// One slip may be an accident, but not the same again a line or two later.
fn what_changes(p: &Parser, edit: &Edit) -> String {
    let old = p.describe(p.input.window()[edit.at]);
    match edit.change {
        Change::Insert(new) => format!("insert {}", new.describe()),
        Change::Replace(new) => format!("{} for {old}", new.describe()),
        Change::Delete => format!("delete {old}"),
    }
}

fn fix(p: &Parser, edit: &Edit, error: &Diagnostic) -> Option<Fix> {
    let old = p.input.window()[edit.at];
    if matches!(edit.reason, Reason::Habit(habit) if !habit.is_exact) {
        return None;
    }
    let help = error.report.help.first()?;
    let is_written = spacing::is_written(old);
    match edit.change {
        Change::Insert(Kind::Symbol(new)) => Some(spacing::insert(p, Fix::new(help), edit.at, new)),
        Change::Replace(Kind::Symbol(new)) if is_written => {
            Some(spacing::replace(p, Fix::new(help), old.span, new.text()))
        }
        Change::Delete if is_written => Some(spacing::remove(p, Fix::new(help), old.span)),
        _ => None,
    }
}

/// Marks the tokens around an edit that may or may not be the right one.
fn cast_doubt(p: &mut Parser, edit: &Edit) {
    let after = if edit.change == Change::Delete { edit.at + 1 } else { edit.at };
    for token in &mut p.input.tokens[edit.at.saturating_sub(1)..=after] {
        token.trust.doubtful = true;
    }
}

/// After a guess, or the repair of a token that had its message already, the rest of the line gets
/// no message.
fn hush_line(p: &mut Parser, failure: usize) {
    let place = p.input.window()[failure].span;
    for position in failure + 1..p.input.end.min(failure + ECHO) {
        if p.line_break_between(place, p.input.window()[position].span) {
            break;
        }
        p.input.tokens[position].trust.hushed = true;
    }
}

/// Says what was expected and found.
fn expected(p: &Parser, failure: &Failure) -> Diagnostic {
    let found = p.input.window()[failure.position];
    let message = match &failure.wanted {
        Some(wanted) => return report::unexpected(p, wanted, found),
        None if found.kind == Kind::EndOfFile => "the file ends too early".to_owned(),
        None => format!("unexpected {}", p.describe(found)),
    };
    Diagnostic::new(UNEXPECTED_TOKEN, found.span, message)
}

fn describe(p: &Parser, failure: &Failure, edit: &Edit) -> Diagnostic {
    let window = p.input.window();
    let (found, old) = (window[failure.position], window[edit.at]);
    let written = p.describe(old);
    // A wrong word is the mistake itself, even if the parse got a little further.
    let on_word = |code, message: String| {
        report::reaching(p, Diagnostic::new(code, old.span, message), found.span, 2)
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
        (Reason::Habit(habit), _) if !habit.is_exact => {
            let message = format!("{} has no operator {written}", p.streams.rules().title);
            on_word(FOREIGN_NOTATION, message).help(habit.help)
        }
        (Reason::Habit(habit), Change::Replace(meant)) => {
            let message = format!("expected {}, found {written}", meant.describe());
            on_word(FOREIGN_NOTATION, message).help(habit.help)
        }
        (Reason::Habit(habit), _) => {
            on_word(FOREIGN_NOTATION, format!("{written} has no place here")).help(habit.help)
        }
        (Reason::Reserved, _) => {
            let message = format!("{written} is a reserved word, and cannot be a name");
            on_word(RESERVED_WORD, message).help("choose another name")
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
    let mut diagnostic = match new {
        Some(symbol @ Kind::Symbol(_)) if is_here && edit.has_reason() => {
            report::unexpected(p, &symbol.describe(), found)
        }
        _ => expected(p, failure),
    };
    if let Some(opener) = new.and_then(|new| layout::opener(&window[..edit.at], new)) {
        diagnostic = report::unclosed(p, diagnostic, opener.span);
    }

    let written = p.describe(old);
    let (place, label, help) = match edit.change {
        Change::Insert(new) => {
            let (new, neighbour) = (new.describe(), window[edit.at.saturating_sub(1)]);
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
        Change::Replace(new) => {
            let help = format!("write {} in place of {written}", new.describe());
            (old.span, format!("this may stand for {}", new.describe()), help)
        }
    };
    let is_marked = diagnostic.report.related.iter().any(|related| related.span == place);
    if !is_marked && (!is_here || p.line_break_between(place, found.span)) {
        diagnostic = diagnostic.related(place, label);
    }
    diagnostic.help(if edit.has_reason() { help } else { format!("perhaps {help}") })
}
