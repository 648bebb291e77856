//! Constants, types, variables and routines.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Ending, Phrase, Role, TypeSyntax};
use ir_formats::tables::Mode;
use ir_formats::{Primitive, Record as Written, Spelling};

use super::statements::compound;
use super::types::{self, component, type_denoter};
use super::{Within, mistakes};
use crate::extensions::output;
use crate::extensions::pascal_family::{self as family, names, share_type};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{Doubts, guard};
use crate::token::{Kind, Word};

pub const STARTERS: Keys = keys![Const, Type, Var, Procedure, Function, Program];

/// `declarations = (constPart | typePart)* [varPart] routine*`, which `begin` follows.
/// Says whether the headings of the routines are sound.
pub fn declarations(p: &mut Parser, within: Within, keys: Keys) -> bool {
    let keys = keys | STARTERS | Begin;
    // The start of the variables or the first routine, after which only routines may come.
    let mut late = None;
    let mut sound = true;
    loop {
        if !p.at_any(STARTERS | Begin) {
            p.fail("a declaration or `begin`", STARTERS | Begin);
        }
        let Some(word) = p.symbol().filter(|_| p.at_any(STARTERS)) else { return sound };
        if let (Const | Type | Var, Some(earlier)) = (word, late) {
            family::misplaced_declaration(p, earlier, mistakes::ORDER);
            late = None;
        }
        if !matches!(word, Const | Type) {
            late.get_or_insert(p.span());
        }
        p.nested(|p| match word {
            Const => part(p, keys, constant_definition),
            Type => part(p, keys, |p, keys| type_definition(p, within, keys)),
            Var => part(p, keys, |p, keys| variables(p, within, keys)),
            _ if within == Within::Routine => mistakes::nested_routine(p, keys),
            _ => sound &= routine(p, keys),
        });
    }
}

/// `part = ("const" | "type" | "var") (item ";")+`
fn part(p: &mut Parser, keys: Keys, item: impl Fn(&mut Parser, Keys)) {
    const ITEMS: Keys = keys![Entry; Identifier];
    p.advance();
    loop {
        item(p, keys | Semicolon);
        p.expect(Semicolon, keys | ITEMS);
        if !p.at_any(ITEMS) {
            return;
        }
    }
}

/// `id "=" constant` => `announce static constant manifest`
fn constant_definition(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    let name @ Word { spelling, span } = p.identifier(keys | Equal);
    guard::declare(p, name, doubts, |p| {
        p.emit(Op::Announce { spelling }, span);
        p.expect(Equal, keys | types::CONSTANTS);
        types::static_constant(p, keys);
        p.emit(Op::Manifest { spelling }, span);
    });
}

/// `id "=" type` => `announce T type-definition`
fn type_definition(p: &mut Parser, within: Within, keys: Keys) {
    let doubts = p.recovery.doubts();
    let name @ Word { spelling, span } = p.identifier(keys | Equal);
    p.expect(Equal, keys | types::STARTERS);
    if announced_type(p, &[name], spelling, doubts, within, keys) {
        p.emit(Op::TypeDefinition { spelling }, span);
    }
}

/// `["entry"] ids ":" type` => `announce+ T [mark] variable (same-type [mark] variable)*`
fn variables(p: &mut Parser, within: Within, keys: Keys) {
    let (doubts, first) = (p.recovery.doubts(), p.span());
    let is_entry = p.eat(Entry);
    let names = names(p, keys | Colon);
    p.expect(Colon, keys | types::STARTERS);
    if announced_type(p, &names, Spelling::MISSING, doubts, within, keys) {
        share_type(p, &names, |p, name| {
            if is_entry {
                p.emit(TypeSyntax::Mark { role: Role::Entry }, first);
            }
            family::variable(p, name);
        });
    }
    if p.at_any(keys![Becomes, Equal]) {
        mistakes::initial_value(p, keys);
    }
}

/// Announces the names of a declaration, parses its type, and says whether all is sound. If not,
/// it only declares them as unknown, with the values of any enumeration in the type.
fn announced_type(
    p: &mut Parser,
    names: &[Word],
    type_name: Spelling,
    doubts: Doubts,
    within: Within,
    keys: Keys,
) -> bool {
    p.holding(|p, start| {
        for name in names {
            p.emit(Op::Announce { spelling: name.spelling }, name.span);
        }
        let is_component = p.at_any(types::COMPONENTS);
        let sound = if is_component {
            // A mistake in a statement of a component leaves the rest worth checking.
            let sound_so_far = !p.recovery.in_doubt(doubts);
            component(p, type_name, within, keys) && sound_so_far
        } else {
            type_denoter(p, within, keys);
            !p.recovery.in_doubt(doubts)
        };
        if !sound {
            let enumerator = |Written { op, span }| match op {
                Op::Enumerator { spelling } if !is_component => Some(Word { spelling, span }),
                _ => None,
            };
            let enumerators: Vec<_> =
                output::retract(p, start).into_iter().filter_map(enumerator).collect();
            family::unknown(p, &[names, &enumerators].concat());
        }
        sound
    })
}

/// ```text
/// "procedure" ["entry"] id [params] ";" declarations compound ";"
/// "function" ["entry"] id [params] ":" id ";" declarations compound ";"
///     => S [mark] routine body D* C* end-body
/// ```
/// Says whether the heading is sound.
pub fn routine(p: &mut Parser, keys: Keys) -> bool {
    if p.at(Program) {
        sequential_program(p, keys);
        return true;
    }
    let (is_function, doubts) = (p.at(Function), p.recovery.doubts());
    let keyword = p.advance();
    let entry = p.at(Entry).then(|| p.advance());
    let name = p.identifier(keys | LeftParenthesis | Semicolon);
    signature(p, is_function, keys | Semicolon);
    if let Some(entry) = entry {
        p.emit(TypeSyntax::Mark { role: Role::Entry }, entry);
    }
    // The heading of a `forward` routine comes again, and only then declares its name.
    let is_forward = mistakes::is_word(p, 1, "forward");
    guard::declare_routine(
        p,
        if is_forward { Word { spelling: Spelling::MISSING, ..name } } else { name },
        doubts,
    );
    let sound = !p.recovery.in_doubt(doubts);
    p.expect(Semicolon, keys);

    let ending = if is_function { Ending::Result } else { Ending::Plain };
    p.emit(Op::Body { ending }, name.span);
    if is_forward {
        mistakes::forward(p);
    } else {
        declarations(p, Within::Routine, keys);
        compound(p, keys);
    }
    p.emit_since(Op::EndBody, keyword);
    p.expect(Semicolon, keys);
    sound
}

/// `"program" id [params] ";" ["entry" ids ";"]`
/// => `S mark routine body perform end-body interface*`
fn sequential_program(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    let keyword = p.advance();
    let name = p.identifier(keys | LeftParenthesis | Semicolon);
    signature(p, false, keys | Semicolon);
    p.emit(TypeSyntax::Mark { role: Role::Program }, keyword);
    guard::declare_routine(p, name, doubts);
    p.emit(Op::Body { ending: Ending::Plain }, name.span);
    p.emit(Phrase::Perform { primitive: Primitive::RunProgram }, name.span);
    p.emit_since(Op::EndBody, keyword);
    p.expect(Semicolon, keys | Entry);
    if p.eat(Entry) {
        guard::if_sound(p, |p| {
            for Word { spelling, span } in names(p, keys | Semicolon) {
                p.emit(Op::Interface { spelling }, span);
            }
        });
        p.expect(Semicolon, keys);
    }
}

/// `["(" paramGroup (";" paramGroup)* ")"] [":" id]`
/// => `signature (T parameter)* [T returns] end-signature`
pub fn signature(p: &mut Parser, is_function: bool, keys: Keys) {
    const GROUPS: List = List {
        separator: Semicolon,
        starters: keys![Var; Identifier],
        closers: keys![RightParenthesis],
    };
    let first = p.span();
    p.emit(TypeSyntax::Signature, first);
    if p.at(LeftParenthesis) {
        mistakes::bracketed(p, &GROUPS, keys.without(keys![Var, Semicolon]), parameter_group);
    }
    if is_function {
        let result = p.peek(1).span;
        guard::type_denoter(p, |p| {
            p.expect(Colon, keys | keys![; Identifier]);
            type_name(p, keys);
        });
        p.emit_since(TypeSyntax::Returns, result);
    }
    p.emit_since(TypeSyntax::EndSignature, first);
}

/// `paramGroup = ["var"] ids ":" ["univ"] id`
fn parameter_group(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    let is_var = p.eat(Var);
    let names = names(p, keys | Colon);
    family::parameters(p, &names, doubts, |p| {
        p.expect(Colon, keys | keys![Univ; Identifier]);
        let is_univ = p.eat(Univ);
        type_name(p, keys);
        match (is_var, is_univ) {
            (false, false) => Mode::Value,
            (true, false) => Mode::Var,
            (false, true) => Mode::Univ,
            (true, true) => Mode::UnivVar,
        }
    });
}

/// The type of a parameter or a result, which must have a name.
fn type_name(p: &mut Parser, keys: Keys) {
    if p.at(Kind::Identifier) && p.peek(1).kind != DotDot.into() {
        let name = p.identifier(keys);
        output::emit_type_use(p, name);
    } else {
        mistakes::unnamed_type(p, keys);
    }
}
