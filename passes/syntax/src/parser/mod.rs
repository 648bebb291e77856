//! What every grammar stands on: a cursor over the tokens, an output that can hold records back,
//! and recovery by key sets.
//!
//! A rule takes the parser and its keys, and always writes a whole phrase of .ir2. It consumes a
//! token whenever it is called at one of its starters, and no loop goes on at the end of the
//! file, so every parse ends.

mod input;
mod operators;
mod output;
mod pending;
mod recovery;
mod trial;

use ir_formats::formats::ir1::{Pragma, Symbol};
use ir_formats::formats::{Phrase, ir1, ir2};
use ir_formats::{Span, Spelling, StreamError, Streams, StringIndex, limits};

pub use output::{Doubts, Mark};
pub use pending::Aside;
pub use recovery::List;
pub use trial::Failure;

use crate::grammar::Grammar;
use crate::keys::Keys;
use crate::token::{Kind, Token, Word};

/// How far a rule may look past the current token.
const LOOKAHEAD: usize = 3;

pub struct Parser<'a> {
    pub grammar: &'static Grammar,
    streams: Streams<'a, ir1::Op, ir2::Op>,
    /// The first failure of a stream. It ends the parse, and is the result of the pass.
    fault: Option<StreamError>,

    /// The tokens that have been read and not yet dropped. The last few always say end of file.
    tokens: Vec<Token>,
    position: usize,
    /// A copy of `tokens[position]`.
    token: Token,
    input: input::State,

    /// Records that are not yet written, and how many rules may still rearrange them.
    pending: pending::Pending,
    holders: usize,

    depth: usize,
    /// Goes up with every error and every doubtful token.
    doubts: usize,
    abandoned: bool,
    /// No message is given about a token before this position.
    quiet_until: usize,
    trial: Option<trial::Trial>,
}

impl<'a> Parser<'a> {
    pub fn new(streams: Streams<'a, ir1::Op, ir2::Op>, grammar: &'static Grammar) -> Self {
        let input = input::State::default();
        let mut parser = Parser {
            grammar,
            streams,
            fault: None,
            tokens: Vec::new(),
            position: 0,
            token: input.end_of_file(),
            input,
            pending: pending::Pending::default(),
            holders: 0,
            depth: 0,
            doubts: 0,
            abandoned: false,
            quiet_until: 0,
            trial: None,
        };
        parser.read_tokens(input::WINDOW);
        parser
    }

    /// Parses the program and writes it.
    pub fn parse(mut self) -> ir_formats::Result<()> {
        self.trial = None;
        self.parse_from_start();
        self.abandon();
        self.write_pending();
        self.fault.map_or_else(|| self.streams.finish(), Err)
    }

    fn parse_from_start(&mut self) {
        (self.quiet_until, self.abandoned) = (0, false);
        self.pending.clear();
        self.move_to(0);
        (self.grammar.program)(self);
    }

    /// Parses a phrase that may hold others of its kind: a command, an expression or a type.
    /// Every recursion must pass through here. What `rule` returns must not steer the parse,
    /// because a trial jumps over the phrases that it has seen before.
    #[inline]
    pub fn nested<T: Default>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.position;
        if self.trial.is_some() && self.jump_over_phrase() {
            return T::default();
        }
        self.depth += 1;
        if self.depth > limits::NESTING {
            self.too_deep();
        }
        let result = rule(self);
        self.depth -= 1;
        if self.trial.is_some() {
            self.remember_phrase(start);
        } else {
            self.write_if_due();
        }
        result
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        self.token.kind
    }

    #[inline]
    pub fn symbol(&self) -> Option<Symbol> {
        match self.token.kind {
            Kind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The span of the current token.
    #[inline]
    pub fn span(&self) -> Span {
        self.token.span
    }

    /// The token `distance` after the current one, up to [`LOOKAHEAD`].
    #[inline]
    pub fn peek(&self, distance: usize) -> Token {
        debug_assert!(distance <= LOOKAHEAD);
        self.tokens[self.position + distance]
    }

    /// The token that was consumed last, or at the start the first.
    #[inline]
    pub fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    /// From the start of `first` to the end of the token that was consumed last.
    #[inline]
    pub fn since(&self, first: Span) -> Span {
        Span::new(first.start, self.previous().span.end.max(first.start))
    }

    #[inline]
    pub fn at(&self, kind: impl Into<Kind>) -> bool {
        self.token.kind == kind.into()
    }

    #[inline]
    pub fn at_any(&self, kinds: Keys) -> bool {
        kinds.contains(self.token.kind)
    }

    /// Consumes the current token and gives its span.
    #[inline]
    pub fn advance(&mut self) -> Span {
        let span = self.token.span;
        self.doubts += usize::from(self.token.doubtful);
        match self.tokens.get(self.position + 1..self.position + 2 * LOOKAHEAD + 3) {
            Some(ahead) => (self.token, self.position) = (ahead[0], self.position + 1),
            None => self.advance_near_end(),
        }
        span
    }

    /// Consumes the current token if it is this symbol.
    #[inline]
    pub fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance();
        }
        found
    }

    /// Consumes an identifier, or reports that there is none and gives the missing one.
    #[inline]
    pub fn identifier(&mut self, keys: Keys) -> Word {
        if !self.at(Kind::Identifier) {
            self.fail("a name", keys | keys![; Identifier]);
            if !self.at(Kind::Identifier) {
                return Word { spelling: Spelling::MISSING, span: self.span() };
            }
        }
        Word { spelling: Spelling(self.token.value), span: self.advance() }
    }

    /// The value of the current token, if it is an integer.
    pub fn integer(&self) -> Option<i32> {
        self.at(Kind::Integer).then_some(self.token.value as i32)
    }

    /// The index of the current token, if it is a string.
    pub fn string(&self) -> Option<StringIndex> {
        self.at(Kind::StringLiteral).then_some(StringIndex(self.token.value))
    }

    /// Consumes and writes the current token, which is a literal or has been reported as invalid.
    #[inline]
    pub fn literal(&mut self) {
        let Token { kind, value, span, .. } = self.token;
        let literal = match kind {
            Kind::Integer => Some(Phrase::Integer { value: value as i32 }),
            Kind::Character => char::from_u32(value).map(|value| Phrase::Character { value }),
            Kind::Real => Some(Phrase::Real { value: self.input.reals[value as usize] }),
            _ => self.string().map(|string| Phrase::StringLiteral { string }),
        };
        self.emit(literal.unwrap_or(Phrase::Missing), span);
        self.advance();
    }

    /// Whether this pragma is on at the current token.
    pub fn pragma(&self, pragma: Pragma) -> bool {
        self.token.pragmas & input::bit(pragma) != 0
    }

    /// The whole source.
    pub fn source(&self) -> &str {
        &self.streams.header().text
    }

    pub fn text(&self, span: Span) -> &str {
        span.text(self.source())
    }

    pub fn spelling(&self, spelling: Spelling) -> &str {
        self.streams.tables().spelling(spelling)
    }

    pub fn rules(&self) -> &'static ir_formats::languages::Rules {
        self.streams.rules()
    }

    /// Whether a line ends between these two.
    pub fn line_break_between(&self, first: Span, second: Span) -> bool {
        self.text(Span::new(first.end, second.start)).contains('\n')
    }

    /// A piece of the source on one line and short enough for a message.
    pub fn excerpt(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.text(span).trim_end();
        let kept = text.char_indices().rev().take(LONGEST).take_while(|&(_, c)| c != '\n');
        match kept.last().map_or(0, |(at, _)| at) {
            0 => text.to_owned(),
            cut => format!("...{}", text[cut..].trim_start()),
        }
    }
}
