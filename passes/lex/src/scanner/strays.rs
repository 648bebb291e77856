//! Characters that start no token of the language.

use ir_formats::codes::lex::STRAY_CHARACTER;
use ir_formats::formats::ir1::Symbol::{self, *};

use super::words::is_word_character;
use super::{Quote, Scanner};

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

impl Scanner<'_> {
    pub(super) fn quote_or_stray(&mut self) {
        let Some(character) = self.rest().chars().next() else { return };
        if Quote::of(character).is_some() {
            return (self.lexicon.quoted)(self);
        }
        if is_word_character(character) {
            return self.word();
        }
        if self.accept("\x1b[") {
            return self.colour_code();
        }
        self.advance(character.len_utf8());
        let lookalike = LOOKALIKES.iter().find(|(signs, _)| signs.contains(character));
        match lookalike.and_then(|(_, symbols)| symbols.iter().find(|&&s| self.lexicon.has(s))) {
            Some(&meant) => self.foreign_symbol(meant),
            None => self.stray(character),
        }
    }

    /// Text that was saved from a terminal has many of these, and gets one message.
    fn colour_code(&mut self) {
        self.advance_while(|byte| byte.is_ascii_digit() || byte == b';');
        self.advance(self.peek(0).is_some_and(|byte| byte.is_ascii_alphabetic()).into());
        if !std::mem::replace(&mut self.coloured, true) {
            let error = self.error(STRAY_CHARACTER, "this file holds a terminal's colour codes");
            self.report(error.help("save it again as plain text, without colours"));
        }
    }

    /// Several in a row get one message.
    fn stray(&mut self, first: char) {
        let goes_on = |c: char| {
            c == first || !c.is_ascii_graphic() && !c.is_whitespace() && !is_word_character(c)
        };
        self.at = self.text.len() - self.rest().trim_start_matches(goes_on).len();
        let message = format!("{} has no meaning in {}", describe(first), self.title);
        self.reject(
            self.error(STRAY_CHARACTER, message).help("remove it, or move it into a comment"),
        );
    }
}
