//! The lexicon of MiniTriangle.

use ir_formats::codes::lex::{BAD_CHARACTER, BAD_ESCAPE};
use ir_formats::formats::ir1::Symbol::*;

use super::{Lexer, Lexicon, Reals};
use crate::recovery::{self, BRACES, Escapes, Style, Underscores};
use crate::recovery::{DASHES, DOCSTRING, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[
        Begin, Const, Do, Else, Elsif, End, Fun, If, In, Let, Out, Proc, Repeat, Then, Until, Var,
        While,
    ],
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
    reals: Reals::Never,
    style: Style {
        comments: &[SLASHES],
        foreign_comments: &[DASHES, HASH, SLASH_STAR, PARENTHESIS_STAR, BRACES, DOCSTRING],
        underscores: Underscores::Nowhere,
    },
    end_mark: None,
    quoted: character_literal,
    scan: |lexer| lexer.tokens(),
};

/// CHAR = "'" (any from " " to "~" but "'" and "\" | "\n" | "\r" | "\t" | "\\" | "\'") "'"
fn character_literal(lexer: &mut Lexer) {
    let scanner = &mut *lexer.scanner;
    let Some(quoted) = recovery::quoted_character(scanner, Escapes::Backslash) else { return };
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
    recovery::emit_character(scanner, character, '~');
}
