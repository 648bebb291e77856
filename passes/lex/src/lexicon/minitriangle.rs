//! The lexicon of MiniTriangle.

use ir_formats::codes::lex::{BAD_CHARACTER, BAD_ESCAPE};
use ir_formats::formats::ir1::Symbol::*;

use super::{DASHES, HASH, Lexicon, PARENTHESIS_STAR, Reals, SLASH_STAR, SLASHES, Underscores};
use crate::scanner::{Escapes, Scanner};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[&[
        Begin, Const, Do, Else, Elsif, End, Fun, If, In, Let, Out, Proc, Repeat, Then, Until, Var,
        While,
    ]],
    #[rustfmt::skip]
    marks: &[
        Dot, Colon, Semicolon, Comma, Becomes, Equal, Question,
        LeftParenthesis, RightParenthesis, LeftBracket, RightBracket, LeftBrace, RightBrace,
        Caret, Star, Slash, Plus, Minus, DoubleAmpersand, DoubleBar, Bang,
        Less, LessEqual, DoubleEqual, BangEqual, GreaterEqual, Greater,
    ],
    synonyms: &[],
    habits: &[],
    operator_characters: r"!#$%&*+-./:<=>?@\^|~",
    underscores: Underscores::Nowhere,
    reals: Reals::Never,
    comments: &[SLASHES],
    foreign_comments: &[DASHES, HASH, SLASH_STAR, PARENTHESIS_STAR],
    end_mark: None,
    quoted: character_literal,
    scan: |scanner| scanner.tokens(),
};

/// CHAR = "'" (any from " " to "~" but "'" and "\" | "\n" | "\r" | "\t" | "\\" | "\'") "'"
fn character_literal(scanner: &mut Scanner) {
    let Some(quoted) = scanner.quoted_character(Escapes::Backslash) else { return };
    let character = match quoted {
        r"\n" => "\n",
        r"\r" => "\r",
        r"\t" => "\t",
        r"\\" => "\\",
        r"\'" => "'",
        _ if quoted.starts_with('\\') => {
            let error = scanner.error(BAD_ESCAPE, "MiniTriangle has no such escape");
            return scanner.reject(error.help(r"the escapes are `\n`, `\r`, `\t`, `\\` and `\'`"));
        }
        _ if quoted.contains(char::is_control) => {
            let error = scanner.error(BAD_CHARACTER, "this literal holds a control character");
            return scanner.reject(error.help(r"write a tab as `'\t'`"));
        }
        _ => quoted,
    };
    scanner.character(character, '~');
}
