//! MiniTriangle.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol;

use super::common::{ALGOL_FAMILY, LET_FAMILY, ROUTINE_PARAMETER};
use super::triangle::{EACH_VARIABLE, LET_ROWS};
use crate::recovery::foreign::PARENTHESES;
use crate::recovery::foreign::row::{OWN, Row, Table, Topic, Topic::*, block, line, part};
use crate::recovery::foreign::traps::{AFTER_OPERAND, Trap};

pub const TABLE: Table = Table {
    command: "_ := _",
    declarations: &["var $1 : _"],
    instead: &[INSTEAD, LET_FAMILY, ALGOL_FAMILY],
    rows: &[ROWS, LET_ROWS],
    forms: FORMS,
    trap: Some(Trap { mark: "//", follows: AFTER_OPERAND, like: Symbol::Slash, help: DIVISION }),
};

pub const LOGIC: &str = "\"and\" is written `&&`, \"or\" `||` and \"not\" `!`";
const DIVISION: &str = "`a / b` divides, and the remainder is `a - a / b * b`";
const ROUTINES: &str =
    "write `proc p (n : Integer) command` or `fun f (n : Integer) : Integer = expression`";
const VARIABLES: &str = "write `var n : Integer` or `var n : Integer := 0` between `let` and `in`";
const CONDITIONAL: &str = "write `a > b ? a : b`";
const TYPES: &str = "a type has no name: write it out where it is needed, as in `var p : {x : Integer, y : Integer}`";

#[rustfmt::skip]
const FORMS: &[(Symbol, &str)] = &[
    (Symbol::Var, "a variable is declared as `var n : Integer` or `var n : Integer := 0`"),
    (Symbol::Const, "a constant is declared as `const n : Integer = 10`"),
    (Symbol::Proc, "a procedure is declared as `proc p (n : Integer, var m : Integer) command`"),
    (Symbol::Fun, "a function is declared as `fun f (n : Integer) : Integer = expression`"),
    (Symbol::If, "an `if` is written `if condition then command else command`"),
    (Symbol::While, "a `while` is written `while condition do command`"),
];

#[rustfmt::skip]
const INSTEAD: &[(Topic, &str)] = &[
    (Selection, "test the cases in turn: `if n == 1 then ... elsif n == 2 then ... else ...`"),
    (Counting, "count with `while`: `i := 1; while i <= n do begin ...; i := i + 1 end`"),
    (DoWhile, "write `repeat command until condition`"),
    (Endless, "the loops are `while c do ...` and `repeat ... until c`"),
    (Jump, "a loop ends only by its condition; a Boolean variable can be part of that"),
    (Return, "a procedure ends with its command, and the body of a function is an expression: `fun twice (n : Integer) : Integer = 2 * n`"),
    (Nothing, "to do nothing, call `skip()`"),
    (Output, "output is written by `putint(n)` and `putchr('c')`"),
    (Input, "input is read by `getint(n)` and `getchr(c)`"),
    (Value, "a command does something with a value, as in `n := ...` or `putint(...)`; a routine that gives one is a `fun`"),
    (Comments, "a comment runs from `//` to the end of the line"),
    (Class, "a program is `let declarations in command`; a record groups data"),
    (Variables, VARIABLES),
    (TypeFirst, VARIABLES),
    (Parameters, "write `proc p (n : Integer, var total : Integer)`"),
    (FirstValue, VARIABLES),
    (Constants, "write `const n : Integer = 10` between `let` and `in`"),
    (Routines, ROUTINES),
    (TypeFirstRoutines, ROUTINES),
    (Types, TYPES),
    (Arrays, "write `Integer[10]` for ten elements; the subscripts count from 0"),
    (Dimensions, "declare an array of arrays, `Integer[4][3]`, and select by `a[i][j]`"),
    (Aggregates, "an array is written `[1, 2, 3]`, and a record with the names of its fields: `{x = 1, y = 2}`"),
    (Records, "a type is `{x : Integer, y : Integer}`, and a value of it `{x = 1, y = 2}`"),
    (OtherTypes, "the types are `Integer`, `Boolean`, `Character`, arrays and records"),
    (Conditional, CONDITIONAL),
    (IfValue, CONDITIONAL),
    (Power, OWN),
    (Operators, "the binary operators are `+ - * / ^ < <= > >= == != && ||`"),
    (Bits, "multiply or divide by a power of 2"),
    (Cast, "no type can be converted to another"),
    (Reference, "a parameter is marked `var`, `in` or `out` in the heading, and its argument has no mark"),
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ROUTINE_PARAMETER,
    block("type NEW ~|=|:=|is", "MiniTriangle has no `type` declarations").help(TYPES),
    line("const NEW HERE =|~|:= VALUE END", "the constant `$2` needs a type").code(UNEXPECTED_TOKEN).about(Constants),
    line("skip END", "a call needs parentheses, even without arguments").code(MISSING_PARENTHESES).help(PARENTHESES).write("$1()"),
    part("if|while|until|(|&&|:= [[ not ]] OPERAND", "$L has no operator `not`").help(LOGIC).write("!"),
    part(":=|=|(|, [[ HERE + ]] OPERAND", "MiniTriangle has no unary plus").help("leave the `+` out").write("").perhaps(),
    part("then|else|do|in|begin [[ HERE ]] ;|else|end|EOL", "a command cannot be empty in MiniTriangle").code(UNEXPECTED_TOKEN).about(Nothing).read("_ := _").perhaps(),
    part("fun NAME ( ANY ) [[ HERE = ]]", "the function `$2` needs the type of its result").code(UNEXPECTED_TOKEN).about(Routines).read(": _ =").perhaps(),
    block("proc NEW ( ANY ) HERE :", "a procedure has no result, and so no type").help("a routine that gives a value is declared with `fun`").perhaps(),
    part("=|:=|?|:|( [[ HERE let ANY in ]]", "`let` is a command in MiniTriangle, and cannot give a value").help("declare the names further out, or write their values out").read("_ +"),
    block("fun NEW ( ANY ) : ... HERE while|begin|repeat", "the body of a function is an expression, not a command").help("write the value itself, as in `= n > 0 ? n : -n`; or make it a `proc` with an `out` parameter").perhaps(),
    part("proc [[ NAME ]] HERE begin|let|if|while|NAME", "a routine has parentheses, even without parameters").code(MISSING_PARENTHESES).help(PARENTHESES).write("$2()").perhaps(),
    line("var NEW HERE , NAME", "each variable has a declaration of its own").help(EACH_VARIABLE).perhaps(),
    part("(|, [[ in HERE out ]] NAME", "a parameter that is both read and written is marked `var`").write("var"),
    part("[[ NAME : HERE in|out ]] TYPE", "`$4` stands before the name of a parameter").code(UNEXPECTED_TOKEN).write("$4 $1 :"),
    part("TYPE [ [[ HERE NAME ]] ]", "the length of an array cannot be a name").code(UNEXPECTED_TOKEN).help("write it in digits; not even a constant's name will do").read("1"),
    part(": [[ TYPE [] ]]", "the length of the array is missing").code(UNEXPECTED_TOKEN).about(Arrays),
    part("? VALUE [[ HERE ]] END|)", "a `?` needs a `:` and a second value").code(UNEXPECTED_TOKEN).about(Conditional).read(": _").perhaps(),
    part("proc NAME ( ANY ) [[ HERE do|is ]]", "the body of a procedure follows its heading directly").write(""),
];
