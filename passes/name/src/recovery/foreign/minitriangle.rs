//! What MiniTriangle has in place of the names of other languages.

use super::Instead::{Advice, Write};
use super::*;

const WRITING: Instead =
    Advice("`putint(n)` writes a number and ends the line, and `putchr(c)` writes one character");

pub const ROWS: &[Row] = &[
    Row(CHARACTER, Write("Character")),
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
    Row(calls("pow power"), Advice("a power is written `a ^ b`")),
    Row(ROUNDING, Advice("all numbers are whole, and `/` rounds down")),
    Row(CAST, Advice("characters and integers cannot be turned into each other")),
    Row(NOT, Advice("negation is written `!`, as in `!(a == b)`")),
    Row(calls("mod"), Advice("the remainder is `a - a / b * b`")),
    Row(RETURN, Advice("the body of a `fun` is an expression, and its value is the result")),
];
