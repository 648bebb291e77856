//! The edits that are worth a trial, and how unlikely each is as the undoing of a real mistake.

use std::ops::Range;

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol;

use super::layout;
use super::roles::DECLARERS;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::{Habit, indentation, trial::Failure};
use crate::token::{Kind, Token};

/// How many tokens before the error every edit is tried.
const NEAR: usize = 10;

/// How many tokens before the error a bracket of a block is put in or taken out.
pub const FAR: usize = 4000;

/// What a block costs that is at odds with the indentation.
pub const DISORDER: i32 = 12;

/// By how much an edit may cost more than the best and still be as likely.
const RIVAL: i32 = 6;

/// What a `;` is often wrongly written before.
const CLOSERS: Keys = keys![
    Else, Elsif, End, In, Until, RightParenthesis, RightBracket, RightBrace; EndOfFile
];

const BRACKETS: Keys = keys![
    LeftParenthesis,
    RightParenthesis,
    LeftBracket,
    RightBracket,
    LeftDotBracket,
    RightDotBracket
];

/// The symbols that people forget: those that hold a program together, and do nothing themselves.
#[rustfmt::skip]
const STRUCTURE: Keys = BRACKETS.with(keys![
    Semicolon, Comma, Colon, Becomes, Tilde, Equal, DotDot, LeftBrace, RightBrace,
    Begin, End, Let, In, If, Then, Else, While, Do, Of, To, From, Until,
    Const, Var, Type, Proc, Func, Fun, Procedure, Function, Void, Int, Array, Record
]);

/// The sets of symbols of which people write one for another.
const CONFUSED: &[Keys] = &[
    keys![Semicolon, Comma, Colon],
    keys![Colon, Becomes, Equal, Tilde],
    keys![RightParenthesis, RightBracket, RightBrace, RightDotBracket],
    keys![LeftParenthesis, LeftBracket, LeftBrace, LeftDotBracket],
    keys![Then, Do],
    keys![Const, Var, Type],
    keys![Proc, Func, Fun, Procedure, Function],
];

/// A repair needs only [`Kind::Operator`] to stand for all of these.
const BINARY_OPERATORS: Keys = keys![
    Plus,
    Minus,
    Star,
    Slash,
    DoubleSlash,
    Percent,
    Caret,
    Less,
    LessEqual,
    GreaterEqual,
    Greater,
    BackslashEqual,
    DoubleEqual,
    BangEqual,
    LessGreater,
    Wedge,
    Vee,
    DoubleAmpersand,
    DoubleBar,
    And,
    Or,
    Div,
    Mod
];

const SIGNS: Keys = keys![Equal, Bang, Not, Backslash, DoublePlus, DoubleMinus];

#[derive(Clone, Copy)]
pub struct Edit {
    pub at: usize,
    pub change: Change,
    pub reason: Reason,
    pub cost: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Insert(Kind),
    Delete,
    Replace(Kind),
}

/// Why an edit is more than a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Guess,
    Habit(&'static Habit),
    /// A reserved word is used as a name.
    Reserved,
    Misspelt,
    Doubled,
    StraySemicolon,
    /// A line ends without its `;`.
    EndOfLine,
}

impl Edit {
    pub fn has_reason(&self) -> bool {
        self.reason != Reason::Guess
    }

    /// Whether another edit that gets as far is about as likely. A missing or stray `;` and a
    /// misspelt word are so common that nothing is.
    pub fn is_rivalled_by(&self, other: &Edit, window: &[Token]) -> bool {
        // `a := 1; b = 2` also parses with an operator for its `;`, but nobody means that.
        let joins_phrases = !matches!(other.change, Change::Insert(_))
            && window[other.at].kind == Symbol::Semicolon.into();
        matches!(self.reason, Reason::Guess | Reason::Doubled | Reason::Habit(_))
            && !(self.has_reason() && joins_phrases)
            && other.cost <= self.cost + RIVAL
            && (other.at, other.change) != (self.at, self.change)
            && !(self.reason == Reason::Doubled
                && (other.at + 1, other.change) == (self.at, Change::Delete))
    }

    /// Which tokens go, and which comes in their place.
    pub fn splice(&self, window: &[Token]) -> (Range<usize>, Option<Token>) {
        let (at, old) = (self.at, window[self.at]);
        let new = |kind, span| Token { span, ..old.changed_to(kind) };
        match self.change {
            Change::Insert(kind) => {
                let end = at.checked_sub(1).map_or(old.span.start, |last| window[last].span.end);
                (at..at, Some(new(kind, Span::new(end, end))))
            }
            Change::Delete => (at..at + 1, None),
            Change::Replace(kind) => (at..at + 1, Some(new(kind, old.span))),
        }
    }

    /// Whether a person could have made the mistake that this edit undoes.
    pub fn is_plausible(&self, window: &[Token], failure: &Failure) -> bool {
        let (previous, old) = (window[self.at.saturating_sub(1)].kind, window[self.at].kind);
        let distance = failure.position - self.at;
        let is_wanted = |new: Kind| {
            distance == 0 && failure.wanted.as_ref().is_some_and(|it| it.contains(&new.describe()))
        };
        match self.change {
            _ if self.has_reason() => true,
            Change::Insert(Kind::Operator) => distance == 0,
            Change::Insert(new) if new == old || new == previous => {
                (BRACKETS | layout::OPENERS | layout::CLOSERS).contains(new)
            }
            Change::Insert(new) if STRUCTURE.contains(new) => true,
            Change::Insert(new) => matches!(new, Kind::Symbol(_)) && is_wanted(new),
            Change::Delete if (layout::OPENERS | layout::CLOSERS | BRACKETS).contains(old) => true,
            // Who writes an operator means something by it.
            Change::Delete if (BINARY_OPERATORS | SIGNS).contains(old) => false,
            Change::Delete => matches!(old, Kind::Symbol(_)) && distance == 0,
            Change::Replace(new) => {
                is_wanted(new) || CONFUSED.iter().any(|set| set.contains(old) && set.contains(new))
            }
        }
    }

    pub fn inserts_what_is_wanted(&self, failure: &Failure) -> bool {
        let Change::Insert(new @ Kind::Symbol(_)) = self.change else { return false };
        self.at == failure.position
            && failure.wanted.as_ref().is_some_and(|it| it.contains(&new.describe()))
    }

    /// Whether it puts in or takes out a bracket of a block.
    pub fn touches_block(&self, window: &[Token]) -> bool {
        let brackets = layout::OPENERS | layout::CLOSERS | Symbol::Let | Symbol::In;
        match self.change {
            Change::Insert(new) => brackets.contains(new),
            Change::Delete => brackets.contains(window[self.at].kind),
            Change::Replace(new) => {
                brackets.contains(new) || brackets.contains(window[self.at].kind)
            }
        }
    }
}

/// The edits to try for an error at `failure`. None is before `settled`.
pub fn candidates(p: &Parser, failure: usize, settled: usize) -> Vec<Edit> {
    let symbols = p.recovery.grammar.symbols.symbols().map(Kind::from);
    let symbols = symbols.filter(|&kind| !BINARY_OPERATORS.contains(kind));
    let kinds: Vec<_> = symbols.chain([Kind::Identifier, Kind::Integer, Kind::Operator]).collect();
    let near = failure.saturating_sub(NEAR).max(settled);

    let mut edits = Vec::new();
    for at in (near..=failure).rev() {
        let distance = (failure - at) as i32;
        let mut propose = |change, reason| {
            let cost = distance + cost(p.input.window()[at].kind, change);
            edits.push(Edit { at, change, reason, cost });
        };
        known_slips(p, at, &mut propose);
        for &kind in &kinds {
            propose(Change::Insert(kind), Reason::Guess);
        }
        if at < p.input.end {
            propose(Change::Delete, Reason::Guess);
            for &kind in &kinds {
                propose(Change::Replace(kind), Reason::Guess);
            }
        }
    }
    for at in (failure.saturating_sub(FAR).max(settled)..near).rev() {
        if is_doubled(p, at) && p.input.window()[at].kind.is_reserved_word() {
            edits.push(Edit {
                at,
                change: Change::Delete,
                reason: Reason::Doubled,
                cost: NEAR as i32,
            });
        }
        // A block that ends too early after `in` takes declarations out of scope with it.
        let saves_scope = p.input.window()[at.saturating_sub(1)].kind == Symbol::In.into();
        for change in indentation::lines(p).bracket_changes(p, at) {
            let cost =
                NEAR as i32 + cost(p.input.window()[at].kind, change) - i32::from(saves_scope);
            edits.push(Edit { at, change, reason: Reason::Guess, cost });
        }
    }
    edits
}

/// Proposes the edits at this position for which there is a reason.
fn known_slips(p: &Parser, at: usize, mut propose: impl FnMut(Change, Reason)) {
    let window = p.input.window();
    let (token, previous) = (window[at], window[at.saturating_sub(1)]);
    let text = p.text(token.span);
    if token.kind == Kind::EndOfFile || p.line_break_between(previous.span, token.span) {
        propose(Change::Insert(Symbol::Semicolon.into()), Reason::EndOfLine);
    }
    let Some(&next) = window.get(at + 1) else { return };
    for habit in p.recovery.grammar.habits(text) {
        let change = habit.meant.map_or(Change::Delete, |meant| Change::Replace(meant.into()));
        propose(change, Reason::Habit(habit));
    }
    if token.kind == Kind::Identifier {
        for word in
            p.recovery.grammar.symbols.symbols().filter(|word| is_misspelling(text, word.text()))
        {
            propose(Change::Replace(word.into()), Reason::Misspelt);
        }
    }
    if is_used_as_name(p, at) {
        propose(Change::Replace(Kind::Identifier), Reason::Reserved);
    }
    if is_doubled(p, at) {
        propose(Change::Delete, Reason::Doubled);
    }
    if token.kind == Symbol::Semicolon.into() && CLOSERS.contains(next.kind) {
        propose(Change::Delete, Reason::StraySemicolon);
    }
}

/// Whether this is a reserved word that is declared as a name, here or before.
fn is_used_as_name(p: &Parser, at: usize) -> bool {
    let window = p.input.window();
    let word = p.text(window[at].span);
    let (before, after) = (window[at.saturating_sub(1)].kind, window[at + 1].kind);
    let is_declared = DECLARERS.contains(before)
        && keys![Colon, Tilde, Equal, Comma, Semicolon, LeftParenthesis].contains(after)
        || keys![LeftParenthesis, Comma, Record, Semicolon].contains(before)
            && after == Symbol::Colon.into();
    let is_that_name = |token: &Token| token.kind == Kind::Identifier && p.text(token.span) == word;
    window[at].kind.is_reserved_word() && (is_declared || window[..at].iter().any(is_that_name))
}

/// Whether the token at this position repeats the one before it on its line.
fn is_doubled(p: &Parser, at: usize) -> bool {
    let (token, previous) = (p.input.window()[at], p.input.window()[at.saturating_sub(1)]);
    at > 0
        && (token.kind, token.value) == (previous.kind, previous.value)
        && !p.line_break_between(previous.span, token.span)
}

/// Whether `text` is `word` in other letter case, or with one slip, or two if it is long.
fn is_misspelling(text: &str, word: &str) -> bool {
    let slips = if word.len() < 6 { 1 } else { 2 };
    word.starts_with(char::is_alphabetic)
        && text.len() > 1
        && text.len().abs_diff(word.len()) <= slips
        && strsim::osa_distance(&text.to_lowercase(), &word.to_lowercase()) <= slips
}

/// People forget more than they add, and punctuation more than words. To lose a name is worst,
/// since it may be declared there.
fn cost(old: Kind, change: Change) -> i32 {
    let putting_in = |kind: Kind| match kind {
        Kind::Identifier => 2,
        _ if kind.is_reserved_word() => 4,
        _ => 3,
    };
    let taking_out = match old {
        Kind::Invalid | Kind::Operator => -8,
        Kind::Identifier => 5,
        _ => 4,
    };
    match change {
        // `let D; C` lacks its `in`, but `let D in ; C` would leave C outside the block.
        Change::Insert(Kind::Symbol(Symbol::In)) if old == Symbol::Semicolon.into() => DISORDER,
        Change::Insert(new) => putting_in(new),
        Change::Delete => taking_out,
        Change::Replace(new) => taking_out + putting_in(new) - 2,
    }
}
