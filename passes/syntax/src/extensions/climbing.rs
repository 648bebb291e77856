//! Binary operators by precedence climbing, for the languages whose operators have precedence.
//!
//! `Expression ::= operand (operator operand)*` => `E E binary`, grouped as a table says.

use ir_formats::codes::syntax::CHAINED_COMPARISON;
use ir_formats::formats::{Binary, Phrase};
use ir_formats::{Diagnostic, Span};

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::report;
use crate::token::Kind;

/// The operators and operands of a language.
pub trait Operators {
    /// The precedence of the binary operator that this token is, higher for tighter, and its form.
    fn operator(kind: Kind) -> Option<(u8, Form)>;
    fn operand(p: &mut Parser, keys: Keys);
}

#[derive(Clone, Copy)]
pub enum Form {
    /// Groups to the left.
    Left(Binary),
    /// Groups to the right.
    Right(Binary),
    /// A comparison, which cannot be chained.
    Single(Binary),
    /// Groups to the left, and puts this record, `and-then` or `or-else`, between its operands.
    Lazy(Phrase),
}

/// Parses an expression whose operators have at least this precedence.
pub fn climb<Language: Operators>(p: &mut Parser, least: u8, keys: Keys) {
    let first = p.span();
    Language::operand(p, keys);
    climb_on::<Language>(p, first, least, keys);
}

/// The same when the first operand, which starts at `first`, has been parsed.
pub fn climb_on<Language: Operators>(p: &mut Parser, first: Span, least: u8, keys: Keys) {
    while let Some((precedence, form)) = operator::<Language>(p).filter(|found| found.0 >= least) {
        let sign = p.advance();
        match form {
            Form::Left(operator) | Form::Single(operator) => {
                climb::<Language>(p, precedence + 1, keys);
                p.emit_since(Phrase::Binary { operator }, first);
            }
            Form::Right(operator) => right_chain::<Language>(p, first, operator, precedence, keys),
            Form::Lazy(opening) => {
                p.emit(opening, sign);
                climb::<Language>(p, precedence + 1, keys);
                p.emit_since(Phrase::EndCondition, first);
            }
        }
        let goes_on = |p| operator::<Language>(p).is_some_and(|next| next.0 == precedence);
        if matches!(form, Form::Single(_)) && goes_on(p) {
            chained_comparison(p, sign);
        }
    }
}

/// An operator that is unknown or missing binds loosest, which never makes a chain.
fn operator<Language: Operators>(p: &Parser) -> Option<(u8, Form)> {
    match p.kind() {
        Kind::Operator => Some((0, Form::Left(Binary::Add))),
        kind => Language::operator(kind),
    }
}

/// `a ^ b ^ c` after its first operator. It is a loop, so that it may be of any length.
fn right_chain<Language: Operators>(
    p: &mut Parser,
    first: Span,
    binary: Binary,
    precedence: u8,
    keys: Keys,
) {
    let mut starts = vec![first];
    loop {
        let next = p.span();
        climb::<Language>(p, precedence + 1, keys);
        if operator::<Language>(p).is_none_or(|found| found.0 != precedence) {
            break;
        }
        p.advance();
        starts.push(next);
    }
    for start in starts.into_iter().rev() {
        p.emit_since(Phrase::Binary { operator: binary }, start);
    }
}

fn chained_comparison(p: &mut Parser, earlier: Span) {
    report::mistake(
        p,
        Diagnostic::new(CHAINED_COMPARISON, p.span(), "comparisons cannot be chained")
            .related(earlier, "the first comparison")
            .help("make two comparisons, and join them with a logical operator"),
    );
}
