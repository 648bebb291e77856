//! Runs of operator characters that are no symbol of the language, such as `==` or `*-`.
//!
//! They are wrong wherever they stand. Until one is mended it passes for a binary operator.

use ir_formats::codes::syntax::{FOREIGN_NOTATION, JOINED_OPERATORS, UNKNOWN_OPERATOR};
use ir_formats::formats::ir1::Symbol;
use ir_formats::formats::{Unary, ir1};
use ir_formats::{Diagnostic, Fix, Span, Spelling};

use super::repair::{Checking, Patch, Sharing, Suspects, best_of, spacing};
use super::{Stage, Trust, foreign, trial};
use crate::parser::Parser;
use crate::token::{Kind, Token};

/// Takes in a record of .ir1 that is wrong wherever it stands.
pub fn accept(p: &mut Parser, op: ir1::Op, span: Span) {
    let pragmas = p.extensions.pragmas;
    let invalid = Token { kind: Kind::Invalid, value: 0, span, trust: Trust::REPORTED, pragmas };
    let ir1::Op::Operator { spelling } = op else { return p.input.tokens.push(invalid) };
    let operator = Token { kind: Kind::Operator, value: spelling.0, ..invalid };
    if matches!(p.recovery.stage, Stage::Final) {
        let meant = report(p, operator);
        p.input.tokens.extend(meant);
    } else {
        trial::give_up_draft(p);
        p.input.tokens.push(operator);
    }
}

/// An operator keeps its spelling until it has been reported.
fn is_unreported(token: &Token) -> bool {
    token.kind == Kind::Operator && token.value != Spelling::MISSING.0
}

/// The position of the first that is still to be mended, if it comes before `end`.
pub fn first_unreported(p: &Parser, end: usize) -> Option<usize> {
    p.input.tokens[..end].iter().position(is_unreported)
}

/// The patch for the operator at this position.
pub fn mend(p: &mut Parser, at: usize) -> Patch {
    if let Some(patch) = foreign::for_operator(p, at) {
        return patch;
    }
    let token = p.input.tokens[at];
    let mut fixes = Vec::new();
    for reading in readings(p, token).into_iter().filter(|reading| reading.is_exact) {
        let sound = Token { trust: Trust::FULL, ..token };
        let new = reading.meant.iter().map(|&symbol| sound.changed_to(symbol)).collect();
        let texts: Vec<_> = reading.meant.iter().map(|symbol| symbol.text()).collect();
        let help = &reading.error.report.help[0];
        let fix = match texts.is_empty() {
            true => spacing::remove(p, Fix::new(help), token.span).sure(),
            false => Fix::new(help).replace(token.span, texts.join(" ")).sure(),
        };
        let (sharing, checking) =
            (Some(Sharing::Anywhere(help.clone())), Checking::OnProbation(Suspects::default()));
        fixes.push(Patch {
            sharing,
            checking,
            ..Patch::new(at..at + 1, new, reading.error.fix(fix))
        });
    }
    best_of(p, at, fixes).map(|(patch, _)| patch).unwrap_or_else(|| {
        let reading = readings(p, token).remove(0);
        let sharing = Some(Sharing::Anywhere(p.text(token.span).to_owned()));
        Patch { sharing, ..Patch::new(at..at + 1, reading.tokens(token), reading.error) }
    })
}

/// Reports those of the window that the repairs did not get to.
pub fn report_the_rest(p: &mut Parser) {
    let mut tokens = Vec::new();
    for token in p.input.splice(0..p.input.end, &[]) {
        match is_unreported(&token) {
            true => tokens.extend(report(p, token)),
            false => tokens.push(token),
        }
    }
    p.input.splice(0..0, &tokens);
}

/// Reports an operator with no trial, and gives what was most likely meant.
fn report(p: &mut Parser, token: Token) -> Vec<Token> {
    let reading = readings(p, token).remove(0);
    let meant = reading.tokens(token);
    p.streams.report(reading.error);
    meant
}

/// What an operator may stand for.
struct Reading {
    error: Diagnostic,
    meant: Vec<Symbol>,
    is_exact: bool,
}

impl Reading {
    fn tokens(&self, model: Token) -> Vec<Token> {
        match self.meant.is_empty() {
            true => vec![model.changed_to(Kind::Operator)],
            false => self.meant.iter().map(|&symbol| model.changed_to(symbol)).collect(),
        }
    }
}

/// The likeliest comes first, and there is always one.
fn readings(p: &Parser, token: Token) -> Vec<Reading> {
    let text = p.streams.tables().spelling(Spelling(token.value));
    let complaint = |code| {
        let (text, language) = (p.excerpt(token.span), p.streams.rules().title);
        Diagnostic::new(code, token.span, format!("{language} has no operator `{text}`"))
    };
    // In `n--` it is a habit from C, and in `a--b` two operators.
    let rest = p.source().get(token.span.end as usize..).unwrap_or_default();
    let touches_operand = rest.starts_with(|next: char| next.is_alphanumeric() || next == '(');
    let pair = two_operators(p, text);
    let mut readings = Vec::new();
    for habit in p.recovery.grammar.habits(text).filter(|_| pair.is_none() || !touches_operand) {
        let error = complaint(FOREIGN_NOTATION).help(habit.help);
        let meant = habit.meant.into_iter().collect();
        readings.push(Reading { error, meant, is_exact: habit.is_exact });
    }
    if let Some(pair) = pair {
        let error = advise_parting(p, complaint(JOINED_OPERATORS), pair);
        readings.push(Reading { error, meant: pair.to_vec(), is_exact: true });
    }
    let mut operators: Vec<_> = p.streams.rules().binary.iter().map(|it| it.1).collect();
    operators.dedup();
    let help = format!("the binary operators are `{}`", operators.join(" "));
    let error = complaint(UNKNOWN_OPERATOR).help(help);
    readings.push(Reading { error, meant: Vec::new(), is_exact: false });
    readings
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
