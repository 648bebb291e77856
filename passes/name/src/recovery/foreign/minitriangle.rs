//! What MiniTriangle has in place of the names of other languages.

use super::Instead::{Advice, Write};
use super::*;

const WRITING: Instead =
    Advice("`putint(n)` writes a number and ends the line, and `putchr(c)` writes one character");

pub const ROWS: &[Row] = &[
    Row(INTEGER, Write("Integer")),
    Row(BOOLEAN, Write("Boolean")),
    Row(CHARACTER, Write("Character")),
    Row(REAL, Advice("the only numbers are whole ones, of the type `Integer`")),
    Row(STRING, Advice("keep the characters in an array, such as `Character[10]`")),
    Row(VOID, Advice("a routine that gives no result is a `proc`, and has no result type")),
    Row(TRUE, Write("true")),
    Row(FALSE, Write("false")),
    Row(MAXINT, Write("maxint")),
    Row(NULL, NO_POINTERS),
    Row(ALLOCATE, NO_POINTERS),
    Row(calls("put putchar writechar"), Write("putchr")),
    Row(calls("get"), Write("getchr")),
    Row(calls("pass"), Write("skip")),
    Row(calls("puteol"), Advice("`putchr('\\n')` ends the line, and `putint` does so by itself")),
    Row(WRITE, WRITING),
    Row(CONSOLE, WRITING),
    Row(READ, Advice("`getint(n)` reads a line with a number, and `getchr(c)` one character")),
    Row(
        END_OF_INPUT,
        Advice("the end of the input cannot be tested; read a count or a last value"),
    ),
    Row(LENGTH, FIXED_LENGTH),
    Row(calls("pow power"), Advice("a power is written `a ^ b`")),
    Row(ARITHMETIC, NO_ARITHMETIC),
    Row(MATH_LIBRARY, NO_ARITHMETIC),
    Row(ROUNDING, Advice("all numbers are whole, and `/` rounds down")),
    Row(RANDOM, NO_RANDOM),
    Row(STEP, Advice("write the sum out, as in `n := n + 1`")),
    Row(CAST, Advice("characters and integers cannot be turned into each other")),
    Row(NOT, Advice("negation is written `!`, as in `!(a == b)`")),
    Row(calls("mod"), Advice("the remainder is `a - a / b * b`")),
    Row(RETURN, Advice("the body of a `fun` is an expression, and its value is the result")),
    Row(EXIT, NO_EXIT),
];
