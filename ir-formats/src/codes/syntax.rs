//! What pass 2 reports.

pub mod concurrent_pascal;
pub mod epl;

codes! {
    /// A token stands where the grammar does not allow it.
    UNEXPECTED_TOKEN = Error "unexpected-token", "--lang triangle",
        "if true putint(1) else putint(2)";
    /// A `begin` or a bracket is not closed.
    UNCLOSED_BRACKET = Error "unclosed-bracket", "--lang triangle", "begin putint(1); puteol()";
    /// A name stands where a reserved word that is spelt much like it should.
    MISSPELT_WORD = Error "misspelt-word", "--lang triangle", "whlie false do puteol()";
    /// A `;` stands before a word or bracket that ends the phrase.
    STRAY_SEMICOLON = Error "stray-semicolon", "--lang triangle",
        "if true then putint(1); else putint(2)";
    /// Something is written as another language has it.
    FOREIGN_NOTATION = Error "foreign-notation", "--lang triangle", "putint(7 mod 2)";
    /// A run of operator characters is no operator of the language.
    UNKNOWN_OPERATOR = Error "unknown-operator", "--lang triangle", "putint(2 ** 8)";
    /// Two operators have no space between them, and so form one token.
    JOINED_OPERATORS = Error "joined-operators", "--lang minitriangle", "putint(2*-3)";
    /// A declaration stands among commands, or out of the order that the language fixes.
    MISPLACED_DECLARATION = Error "misplaced-declaration", "--lang concurrent-pascal",
        "var i: integer; const n = 10; begin i := n end.";
    /// Phrases are nested beyond the compiler's limit.
    TOO_DEEP = Error "too-deep", "--lang triangle", "";
    /// An assignment has more variables than values, or more values than variables.
    UNEQUAL_COUNTS = Error "unequal-counts", "--lang triangle-extended",
        "let var a: Integer; var b: Integer in a, b := 1";
    /// A comparison is an operand of another, as in `a < b < c`.
    CHAINED_COMPARISON = Error "chained-comparison", "--lang minitriangle",
        "if 1 < 2 < 3 then skip()";
    /// An `if` command of standard Triangle has no `else`.
    MISSING_ELSE = Error "missing-else", "--lang triangle", "if true then puteol()";
    /// A call or a heading lacks the `()` that it needs even without parameters.
    MISSING_PARENTHESES = Error "missing-parentheses", "--lang triangle", "puteol";
    /// A minus sign has no left operand, which in Triangle it always needs.
    UNARY_MINUS = Error "unary-minus", "--lang triangle", "putint(-1)";
    /// An array type of Triangle has no elements.
    EMPTY_ARRAY = Error "empty-array", "--lang triangle", "let type T ~ array 0 of Char in";
    /// A program in standard Triangle uses a construct of extended Triangle.
    NEEDS_EXTENSION = Error "needs-extension", "--lang triangle",
        "for i from 1 to 3 do putint(i)";
    /// An expression does not mean what it would elsewhere, because Triangle's operators all bind
    /// equally tightly.
    NO_PRECEDENCE = Warning "no-precedence", "--lang triangle", "putint(1 + 2 * 3)";
    /// A comment of Triangle starts with `!=` just after an operand.
    COMPARISON_IN_COMMENT = Warning "comparison-in-comment", "--lang triangle",
        "if true != false\nthen puteol() else";
    /// A command is indented as if it were in a loop or branch, and is not.
    MISLEADING_INDENTATION = Warning "misleading-indentation", "--lang triangle",
        "while false do\n  putint(1);\n  puteol()";
    /// A value stands where a command is needed.
    VALUE_AS_COMMAND = Error "value-as-command", "--lang triangle", "let proc p() ~ 6 * 7 in p()";
    /// A command stands among declarations.
    MISPLACED_COMMAND = Error "misplaced-command", "--lang triangle",
        "let proc p() ~ putint(1); puteol() in p()";
    /// A reserved word is used as a name.
    RESERVED_WORD = Error "reserved-word", "--lang triangle", "let var end: Integer in end := 1";
    /// A Parva program has no function at which to start.
    NO_MAIN = Error "no-main", "--lang parva", "int one() { return 1; }";
    /// A `;` stands by itself in Parva.
    EMPTY_STATEMENT = Warning "empty-statement", "--lang parva", "void main() { halt;; }";
    /// A block, a branch or the body of a loop in Parva holds nothing that can be executed.
    NO_EFFECT = Warning "no-effect", "--lang parva", "void main() { if (true) { int n; } }";
}
