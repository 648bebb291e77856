//! Errors, and recovery by key sets: report, then skip to a token at which some rule can go on.
//!
//! After a message there is no other until a few tokens have been parsed, since an error so
//! close to the last is nearly always its echo.

use ir_formats::codes::syntax::{TOO_DEEP, UNCLOSED_BRACKET, UNEXPECTED_TOKEN};
use ir_formats::formats::ir1::Symbol;
use ir_formats::{Diagnostic, Span, limits};

use super::Parser;
use crate::keys::Keys;
use crate::token::{Kind, Token};

/// How many tokens must be parsed after an error before the next is reported.
const QUIET: usize = 3;

/// The shape of a list inside brackets, as in `begin C; C end`.
pub struct List {
    pub separator: Symbol,
    /// The tokens that start an item.
    pub starters: Keys,
    /// The tokens that end the list.
    pub closers: Keys,
}

impl Parser<'_> {
    /// Consumes `symbol`. The keys must include what follows it.
    #[inline]
    pub fn expect(&mut self, symbol: Symbol, keys: Keys) -> Span {
        if self.at(symbol) { self.advance() } else { self.lack(symbol, None, keys) }
    }

    /// Consumes the symbol that closes the bracket at `opener`.
    #[inline]
    pub fn close(&mut self, opener: Span, symbol: Symbol, keys: Keys) -> Span {
        if self.at(symbol) { self.advance() } else { self.lack(symbol, Some(opener), keys) }
    }

    #[cold]
    fn lack(&mut self, symbol: Symbol, opener: Option<Span>, keys: Keys) -> Span {
        let span = self.span();
        self.expected(|| Kind::from(symbol).describe(), opener);
        if self.peek(1).kind == symbol.into() {
            self.advance();
        }
        self.recover_at(keys | symbol);
        self.eat(symbol);
        span
    }

    /// Parses `item (separator item)*` after the bracket at `opener`, and counts the items.
    /// The closer is left to the caller.
    #[inline]
    pub fn items(
        &mut self,
        list: &List,
        opener: Option<Span>,
        keys: Keys,
        mut item: impl FnMut(&mut Self, Keys),
    ) -> u32 {
        let keys = keys | list.closers;
        let mut count = 0;
        loop {
            item(self, keys | list.separator);
            count += 1;
            let more = self.eat(list.separator)
                || !self.at_any(list.closers) && self.resume(list, opener, keys);
            if !more {
                return count;
            }
        }
    }

    /// Recovers from a token that neither continues a list nor ends it. Says if an item follows.
    #[cold]
    fn resume(&mut self, list: &List, opener: Option<Span>, keys: Keys) -> bool {
        let closer = list.closers.symbols().next().map_or(Kind::EndOfFile, Kind::from);
        let wanted =
            || format!("{} or {}", Kind::from(list.separator).describe(), closer.describe());
        self.expected(wanted, opener.filter(|_| !self.at_any(list.starters)));
        self.recover_at(keys | list.starters | list.separator);
        self.eat(list.separator) || self.at_any(list.starters) && !self.at_any(list.closers)
    }

    /// Reports that `wanted`, such as "an expression", is not here, and skips to a key.
    #[cold]
    pub fn fail(&mut self, wanted: &str, keys: Keys) {
        self.expected(|| wanted.to_owned(), None);
        self.recover_at(keys);
    }

    /// Parses `rule` again and again to the end of the file. It is for what follows a program
    /// that has ended too early, which may hold more mistakes.
    pub fn rest_of_file(&mut self, starters: Keys, mut rule: impl FnMut(&mut Self)) {
        if !self.at(Kind::EndOfFile) {
            self.fail(&Kind::EndOfFile.describe(), starters);
        }
        // Its declarations are out of scope by now, so the later passes get none of it.
        self.holding(|p, start| {
            while !p.at(Kind::EndOfFile) {
                rule(p);
                p.retract(start).for_each(drop);
                p.recover_at(starters);
            }
        });
    }

    /// Skips to a key. Names and literals are too common to resume at, except where a line starts.
    pub fn skip_to(&mut self, keys: Keys) {
        let mut skipped = false;
        while !self.at(Kind::EndOfFile) {
            let reliable = || {
                !skipped
                    || self.symbol().is_some()
                    || self.line_break_between(self.previous().span, self.span())
            };
            if self.at_any(keys) && reliable() {
                break;
            }
            self.advance();
            skipped = true;
        }
    }

    fn recover_at(&mut self, keys: Keys) {
        self.skip_to(keys);
        self.quiet_until = self.position + QUIET;
    }

    #[cold]
    fn expected(&mut self, wanted: impl FnOnce() -> String, opener: Option<Span>) {
        self.doubts += 1;
        if self.is_quiet() {
            return;
        }
        if self.trial.is_some() {
            return self.fail_trial(|| Some(wanted()));
        }
        let diagnostic = self.unexpected(&wanted(), self.token);
        self.report(match opener {
            Some(opener) => self.unclosed(diagnostic, opener),
            None => diagnostic,
        });
    }

    /// Reports a mistake that a rule knows, and from which it goes on by itself.
    #[cold]
    pub fn mistake(&mut self, diagnostic: Diagnostic) {
        self.doubts += 1;
        if self.is_quiet() {
            return;
        }
        match self.trial {
            Some(_) if self.is_retrying_past_here() => {}
            Some(_) => self.fail_trial(|| None),
            None => self.report(diagnostic),
        }
        self.quiet_until = self.position + 1;
    }

    /// Reports an error or a warning that has no bearing on the parse. It is made only if needed.
    pub fn remark(&mut self, diagnostic: impl FnOnce(&Self) -> Diagnostic) {
        if self.trial.is_none() && !self.abandoned {
            self.streams.report(diagnostic(self));
        }
    }

    /// Whether any error has been reported so far, by this pass or the one before.
    pub fn has_errors(&self) -> bool {
        self.streams.tables().errors() > 0
    }

    /// An edit is to blame for any error after it, or it could hide in the quiet after another.
    fn is_quiet(&self) -> bool {
        self.abandoned || self.position < self.quiet_until && !self.is_past_edit()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.token.hushed && self.previous().kind != Kind::Invalid {
            self.streams.report(diagnostic);
        }
    }

    /// "expected `then`, found `do`".
    pub fn unexpected(&self, wanted: &str, found: Token) -> Diagnostic {
        let message = format!("expected {wanted}, found {}", self.describe(found));
        Diagnostic::new(UNEXPECTED_TOKEN, found.span, message)
    }

    /// Turns a message into one about the bracket at `opener`.
    pub fn unclosed(&self, mut diagnostic: Diagnostic, opener: Span) -> Diagnostic {
        if opener.start == opener.end {
            return diagnostic;
        }
        diagnostic.report.code = UNCLOSED_BRACKET.name.to_owned();
        diagnostic.related(opener, format!("this `{}` is not closed", self.excerpt(opener)))
    }

    /// How a message calls this very token.
    pub fn describe(&self, token: Token) -> String {
        match self.excerpt(token.span) {
            text if text.is_empty() => token.kind.describe(),
            text => format!("`{text}`"),
        }
    }

    #[cold]
    pub(super) fn too_deep(&mut self) {
        self.remark(|p| {
            Diagnostic::new(TOO_DEEP, p.span(), "phrases are nested too deeply")
                .help(format!("the limit is {} levels", limits::NESTING))
        });
        self.abandon();
    }
}
