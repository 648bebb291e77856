//! Errors, and recovery by key sets: report, then skip to a token at which some rule can go on.
//!
//! After a message there is no other until a few tokens have been parsed, since an error so
//! close to the last is nearly always its echo.

use ir_formats::codes::syntax::{TOO_DEEP, UNCLOSED_BRACKET, UNEXPECTED_TOKEN};
use ir_formats::formats::ir1::Symbol;
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Span, limits};

use super::Stage;
use super::draft::{self, Note};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::trial;
use crate::token::{Kind, Token};

/// How many tokens must be parsed after an error before the next is reported.
const QUIET: usize = 3;

/// Recovers from the lack of `symbol`, which may close the bracket at `opener`.
pub fn lack(p: &mut Parser, symbol: Symbol, opener: Option<Span>, keys: Keys) -> Span {
    let span = p.span();
    expected(p, || Kind::from(symbol).describe(), opener);
    if p.peek(1).kind == symbol.into() {
        p.advance();
    }
    resume_at(p, keys | symbol);
    p.eat(symbol);
    span
}

/// Recovers from a token that neither continues a list nor ends it. Says if an item follows.
pub fn resume_list(p: &mut Parser, list: &List, opener: Option<Span>, keys: Keys) -> bool {
    let closer = list.closers.symbols().next().map_or(Kind::EndOfFile, Kind::from);
    let wanted = || format!("{} or {}", Kind::from(list.separator).describe(), closer.describe());
    expected(p, wanted, opener.filter(|_| !p.at_any(list.starters)));
    resume_at(p, keys | list.starters | list.separator);
    p.eat(list.separator) || p.at_any(list.starters) && !p.at_any(list.closers)
}

/// Parses `rule` again and again to the end of the file. It is for what follows a program
/// that has ended too early, which may hold more mistakes.
pub fn rest_of_file(p: &mut Parser, starters: Keys, mut rule: impl FnMut(&mut Parser)) {
    if !p.at(Kind::EndOfFile) {
        p.fail(&Kind::EndOfFile.describe(), starters);
    }
    // Its declarations are out of scope by now, so the later passes get none of it.
    p.holding(|p, start| {
        while !p.at(Kind::EndOfFile) {
            rule(p);
            p.output.truncate(start);
            resume_at(p, starters);
        }
    });
}

/// Skips to a key. Names and literals are too common to resume at, except where a line starts.
pub fn skip_to(p: &mut Parser, keys: Keys) {
    let mut skipped = false;
    while !p.at(Kind::EndOfFile) {
        let reliable = || {
            !skipped || p.symbol().is_some() || p.line_break_between(p.previous().span, p.span())
        };
        if p.at_any(keys) && reliable() {
            break;
        }
        p.advance();
        skipped = true;
    }
}

/// The same after an error.
pub fn resume_at(p: &mut Parser, keys: Keys) {
    skip_to(p, keys);
    p.recovery.quiet_until = p.input.position + QUIET;
}

/// Reports that something else was wanted here.
pub fn expected(p: &mut Parser, wanted: impl FnOnce() -> String, opener: Option<Span>) {
    p.recovery.doubts += 1;
    if is_quiet(p) {
        return;
    }
    if !matches!(p.recovery.stage, Stage::Final) {
        return trial::fail_trial(p, Some(wanted()), None);
    }
    let diagnostic = unexpected(p, &wanted(), p.peek(0));
    let diagnostic = match opener {
        Some(opener) => unclosed(p, diagnostic, opener),
        None => diagnostic,
    };
    report(p, diagnostic);
}

/// Reports a mistake that a rule knows, and from which it goes on by itself.
pub fn mistake(p: &mut Parser, diagnostic: Diagnostic) {
    p.recovery.doubts += 1;
    if is_quiet(p) {
        return;
    }
    if matches!(p.recovery.stage, Stage::Final) {
        report(p, diagnostic);
    } else if !trial::is_retrying_past_here(p) {
        trial::fail_trial(p, None, Some(diagnostic));
    }
    p.recovery.quiet_until = p.input.position + 1;
}

/// Reports an error or a warning that has no bearing on the parse. It is made only if needed.
pub fn remark(p: &mut Parser, diagnostic: impl FnOnce(&Parser) -> Diagnostic) {
    if !matches!(p.recovery.stage, Stage::Trial(_)) && !p.recovery.abandoned {
        draft::note(p, Note::Message(diagnostic(p)));
    }
}

/// Writes a table record.
pub fn enter(p: &mut Parser, entry: Entry, span: Span) {
    draft::note(p, Note::Entry(entry, span));
}

/// Whether any error has been reported so far, by this pass or the one before.
pub fn has_errors(p: &Parser) -> bool {
    p.streams.tables().errors() > 0
}

/// An edit is to blame for any error after it, or it could hide in the quiet after another.
fn is_quiet(p: &Parser) -> bool {
    p.recovery.abandoned || p.input.position < p.recovery.quiet_until && !trial::is_past_edit(p)
}

fn report(p: &mut Parser, diagnostic: Diagnostic) {
    if !p.peek(0).trust.hushed && p.previous().kind != Kind::Invalid {
        p.streams.report(diagnostic);
    }
}

/// "expected `then`, found `do`".
pub fn unexpected(p: &Parser, wanted: &str, found: Token) -> Diagnostic {
    let message = format!("expected {wanted}, found {}", p.describe(found));
    Diagnostic::new(UNEXPECTED_TOKEN, found.span, message)
}

/// Says at the next token what the language does not allow.
pub fn misunderstood(p: &Parser, message: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, p.span(), message)
}

/// Turns a message into one about the bracket at `opener`.
pub fn unclosed(p: &Parser, mut diagnostic: Diagnostic, opener: Span) -> Diagnostic {
    if opener.start == opener.end {
        return diagnostic;
    }
    diagnostic.report.code = UNCLOSED_BRACKET.name.to_owned();
    diagnostic.related(opener, format!("this `{}` is not closed", p.excerpt(opener)))
}

pub fn too_deep(p: &mut Parser) {
    remark(p, |p| {
        Diagnostic::new(TOO_DEEP, p.span(), "phrases are nested too deeply")
            .help(format!("the limit is {} levels", limits::NESTING))
    });
    super::abandon(p);
}

/// Makes an error that stands at its cause reach the first token that cannot continue, if the two
/// take more than `most_lines`. That token is where the definition of a language puts the error.
pub fn reaching(p: &Parser, mut error: Diagnostic, stumble: Span, most_lines: usize) -> Diagnostic {
    const LONGEST: usize = 20;
    let cause = error.span;
    let lines = p.text(Span::new(cause.end, stumble.end.max(cause.end))).lines().count();
    if lines <= most_lines {
        return error;
    }
    if lines <= LONGEST {
        error.span = cause.to(stumble);
        return error.label("because of it, the program cannot go on from here");
    }
    error.span = stumble;
    error.label("the program cannot go on from here").related(cause, "the cause is here")
}
