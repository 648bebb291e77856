//! Triangle and extended Triangle.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol;

use super::common::{ALGOL_FAMILY, ELSE_IF, LET_FAMILY};
use crate::recovery::foreign::PARENTHESES;
use crate::recovery::foreign::row::{Extent, OWN, Row, Table, Topic, Topic::*, block, line, part};
use crate::recovery::foreign::traps::{BEFORE_OPERAND, Trap};
use crate::recovery::repair::skip::StandIn;

pub const TABLE: Table = Table {
    command: "_ := _",
    declarations: &["var $1 : _"],
    instead: &[INSTEAD, LET_FAMILY, ALGOL_FAMILY],
    rows: &[ROWS, LET_ROWS],
    forms: FORMS,
    trap: Some(Trap { mark: "!", follows: BEFORE_OPERAND, like: Symbol::Backslash, help: LOGIC }),
};

pub const EXTENDED_TABLE: Table = Table {
    instead: &[EXTENDED, INSTEAD, LET_FAMILY, ALGOL_FAMILY],
    rows: &[EXTENDED_ROWS, ROWS, LET_ROWS],
    ..TABLE
};

pub const LOGIC: &str =
    "\"and\" is written `/\\`, \"or\" `\\/` and \"not\" `\\`, as in `(a < b) /\\ \\ done`";
const ROUTINES: &str =
    "write `proc p (n: Integer) ~ command` or `func f (n: Integer): Integer ~ expression`";
const VARIABLES: &str = "write `var n: Integer` between `let` and `in`";
const WHILE: &str = "the only loop is `while condition do command`";

#[rustfmt::skip]
const FORMS: &[(Symbol, &str)] = &[
    (Symbol::Var, "a variable is declared as `var n: Integer`"),
    (Symbol::Const, "a constant is declared as `const n ~ 10`"),
    (Symbol::Type, "a type is declared as `type Row ~ array 10 of Integer`"),
    (Symbol::Rec, "`rec` stands only before a `type`; every routine can call itself"),
    (Symbol::Proc, "a procedure is declared as `proc p (n: Integer, var m: Integer) ~ command`"),
    (Symbol::Func, "a function is declared as `func f (n: Integer): Integer ~ expression`"),
    (Symbol::Array, "an array type is written `array 10 of Integer`"),
    (Symbol::Record, "a record type is written `record x: Integer, y: Integer end`"),
    (Symbol::If, "an `if` is written `if condition then ... else ...`"),
    (Symbol::While, "a `while` is written `while condition do command`"),
    (Symbol::For, "a `for` is written `for i from 1 to n do command`"),
];

#[rustfmt::skip]
const INSTEAD: &[(Topic, &str)] = &[
    (Selection, "test the cases in turn: `if n = 1 then ... else if n = 2 then ... else ...`"),
    (Counting, "count with `while`: `i := 1; while i <= n do begin ...; i := i + 1 end`"),
    (Repeat, WHILE),
    (DoWhile, WHILE),
    (Endless, WHILE),
    (Jump, "a loop ends only when its condition is false; a Boolean variable can be part of that"),
    (Return, "a procedure ends with its command, and the body of a function is an expression: `func twice (n: Integer): Integer ~ 2 * n`"),
    (Nothing, "to do nothing, write nothing: a command may be empty"),
    (Output, "output is written by `putint(n)`, `put('c')` and `puteol()`"),
    (Input, "input is read by `getint(var n)` and `get(var c)`"),
    (Value, "a command does something with a value, as in `n := ...` or `putint(...)`; a routine that gives one is a `func`"),
    (Comments, "a comment runs from `!` to the end of the line"),
    (Class, "a program is `let declarations in command`; a `record` type groups data"),
    (Variables, VARIABLES),
    (TypeFirst, VARIABLES),
    (Parameters, "write `proc p (n: Integer, var total: Integer)`"),
    (FirstValue, "write `var n: Integer`, and after `in` assign `n := 0`; or for a constant, `const n ~ 0`"),
    (Constants, "write `const n ~ 10` between `let` and `in`"),
    (Routines, ROUTINES),
    (TypeFirstRoutines, ROUTINES),
    (Types, "write `type Point ~ record x: Integer, y: Integer end`"),
    (Arrays, "write `array 10 of Integer` for ten elements; the subscripts count from 0"),
    (Length, "write `array 10 of Integer` for ten elements; the subscripts count from 0"),
    (Dimensions, "declare an array of arrays, `array 3 of array 4 of Integer`, and select by `a[i][j]`"),
    (Aggregates, "an array is written `[1, 2, 3]`, and a record with the names of its fields: `{x ~ 1, y ~ 2}`"),
    (Records, "a type is `record x: Integer, y: Integer end`, and a value of it `{x ~ 1, y ~ 2}`"),
    (OtherTypes, "the types are `Integer`, `Boolean`, `Char`, arrays and records"),
    (Conditional, "write `if a > b then a else b`"),
    (Operators, "the binary operators are `+ - * / // < <= > >= = \\= /\\ \\/`"),
    (Bits, "multiply or divide by a power of 2; on Booleans, `\\=` is \"exclusive or\""),
    (Cast, "`ord(c)` gives the code of a character, and `chr(n)` the character with a code"),
    (Reference, "write `var` before the parameter and before its argument, as in `getint(var n)`"),
];

const NO_DO: &str = "a function whose body is a command needs `do` before it";
const LOOPS: &str =
    "the loops are `while c do ...`, `repeat ... until c` and `for i from 1 to n do ...`";

#[rustfmt::skip]
const EXTENDED: &[(Topic, &str)] = &[
    (Counting, OWN),
    (CountingHeading, "write `for i from 1 to n do command`, which declares `i` and counts up"),
    (Repeat, OWN),
    (DoWhile, "write `repeat commands until condition`"),
    (Endless, LOOPS),
    (Return, "`result n` sets the value of a function declared as `func f (): Integer ~ do command`"),
    (ManyTargets, "write `a, b := 0, 0`"),
    (Pointers, "a `rec type` is a reference to a record: `rec type List ~ record next: List end`"),
];

#[rustfmt::skip]
const EXTENDED_ROWS: &[Row] = &[
    part(": NAME ~ [[ begin ]] ANY HERE end", NO_DO).code(UNEXPECTED_TOKEN).suggest("do $4").perhaps().spanning_a_body(),
    part(": NAME ~ [[ let ]] ANY in begin ANY HERE end", NO_DO).code(UNEXPECTED_TOKEN).suggest("do $4").perhaps().spanning_a_body(),
    part("result [[ HERE :=|= ]]", "`result` is a command, not a variable").help("write `result n`").write(""),
    part("; [[ NO_COMMAND ]] end", "the value of a `begin ... end` expression follows `yield`").code(UNEXPECTED_TOKEN).suggest("yield $2").perhaps(),
    line("HERE yield VALUE", "`yield` is not a command").code(UNEXPECTED_TOKEN).help("it only ends an expression of the form `begin commands yield value end`; a function gives its value by `result`").perhaps(),
    part("to [[ VALUE ]] HERE begin", "`do` is missing after the heading of the `for`").code(UNEXPECTED_TOKEN).write("$2 do"),
    part(":|~|of [[ array HERE ( VALUE ) of TYPE ]]", "this array needs a fixed length").code(UNEXPECTED_TOKEN).help("only a variable can have a computed length, and only as its outermost array"),
    part(":=|~|(|, [[ new NAME ( ANY ) ]]", "$L has no `new`").help("a record aggregate such as `{x ~ 1}` makes a new record where a `rec type` is expected"),
    block("for ... HERE downto", "a `for` counts only up").help("count down with `while`"),
    part("[[ type HERE rec ]] NAME", "`rec` comes before `type`").write("$3 $1"),
    block("for NAME HERE , NAME", "a `for` has only one counter").help("put one `for` inside another"),
    part("result [[ HERE ]] ;|end|else", "`result` needs the value of the function").code(UNEXPECTED_TOKEN).help("write `result n`").read("_").perhaps(),
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    part("array [[ HERE of NUMBER ]] TYPE", "the length of an array stands before `of`").write("$4 of"),
    part("(|, NAME [[ : TYPE -> TYPE ]]", "Triangle has no function types, and no `->`").help("a parameter that is a function is written `func f (n: Integer): Integer`").read(": _"),
    part("(|, func|proc NAME [[ HERE ( ANY ) ]] ,|)", "a routine is passed by its name alone, with no arguments").code(UNEXPECTED_TOKEN).help("to fix some of them, declare another routine that calls it").read("").perhaps(),
    ELSE_IF,
    part("HERE - OPERAND", "Triangle has no unary minus").code(UNARY_MINUS).write("(0 - $3)").perhaps(),
    part(":=|~|(|,|[|=|<|>|then|else [[ HERE + ]] OPERAND", "Triangle has no unary plus").help("leave the `+` out").write("").perhaps(),
    part(":=|(|,|[|if|while|do|/\\|\\/ [[ not ]] OPERAND", "$L has no operator `not`").help(LOGIC).write("\\"),
    line("type NEW HERE END", "the type `$2` is not defined: `~` and a type are missing").code(UNEXPECTED_TOKEN).help("write `type $2 ~ Integer`, or an array or record type").perhaps(),
    part("proc|func [[ NAME ]] HERE ~|:", "a routine has parentheses, even without parameters").code(MISSING_PARENTHESES).help(PARENTHESES).write("$2()").perhaps(),
    line("const NEW HERE END", "the constant `$2` has no value: `~` and an expression are missing").code(UNEXPECTED_TOKEN).help("write `const $2 ~ 10`").perhaps(),
    part("func NAME ( ANY ) [[ HERE ~ ]]", "the function `$2` needs the type of its result").code(UNEXPECTED_TOKEN).help("write the type after the parameters, as in `func $2 (...): Integer ~ ...`; a routine that gives no value is a `proc`").read(": _ ~").perhaps(),
    block("proc NEW ( ANY ) HERE :", "a procedure has no result, and so no type").help("a routine that gives a value is declared with `func`").perhaps(),
    part(": NAME ~ [[ HERE begin ANY end ]]", NO_EXPRESSION).help(FUNCTION_BODY).perhaps(),
    block("func NEW ( ANY ) : NAME ~ HERE while|begin", NO_EXPRESSION).help(FUNCTION_BODY).perhaps(),
    block("private|local|recursive|par EOL", NO_GROUPS).help(GROUPS),
    block("private|local ANY in ANY end", NO_GROUPS).help(GROUPS),
    block("recursive|par proc|func|var|const|type", NO_GROUPS).help(GROUPS),
    part("~|:=|(|, if VALUE then VALUE [[ HERE ]] END|)", "an `if` that gives a value needs an `else`").code(UNEXPECTED_TOKEN).help("it must have a value in both cases: `if n < 0 then 0 - n else n`").read("else _").perhaps(),
    part(": NAME ~ [[ PLACE HERE := ]]", NO_EXPRESSION).help("write the value itself after the `~`, with no assignment").read("$4 =").firm(),
];

const NO_EXPRESSION: &str = "the body of a function is an expression, not a command";
const FUNCTION_BODY: &str = "write the value itself, as in `~ if n > 0 then n else 0 - n`; or make it a `proc` with a `var` parameter";
const NO_GROUPS: &str = "$L has no `$1` declarations";
const GROUPS: &str =
    "declarations follow one another with `;` between them, and each sees those before it";

/// What MiniTriangle has in common with Triangle.
#[rustfmt::skip]
pub const LET_ROWS: &[Row] = &[
    part("let [[ HERE in ]]", "a declaration is missing between `let` and `in`").code(UNEXPECTED_TOKEN).help("with nothing to declare, leave out `let` and `in`").read("var _ : _ in").perhaps(),
    block("HERE while VALUE do", "a `while` is a command, but a value is needed here").code(UNEXPECTED_TOKEN).help("a function repeats by calling itself; or use a `proc` with a `var` parameter").skip(Extent::Block, StandIn::Value).perhaps(),
    part("var NAME : ... [[ HERE , ]] NAME :", "each variable has a `var` of its own").help(EACH_VARIABLE).write("; var"),
    part("const NAME ... [[ HERE , ]] NAME ~|=|:", "each constant has a `const` of its own").write("; const"),
    part("let [[ HERE NEW =|:= VALUE ]]", "a declaration starts with `const` or `var`").about(Constants).read("var $3 : _").perhaps(),
    part("[[ ; ]] HERE begin", "`in` is missing between the declarations and the command").code(UNEXPECTED_TOKEN).help("write `in` in place of the last `;`").suggest(" in").perhaps(),
    part("then|else|in|[|,|~ [[ PLACE HERE := VALUE ]]", "an assignment is a command, but a value is needed here").code(UNEXPECTED_TOKEN).help("an expression cannot change a variable; write the value itself").firm(),
    line("[[ HERE var|const|type|proc|func|fun NAME ANY ; ]] begin", NEEDS_LET).code(MISPLACED_DECLARATION).help(LET).suggest("let $2 $3$4 in").perhaps(),
    line("HERE var|const|type|proc|func|fun NEW", NEEDS_LET).code(MISPLACED_DECLARATION).help(LET).skip(Extent::Block, StandIn::Command).perhaps(),
    part(": NAME ~ [[ HERE var|const|type NAME ANY ; ]]", NEEDS_LET).code(MISPLACED_DECLARATION).help(LET).suggest("let $5 $6 $7 in").perhaps(),
    line("[[ HERE NAME : TYPE ]]", "the declaration of a variable starts with `var`").code(UNEXPECTED_TOKEN).help(EACH_VARIABLE).write("var $2$3 $4").perhaps(),
    line("NEW HERE : TYPE", NEEDS_LET).code(MISPLACED_DECLARATION).help(LET).skip(Extent::Line, StandIn::Command).perhaps(),
    part("end [[ HERE . ]] EOL", "a program does not end with `.` in $L").help("remove the `.`").write(""),
    block("func|fun NEW ( ANY ) : void ~|=", "$L has no `void`").help("a routine that gives no result is a `proc`, and has no result type").firm(),
    part("let|; [[ mut|mutable ]] NAME :", "a variable is declared with `var` in $L").write("var"),
    part("in ANY EOL [[ HERE in ]] NAME|if|while", "a `let` has only one `in`").code(UNEXPECTED_TOKEN).help("group the commands after it by `begin` and `end`").read(";").perhaps(),
    part(":=|~|=|(|, [[ TYPE ]] HERE { NAME ~|=", "a record value is written without the name of its type").write(""),
    part("proc NAME ( ANY ) [[ HERE : void ]]", "a procedure has no result type, not even `void`").write("").firm(),
    part("[[ { HERE LITERAL :|=|~ ANY } ]]", "the name of a field stands without quotes").about(Aggregates),
];

pub const EACH_VARIABLE: &str =
    "each name is declared by itself, with its own type: `var a: Integer; var b: Integer`";
const NEEDS_LET: &str = "a declaration cannot stand here without `let` and `in`";
const LET: &str = "write it as in `let var n: Integer in ...`, followed by what uses it";
