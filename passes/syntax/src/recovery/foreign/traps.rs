//! Operators of other languages that start a comment in this one, so that pass 1 has dropped them
//! with the rest of their line.

use ir_formats::codes::syntax::FOREIGN_NOTATION;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Diagnostic, Span};

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::repair::{Checking, Patch, Suspects, best_of};
use crate::token::{Kind, Token};

/// How many tokens after the comment the error may show.
const NEAR: usize = 8;

pub const BEFORE_OPERAND: Keys = keys![If, While, Until, Becomes, LeftParenthesis, Wedge, Vee];
pub const AFTER_OPERAND: Keys = keys![RightParenthesis, RightBracket; Identifier, Integer];

#[derive(Clone, Copy)]
pub struct Trap {
    pub mark: &'static str,
    /// What the operator would follow, and one that can stand where it does.
    pub follows: Keys,
    pub like: Symbol,
    pub help: &'static str,
}

/// The patch that reads a comment near the error as part of the program, if that mends the error.
pub fn patch(p: &mut Parser, failure: usize, settled: usize) -> Option<Patch> {
    let trap = p.recovery.grammar.table.trap?;
    let near = failure.saturating_sub(NEAR).max(settled).max(1)..=failure;
    let patches: Vec<_> = near.filter_map(|at| trap.uncover(p, at)).collect();
    let (patch, reach) = best_of(p, failure, patches)?;
    (reach > failure + 2).then_some(patch)
}

impl Trap {
    /// The patch for the comment before the token at this position, if there is one.
    fn uncover(&self, p: &Parser, at: usize) -> Option<Patch> {
        let (previous, next) = (p.input.window()[at - 1], p.input.window()[at]);
        let text = p.source().get(previous.span.end as usize..)?.trim_start_matches([' ', '\t']);
        let comment = text.strip_prefix(self.mark)?.split('\n').next()?;
        let start = (p.source().len() - text.len()) as u32;
        let is_dropped = next.span.start > start || next.kind == Kind::EndOfFile;
        if !self.follows.contains(previous.kind) || !is_dropped {
            return None;
        }
        let mark = Span::new(start, start + self.mark.len() as u32);
        let mut new = vec![Token { span: mark, ..previous.changed_to(self.like).reported() }];
        new.extend(rescan(p, Span::new(mark.end, mark.end + comment.len() as u32), previous));
        let message = format!("{} has no operator `{}`", p.streams.rules().title, self.mark);
        let error = Diagnostic::new(FOREIGN_NOTATION, mark, message)
            .label("this starts a comment, so the rest of the line is not read")
            .help(self.help);
        let checking = Checking::Excused(Suspects::default());
        Some(Patch { checking, ..Patch::new(at..at, new, error) })
    }
}

/// Rough tokens for text that pass 1 took for a comment: enough to keep the brackets in step.
pub fn rescan(p: &Parser, span: Span, model: Token) -> Vec<Token> {
    const LONGEST: usize = 200;
    let mut tokens = Vec::new();
    let mut rest = p.text(span).trim_start();
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() < LONGEST) {
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let (kind, length) = match p.recovery.grammar.symbol_at(rest) {
            Some(symbol) if symbol.text().len() >= word => (symbol.into(), symbol.text().len()),
            _ if word > 0 => (Kind::Identifier, word),
            _ if first == '!' && rest.starts_with("!=") => (Kind::Operator, 2),
            _ if first == '!' && !p.recovery.grammar.symbols.contains(Bang.into()) => break,
            _ if first == '\'' => (Kind::Character, rest.chars().take(3).map(char::len_utf8).sum()),
            _ => (Kind::Operator, first.len_utf8()),
        };
        let start = span.end - rest.len() as u32;
        let span = Span::new(start, start + length as u32);
        tokens.push(Token { span, ..model.changed_to(kind).reported() });
        rest = rest[length..].trim_start();
    }
    tokens
}
