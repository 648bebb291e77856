//! .ir1, the output of pass 1: one record for each token.

use crate::arithmetic::Real;
use crate::{Spelling, StringIndex};

operators! {
    #[derive(Copy)]
    pub enum Op {
        /// A reserved word, an operator or a punctuation mark.
        Symbol { symbol: Symbol } = 1,
        /// An identifier.
        Identifier { spelling: Spelling } = 2,
        /// An integer literal.
        Integer { value: i32 } = 3,
        /// A character literal.
        Character { value: char } = 4,
        /// A run of operator characters that is no symbol of the language. Pass 2 reports it.
        Operator { spelling: Spelling } = 5,
        /// Text that is no token. It has been reported, so pass 2 gets past it in silence.
        Invalid = 6,
        /// A real literal.
        Real { value: Real } = 7,
        /// A string literal.
        StringLiteral { string: StringIndex } = 8,
        /// Turns an option on or off from here on.
        Pragma { pragma: Pragma, on: bool } = 9,
    }
}

words! {
    pub enum Pragma {
        /// Warnings.
        Warnings = 0,
        /// A listing of the code.
        Listing = 1,
        /// Listings of scopes, and stack dumps.
        Debugging = 2,
    }
}

/// Declares the symbols, each as `Variant = number "how it is written"`.
macro_rules! symbols {
    ($($Variant:ident = $number:literal $text:literal,)+) => {
        words! {
            /// The symbols of all the languages, named by how they look.
            pub enum Symbol {
                $(#[doc = concat!("`", $text, "`")] $Variant = $number,)+
            }
        }

        impl Symbol {
            /// How it is written.
            #[inline]
            pub fn text(self) -> &'static str {
                match self {
                    $(Symbol::$Variant => $text,)+
                }
            }
        }
    };
}

symbols! {
    Dot = 0 ".",
    Colon = 1 ":",
    Semicolon = 2 ";",
    Comma = 3 ",",
    Becomes = 4 ":=",
    Tilde = 5 "~",
    LeftParenthesis = 6 "(",
    RightParenthesis = 7 ")",
    LeftBracket = 8 "[",
    RightBracket = 9 "]",
    LeftBrace = 10 "{",
    RightBrace = 11 "}",
    Plus = 12 "+",
    Minus = 13 "-",
    Star = 14 "*",
    Slash = 15 "/",
    DoubleSlash = 16 "//",
    Less = 17 "<",
    LessEqual = 18 "<=",
    GreaterEqual = 19 ">=",
    Greater = 20 ">",
    Equal = 21 "=",
    BackslashEqual = 22 r"\=",
    Backslash = 23 r"\",
    Wedge = 24 r"/\",
    Vee = 25 r"\/",
    DoubleEqual = 26 "==",
    BangEqual = 27 "!=",
    Bang = 28 "!",
    DoubleAmpersand = 29 "&&",
    DoubleBar = 30 "||",
    Caret = 31 "^",
    Question = 32 "?",
    LessGreater = 33 "<>",
    DotDot = 34 "..",
    LeftDotBracket = 35 "(.",
    RightDotBracket = 36 ".)",
    Percent = 37 "%",
    DoublePlus = 38 "++",
    DoubleMinus = 39 "--",
    Brackets = 40 "[]",
    Array = 41 "array",
    Begin = 42 "begin",
    Const = 43 "const",
    Do = 44 "do",
    Else = 45 "else",
    End = 46 "end",
    Func = 47 "func",
    If = 48 "if",
    In = 49 "in",
    Let = 50 "let",
    Of = 51 "of",
    Proc = 52 "proc",
    Record = 53 "record",
    Then = 54 "then",
    Type = 55 "type",
    Var = 56 "var",
    While = 57 "while",
    For = 58 "for",
    From = 59 "from",
    Nil = 60 "nil",
    Rec = 61 "rec",
    Repeat = 62 "repeat",
    Result = 63 "result",
    To = 64 "to",
    Until = 65 "until",
    Yield = 66 "yield",
    Elsif = 67 "elsif",
    Fun = 68 "fun",
    Out = 69 "out",
    And = 70 "and",
    Case = 71 "case",
    Class = 72 "class",
    Cycle = 73 "cycle",
    Div = 74 "div",
    Downto = 75 "downto",
    Entry = 76 "entry",
    Function = 77 "function",
    Init = 78 "init",
    Mod = 79 "mod",
    Monitor = 80 "monitor",
    Not = 81 "not",
    Or = 82 "or",
    Procedure = 83 "procedure",
    Process = 84 "process",
    Program = 85 "program",
    Set = 86 "set",
    Univ = 87 "univ",
    With = 88 "with",
    Bool = 89 "bool",
    Break = 90 "break",
    Char = 91 "char",
    False = 92 "false",
    Halt = 93 "halt",
    Int = 94 "int",
    New = 95 "new",
    Null = 96 "null",
    Read = 97 "read",
    ReadLine = 98 "readLine",
    Return = 99 "return",
    Stackdump = 100 "stackdump",
    True = 101 "true",
    Void = 102 "void",
    Write = 103 "write",
    WriteLine = 104 "writeLine",
    Real = 105 "real",
    InOut = 106 "in/out",
}
