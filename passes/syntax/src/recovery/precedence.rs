//! The warning for `a + b * c`, which in Triangle means `(a + b) * c`.
//!
//! It is given only where both readings could be well typed. Elsewhere, as in `a < b + 1`, pass 5
//! finds an error.

use ir_formats::codes::syntax::NO_PRECEDENCE;
use ir_formats::formats::Binary::{self, *};
use ir_formats::{Diagnostic, Span};

use crate::parser::Parser;
use crate::recovery::report;
use crate::token::{Kind, Token};

/// Watches the operators of one expression go by, for the first that would usually go first.
#[derive(Default)]
pub struct Watch {
    /// The last operator, and the span from the start of the expression to the operand after it.
    last: Option<(Binary, Span)>,
    surprise: Option<Surprise>,
}

/// `left loose middle tight right`
struct Surprise {
    loose: Binary,
    left: Span,
    middle: Span,
    tight: Span,
    /// The end of the last operand that would usually go with `middle`, once it is known.
    end: Option<u32>,
}

impl Watch {
    /// Looks at the operator at this position among the tokens of the expression.
    pub fn operator(&mut self, p: &Parser, operator: Binary, tokens: &[Token], at: usize) {
        let Some(&[before, sign, after]) = tokens.get(at.saturating_sub(1)..at + 2) else { return };
        let so_far = Span::new(tokens[0].span.start, after.span.start);
        let Some((loose, left)) = self.last.replace((operator, so_far)) else { return };
        match &mut self.surprise {
            Some(surprise) if !usually_precedes(operator, surprise.loose) => {
                surprise.end.get_or_insert(before.span.end);
            }
            None if usually_precedes(operator, loose) && matters(p, left, operator, after) => {
                let middle = Span::new(left.end, before.span.end);
                self.surprise = Some(Surprise { loose, left, middle, tight: sign.span, end: None });
            }
            _ => {}
        }
    }

    /// The parser is at the end of the expression.
    pub fn finish(self, p: &mut Parser) {
        if let Some(surprise) = self.surprise {
            report::remark(p, |p| surprise.warning(p));
        }
    }
}

fn usually_precedes(tight: Binary, loose: Binary) -> bool {
    matches!(
        (loose, tight),
        (Add | Subtract, Multiply | Divide | Modulo) | (Or, And) | (And | Or, Equal | NotEqual)
    )
}

/// `0 - a * b` is how Triangle negates, and has one value in both readings. `p /\ n = 1` has
/// only one reading that is well typed.
fn matters(p: &Parser, left: Span, tight: Binary, operand: Token) -> bool {
    let is_negation = p.text(left).chars().filter(|c| !c.is_whitespace()).eq("0-".chars());
    let with_literal = matches!(operand.kind, Kind::Integer | Kind::Character);
    !(is_negation || matches!(tight, Equal | NotEqual) && with_literal)
}

impl Surprise {
    fn warning(&self, p: &Parser) -> Diagnostic {
        let end = self.end.unwrap_or(p.previous().span.end);
        let [left, middle, right] =
            [self.left, self.middle, Span::new(self.tight.start, end)].map(|span| p.excerpt(span));
        let message =
            format!("`{}` does not go first: operators have no precedence", p.text(self.tight));
        Diagnostic::new(NO_PRECEDENCE, self.tight, message)
            .label("applied to all that stands to its left")
            .help(format!("this means `({left} {middle}) {right}`; write that if you meant it"))
            .help(format!("for the usual meaning, write `{left} ({middle} {right})`"))
    }
}
