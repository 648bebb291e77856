//! The lexicon of EPL, which may be written with the signs of the lecture's slides.

use ir_formats::codes::lex::NO_STRINGS;
use ir_formats::formats::ir1::{Op, Symbol::*};

use super::{Lexer, Lexicon, Reals};
use crate::recovery::{self, Comment, Escapes, Quote, Style, Underscores};
use crate::recovery::{DOCSTRING, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[
        And, Array, Begin, Bool, Const, Do, Else, End, False, If, Int, Not, Of, Or, Proc, Real,
        Record, Then, True, Type, Var, While,
    ],
    #[rustfmt::skip]
    marks: &[
        Dot, DotDot, Colon, Semicolon, Comma, Becomes,
        LeftParenthesis, RightParenthesis, LeftBracket, RightBracket,
        Plus, Minus, Star, Slash, Equal, LessGreater, Less, LessEqual, Greater, GreaterEqual,
    ],
    #[rustfmt::skip]
    synonyms: &[
        ("≤", LessEqual), ("≥", GreaterEqual), ("≠", LessGreater), ("!=", LessGreater),
        ("¬", Not), ("∧", And), ("∨", Or), ("−", Minus), ("∗", Star), ("×", Star),
    ],
    habits: &[("==", Equal), ("&&", And), ("||", Or), ("!", Not), ("{", Begin), ("}", End)],
    operator_characters: "",
    reals: Reals::Fraction,
    style: Style {
        comments: &[PARENTHESIS_STAR, Comment::line("%")],
        foreign_comments: &[SLASHES, HASH, SLASH_STAR, DOCSTRING],
        underscores: Underscores::AfterLetter,
    },
    end_mark: None,
    quoted,
    scan,
};

/// `in/out` is one token, though `in` and `out` are names like any other.
fn scan(lexer: &mut Lexer) {
    while let Some(byte) = lexer.scanner.next_start() {
        match lexer.scanner.rest().strip_prefix("in/out") {
            Some(after) if !after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') => {
                lexer.scanner.advance("in/out".len());
                lexer.scanner.emit(Op::Symbol { symbol: InOut });
            }
            _ => lexer.token(byte),
        }
    }
}

fn quoted(lexer: &mut Lexer) {
    let scanner = &mut *lexer.scanner;
    if recovery::quoted_text(scanner, Quote::opening(scanner), Escapes::None).is_some() {
        let error = scanner.error(NO_STRINGS, "EPL has no characters or strings");
        scanner.reject(error.help("the simple types are `bool`, `int` and `real`"));
    }
}
