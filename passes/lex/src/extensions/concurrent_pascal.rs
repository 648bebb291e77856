//! The lexicon of Concurrent Pascal, with its option list, its quoted text and its last full stop.

use ir_formats::codes::lex::{BAD_CHARACTER, BAD_ESCAPE};
use ir_formats::formats::ir1::{Op, Symbol::*};

use super::{Lexer, Lexicon, Reals};
use crate::recovery::{self, Comment, Escapes, Quote, Style, Underscores};
use crate::recovery::{BRACES, PARENTHESIS_STAR, SLASH_STAR, SLASHES};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[
        And, Array, Begin, Case, Class, Const, Cycle, Div, Do, Downto, Else, End, Entry, For,
        Function, If, In, Init, Mod, Monitor, Not, Of, Or, Procedure, Process, Program, Record,
        Repeat, Set, Then, To, Type, Univ, Until, Var, While, With,
    ],
    #[rustfmt::skip]
    marks: &[
        Dot, DotDot, Colon, Semicolon, Comma, Becomes,
        LeftParenthesis, RightParenthesis, LeftDotBracket, RightDotBracket,
        Plus, Minus, Star, Slash, Equal, LessGreater, Less, LessEqual, Greater, GreaterEqual,
    ],
    synonyms: &[("&", And)],
    #[rustfmt::skip]
    habits: &[
        ("[", LeftDotBracket), ("]", RightDotBracket), ("==", Equal), ("!=", LessGreater),
        ("&&", And), ("||", Or), ("!", Not), ("%", Mod), ("{", Begin), ("}", End),
    ],
    operator_characters: "",
    reals: Reals::FractionOrExponent,
    style: Style {
        comments: &[Comment::between("\"", "\"")],
        foreign_comments: &[
            PARENTHESIS_STAR,
            BRACES,
            SLASHES,
            SLASH_STAR,
            Comment::between("“", "”"),
        ],
        underscores: Underscores::Anywhere,
    },
    // End of medium.
    end_mark: Some('\x19'),
    quoted,
    scan,
};

/// Nothing after the last `end.` is read. An earlier one is a slip for `end;`, so blocks are counted.
fn scan(lexer: &mut Lexer) {
    option_list(lexer);
    let mut open_blocks = 1;
    let mut awaiting_end = Vec::new();
    while let Some(byte) = lexer.scanner.next_start() {
        let before = lexer.scanner.last;
        lexer.token(byte);
        let Op::Symbol { symbol } = lexer.scanner.last.op else { continue };
        if lexer.scanner.last == before {
            // That was a comment.
            continue;
        }
        match symbol {
            Procedure | Function | Class | Monitor | Process => open_blocks += 1,
            Begin | Case | Cycle | Record => awaiting_end.push(symbol),
            End if awaiting_end.pop() == Some(Begin) && awaiting_end.is_empty() => open_blocks -= 1,
            Dot if before.op == (Op::Symbol { symbol: End })
                && (open_blocks <= 0 || !has_end(lexer.scanner.rest())) =>
            {
                return;
            }
            _ => {}
        }
    }
}

/// In a program that lacks an `end` the count is wrong, and this tells the last one.
fn has_end(text: &str) -> bool {
    text.as_bytes().windows(3).any(|word| word.eq_ignore_ascii_case(b"end"))
}

/// A file may open with options for the original compiler, such as `(NUMBER)`.
fn option_list(lexer: &mut Lexer) {
    while lexer.scanner.next_start() == Some(b'"') {
        lexer.token(b'"');
    }
    if let Some(list) = lexer.scanner.rest().strip_prefix('(')
        && let Some(length) = list.find(')')
    {
        lexer.scanner.advance(length + "()".len());
    }
}

/// quoted = "'" (character | "''" | "(:" digits ":)") {character | "''" | "(:" digits ":)"} "'"
fn quoted(lexer: &mut Lexer) {
    let scanner = &mut *lexer.scanner;
    let Some(quoted) = recovery::quoted_text(scanner, Quote::Single, Escapes::Doubling) else {
        return;
    };
    let Some(text) = unescape(quoted) else {
        let error = scanner.error(BAD_ESCAPE, "`(:` must start the code of a character");
        return scanner.reject(error.help("write a code from 0 to 127, as in `(:10:)`"));
    };
    if let Some(wide) = text.chars().find(|character| !character.is_ascii()) {
        let error = scanner.error(BAD_CHARACTER, format!("`{wide}` is not an ASCII character"));
        scanner.reject(error.help("a `char` has a code from 0 to 127"));
    } else if text.len() > 1 {
        lexer.string(text);
    } else {
        recovery::emit_character(scanner, &text, '\x7f');
    }
}

fn unescape(quoted: &str) -> Option<String> {
    let undoubled = quoted.replace("''", "'");
    let mut pieces = undoubled.split("(:");
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, plain) = piece.split_once(":)")?;
        let code = digits.trim().parse().ok().filter(u8::is_ascii)?;
        if digits.contains('+') {
            return None;
        }
        text.push(code.into());
        text += plain;
    }
    Some(text)
}
