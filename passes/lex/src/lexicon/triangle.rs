//! The lexicon of Triangle, and of Extended Triangle, which reserves nine more words.

use ir_formats::codes::lex::BAD_ESCAPE;
use ir_formats::formats::ir1::Symbol::{self, *};

use super::{BRACES, DASHES, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES};
use super::{Comment, Lexicon, Reals, Underscores};
use crate::scanner::{Escapes, Scanner};

const RESERVED: &[Symbol] = &[
    Array, Begin, Const, Do, Else, End, Func, If, In, Let, Of, Proc, Record, Then, Type, Var, While,
];

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[RESERVED],
    #[rustfmt::skip]
    marks: &[
        Dot, Colon, Semicolon, Comma, Becomes, Tilde,
        LeftParenthesis, RightParenthesis, LeftBracket, RightBracket, LeftBrace, RightBrace,
        Plus, Minus, Star, Slash, DoubleSlash, Backslash, Wedge, Vee,
        Less, LessEqual, GreaterEqual, Greater, Equal, BackslashEqual,
    ],
    synonyms: &[],
    habits: &[],
    // The book has no `|`. With it, `||` reaches pass 2 whole, which knows what was meant.
    operator_characters: r"+-*/=<>\&@%^?|",
    underscores: Underscores::Nowhere,
    reals: Reals::Never,
    comments: &[Comment::line("!")],
    foreign_comments: &[SLASHES, DASHES, HASH, SLASH_STAR, PARENTHESIS_STAR, BRACES],
    end_mark: None,
    quoted: character_literal,
    scan: |scanner| scanner.tokens(),
};

pub const EXTENDED_LEXICON: Lexicon = Lexicon {
    reserved: &[RESERVED, &[For, From, Nil, Rec, Repeat, Result, To, Until, Yield]],
    ..LEXICON
};

/// Character-Literal ::= ' Graphic '
fn character_literal(scanner: &mut Scanner) {
    let Some(quoted) = scanner.quoted_character(Escapes::None) else { return };
    match quoted.as_bytes() {
        [b'\\', escaped] => {
            let help = match escaped {
                b'n' => "end a line with `puteol()`; the character itself is `chr(10)`".to_owned(),
                b't' => "a tab is `chr(9)`".to_owned(),
                b'\\' | b'\'' | b'"' => format!("write `'{}'`", &quoted[1..]),
                _ => "`chr(n)` is the character with the code n".to_owned(),
            };
            let error = scanner.error(BAD_ESCAPE, "a character literal has no escapes in Triangle");
            scanner.reject(error.help(help));
        }
        _ => scanner.character(quoted, char::MAX),
    }
}
