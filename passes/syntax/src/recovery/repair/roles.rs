//! What a name seems to be, going by the tokens around it. Pass 2 knows no scopes, but this is
//! enough to tell `put x` from `n x`, and a variable named `loop` from a loop.

use std::collections::HashMap;

use ir_formats::Spelling;
use ir_formats::tables::NameKind;

use crate::keys::Keys;
use crate::parser::Parser;
use crate::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    Procedure,
    Function,
    Type,
}

/// The reserved words that are types. In Parva they start a declaration.
pub const TYPE_WORDS: Keys = keys![Int, Bool, Char, Real];

/// The reserved words that the name in a declaration follows.
pub const DECLARERS: Keys =
    keys![Var, Const, Type, Proc, Func, Fun, Procedure, Function, Void, Int, Bool, Char];

/// The role of each spelling at its first declaration.
pub struct Roles(HashMap<u32, Role>);

impl Roles {
    pub fn of(p: &Parser) -> Roles {
        let window = p.input.window();
        let mut roles = HashMap::new();
        for at in 0..p.input.end {
            let Some(role) = declared_at(window, at) else { continue };
            // A word before a `:` at the end of a line is `else:` or `try:`.
            let is_heading = keys![Colon].contains(window[at + 1].kind)
                && window
                    .get(at + 2)
                    .is_some_and(|it| p.line_break_between(window[at].span, it.span));
            if !is_heading {
                roles.entry(window[at].value).or_insert(role);
            }
        }
        Roles(roles)
    }

    pub fn get(&self, p: &Parser, token: Token) -> Option<Role> {
        if token.kind != Kind::Identifier {
            return None;
        }
        match standard(p, token) {
            // In `f() -> Integer ~` the type only looks declared.
            Some(Role::Type) => Some(Role::Type),
            standard => self.0.get(&token.value).copied().or(standard),
        }
    }
}

pub fn is_standard(p: &Parser, name: Token) -> bool {
    standard(p, name).is_some()
}

fn standard(p: &Parser, name: Token) -> Option<Role> {
    let text = p.streams.tables().spelling(Spelling(name.value));
    let (_, meaning) = p.streams.rules().standard.iter().find(|standard| standard.0 == text)?;
    Some(match meaning.kind() {
        NameKind::Procedure => Role::Procedure,
        NameKind::Function => Role::Function,
        NameKind::Type => Role::Type,
        _ => Role::Value,
    })
}

/// What the token at this position is declared as, if it looks like the name in a declaration.
pub fn declared_at(tokens: &[Token], at: usize) -> Option<Role> {
    const LONGEST_LIST: usize = 40;
    let is = |at: usize, kinds: Keys| tokens.get(at).is_some_and(|it| kinds.contains(it.kind));
    let name = keys![; Identifier];
    if !is(at, name) || tokens[at].value == Spelling::MISSING.0 {
        return None;
    }
    // In `int a, ref int b` the word before a type is no name.
    if is(at + 1, TYPE_WORDS) && is(at.wrapping_sub(1), keys![Comma]) {
        return None;
    }
    // The first and last of the list `a, b, c` that it is in.
    let (mut first, mut last) = (at, at);
    while at - first < LONGEST_LIST
        && is(first.wrapping_sub(1), keys![Comma])
        && is(first.wrapping_sub(2), name)
    {
        first -= 2;
    }
    while last - at < LONGEST_LIST && is(last + 1, keys![Comma]) && is(last + 2, name) {
        last += 2;
    }
    let follows = |kinds: Keys| is(at.wrapping_sub(1), kinds);
    let has_parameters = is(at + 1, keys![LeftParenthesis]);
    let types = TYPE_WORDS.with(keys![Brackets]);
    // In `a: T, b: U` the list `T, b` declares only `b`.
    let is_type = follows(keys![Colon, Of]);
    if follows(keys![Proc, Procedure, Void]) || follows(keys![Entry]) && has_parameters {
        Some(Role::Procedure)
    } else if follows(keys![Func, Fun, Function]) || follows(types) && has_parameters {
        Some(Role::Function)
    } else if follows(keys![Type]) {
        Some(Role::Type)
    } else if is(first.wrapping_sub(1), types | keys![Var, Const, InOut])
        || !is_type && is(last + 1, keys![Colon, Tilde])
        || follows(keys![Semicolon]) && is(at + 1, keys![Equal])
    {
        Some(Role::Value)
    } else {
        None
    }
}
