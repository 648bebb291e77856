//! What pass 1 reports.

codes! {
    /// The source is longer than 256 MiB.
    SOURCE_TOO_LARGE = Error "source-too-large", "--lang triangle", "";
    /// The file holds binary data, not the text of a program.
    NOT_TEXT = Error "not-text", "--lang triangle", "";
    /// A character that is part of no token stands outside comments and quotes.
    STRAY_CHARACTER = Error "stray-character", "--lang triangle", "putint($1)";
    /// A symbol is written as in print or in another language.
    FOREIGN_SYMBOL = Error "foreign-symbol", "--lang triangle", "putint(6 × 7)";
    /// A comment is written as in another language.
    FOREIGN_COMMENT = Error "foreign-comment", "--lang triangle", "/* greet */ put('!')";
    /// A comment has no end.
    UNCLOSED_COMMENT = Error "unclosed-comment", "--lang parva", "void main() { halt; } /* done";
    /// A comment follows an operator with no space between them.
    JOINED_COMMENT = Error "joined-comment", "--lang minitriangle", "putint(1 +// one more\n1)";
    /// An identifier holds a character that the language does not allow there.
    BAD_IDENTIFIER = Error "bad-identifier", "--lang triangle", "let const top_score ~ 9 in putint(top_score)";
    /// A literal is greater than the machine can hold.
    LITERAL_TOO_LARGE = Error "literal-too-large", "--lang triangle", "putint(3000000000)";
    /// A number has a fraction, in a language without reals.
    NO_REALS = Error "no-reals", "--lang triangle", "putint(3.14)";
    /// Text stands in quotes, in a language without strings.
    NO_STRINGS = Error "no-strings", "--lang triangle", "put(\"hello\")";
    /// A literal stands in curly quotes, or in quotes of the wrong kind.
    WRONG_QUOTES = Error "wrong-quotes", "--lang triangle", "put(‘a’)";
    /// A literal has no closing quote on its line.
    UNCLOSED_QUOTE = Error "unclosed-quote", "--lang triangle", "put('a)";
    /// A character literal is empty or too long, or a literal holds a character that it may not.
    BAD_CHARACTER = Error "bad-character", "--lang triangle", "put('')";
    /// A literal holds an escape that the language does not have.
    BAD_ESCAPE = Error "bad-escape", "--lang triangle", "put('\\n')";
    /// A `$` starts no pragma of Parva.
    UNKNOWN_PRAGMA = Error "unknown-pragma", "--lang parva", "$X+ void main() { halt; }";
}
