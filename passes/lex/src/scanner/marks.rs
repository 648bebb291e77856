//! Operators, punctuation and the marks that open comments, found by the longest match.

use std::cmp::Reverse;

use ir_formats::Diagnostic;
use ir_formats::codes::lex::{FOREIGN_SYMBOL, JOINED_COMMENT};
use ir_formats::formats::ir1::{Op, Symbol};

use super::Scanner;
use crate::lexicon::{Comment, Lexicon};

#[derive(Clone, Copy)]
enum Meaning {
    Symbol(Symbol),
    /// Another language's way to write this symbol.
    Habit(Symbol),
    Comment(&'static Comment),
    /// With whether its mark is also a symbol of the language.
    ForeignComment(&'static Comment, bool),
}

/// A lexicon's marks, arranged by their first byte.
pub struct Marks {
    /// The longest first.
    starting_with: [Vec<(&'static str, Meaning)>; 256],
    /// The symbol that a byte is by itself.
    alone: [Option<Symbol>; 256],
    /// Whether a byte can be the second of a token or of a comment's mark.
    continues: [bool; 256],
    in_operator: [bool; 256],
    /// How many opening brackets of another language have been reported and are not yet closed.
    foreign_brackets: usize,
}

impl Marks {
    pub fn new(lexicon: &'static Lexicon) -> Marks {
        let foreign = lexicon
            .foreign_comments
            .iter()
            .map(|c| (c.open, Meaning::ForeignComment(c, lexicon.mark(c.open).is_some())));
        let mut all: Vec<_> = foreign.collect();
        all.extend(lexicon.comments.iter().map(|c| (c.open, Meaning::Comment(c))));
        all.extend(lexicon.marks.iter().map(|&symbol| (symbol.text(), Meaning::Symbol(symbol))));
        all.extend(lexicon.synonyms.iter().map(|&(text, symbol)| (text, Meaning::Symbol(symbol))));
        all.extend(lexicon.habits.iter().map(|&(text, symbol)| (text, Meaning::Habit(symbol))));
        all.sort_by_key(|(text, _)| Reverse(text.len()));

        let mut starting_with = [const { Vec::new() }; 256];
        let in_operator =
            std::array::from_fn(|byte| lexicon.operator_characters.contains(byte as u8 as char));
        let mut continues = in_operator;
        for (text, meaning) in all {
            starting_with[usize::from(text.as_bytes()[0])].push((text, meaning));
            if let Some(&second) = text.as_bytes().get(1) {
                continues[usize::from(second)] = true;
            }
        }
        let alone = starting_with.each_ref().map(|marks| {
            match marks.iter().find(|(text, _)| text.len() == 1) {
                Some(&(_, Meaning::Symbol(symbol))) => Some(symbol),
                _ => None,
            }
        });
        Marks { starting_with, alone, continues, in_operator, foreign_brackets: 0 }
    }
}

impl Scanner<'_> {
    /// Most marks are one byte long, and the byte after them shows it.
    #[inline(always)]
    pub(super) fn mark(&mut self, first: u8) {
        let second = self.peek(1).unwrap_or(b' ');
        match self.marks.alone[usize::from(first)] {
            Some(symbol) if !self.marks.continues[usize::from(second)] => {
                self.advance(1);
                self.emit(Op::Symbol { symbol });
            }
            _ => self.longest_mark(first.into()),
        }
    }

    #[inline(never)]
    fn longest_mark(&mut self, first: usize) {
        let rest = &self.text.as_bytes()[self.at..];

        for index in 0..self.marks.starting_with[first].len() {
            let (text, meaning) = self.marks.starting_with[first][index];
            if !text.bytes().eq(rest.iter().copied().take(text.len())) {
                continue;
            }
            match meaning {
                Meaning::Comment(comment) => return self.comment(comment),
                Meaning::ForeignComment(comment, is_symbol)
                    if self.foreign_comment(comment, is_symbol) =>
                {
                    return;
                }
                Meaning::Symbol(symbol)
                    if !(self.in_operator(0) && self.in_operator(text.len())) =>
                {
                    self.advance(text.len());
                    return self.emit(Op::Symbol { symbol });
                }
                Meaning::Habit(symbol) => {
                    self.advance(text.len());
                    return self.foreign_symbol(symbol);
                }
                _ => {}
            }
        }
        if self.in_operator(0) { self.unknown_operator() } else { self.quote_or_stray() }
    }

    fn in_operator(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|byte| self.marks.in_operator[usize::from(byte)])
    }

    /// Operator ::= Op-character Op-character*
    ///
    /// Pass 2 reports one that is no symbol, as it can tell from the place what was meant.
    #[cold]
    fn unknown_operator(&mut self) {
        let length = (0..).take_while(|&ahead| self.in_operator(ahead)).count();
        let run = &self.rest()[..length];
        let comment = self.lexicon.comments.iter().find_map(|comment| run.find(comment.open));
        self.advance(comment.unwrap_or(length));
        let text = self.lexeme();
        if let Some(symbol) = self.lexicon.mark(text) {
            let error =
                self.error(JOINED_COMMENT, format!("`{text}` runs into the comment after it"));
            let help = "operator characters side by side make one token: put a space between them";
            return self.emit_after(error.help(help), Op::Symbol { symbol });
        }
        let known = self.spellings.find(text.as_bytes());
        let token = known.unwrap_or_else(|| Op::Operator { spelling: self.new_spelling() });
        self.spellings.insert(text, token);
        self.emit(token);
    }

    /// Reports that the lexeme stands for `meant`. A pair of brackets is one mistake.
    #[cold]
    pub(super) fn foreign_symbol(&mut self, meant: Symbol) {
        let open = &mut self.marks.foreign_brackets;
        match self.text.as_bytes()[self.start] {
            b'[' | b'{' => *open += 1,
            b']' | b'}' if *open > 0 => {
                *open -= 1;
                return self.emit(Op::Symbol { symbol: meant });
            }
            _ => {}
        }
        self.emit_after(self.foreign_symbol_error(meant), Op::Symbol { symbol: meant });
    }

    fn foreign_symbol_error(&self, meant: Symbol) -> Diagnostic {
        let found = match self.lexeme().parse() {
            Ok(character) => super::strays::describe(character),
            Err(_) => format!("`{}`", self.lexeme()),
        };
        let help = match meant {
            Symbol::LeftDotBracket => "write the brackets as `(.` and `.)`".to_owned(),
            Symbol::Begin => "group commands with `begin` and `end`".to_owned(),
            _ => format!("write `{}`", meant.text()),
        };
        self.error(FOREIGN_SYMBOL, format!("{found} is not a symbol of {}", self.title)).help(help)
    }
}
