//! What EPL has in place of the names of other languages. It has no standard routines at all.

use super::Instead::{Advice, Write};
use super::*;

const TRANSFERS: Instead = Advice(
    "the variables of an `in/out` line at the top are read before the run, and written after it",
);

pub const ROWS: &[Row] = &[
    Row(INTEGER, Write("int")),
    Row(BOOLEAN, Write("bool")),
    Row(REAL, Write("real")),
    Row(CHARACTER, Advice("the simple types are `bool`, `int` and `real`")),
    Row(STRING, Advice("the simple types are `bool`, `int` and `real`")),
    Row(TRUE, Write("true")),
    Row(FALSE, Write("false")),
    Row(MAXINT, Advice("declare it yourself: `const maxint = 2147483647;`")),
    Row(NULL, NO_POINTERS),
    Row(ALLOCATE, NO_POINTERS),
    Row(WRITE, TRANSFERS),
    Row(READ, TRANSFERS),
    Row(STEP, Advice("write the sum out, as in `n := n + 1`")),
    Row(RETURN, Advice("a procedure gives its results through `var` parameters")),
    Row(EXIT, NO_EXIT),
];
