//! What Concurrent Pascal and EPL have in common: lists of names, comparisons, and the like.

use ir_formats::codes::syntax::MISPLACED_DECLARATION;
use ir_formats::formats::ir1::Symbol::{self, Comma};
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Binary, TypeSyntax};
use ir_formats::tables::Mode;
use ir_formats::{Diagnostic, Span};

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::{Doubts, Habit, guard, report};
use crate::token::{Kind, Word};

pub const EQUAL_FOR_BECOMES: Habit =
    Habit::of("=", Symbol::Becomes, "an assignment is written with `:=`; `=` compares");
pub const BECOMES_FOR_EQUAL: Habit =
    Habit::of(":=", Symbol::Equal, "comparisons and definitions have `=`; `:=` assigns");

/// `name ("," name)*`
pub fn names(p: &mut Parser, keys: Keys) -> Vec<Word> {
    let mut names = vec![p.identifier(keys | Comma)];
    while p.eat(Comma) {
        names.push(p.identifier(keys | Comma));
    }
    names
}

/// Declares each name with the type that was written last: `a, b: T` => `T a same-type b`
pub fn share_type(p: &mut Parser, names: &[Word], mut declare: impl FnMut(&mut Parser, Word)) {
    for (index, &name) in names.iter().enumerate() {
        if index > 0 {
            p.emit(TypeSyntax::SameType, name.span);
        }
        declare(p, name);
    }
}

pub fn variable(p: &mut Parser, Word { spelling, span }: Word) {
    p.emit(Op::Variable { spelling }, span);
}

pub fn field(p: &mut Parser, Word { spelling, span }: Word) {
    p.emit(TypeSyntax::FieldType { spelling }, span);
}

/// Declares the names of a declaration that is too broken to tell what they are.
pub fn unknown(p: &mut Parser, names: &[Word]) {
    for &name in names {
        guard::declare_unknown(p, name);
    }
}

/// Declares parameters that began at `doubts`. `rule` emits their type and gives their mode.
pub fn parameters(
    p: &mut Parser,
    names: &[Word],
    doubts: Doubts,
    rule: impl FnOnce(&mut Parser) -> Mode,
) {
    p.holding(|p, start| {
        let mode = rule(p);
        if p.recovery.in_doubt(doubts) {
            p.output.truncate(start);
            for &name in names {
                guard::parameter(p, name, mode, doubts, |_| {});
            }
            return;
        }
        share_type(p, names, |p, Word { spelling, span }| {
            p.emit(Op::Parameter { mode, spelling }, span);
        });
    });
}

/// The comparison that a token stands for.
pub fn comparison(kind: Kind) -> Option<Binary> {
    Some(match kind {
        Kind::Symbol(Symbol::Equal) => Binary::Equal,
        Kind::Symbol(Symbol::LessGreater) => Binary::NotEqual,
        Kind::Symbol(Symbol::Less) => Binary::Less,
        Kind::Symbol(Symbol::LessEqual) => Binary::AtMost,
        Kind::Symbol(Symbol::Greater) => Binary::Greater,
        Kind::Symbol(Symbol::GreaterEqual) => Binary::AtLeast,
        _ => return None,
    })
}

/// Reports that the part which starts here cannot follow the one that starts at `earlier`.
pub fn misplaced_declaration(p: &mut Parser, earlier: Span, help: &str) {
    let word = p.excerpt(p.span());
    let message = match word.eq_ignore_ascii_case(&p.excerpt(earlier)) {
        true => format!("one `{word}` stands before all its declarations, and is not repeated"),
        false => format!("this `{word}` comes too late"),
    };
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_DECLARATION, p.span(), message)
            .related(earlier, "it cannot follow this")
            .help(help),
    );
}
