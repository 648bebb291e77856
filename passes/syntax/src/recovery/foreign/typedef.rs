//! `typedef int score;` in Parva, where no name can stand for a type, so that each use would fail too.

use ir_formats::Diagnostic;
use ir_formats::codes::syntax::FOREIGN_NOTATION;
use ir_formats::formats::ir1::Symbol::{Brackets, Semicolon};

use crate::parser::Parser;
use crate::recovery::repair::Patch;
use crate::recovery::repair::roles::TYPE_WORDS;
use crate::recovery::trial::Failure;
use crate::token::{Kind, Token};

/// Leaves the `typedef` out, and reads its type wherever its name stands.
pub fn patch(p: &mut Parser, failure: &Failure) -> Option<Patch> {
    let window = p.input.window();
    // Among statements, the word passes for the start of an assignment.
    let near = failure.position.saturating_sub(1)..=failure.position;
    let start = near.into_iter().find(|&at| p.text(window[at].span) == "typedef")?;
    let after = window.get(start + 1..p.input.end)?;
    let length = after.iter().take_while(|it| (TYPE_WORDS | Brackets).contains(it.kind)).count();
    let (ty, [name, semicolon, rest @ ..]) = after.split_at(length) else { return None };
    if ty.is_empty() || name.kind != Kind::Identifier || semicolon.kind != Semicolon.into() {
        return None;
    }

    let mut new = Vec::new();
    for &token in rest {
        if (token.kind, token.value) == (name.kind, name.value) {
            new.extend(ty.iter().map(|&word| Token { span: token.span, ..word }));
        } else {
            new.push(token);
        }
    }
    let written = p.excerpt(ty[0].span.to(ty[length - 1].span));
    let place = window[start].span.to(semicolon.span);
    let error = Diagnostic::new(FOREIGN_NOTATION, place, "Parva has no `typedef`")
        .help(format!("write `{written}` wherever `{}` stands", p.excerpt(name.span)));
    Some(Patch::new(start..p.input.end, new, error))
}
