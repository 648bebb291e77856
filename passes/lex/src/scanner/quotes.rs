//! Literals in quotes. This file finds where one ends; the lexicon says what the inside means.

use ir_formats::codes::lex::{BAD_CHARACTER, NO_STRINGS, UNCLOSED_QUOTE, WRONG_QUOTES};
use ir_formats::formats::ir1::Op;
use ir_formats::tables::{Entry, New};
use ir_formats::{Span, StringIndex};

use super::Scanner;
use super::strays::describe;
use super::words::is_word_byte;

/// How many bytes away the end of a character literal is looked for.
const LONGEST_MISTAKE: u32 = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quote {
    Single,
    Double,
}

impl Quote {
    /// The kind of quote that a character is, or that a word processor has made it from.
    pub fn of(character: char) -> Option<Quote> {
        match character {
            '\'' | '‘' | '’' | '‚' | '`' | '´' | '′' => Some(Quote::Single),
            '"' | '“' | '”' | '„' | '″' => Some(Quote::Double),
            _ => None,
        }
    }

    fn straight(self) -> char {
        match self {
            Quote::Single => '\'',
            Quote::Double => '"',
        }
    }
}

/// How a literal can hold its own quote.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    /// By being one character long.
    None,
    Backslash,
    Doubling,
}

impl<'a> Scanner<'a> {
    pub fn opening_quote(&self) -> Quote {
        self.rest().chars().next().and_then(Quote::of).unwrap_or(Quote::Single)
    }

    /// Advances past what is meant for a character literal, and gives its inside.
    /// With `None` it has been rejected.
    pub fn quoted_character(&mut self, escapes: Escapes) -> Option<&'a str> {
        let quote = self.opening_quote();
        let Some(inside) = self.enclosed(escapes, LONGEST_MISTAKE) else {
            match quote {
                Quote::Single => self.advance_past_one_character(),
                Quote::Double => self.advance_past_text(),
            }
            return self.unclosed(quote);
        };
        let length = inside.chars().count();
        if length > 2 && quote == Quote::Single && self.closing_quote_opens_another() {
            self.advance_past_one_character();
            return self.unclosed(quote);
        }
        if quote == Quote::Double && length != 1 {
            self.no_strings();
            return None;
        }
        self.check_quotes(Quote::Single);
        Some(inside)
    }

    /// The same for a literal of any length, which should stand in `proper` quotes.
    pub fn quoted_text(&mut self, proper: Quote, escapes: Escapes) -> Option<&'a str> {
        let Some(inside) = self.enclosed(escapes, u32::MAX) else {
            self.advance_past_text();
            return self.unclosed(proper);
        };
        self.check_quotes(proper);
        Some(inside)
    }

    /// Advances past the opening quote and, if the line has one within `reach`, past the closing quote.
    fn enclosed(&mut self, escapes: Escapes, reach: u32) -> Option<&'a str> {
        let (quote, opening) = (self.opening_quote(), self.rest().chars().next()?);
        self.advance(opening.len_utf8());
        let rest = Span::new(0, reach).text(self.rest());
        let any_kind = || closing_quote(rest, escapes, |c| Quote::of(c) == Some(quote));
        let (length, closing) = match opening == quote.straight() {
            true => closing_quote(rest, escapes, |c| c == opening).or_else(any_kind),
            false => any_kind(),
        }?;
        self.advance(length + closing.len_utf8());
        Some(&rest[..length])
    }

    /// As the second quote does in `put('a); put('b')`.
    fn closing_quote_opens_another(&self) -> bool {
        let mut after = self.rest().chars();
        after.next().is_some_and(|c| c != ',' && c != '\n') && after.next() == Some('\'')
    }

    /// Takes the opening quote and the character or word after it, unless that closes a phrase.
    fn advance_past_one_character(&mut self) {
        let mut characters = self.text[self.start..].chars();
        self.at = self.start + characters.next().map_or(0, char::len_utf8);
        if let Some(next) = characters.next().filter(|next| !");\n".contains(*next)) {
            self.advance(next.len_utf8());
            self.advance_while(is_word_byte);
        }
    }

    /// Takes the rest of the line, but for what closes a command.
    fn advance_past_text(&mut self) {
        let line = self.rest().lines().next().unwrap_or_default();
        self.advance(line.trim_end_matches([')', ';', ' ', '\t']).len());
    }

    fn unclosed(&mut self, quote: Quote) -> Option<&'a str> {
        let error = self.error(UNCLOSED_QUOTE, "this literal has no closing quote");
        self.reject(error.help(format!("close it with `{}` on the same line", quote.straight())));
        None
    }

    fn check_quotes(&mut self, proper: Quote) {
        let (lexeme, straight) = (self.lexeme(), proper.straight());
        let quotes = [lexeme.chars().next(), lexeme.chars().next_back()];
        let Some(wrong) = quotes.into_iter().flatten().find(|&quote| quote != straight) else {
            return;
        };
        let message = match wrong {
            '"' => "a character literal stands in single quotes",
            '`' => "a backquote cannot enclose a literal",
            _ => "curly quotes cannot enclose a literal",
        };
        let mut error =
            self.error(WRONG_QUOTES, message).help(format!("type `{straight}` at both ends"));
        if !wrong.is_ascii() {
            error = error.label("as a word processor writes them");
        }
        self.report(error);
    }

    fn no_strings(&mut self) {
        let error = self.error(NO_STRINGS, format!("{} has no strings", self.title));
        let help = "write one character at a time, as `'h'`, or an array of them, as `['h', 'i']`";
        self.reject(error.help(help));
    }

    /// Writes the character literal that holds `text`, which must be one character up to `greatest`.
    pub fn character(&mut self, text: &str, greatest: char) {
        let greatest = u32::from(greatest).min(self.maxint as u32);
        let error = match text.parse::<char>() {
            Ok(value) if u32::from(value) <= greatest => return self.emit(Op::Character { value }),
            Ok(value) => self
                .error(
                    BAD_CHARACTER,
                    format!("a character literal cannot hold {}", describe(value)),
                )
                .help(format!("the greatest code that it can hold is {greatest}")),
            Err(_) if text.is_empty() => self
                .error(BAD_CHARACTER, "this literal is empty")
                .help("put a character between the quotes; a space is `' '`"),
            Err(_) => return self.no_strings(),
        };
        self.reject(error);
    }

    /// Writes the string literal that holds `text`.
    pub fn string(&mut self, text: String) {
        let string = StringIndex(self.strings);
        self.strings += 1;
        self.writer.enter(&Entry::String { index: New(string), text }, self.span());
        self.emit(Op::StringLiteral { string });
    }
}

/// The place and the character of the quote that closes the literal whose inside starts `text`.
fn closing_quote(
    text: &str,
    escapes: Escapes,
    closes: impl Fn(char) -> bool,
) -> Option<(usize, char)> {
    let mut line = text.char_indices().take_while(|&(_, c)| c != '\n').peekable();
    while let Some((at, character)) = line.next() {
        let before_quote = line.peek().is_some_and(|&(_, next)| closes(next));
        match escapes {
            // `'''` is the quote, and `'\''` is an attempt at it.
            Escapes::None if before_quote && matches!(&text[..at], "" | "\\") => {}
            Escapes::Backslash if character == '\\' => _ = line.next(),
            Escapes::Doubling if closes(character) && before_quote => _ = line.next(),
            _ if closes(character) => return Some((at, character)),
            _ => {}
        }
    }
    None
}
