//! What indentation says about blocks.
//!
//! A missing `end` shows only much later, and the grammar is content with one put in almost
//! anywhere. The place that was meant is the one at which blocks and indentation agree.

use ir_formats::formats::ir1::Symbol;

use super::edit::Change;
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::indentation::Lines;
use crate::token::{Kind, Token};

pub const OPENERS: Keys = keys![Begin, Record, Case, Cycle, LeftBrace];
pub const CLOSERS: Keys = keys![End, RightBrace];

/// What a block's opener follows.
const HEADINGS: Keys = keys![Do, Then, Else, In, Tilde, RightParenthesis];

/// A block that has been opened.
struct Block {
    opener: Token,
    /// The least indentation of a line that starts inside it.
    inside: u32,
    /// Whether the first such line is no further in than the opener, so that they say nothing.
    is_flat: bool,
}

impl Lines {
    /// Counts the ways in which blocks disagree with the indentation: a closer that is not under
    /// its opener's line, and contents that are not further in than both.
    pub fn disorder(&self, tokens: &[Token]) -> i32 {
        let mut open: Vec<Block> = Vec::new();
        let mut faults = 0;
        for (at, &token) in tokens.iter().enumerate() {
            let leading = self.leading(token);
            let mut least = leading.unwrap_or(u32::MAX);
            if let Some(Block { opener, inside, is_flat }) =
                open.pop_if(|_| CLOSERS.contains(token.kind))
            {
                let indent = self.indent(opener);
                let is_guess = |token: Token| token.span.start == token.span.end;
                let misplaced = match leading {
                    // An opener that was put in may have had a line of its own, further in.
                    Some(closer) if is_guess(opener) => closer < indent,
                    Some(closer) => closer != indent,
                    None if is_guess(token) => !self.ends_block(&tokens[at + 1..], indent),
                    None => false,
                };
                let is_shallow = inside <= indent.max(leading.unwrap_or(0));
                faults +=
                    i32::from(misplaced) + i32::from(is_shallow && !(is_flat && is_guess(token)));
                least = least.min(inside);
            }
            if let Some(block) = open.last_mut() {
                block.is_flat |= block.inside == u32::MAX && least <= self.indent(block.opener);
                block.inside = block.inside.min(least);
            }
            if OPENERS.contains(token.kind) {
                open.push(Block { opener: token, inside: u32::MAX, is_flat: false });
            }
        }
        faults
    }

    /// Whether this token starts a line that is further out than the line before.
    fn outdents(&self, tokens: &[Token], at: usize) -> bool {
        let before = self.indent(tokens[at.saturating_sub(1)]);
        self.leading(tokens[at]).is_some_and(|indent| indent < before)
    }

    /// Whether this token is a closer that looks meant: it starts a line, and does not just repeat
    /// the line before.
    pub fn is_deliberate(&self, tokens: &[Token], at: usize) -> bool {
        let repeats =
            tokens[at.saturating_sub(1)].kind == tokens[at].kind && !self.outdents(tokens, at);
        CLOSERS.contains(tokens[at].kind) && self.leading(tokens[at]).is_some() && !repeats
    }

    /// Whether what follows could follow a block whose opener's line has this indentation.
    fn ends_block(&self, rest: &[Token], indent: u32) -> bool {
        match rest.iter().find(|token| token.kind != Symbol::Semicolon.into()) {
            Some(next) if next.kind == Kind::EndOfFile => true,
            Some(&next) => self.leading(next).is_some_and(|next| next <= indent),
            None => true,
        }
    }

    /// The brackets of blocks that it is worth putting in or taking out at this position.
    pub fn bracket_changes(&self, p: &Parser, at: usize) -> impl Iterator<Item = Change> {
        let window = p.input.window();
        let (token, previous) = (window[at], window[at.saturating_sub(1)]);
        let is_semicolon = token.kind == Symbol::Semicolon.into();
        let outdents = self.outdents(window, at + usize::from(is_semicolon));
        let indents = self.leading(token).is_some_and(|next| next > self.indent(previous));

        let (opener, closer) = match p.recovery.grammar.symbols.contains(Symbol::Begin.into()) {
            true => (Symbol::Begin, Symbol::End),
            false => (Symbol::LeftBrace, Symbol::RightBrace),
        };
        let changes = [
            (at == 0 || indents || HEADINGS.contains(previous.kind), Change::Insert(opener.into())),
            (outdents, Change::Insert(closer.into())),
            ((OPENERS | CLOSERS).contains(token.kind), Change::Delete),
        ];
        changes.into_iter().filter_map(|(likely, change)| likely.then_some(change))
    }
}

/// The bracket that `closer` would close after these tokens.
pub fn opener(before: &[Token], closer: Kind) -> Option<Token> {
    let openers = match closer {
        Kind::Symbol(Symbol::End) => keys![Begin, Record, Case, Cycle],
        Kind::Symbol(Symbol::RightBrace) => keys![LeftBrace],
        Kind::Symbol(Symbol::RightParenthesis) => keys![LeftParenthesis],
        Kind::Symbol(Symbol::RightBracket) => keys![LeftBracket],
        Kind::Symbol(Symbol::RightDotBracket) => keys![LeftDotBracket],
        _ => return None,
    };
    let mut unclosed = 0;
    before.iter().rev().copied().find(|token| {
        unclosed += i32::from(openers.contains(token.kind)) - i32::from(token.kind == closer);
        unclosed == 1
    })
}
