//! The window: the first tokens of the file, which are kept so that they can be edited and parsed
//! again. Once the parse has left it, tokens are dropped soon after they have been consumed.

use std::ops::Range;

use ir_formats::Spelling;

use super::{Stage, Trust, draft};
use crate::parser::{BATCH, Parser};
use crate::token::{self, Input, Kind, Token};

/// How many tokens are read before the parse starts.
pub const WINDOW: usize = 1 << 16;

impl Input {
    /// The tokens, and the end of the file after them.
    pub fn window(&self) -> &[Token] {
        &self.tokens[..=self.end]
    }

    /// Replaces some tokens, and gives back the old ones.
    pub fn splice(&mut self, old: Range<usize>, new: &[Token]) -> Vec<Token> {
        self.end = self.end - old.len() + new.len();
        self.tokens.splice(old, new.iter().copied()).collect()
    }

    fn forget(&mut self, count: usize) {
        self.end -= count;
        self.tokens.drain(..count);
    }
}

impl Token {
    /// A token that the source lacks, to stand where this one does.
    pub fn changed_to(self, kind: impl Into<Kind>) -> Token {
        Token { kind: kind.into(), value: Spelling::MISSING.0, ..self }
    }

    pub fn reported(self) -> Token {
        Token { trust: Trust::REPORTED, ..self }
    }
}

/// Reads more tokens, as the lookahead is about to reach the last, unless this is a trial, which
/// stays in its window. Says whether there is a token to move on to.
#[cold]
pub fn read_on(p: &mut Parser) -> bool {
    if may_read(p) {
        if !p.recovery.lints.need_tokens() {
            let consumed = std::mem::take(&mut p.input.position);
            p.input.forget(consumed);
            p.recovery.quiet_until = p.recovery.quiet_until.saturating_sub(consumed);
        }
        token::read(p, BATCH);
    }
    p.input.position < p.input.end
}

/// Goes to the end of the file, so that every rule returns, and reports nothing more.
pub fn abandon(p: &mut Parser) {
    p.recovery.abandoned = true;
    p.recovery.doubts += 1;
    while may_read(p) {
        p.input.forget(p.input.end.saturating_sub(1));
        token::read(p, BATCH);
    }
    p.input.position = p.input.end;
}

fn may_read(p: &mut Parser) -> bool {
    if p.input.exhausted {
        return false;
    }
    draft::publish(p);
    matches!(p.recovery.stage, Stage::Final)
}
