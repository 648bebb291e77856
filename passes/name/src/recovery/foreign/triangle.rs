//! What Triangle has in place of the names of other languages.

use super::Instead::{Advice, Write};
use super::*;

const WRITING: Instead =
    Advice("`putint(n)` writes a number, `put(c)` one character, and `puteol()` ends the line");

pub const ROWS: &[Row] = &[
    Row(CHARACTER, Write("Char")),
    Row(calls("putchr putchar writechar"), Write("put")),
    Row(calls("printint writeint"), Write("putint")),
    Row(calls("eoln"), Write("eol")),
    Row(WRITE, WRITING),
    Row(CONSOLE, WRITING),
    Row(
        READ,
        Advice(
            "`getint(var n)` reads a number, `get(var c)` one character, and `geteol()` skips the rest of the line",
        ),
    ),
    Row(ROUNDING, Advice("all numbers are whole, and `/` rounds toward zero")),
    Row(
        CAST,
        Advice("`ord(c)` gives the code of a character, and `chr(n)` the character with a code"),
    ),
    Row(NOT, Advice("negation is written `\\`, as in `\\ (a = b)`")),
    Row(calls("mod"), Advice("the remainder is written `a // b`")),
    Row(RETURN, Advice("the body of a `func` is an expression, and its value is the result")),
    Row(calls("skip pass"), Advice("to do nothing, write nothing: a command may be empty")),
];

/// These come before the rows of Triangle.
pub const EXTENDED_ROWS: &[Row] = &[
    Row(NULL, Write("nil")),
    Row(ALLOCATE, Advice("a record aggregate makes a new record where a `rec type` is expected")),
    Row(RETURN, Advice("a function whose body starts with `do` gives its value by `result E`")),
];
