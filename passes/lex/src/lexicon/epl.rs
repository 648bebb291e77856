//! The lexicon of EPL, which may be written with the signs of the lecture's slides.

use ir_formats::codes::lex::NO_STRINGS;
use ir_formats::formats::ir1::{Op, Symbol::*};

use super::{Comment, HASH, Lexicon, PARENTHESIS_STAR, Reals, SLASH_STAR, SLASHES, Underscores};
use crate::scanner::{Escapes, Scanner, is_word_byte};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[&[
        And, Array, Begin, Bool, Const, Do, Else, End, False, If, Int, Not, Of, Or, Proc, Real,
        Record, Then, True, Type, Var, While,
    ]],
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
    underscores: Underscores::AfterLetter,
    reals: Reals::Fraction,
    comments: &[PARENTHESIS_STAR, Comment::line("%")],
    foreign_comments: &[SLASHES, HASH, SLASH_STAR],
    end_mark: None,
    quoted,
    scan,
};

/// `in/out` is one token, though `in` and `out` are names like any other.
fn scan(scanner: &mut Scanner) {
    while let Some(byte) = scanner.next_start() {
        match scanner.rest().strip_prefix("in/out") {
            Some(after) if !after.bytes().next().is_some_and(is_word_byte) => {
                scanner.advance("in/out".len());
                scanner.emit(Op::Symbol { symbol: InOut });
            }
            _ => scanner.token(byte),
        }
    }
}

fn quoted(scanner: &mut Scanner) {
    if scanner.quoted_text(scanner.opening_quote(), Escapes::None).is_some() {
        let error = scanner.error(NO_STRINGS, "EPL has no characters or strings");
        scanner.reject(error.help("its values are of the types `int`, `real` and `bool`"));
    }
}
