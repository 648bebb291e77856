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

words! {
    /// The symbols of all the languages, named by how they look.
    pub enum Symbol {
        /// `.`
        Dot = 0,
        /// `:`
        Colon = 1,
        /// `;`
        Semicolon = 2,
        /// `,`
        Comma = 3,
        /// `:=`
        Becomes = 4,
        /// `~`
        Tilde = 5,
        /// `(`
        LeftParenthesis = 6,
        /// `)`
        RightParenthesis = 7,
        /// `[`
        LeftBracket = 8,
        /// `]`
        RightBracket = 9,
        /// `{`
        LeftBrace = 10,
        /// `}`
        RightBrace = 11,
        /// `+`
        Plus = 12,
        /// `-`
        Minus = 13,
        /// `*`
        Star = 14,
        /// `/`
        Slash = 15,
        /// `//`
        DoubleSlash = 16,
        /// `<`
        Less = 17,
        /// `<=`
        LessEqual = 18,
        /// `>=`
        GreaterEqual = 19,
        /// `>`
        Greater = 20,
        /// `=`
        Equal = 21,
        /// `\=`
        BackslashEqual = 22,
        /// `\`
        Backslash = 23,
        /// `/\`
        Wedge = 24,
        /// `\/`
        Vee = 25,
        /// `==`
        DoubleEqual = 26,
        /// `!=`
        BangEqual = 27,
        /// `!`
        Bang = 28,
        /// `&&`
        DoubleAmpersand = 29,
        /// `||`
        DoubleBar = 30,
        /// `^`
        Caret = 31,
        /// `?`
        Question = 32,
        /// `<>`
        LessGreater = 33,
        /// `..`
        DotDot = 34,
        /// `(.`
        LeftDotBracket = 35,
        /// `.)`
        RightDotBracket = 36,
        /// `%`
        Percent = 37,
        /// `++`
        DoublePlus = 38,
        /// `--`
        DoubleMinus = 39,
        /// `[]`
        Brackets = 40,
        /// `array`
        Array = 41,
        /// `begin`
        Begin = 42,
        /// `const`
        Const = 43,
        /// `do`
        Do = 44,
        /// `else`
        Else = 45,
        /// `end`
        End = 46,
        /// `func`
        Func = 47,
        /// `if`
        If = 48,
        /// `in`
        In = 49,
        /// `let`
        Let = 50,
        /// `of`
        Of = 51,
        /// `proc`
        Proc = 52,
        /// `record`
        Record = 53,
        /// `then`
        Then = 54,
        /// `type`
        Type = 55,
        /// `var`
        Var = 56,
        /// `while`
        While = 57,
        /// `for`
        For = 58,
        /// `from`
        From = 59,
        /// `nil`
        Nil = 60,
        /// `rec`
        Rec = 61,
        /// `repeat`
        Repeat = 62,
        /// `result`
        Result = 63,
        /// `to`
        To = 64,
        /// `until`
        Until = 65,
        /// `yield`
        Yield = 66,
        /// `elsif`
        Elsif = 67,
        /// `fun`
        Fun = 68,
        /// `out`
        Out = 69,
        /// `and`
        And = 70,
        /// `case`
        Case = 71,
        /// `class`
        Class = 72,
        /// `cycle`
        Cycle = 73,
        /// `div`
        Div = 74,
        /// `downto`
        Downto = 75,
        /// `entry`
        Entry = 76,
        /// `function`
        Function = 77,
        /// `init`
        Init = 78,
        /// `mod`
        Mod = 79,
        /// `monitor`
        Monitor = 80,
        /// `not`
        Not = 81,
        /// `or`
        Or = 82,
        /// `procedure`
        Procedure = 83,
        /// `process`
        Process = 84,
        /// `program`
        Program = 85,
        /// `set`
        Set = 86,
        /// `univ`
        Univ = 87,
        /// `with`
        With = 88,
        /// `bool`
        Bool = 89,
        /// `break`
        Break = 90,
        /// `char`
        Char = 91,
        /// `false`
        False = 92,
        /// `halt`
        Halt = 93,
        /// `int`
        Int = 94,
        /// `new`
        New = 95,
        /// `null`
        Null = 96,
        /// `read`
        Read = 97,
        /// `readLine`
        ReadLine = 98,
        /// `return`
        Return = 99,
        /// `stackdump`
        Stackdump = 100,
        /// `true`
        True = 101,
        /// `void`
        Void = 102,
        /// `write`
        Write = 103,
        /// `writeLine`
        WriteLine = 104,
        /// `real`
        Real = 105,
        /// `in/out`
        InOut = 106,
    }
}

impl Symbol {
    /// How it is written.
    pub fn text(self) -> &'static str {
        Symbol::WORDS[self as usize].meaning.trim_matches('`')
    }
}
