//! What Parva has in place of the names of other languages. Its types are reserved words.

use super::Instead::{Advice, Write};
use super::*;

pub const ROWS: &[Row] = &[
    Row(TRUE, Write("true")),
    Row(FALSE, Write("false")),
    Row(NULL, Write("null")),
    Row(MAXINT, Advice("declare it yourself: `const maxInt = 2147483647;`")),
    Row(calls("print putint put putchar putchr"), Write("write")),
    Row(calls("println writeln writeline puteol"), Write("writeLine")),
    Row(calls("readln readline"), Write("readLine")),
    Row(
        WRITE,
        Advice("`write(a, b)` writes values and strings, and `writeLine` ends the line too"),
    ),
    Row(
        READ,
        Advice("`read(a, b)` reads into variables, and `readLine` then skips to the next line"),
    ),
    Row(
        END_OF_INPUT,
        Advice("the end of the input cannot be tested; read a count or a last value"),
    ),
    Row(LENGTH, Advice("an array does not tell its length; keep that in a variable beside it")),
    Row(ARITHMETIC, NO_ARITHMETIC),
    Row(ROUNDING, Advice("all numbers are whole, and `/` rounds toward zero")),
    Row(RANDOM, NO_RANDOM),
    Row(STEP, Advice("write `n++` or `n--` as a statement, or `n + 1` in an expression")),
    Row(CAST, Advice("a cast converts: `(int) c` or `(char) n`")),
    Row(NOT, Advice("negation is written `!`, as in `!(a == b)`")),
    Row(EXIT, Advice("`halt;` ends the run")),
    Row(ALLOCATE, Advice("`new int[n]` makes an array, which is never freed")),
];
