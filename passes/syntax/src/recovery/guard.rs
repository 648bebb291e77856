//! Keeps broken phrases from the later passes, which would complain of what nobody wrote.
//!
//! A phrase is *sound* if it has no error and no doubtful token. Each function here parses one by
//! a rule, and if it is not sound, takes its records back and writes a placeholder.

use ir_formats::Spelling;
use ir_formats::formats::{Phrase, TypeSyntax, ir2::Op};
use ir_formats::tables::Mode;

use super::Recovery;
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

/// Parses a command that holds no other. One that is not sound is left out.
pub fn command(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    if_sound(p, rule);
}

/// Parses a condition and the word after it, without which it may be only part of what was meant.
pub fn condition(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let first = p.span();
    if !if_sound(p, rule) {
        p.emit_since(Phrase::Missing, first);
    }
}

/// Keeps what `rule` emits only if it is sound, and says whether it was.
pub fn if_sound(p: &mut Parser, rule: impl FnOnce(&mut Parser)) -> bool {
    if_sound_since(p, p.recovery.doubts(), rule)
}

#[inline(always)]
fn if_sound_since(p: &mut Parser, doubts: Doubts, rule: impl FnOnce(&mut Parser)) -> bool {
    p.holding(|p, start| {
        rule(p);
        if p.recovery.in_doubt(doubts) {
            p.output.truncate(start);
        }
        !p.recovery.in_doubt(doubts)
    })
}

/// Parses a nested value. One that is not sound becomes `missing`.
pub fn value(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    nested_or(p, Phrase::Missing.into(), rule);
}

/// Parses a nested type. One that is not sound becomes `missing-type`.
pub fn type_denoter(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    nested_or(p, TypeSyntax::MissingType.into(), rule);
}

#[inline(always)]
fn nested_or(p: &mut Parser, placeholder: Op, rule: impl FnOnce(&mut Parser)) {
    let first = p.span();
    if !if_sound(p, |p| p.nested(rule)) {
        p.emit_since(placeholder, first);
    }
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
    if !if_sound_since(p, doubts, rule) {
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
    if if_sound_since(p, doubts, rule) {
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
