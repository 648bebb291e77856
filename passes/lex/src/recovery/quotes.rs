//! Finds where a literal ends, even if its quotes are wrong or one is missing.
//! What its inside means is for the language to say.

use ir_formats::codes::lex::{BAD_CHARACTER, NO_STRINGS, UNCLOSED_QUOTE, WRONG_QUOTES};
use ir_formats::formats::ir1::Op;
use ir_formats::{Fix, Language, Message, Span};

use super::strays::describe;
use super::title;
use crate::scanner::Scanner;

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

    /// The kind of the quote that comes next.
    pub fn opening(scanner: &Scanner) -> Quote {
        scanner.rest().chars().next().and_then(Quote::of).unwrap_or(Quote::Single)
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

/// Advances past what is meant for a character literal, and gives its inside.
/// With `None` it has been rejected.
pub fn quoted_character<'a>(scanner: &mut Scanner<'a>, escapes: Escapes) -> Option<&'a str> {
    let quote = Quote::opening(scanner);
    let Some(inside) = enclosed(scanner, escapes, LONGEST_MISTAKE) else {
        match quote {
            Quote::Single => advance_past_one_character(scanner),
            Quote::Double => advance_past_text(scanner),
        }
        return unclosed(scanner, quote);
    };
    let length = inside.chars().count();
    if length > 2 && quote == Quote::Single && closing_quote_opens_another(scanner) {
        advance_past_one_character(scanner);
        return unclosed(scanner, quote);
    }
    if quote == Quote::Double && length != 1 {
        no_strings(scanner);
        return None;
    }
    check_quotes(scanner, Quote::Single, length == 1 && is_plain(inside));
    Some(inside)
}

/// The same for a literal of any length, which should stand in `proper` quotes.
pub fn quoted_text<'a>(
    scanner: &mut Scanner<'a>,
    proper: Quote,
    escapes: Escapes,
) -> Option<&'a str> {
    let Some(inside) = enclosed(scanner, escapes, u32::MAX) else {
        advance_past_text(scanner);
        return unclosed(scanner, proper);
    };
    let has_strings = scanner.header.language != Language::Epl;
    check_quotes(scanner, proper, has_strings && is_plain(inside));
    Some(inside)
}

/// Advances past the opening quote and, if the line has one within `reach`, past the closing quote.
fn enclosed<'a>(scanner: &mut Scanner<'a>, escapes: Escapes, reach: u32) -> Option<&'a str> {
    let (quote, opening) = (Quote::opening(scanner), scanner.rest().chars().next()?);
    scanner.advance(opening.len_utf8());
    let rest = Span::new(0, reach).text(scanner.rest());
    let any_kind = || closing_quote(rest, escapes, |c| Quote::of(c) == Some(quote));
    let (length, closing) = if opening == quote.straight() {
        closing_quote(rest, escapes, |c| c == opening).or_else(any_kind)?
    } else {
        any_kind()?
    };
    scanner.advance(length + closing.len_utf8());
    Some(&rest[..length])
}

/// As the second quote does in `put('a); put('b')`.
fn closing_quote_opens_another(scanner: &Scanner) -> bool {
    let mut after = scanner.rest().chars();
    after.next().is_some_and(|c| c != ',' && c != '\n') && after.next() == Some('\'')
}

/// Takes the opening quote and the character or word after it, unless that closes a phrase.
fn advance_past_one_character(scanner: &mut Scanner) {
    let mut characters = scanner.text[scanner.start..].chars();
    scanner.at = scanner.start + characters.next().map_or(0, char::len_utf8);
    if let Some(next) = characters.next().filter(|next| !");\n".contains(*next)) {
        scanner.advance(next.len_utf8());
        scanner.advance_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    }
}

/// Takes the rest of the line, but for what closes a command.
fn advance_past_text(scanner: &mut Scanner) {
    let line = scanner.rest().lines().next().unwrap_or_default();
    scanner.advance(line.trim_end_matches([')', ';', ' ', '\t']).len());
}

fn unclosed<'a>(scanner: &mut Scanner<'a>, quote: Quote) -> Option<&'a str> {
    let straight = quote.straight();
    let advice = format!("close it with `{straight}` on the same line");
    let error = scanner.error(UNCLOSED_QUOTE, "this literal has no closing quote");
    let mut error = Message::from(error.help(&advice));
    let inside = scanner.lexeme().strip_prefix(straight).unwrap_or_default();
    let is_a_literal = match scanner.header.language {
        Language::Epl => false,
        Language::ConcurrentPascal => true,
        Language::Parva if quote == Quote::Double => true,
        _ => quote == Quote::Single && inside.len() == 1,
    };
    if is_a_literal && is_plain(inside) {
        error = error.fix(Fix::new(advice).insert(scanner.at as u32, straight));
    }
    scanner.reject(error);
    None
}

/// Whether a text means itself between straight quotes of either kind, in any language.
fn is_plain(inside: &str) -> bool {
    let is_plain = |character| matches!(character, ' '..='~') && !r#"\'"`"#.contains(character);
    !inside.is_empty() && inside.chars().all(is_plain) && !inside.contains("(:")
}

/// Reports the lexeme unless it has the proper quotes.
fn check_quotes(scanner: &mut Scanner, proper: Quote, nothing_else_is_wrong: bool) {
    let (lexeme, straight) = (scanner.lexeme(), proper.straight());
    let quotes = [lexeme.chars().next(), lexeme.chars().next_back()];
    let Some(wrong) = quotes.into_iter().flatten().find(|&quote| quote != straight) else {
        return;
    };
    let message = match wrong {
        '"' => "a character literal stands in single quotes",
        '`' => "a backquote cannot enclose a literal",
        _ => "curly quotes cannot enclose a literal",
    };
    let advice = format!("type `{straight}` at both ends");
    let mut error = Message::from(scanner.error(WRONG_QUOTES, message).help(&advice));
    if !wrong.is_ascii() {
        error = error.label("as a word processor writes them");
    }
    if nothing_else_is_wrong {
        let inside = lexeme.trim_matches(|character| Quote::of(character) == Quote::of(wrong));
        let mended = format!("{straight}{inside}{straight}");
        error = error.fix(Fix::new(advice).replace(scanner.span(), mended).sure());
    }
    scanner.report(error);
}

fn no_strings(scanner: &mut Scanner) {
    let error = scanner.error(NO_STRINGS, format!("{} has no strings", title(scanner)));
    let help = "text is an array of characters, such as `['h', 'i']`, and is written one character at a time";
    scanner.reject(error.help(help));
}

/// Writes the character literal that holds `text`, which must be one character up to `greatest`.
pub fn emit_character(scanner: &mut Scanner, text: &str, greatest: char) {
    let greatest = u32::from(greatest).min(scanner.header.machine.maxint() as u32);
    let error = match text.parse::<char>() {
        Ok(value) if u32::from(value) <= greatest => return scanner.emit(Op::Character { value }),
        Ok(value) => scanner
            .error(BAD_CHARACTER, format!("a character literal cannot hold {}", describe(value)))
            .help(format!("the greatest code that it can hold is {greatest}")),
        Err(_) if text.is_empty() => scanner
            .error(BAD_CHARACTER, "this literal is empty")
            .help("put a character between the quotes; a space is `' '`"),
        Err(_) => return no_strings(scanner),
    };
    scanner.reject(error);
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
