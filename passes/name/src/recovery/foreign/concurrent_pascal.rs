//! What Concurrent Pascal has in place of the names of other languages, sequential Pascal above all.

use super::Instead::{Advice, Write};
use super::*;

const TRANSFERS: Instead = Advice(
    "all input and output goes through `io(buffer, request, device)`, a character at a time",
);
const RESULT: Instead = Advice("a function gives its result by assigning to its own name");
// Pass 5 says the same of `wait(q)`, so that the two share one message.
const WAITING: Instead = Advice(
    "a `monitor` lets in one process at a time; there `delay(q)` waits in a `queue`, and `continue(q)` wakes",
);

pub const ROWS: &[Row] = &[
    Row(INTEGER, Write("integer")),
    Row(BOOLEAN, Write("boolean")),
    Row(CHARACTER, Write("char")),
    Row(REAL, Write("real")),
    Row(STRING, Advice("define an array type, such as `type line = array (.1..80.) of char`")),
    Row(VOID, Advice("a routine that gives no result is a `procedure`, and has no result type")),
    Row(types("condition cond semaphore mutex lock"), WAITING),
    Row(MAXINT, Advice("declare it yourself: `const maxint = 2147483647`")),
    Row(NULL, NO_POINTERS),
    Row(ALLOCATE, NO_POINTERS),
    Row(OBJECT, Advice("a component uses its own variables and routines by their names alone")),
    Row(WRITE, TRANSFERS),
    Row(CONSOLE, TRANSFERS),
    Row(READ, TRANSFERS),
    Row(END_OF_INPUT, TRANSFERS),
    Row(LENGTH, FIXED_LENGTH),
    Row(ARITHMETIC, NO_ARITHMETIC),
    Row(MATH_LIBRARY, NO_ARITHMETIC),
    Row(ROUNDING, Advice("`trunc(x)` turns a real into an integer, toward zero")),
    Row(RANDOM, NO_RANDOM),
    Row(STEP, Advice("write the sum out, as in `n := n + 1`")),
    Row(calls("float"), Write("conv")),
    Row(CAST, Advice("`trunc(x)` turns a real into an integer, and `ord(c)` a character")),
    Row(calls("signal notify notifyall"), WAITING),
    Row(calls("sleep"), Advice("`wait` delays a process until the next tick of the clock")),
    Row(RETURN, RESULT),
    Row(Words { list: "result", usage: Usage::Assigned }, RESULT),
    Row(calls("break"), Advice("a loop is left only by its condition; put the test there")),
    Row(EXIT, NO_EXIT),
];
