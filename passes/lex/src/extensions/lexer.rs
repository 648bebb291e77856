//! Finds tokens as a lexicon directs.

use ir_formats::codes::lex::{JOINED_COMMENT, LITERAL_TOO_LARGE};
use ir_formats::formats::ir1::Op;
use ir_formats::tables::{Entry, New};
use ir_formats::{Fix, StringIndex};
use rustc_hash::FxHashMap;

use super::marks::{Marks, Meaning};
use super::{Lexicon, Reals};
use crate::recovery::{self, Quote, Recovery};
use crate::scanner::Scanner;

pub struct Lexer<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    lexicon: &'static Lexicon,
    marks: Marks,
    recovery: Recovery,
    /// The token for each word in lower case, if the language ignores case.
    folded: Option<FxHashMap<String, Op>>,
    strings: u32,
}

impl<'s, 'a> Lexer<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>, lexicon: &'static Lexicon) -> Self {
        scanner.spellings.reserve(lexicon.reserved);
        let reserved = lexicon.reserved.iter();
        let folded = reserved.map(|&symbol| (symbol.text().to_lowercase(), Op::Symbol { symbol }));
        let ignores_case = !scanner.header.language.rules().case_sensitive;
        Lexer {
            scanner,
            lexicon,
            marks: Marks::new(lexicon),
            recovery: Recovery::new(lexicon.style, [lexicon.reserved, lexicon.marks].concat()),
            folded: ignores_case.then(|| folded.collect()),
            strings: 0,
        }
    }

    /// Program ::= (Token | Comment | Blank)*
    pub fn tokens(&mut self) {
        while let Some(first) = self.scanner.next_start() {
            self.token(first);
        }
    }

    /// Scans the token or comment that starts with the byte `first`.
    pub fn token(&mut self, first: u8) {
        match first {
            b'a'..=b'z' | b'A'..=b'Z' => self.word(),
            b'0'..=b'9' => self.number(),
            _ if self.recovery.skips_foreign_comment(self.scanner, first) => {}
            _ => self.mark(first),
        }
    }

    /// Identifier ::= Letter (Letter | Digit | "_")*
    fn word(&mut self) {
        self.scanner.advance_while(|byte| byte.is_ascii_alphanumeric());
        if recovery::word_may_go_on(self.scanner) {
            recovery::skip_word(self.scanner);
        }
        let token = match self.scanner.spellings.find(self.scanner.lexeme()) {
            Some(token) => token,
            None => self.new_word(),
        };
        self.scanner.emit(token);
    }

    fn new_word(&mut self) -> Op {
        let text = self.scanner.lexeme();
        if let Some(&token) = self.folded.as_ref().and_then(|it| it.get(&text.to_lowercase())) {
            self.scanner.spellings.insert(text, token);
            return token;
        }
        self.recovery.check_identifier(self.scanner);
        let token = self.scanner.enter_spelling(|spelling| Op::Identifier { spelling });
        if let Some(folded) = &mut self.folded {
            folded.insert(text.to_lowercase(), token);
        }
        token
    }

    /// Number ::= Digit Digit* [Fraction] [Exponent]
    fn number(&mut self) {
        let (scanner, reals) = (&mut *self.scanner, self.lexicon.reals);
        scanner.advance_while(|byte| byte.is_ascii_digit());
        if reals == Reals::Never && recovery::rejects_fraction(scanner) {
            return;
        }
        let has_fraction = recovery::skip_fraction(scanner);
        let may_scale = has_fraction || reals == Reals::FractionOrExponent;
        let has_exponent = may_scale && recovery::skip_exponent(scanner);
        if has_fraction || has_exponent {
            return real(scanner);
        }
        match scanner.lexeme().parse() {
            Ok(value) if value <= scanner.header.machine.maxint() => {
                scanner.emit(Op::Integer { value });
            }
            _ => recovery::integer_too_large(scanner),
        }
    }

    fn mark(&mut self, first: u8) {
        match self.marks.longest(&self.scanner.text.as_bytes()[self.scanner.at..]) {
            Some((length, Meaning::Symbol(symbol))) => {
                self.scanner.advance(length);
                self.scanner.emit(Op::Symbol { symbol });
            }
            Some((length, Meaning::Habit(symbol))) => {
                self.scanner.advance(length);
                self.recovery.foreign_symbol(self.scanner, symbol);
            }
            Some((_, Meaning::Comment(comment))) => {
                self.recovery.skip_comment(self.scanner, comment);
            }
            None if self.marks.is_operator(first) => self.unknown_operator(),
            None => match self.scanner.rest().chars().next() {
                Some(quote) if Quote::of(quote).is_some() => (self.lexicon.quoted)(self),
                Some(letter) if recovery::is_word_character(letter) => self.word(),
                Some(other) => self.recovery.stray(self.scanner, other),
                None => {}
            },
        }
    }

    /// Operator ::= Op-character Op-character*
    ///
    /// Pass 2 reports one that is no symbol, as it can tell from the place what was meant.
    fn unknown_operator(&mut self) {
        let scanner = &mut *self.scanner;
        scanner.advance_while(|byte| self.marks.is_operator(byte));
        let comments = self.lexicon.style.comments;
        if let Some(length) = comments.iter().find_map(|it| scanner.lexeme().find(it.open)) {
            scanner.at = scanner.start + length;
        }
        let text = scanner.lexeme();
        let Some(&symbol) = self.lexicon.marks.iter().find(|symbol| symbol.text() == text) else {
            return scanner.emit_spelled(|spelling| Op::Operator { spelling });
        };
        let error = scanner
            .error(JOINED_COMMENT, format!("`{text}` runs into the comment after it"))
            .help("operator characters side by side make one token: put a space between them")
            .fix(Fix::new("put a space before the comment").insert(scanner.at as u32, " ").sure());
        scanner.report(error);
        scanner.emit(Op::Symbol { symbol });
    }

    /// Writes the string literal that holds `text`.
    pub fn string(&mut self, text: String) {
        let string = StringIndex(self.strings);
        self.strings += 1;
        self.scanner.writer.enter(&Entry::String { index: New(string), text }, self.scanner.span());
        self.scanner.emit(Op::StringLiteral { string });
    }
}

fn real(scanner: &mut Scanner) {
    match scanner.lexeme().parse::<f64>() {
        Ok(value) if value.is_finite() => scanner.emit(Op::Real { value: value.into() }),
        _ => {
            let error = scanner.error(LITERAL_TOO_LARGE, "this real is too large");
            scanner.reject(error.help("the greatest real is about 1.797e308"));
        }
    }
}
