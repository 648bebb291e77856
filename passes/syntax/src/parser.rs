//! What the rules stand on: a cursor over the tokens, the output, and recovery by key sets.
//!
//! A rule takes the parser and its keys, and always writes a whole phrase of .ir2. It consumes a
//! token whenever it is called at one of its starters, and no loop goes on at the end of the
//! file, so every parse ends.

use ir_formats::formats::{ir1, ir1::Symbol, ir2};
use ir_formats::stream::Pending;
use ir_formats::{Record, Span, Spelling, StreamError, Streams, limits};

use crate::keys::Keys;
use crate::recovery::{self, Grammar, Recovery, report};
use crate::token::{self, Input, Kind, LOOKAHEAD, Token, Word};

/// How many tokens are read at a time, and how many records gather before they are written.
pub const BATCH: usize = 1 << 10;

pub struct Parser<'a> {
    pub streams: Streams<'a, ir1::Op, ir2::Op>,
    /// The first failure of a stream. It ends the parse, and is the result of the pass.
    pub fault: Option<StreamError>,
    pub input: Input,
    /// The records that are not yet written, and how many rules may still rearrange them.
    pub output: Pending<ir2::Op>,
    holders: usize,
    pub depth: usize,
    pub extensions: crate::extensions::State,
    pub recovery: Recovery,
}

/// The shape of a list, as in `begin C; C end`.
pub struct List {
    pub separator: Symbol,
    /// The tokens that start an item.
    pub starters: Keys,
    /// The tokens that end the list.
    pub closers: Keys,
}

impl<'a> Parser<'a> {
    pub fn new(streams: Streams<'a, ir1::Op, ir2::Op>, grammar: &'static Grammar) -> Self {
        let mut parser = Parser {
            streams,
            fault: None,
            input: Input::default(),
            output: Pending::default(),
            holders: 0,
            depth: 0,
            extensions: Default::default(),
            recovery: Recovery::new(grammar),
        };
        token::read(&mut parser, recovery::WINDOW);
        parser
    }

    pub fn finish(mut self) -> ir_formats::Result<()> {
        recovery::abandon(&mut self);
        recovery::write(&mut self);
        self.fault.map_or_else(|| self.streams.finish(), Err)
    }

    /// The token `distance` after the current one, up to [`LOOKAHEAD`].
    pub fn peek(&self, distance: usize) -> Token {
        self.input.tokens[self.input.position + distance]
    }

    /// The token that was consumed last, or at the start the first.
    pub fn previous(&self) -> Token {
        self.input.tokens[self.input.position.saturating_sub(1)]
    }

    pub fn kind(&self) -> Kind {
        self.peek(0).kind
    }

    pub fn span(&self) -> Span {
        self.peek(0).span
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self.kind() {
            Kind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn at(&self, kind: impl Into<Kind>) -> bool {
        self.kind() == kind.into()
    }

    pub fn at_any(&self, kinds: Keys) -> bool {
        kinds.contains(self.kind())
    }

    /// Consumes the current token and gives its span.
    #[inline(always)]
    pub fn advance(&mut self) -> Span {
        let token = self.peek(0);
        self.recovery.notice(token);
        if self.input.position + LOOKAHEAD + 1 < self.input.end || recovery::read_on(self) {
            self.input.position += 1;
        }
        token.span
    }

    /// Consumes the current token if it is this symbol.
    pub fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance();
        }
        found
    }

    /// Consumes `symbol`, or reports it and skips to a key. The keys must include what follows it.
    pub fn expect(&mut self, symbol: Symbol, keys: Keys) -> Span {
        if self.at(symbol) { self.advance() } else { report::lack(self, symbol, None, keys) }
    }

    /// The same for the symbol that closes the bracket at `opener`.
    pub fn close(&mut self, opener: Span, symbol: Symbol, keys: Keys) -> Span {
        if self.at(symbol) {
            self.advance()
        } else {
            report::lack(self, symbol, Some(opener), keys)
        }
    }

    /// Reports that `wanted`, such as "an expression", is not here, and skips to a key.
    pub fn fail(&mut self, wanted: &str, keys: Keys) {
        report::expected(self, || wanted.to_owned(), None);
        report::resume_at(self, keys);
    }

    /// Consumes an identifier, or reports that there is none and gives the missing one.
    #[inline(always)]
    pub fn identifier(&mut self, keys: Keys) -> Word {
        if !self.at(Kind::Identifier) {
            self.fail("a name", keys | keys![; Identifier]);
            if !self.at(Kind::Identifier) {
                return Word { spelling: Spelling::MISSING, span: self.span() };
            }
        }
        let spelling = Spelling(self.peek(0).value);
        Word { spelling, span: self.advance() }
    }

    /// Parses `item (separator item)*` after the bracket at `opener`, and counts the items.
    pub fn items(
        &mut self,
        list: &List,
        opener: Option<Span>,
        keys: Keys,
        mut item: impl FnMut(&mut Self, Keys),
    ) -> u32 {
        let keys = keys | list.closers;
        let mut count = 0;
        loop {
            item(self, keys | list.separator);
            count += 1;
            if self.eat(list.separator) {
                continue;
            }
            if self.at_any(list.closers) || !report::resume_list(self, list, opener, keys) {
                return count;
            }
        }
    }

    /// Parses a phrase that may hold others of its kind. Every recursion must pass through here.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Parser)) {
        self.depth += 1;
        if self.depth > limits::NESTING {
            report::too_deep(self);
        }
        recovery::phrase(self, rule);
        self.depth -= 1;
        if self.output.len() >= BATCH && self.holders == 0 {
            recovery::write(self);
        }
    }

    pub fn emit(&mut self, op: impl Into<ir2::Op>, span: Span) {
        self.output.push(Record { op: op.into(), span });
    }

    pub fn emit_since(&mut self, op: impl Into<ir2::Op>, first: Span) {
        self.emit(op, self.since(first));
    }

    /// From the start of `first` to the end of the token that was consumed last.
    pub fn since(&self, first: Span) -> Span {
        Span::new(first.start, self.previous().span.end.max(first.start))
    }

    /// Writes nothing until `rule` ends. The rule gets the index that its first record will have.
    pub fn holding<T>(&mut self, rule: impl FnOnce(&mut Self, usize) -> T) -> T {
        self.holders += 1;
        let result = rule(self, self.output.len());
        self.holders -= 1;
        result
    }
}
