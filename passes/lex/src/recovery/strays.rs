//! Characters that start no token of the language, and symbols of other languages.

use ir_formats::codes::lex::{FOREIGN_SYMBOL, STRAY_CHARACTER};
use ir_formats::formats::ir1::Op;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Annotation, Fix, Span};

use super::{Recovery, is_word_character, title};
use crate::scanner::Scanner;

/// How many bytes away the partner of a foreign bracket is looked for.
const BRACKET_REACH: usize = 2000;

/// Signs that come with text copied from a book or a slide, and the symbols that they may stand for.
const LOOKALIKES: &[(&str, &[Symbol])] = &[
    ("−–—‐‑", &[Minus]),
    ("×∗·⋅", &[Star]),
    ("÷∕⁄", &[Slash]),
    ("≤⩽", &[LessEqual]),
    ("≥⩾", &[GreaterEqual]),
    ("≠", &[BackslashEqual, BangEqual, LessGreater]),
    ("¬", &[Backslash, Bang, Not]),
    ("∧", &[Wedge, DoubleAmpersand, And]),
    ("∨", &[Vee, DoubleBar, Or]),
    ("≔←", &[Becomes]),
    ("∼˜～", &[Tilde]),
    ("；\u{37e}", &[Semicolon]),
    ("，", &[Comma]),
    ("：", &[Colon]),
    ("（", &[LeftParenthesis]),
    ("）", &[RightParenthesis]),
];

/// A character as a message names it: with its code, unless it is plain to see.
pub fn describe(character: char) -> String {
    let code = u32::from(character);
    match character {
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_control() => format!("the control character U+{code:04X}"),
        _ => format!("`{character}` (U+{code:04X})"),
    }
}

impl Recovery {
    /// Deals with the character `first`, which starts no word, literal or mark.
    pub fn stray(&mut self, scanner: &mut Scanner, first: char) {
        if scanner.accept("\x1b[") {
            return self.colour_code(scanner);
        }
        scanner.advance(first.len_utf8());
        let lookalike = LOOKALIKES.iter().find(|(signs, _)| signs.contains(first));
        let candidates = lookalike.map_or(&[][..], |&(_, symbols)| symbols);
        match candidates.iter().find(|symbol| self.symbols.contains(symbol)) {
            Some(&meant) => self.foreign_symbol(scanner, meant),
            None => meaningless(scanner, first),
        }
    }

    /// Text that was saved from a terminal has many of these, and gets one message.
    fn colour_code(&mut self, scanner: &mut Scanner) {
        scanner.advance_while(|byte| byte.is_ascii_digit() || byte == b';');
        if scanner.peek(0).is_some_and(|byte| byte.is_ascii_alphabetic()) {
            scanner.advance(1);
        }
        if !self.coloured {
            self.coloured = true;
            let error = scanner.error(STRAY_CHARACTER, "this file holds a terminal's colour codes");
            scanner.report(error.help("save it again as plain text, without colours"));
        }
    }

    /// Reports that the lexeme stands for `meant`. A pair of brackets is one mistake.
    pub fn foreign_symbol(&mut self, scanner: &mut Scanner, meant: Symbol) {
        match scanner.lexeme() {
            "]" | "}" if self.foreign_brackets > 0 => self.foreign_brackets -= 1,
            "[" | "{" => {
                self.foreign_brackets += 1;
                report_foreign_symbol(scanner, meant);
            }
            _ => report_foreign_symbol(scanner, meant),
        }
        scanner.emit(Op::Symbol { symbol: meant });
    }
}

fn report_foreign_symbol(scanner: &mut Scanner, meant: Symbol) {
    let found = match scanner.lexeme().parse() {
        Ok(character) => describe(character),
        Err(_) => format!("`{}`", scanner.lexeme()),
    };
    let (advice, closer) = match meant {
        LeftDotBracket => ("write the brackets as `(.` and `.)`".to_owned(), Some(RightDotBracket)),
        Begin => ("group commands with `begin` and `end`".to_owned(), Some(End)),
        And | Or | Not => ("the logical operators are `and`, `or` and `not`".to_owned(), None),
        _ => (format!("write `{}`", meant.text()), None),
    };
    let message = format!("{found} is not a symbol of {}", title(scanner));
    let mut error = scanner.error(FOREIGN_SYMBOL, message).help(&advice);
    if matches!(scanner.lexeme(), "&" | "|") {
        error = error.label("there are no operators on bits");
        doubt_line(scanner);
    }

    let replace =
        |fix: Fix, span, symbol: Symbol| fix.replace(span, spaced(scanner, span, symbol.text()));
    let mut fix = replace(Fix::new(advice), scanner.span(), meant);
    if let Some(closer) = closer {
        let Some(partner) = partner(scanner) else { return scanner.report(error) };
        fix = replace(fix, partner, closer);
    }
    // These may have been meant for an operation on bits, or for a comment.
    fix.is_sure = !matches!(scanner.lexeme(), "&" | "|" | "{" | "}");
    scanner.report(error.fix(fix));
}

/// If the later passes find an error around the lexeme, it was not meant as we have read it.
fn doubt_line(scanner: &mut Scanner) {
    const LONGEST: usize = 80;
    let rest = scanner.rest().bytes().take(LONGEST).take_while(|byte| !b"\n;".contains(byte));
    let region = Span::new(scanner.last.span.start, (scanner.at + rest.count()) as u32);
    let doubt = Annotation::new(Annotation::DOUBT, "").part(scanner.span(), "");
    scanner.writer.annotate(&doubt, region);
}

/// The bracket that closes the lexeme, unless a literal or a comment might hide it.
fn partner(scanner: &Scanner) -> Option<Span> {
    // Only Concurrent Pascal lacks square brackets, and only EPL takes braces for a block.
    let (opener, closer, hiding) = match scanner.lexeme() {
        "[" => (b'[', b']', &b"'\""[..]),
        _ => (b'{', b'}', &b"%"[..]),
    };
    let mut depth = 1;
    for (at, byte) in (scanner.at as u32..).zip(scanner.rest().bytes().take(BRACKET_REACH)) {
        match byte {
            _ if hiding.contains(&byte) => return None,
            _ if byte == opener => depth += 1,
            _ if byte == closer && depth == 1 => return Some(Span::new(at, at + 1)),
            _ if byte == closer => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The text to put in the place of `span`, with blanks where it would run into its neighbours.
pub fn spaced(scanner: &Scanner, span: Span, text: &str) -> String {
    let is_sign =
        |c: char| !is_word_character(c) && !c.is_whitespace() && !"()[]{},;.'\"".contains(c);
    let gap = |left: &str, right: &str| {
        let joins = |is_alike: &dyn Fn(char) -> bool| {
            left.ends_with(is_alike) && right.starts_with(is_alike)
        };
        if joins(&is_word_character) || joins(&is_sign) { " " } else { "" }
    };
    let (before, after) =
        (&scanner.text[..span.start as usize], &scanner.text[span.end as usize..]);
    format!("{}{text}{}", gap(before, text), gap(text, after))
}

/// Several in a row get one message.
fn meaningless(scanner: &mut Scanner, first: char) {
    let goes_on = |c: char| {
        c == first || (!c.is_ascii_graphic() && !c.is_whitespace() && !is_word_character(c))
    };
    let rest = scanner.rest();
    scanner.advance(rest.len() - rest.trim_start_matches(goes_on).len());
    let message = format!("{} has no meaning in {}", describe(first), title(scanner));
    let error = scanner.error(STRAY_CHARACTER, message);
    scanner.reject(error.help("remove it, or move it into a comment"));
}
