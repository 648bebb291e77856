//! The mistakes of Triangle, whose scanner hands over whatever is not plainly a token.

use ir_formats::Fix;
use ir_formats::codes::lex::BAD_ESCAPE;
use ir_formats::formats::ir1::{Op, Symbol};

use super::{BRACES, Comment, DASHES, DOCSTRING, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES};
use super::{Escapes, Quote, Recovery, Style, Underscores};
use super::{emit_character, is_word_character, quoted_character, skip_word};
use crate::scanner::Scanner;

impl Style {
    pub const TRIANGLE: Style = Style {
        comments: &[Comment::line("!")],
        foreign_comments: &[SLASHES, DASHES, HASH, SLASH_STAR, PARENTHESIS_STAR, BRACES, DOCSTRING],
        underscores: Underscores::Nowhere,
    };
}

impl Recovery {
    pub fn for_triangle(symbols: Vec<Symbol>) -> Self {
        Recovery::new(Style::TRIANGLE, symbols)
    }

    pub fn no_triangle_token(&mut self, scanner: &mut Scanner) {
        let Some(first) = scanner.rest().chars().next() else { return };
        if Quote::of(first).is_some() {
            triangle_literal(scanner);
        } else if is_word_character(first) {
            self.doubtful_word(scanner);
        } else {
            self.stray(scanner, first);
        }
    }

    /// Takes a word whole, whatever letters and underscores it has, so that it gets one message.
    pub fn doubtful_word(&mut self, scanner: &mut Scanner) {
        skip_word(scanner);
        if scanner.spellings.find(scanner.lexeme()).is_none() {
            self.check_identifier(scanner);
        }
        scanner.emit_spelled(|spelling| Op::Identifier { spelling });
    }
}

/// Whether the literal ahead, which has this one character between its quotes, is still wrong.
pub fn is_doubtful_character(scanner: &Scanner, value: char) -> bool {
    value == '\n'
        || value as i32 > scanner.header.machine.maxint()
        || scanner.rest().starts_with(r"'\''")
}

/// Takes whatever starts with a quote of any kind.
pub fn triangle_literal(scanner: &mut Scanner) {
    let Some(quoted) = quoted_character(scanner, Escapes::None) else { return };
    let &[b'\\', escaped] = quoted.as_bytes() else {
        return emit_character(scanner, quoted, char::MAX);
    };
    let error = scanner.error(BAD_ESCAPE, "a character literal has no escapes in Triangle");
    let (help, meant) = match escaped {
        b'n' => {
            let help = "end a line with `puteol()`; the character itself is `chr(10)`";
            (help.to_owned(), "chr(10)".to_owned())
        }
        b't' => ("a tab is `chr(9)`".to_owned(), "chr(9)".to_owned()),
        b'\\' | b'\'' | b'"' => {
            let meant = format!("'{}'", char::from(escaped));
            (format!("write `{meant}`"), meant)
        }
        _ => return scanner.reject(error.help("`chr(n)` is the character with the code n")),
    };
    let meant_here = super::strays::spaced(scanner, scanner.span(), &meant);
    let fix = Fix::new(format!("write `{meant}`")).replace(scanner.span(), meant_here).sure();
    scanner.reject(error.help(help).fix(fix));
}
