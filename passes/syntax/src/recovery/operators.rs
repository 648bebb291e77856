//! Runs of operator characters that are no symbol of the language, such as `==` or `*-`.
//!
//! They are wrong wherever they stand, so they are reported as they are read, and the grammar
//! gets what was most likely meant.

use ir_formats::codes::syntax::{FOREIGN_NOTATION, JOINED_OPERATORS, UNKNOWN_OPERATOR};
use ir_formats::formats::ir1::Symbol;
use ir_formats::formats::{Unary, ir1};
use ir_formats::{Diagnostic, Span, Spelling};

use crate::parser::Parser;
use crate::token::{Kind, Token};

/// Takes in a record of .ir1 that is wrong wherever it stands.
pub fn accept(p: &mut Parser, op: ir1::Op, span: Span) {
    let token = Token {
        kind: Kind::Invalid,
        value: 0,
        span,
        trust: super::Trust::REPORTED,
        pragmas: p.extensions.pragmas,
    };
    match op {
        ir1::Op::Operator { spelling } => {
            operator(p, Token { kind: Kind::Operator, value: spelling.0, ..token })
        }
        _ => p.input.tokens.push(token),
    }
}

fn operator(p: &mut Parser, token: Token) {
    let text = p.streams.tables().spelling(Spelling(token.value));
    let complaint = |code| {
        let (text, language) = (p.excerpt(token.span), p.streams.rules().title);
        Diagnostic::new(code, token.span, format!("{language} has no operator `{text}`"))
    };
    // In `n--` it is a habit from C, and in `a--b` two operators.
    let rest = p.source().get(token.span.end as usize..).unwrap_or_default();
    let touches_operand = rest.starts_with(|next: char| next.is_alphanumeric() || next == '(');
    let pair = two_operators(p, text);
    let habit = p.recovery.grammar.habits(text).find(|_| pair.is_none() || !touches_operand);
    let (diagnostic, meant) = if let Some(habit) = habit {
        (complaint(FOREIGN_NOTATION).help(habit.help), habit.meant.into_iter().collect())
    } else if let Some(pair) = pair {
        (advise_parting(p, complaint(JOINED_OPERATORS), pair), pair.to_vec())
    } else {
        let operators = p.streams.rules().binary.iter().map(|overload| overload.1);
        let mut operators: Vec<_> = operators.collect();
        operators.dedup();
        let help = format!("the binary operators are `{}`", operators.join(" "));
        (complaint(UNKNOWN_OPERATOR).help(help), Vec::new())
    };
    p.streams.report(diagnostic);
    if meant.is_empty() {
        p.input.tokens.push(token);
    }
    p.input.tokens.extend(meant.into_iter().map(|symbol| token.changed_to(symbol)));
}

/// A symbol and then an operator that can start an operand, written without a space.
fn two_operators(p: &Parser, text: &str) -> Option<[Symbol; 2]> {
    use ir1::Symbol::{Backslash, Bang, Minus};
    let first = p.recovery.grammar.symbol_at(text)?;
    let rest = &text[first.text().len()..];
    let second = p.recovery.grammar.symbol_at(rest).filter(|symbol| symbol.text() == rest)?;
    matches!(second, Minus | Bang | Backslash).then_some([first, second])
}

fn advise_parting(p: &Parser, diagnostic: Diagnostic, pair: [Symbol; 2]) -> Diagnostic {
    let [first, second] = pair.map(Symbol::text);
    let negates = p.streams.rules().unary.iter().any(|overload| overload.0 == Unary::Minus);
    let help = if pair[1] == Symbol::Minus && !negates {
        format!("there is no unary minus either: for `{first}-b` write `{first} (0 - b)`")
    } else {
        format!("put a space between them: `{first} {second}`")
    };
    diagnostic.label("adjacent operator characters form one token").help(help)
}
