//! The lexicon of Parva, with its strings and pragmas.

use ir_formats::Annotation;
use ir_formats::codes::lex::{BAD_CHARACTER, UNKNOWN_PRAGMA};
use ir_formats::formats::ir1::{Op, Pragma, Symbol::*};

use super::{Lexer, Lexicon, Reals};
use crate::recovery::{self, Escapes, Quote, Style, Underscores};
use crate::recovery::{DOCSTRING, HASH, PARENTHESIS_STAR, SLASH_STAR, SLASHES};
use crate::scanner::Scanner;

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[
        Bool, Break, Char, Const, Do, Downto, Else, Elsif, False, For, Halt, If, Int, New, Null,
        Read, ReadLine, Return, Stackdump, Then, To, True, Void, While, Write, WriteLine,
    ],
    #[rustfmt::skip]
    marks: &[
        LeftParenthesis, RightParenthesis, LeftBrace, RightBrace, LeftBracket, RightBracket,
        Brackets, Comma, Semicolon, Equal, DoublePlus, DoubleMinus,
        DoubleEqual, BangEqual, Less, LessEqual, Greater, GreaterEqual,
        Plus, Minus, Star, Slash, Percent, Bang, DoubleAmpersand, DoubleBar,
        // Pass 2 reports these two, as it knows what they stand in place of.
        Becomes, LessGreater,
    ],
    synonyms: &[],
    habits: &[("&", DoubleAmpersand), ("|", DoubleBar)],
    operator_characters: "",
    reals: Reals::Never,
    style: Style {
        comments: &[SLASHES, SLASH_STAR],
        foreign_comments: &[HASH, PARENTHESIS_STAR, DOCSTRING],
        underscores: Underscores::AfterLetter,
    },
    end_mark: None,
    quoted,
    scan,
};

fn scan(lexer: &mut Lexer) {
    while let Some(byte) = lexer.scanner.next_start() {
        if byte == b'$' { pragma(lexer.scanner) } else { lexer.token(byte) }
    }
}

/// pragma = "$" ("W" | "C" | "D" | "O") ("+" | "-") | "$ST" | "$SD" | "$HD"
fn pragma(scanner: &mut Scanner) {
    let (pragma, sign) = match scanner.rest().as_bytes()[1..] {
        [b'W', sign @ (b'+' | b'-'), ..] => (Pragma::Warnings, sign),
        [b'C', sign @ (b'+' | b'-'), ..] => (Pragma::Listing, sign),
        [b'D', sign @ (b'+' | b'-'), ..] => (Pragma::Debugging, sign),
        [b'O', b'+' | b'-', ..] => return for_pass_6(scanner),
        // These change nothing that a program does.
        [b'S', b'T' | b'D', ..] | [b'H', b'D', ..] => {
            return scanner.advance(3);
        }
        _ => return unknown_pragma(scanner),
    };
    scanner.advance(3);
    scanner.emit(Op::Pragma { pragma, on: sign == b'+' });
}

/// Such a pragma is no token, so it goes past the passes between as an annotation.
fn for_pass_6(scanner: &mut Scanner) {
    scanner.advance(3);
    let pragma = Annotation::new(Annotation::PRAGMA, scanner.lexeme());
    scanner.writer.annotate(&pragma, scanner.span());
}

fn unknown_pragma(scanner: &mut Scanner) {
    scanner.advance(1);
    scanner.advance_while(|byte| byte.is_ascii_alphanumeric());
    let signed = scanner.accept("+") || scanner.accept("-");
    let error = scanner
        .error(UNKNOWN_PRAGMA, "this `$` starts no pragma")
        .help("the pragmas are `$W`, `$C`, `$D` and `$O` with `+` or `-`, `$ST`, `$SD` and `$HD`");
    // Without a sign it may as well be meant for a name.
    if signed { scanner.report(error) } else { scanner.reject(error) }
}

/// charLiteral = "'" (character | escape) "'"      string = '"' {character | escape} '"'
fn quoted(lexer: &mut Lexer) {
    let scanner = &mut *lexer.scanner;
    let is_string = Quote::opening(scanner) == Quote::Double;
    let quoted = if is_string {
        recovery::quoted_text(scanner, Quote::Double, Escapes::Backslash)
    } else {
        recovery::quoted_character(scanner, Escapes::Backslash)
    };
    let Some(quoted) = quoted else { return };
    if quoted.contains(char::is_control) {
        let error = scanner.error(BAD_CHARACTER, "this literal holds a control character");
        return scanner.reject(error.help(r"write a tab as `\t`"));
    }
    let text = unescape(quoted);
    if is_string {
        lexer.string(text);
    } else if text.chars().count() > 1 {
        let error = scanner.error(BAD_CHARACTER, "a character literal holds just one character");
        scanner.reject(error.help("a string stands in double quotes: `\"...\"`"));
    } else {
        recovery::emit_character(scanner, &text, '\u{ff}');
    }
}

fn unescape(quoted: &str) -> String {
    let mut characters = quoted.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            other => other,
        }),
        plain => Some(plain),
    });
    unescaped.collect()
}
