//! Keeps broken phrases from the later passes, which would complain of what nobody wrote.
//!
//! A phrase is *sound* if it has no error and no doubtful token. Each function here parses one by
//! a rule, and if it is not sound, takes its records back and writes a placeholder, or the
//! [`Trace`] of the names in it.

use ir_formats::formats::{TypeSyntax, ir2::Op};
use ir_formats::tables::Mode;
use ir_formats::{Span, Spelling};

use super::Recovery;
use super::trace::Trace;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::token::Word;

/// The count of doubts at some moment.
#[derive(Clone, Copy)]
pub struct Doubts(usize);

impl Recovery {
    pub fn doubts(&self) -> Doubts {
        Doubts(self.doubts)
    }

    /// Whether there has been an error or a doubtful token since then.
    pub fn in_doubt(&self, since: Doubts) -> bool {
        self.doubts != since.0
    }
}

/// Parses a command that holds no other. Of one that is not sound only the trace is left.
pub fn command(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let first = p.span();
    if let Some(trace) = broken(p, p.recovery.doubts(), rule) {
        trace.emit_command(p);
        declare_misplaced(p, p.since(first));
    }
}

/// Declares the names of the declaration that the command at `span` stands in for, if it does.
fn declare_misplaced(p: &mut Parser, span: Span) {
    let mut names = p.recovery.misplaced_names.clone();
    names.retain(|name| span.contains(name.span));
    for name in names {
        declare_unknown(p, name);
    }
}

/// Parses a condition and the word after it, without which it may be only part of what was meant.
#[inline(always)]
pub fn condition(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let first = p.span();
    if let Some(trace) = broken(p, p.recovery.doubts(), rule) {
        trace.emit_value(p, p.since(first));
    }
}

/// Parses a nested value.
pub fn value(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    condition(p, |p| p.nested(rule));
}

/// Parses a nested type. One that is not sound becomes `missing-type`.
pub fn type_denoter(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let first = p.span();
    if !if_sound(p, |p| p.nested(rule)) {
        p.emit_since(TypeSyntax::MissingType, first);
    }
}

/// Keeps what `rule` emits only if it is sound, and says whether it was.
pub fn if_sound(p: &mut Parser, rule: impl FnOnce(&mut Parser)) -> bool {
    broken(p, p.recovery.doubts(), rule).is_none()
}

/// Runs `rule` for a phrase that began at `doubts`. If that is not sound, takes back what the rule
/// has emitted and gives its trace.
#[inline(always)]
fn broken(p: &mut Parser, doubts: Doubts, rule: impl FnOnce(&mut Parser)) -> Option<Trace> {
    p.holding(|p, start| {
        rule(p);
        p.recovery.in_doubt(doubts).then(|| Trace::take(p, start))
    })
}

/// Parses a keyword, a name, and by `rule` the rest of its declaration. One that is not sound
/// still declares the name, as `unknown`.
pub fn declaration(p: &mut Parser, keys: Keys, rule: impl FnOnce(&mut Parser, Word)) {
    let doubts = p.recovery.doubts();
    p.advance();
    let name = p.identifier(keys);
    declare(p, name, doubts, |p| rule(p, name));
}

/// The same for a declaration that began at `doubts` and has been parsed as far as its name.
pub fn declare(p: &mut Parser, name: Word, doubts: Doubts, rule: impl FnOnce(&mut Parser)) {
    let known = p.recovery.further_names.len();
    if let Some(trace) = broken(p, doubts, rule) {
        trace.emit_command(p);
        declare_unknown(p, name);
        for further in p.recovery.further_names.split_off(known) {
            declare_unknown(p, further);
        }
    }
}

/// A declaration that lacks its name becomes a nameless variable, which excuses a later use.
pub fn declare_unknown(p: &mut Parser, Word { spelling, span }: Word) {
    if spelling == Spelling::MISSING {
        p.emit(TypeSyntax::MissingType, span);
        p.emit(Op::Variable { spelling }, span);
    } else {
        p.emit(Op::Unknown { spelling }, span);
    }
}

/// Declares a parameter that began at `doubts`, with the type that `rule` emits. One that is
/// not sound may be used in any way.
pub fn parameter(
    p: &mut Parser,
    name: Word,
    mode: Mode,
    doubts: Doubts,
    rule: impl FnOnce(&mut Parser),
) {
    let known = p.recovery.further_names.len();
    if broken(p, doubts, rule).is_none() {
        return p.emit(Op::Parameter { mode, spelling: name.spelling }, name.span);
    }
    let further = p.recovery.further_names.split_off(known);
    for Word { spelling, span } in [name].into_iter().chain(further) {
        p.emit(TypeSyntax::MissingType, span);
        p.emit(Op::Parameter { mode: Mode::Copy, spelling }, span);
    }
}

/// Declares a routine whose heading began at `doubts`. If the heading was not sound, the body
/// is still checked, but no call is.
pub fn declare_routine(p: &mut Parser, Word { spelling, span }: Word, doubts: Doubts) {
    if p.recovery.in_doubt(doubts) && spelling != Spelling::MISSING {
        p.emit(Op::Routine { spelling: Spelling::MISSING }, span);
        p.emit(Op::Unknown { spelling }, span);
    } else {
        p.emit(Op::Routine { spelling }, span);
    }
}
