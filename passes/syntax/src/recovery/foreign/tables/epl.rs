//! EPL.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol;

use super::common::{ALGOL_FAMILY, BARE_POINT, ELSE_IF, EXPONENT, ROUTINE_PARAMETER};
use crate::recovery::foreign::row::{Extent, Row, Table, Topic, Topic::*, block, line, part};
use crate::recovery::foreign::traps::{AFTER_OPERAND, Trap};
use crate::recovery::repair::skip::StandIn;

pub const TABLE: Table = Table {
    command: "_ := _",
    declarations: &["var $1 : _", "proc $1 ( _ : _ ) ; _ := _", "const $1 = 0", "$1 : _"],
    instead: &[INSTEAD, ALGOL_FAMILY],
    rows: &[ROWS],
    forms: FORMS,
    trap: Some(Trap { mark: "%", follows: AFTER_OPERAND, like: Symbol::Slash, help: REMAINDER }),
};

const REMAINDER: &str = "for the remainder write `a - a / b * b`";
const ROUTINES: &str =
    "write `proc p(n; var result);` and indent its commands; a result is a `var` parameter";
const VARIABLES: &str = "write `var n, m;` or `var x: real;` before the commands";
const WHILE: &str = "the only loop is `while condition do commands`";
const CONDITIONAL: &str = "use a command: `if a > b then m := a else m := b`";
const IN_OUT: &str =
    "the variables of a first line `in/out a, b;` are read before the run, and printed after it";

#[rustfmt::skip]
const FORMS: &[(Symbol, &str)] = &[
    (Symbol::InOut, "the first line is written `in/out a, b;`"),
    (Symbol::Var, "variables are declared as `var n, m;` or `var x: real;`"),
    (Symbol::Const, "a constant is declared as `const n = 10;`"),
    (Symbol::Type, "a type is declared as `type Row = array [1..10] of int;`"),
    (Symbol::Proc, "a procedure starts with `proc p(a, b; var c);`"),
    (Symbol::Array, "an array type is written `array [1..10] of int`"),
    (Symbol::Record, "a record type is written `record x, y: real end`"),
    (Symbol::If, "an `if` is written `if condition then commands else commands`"),
    (Symbol::While, "a `while` is written `while condition do commands`"),
];

#[rustfmt::skip]
const INSTEAD: &[(Topic, &str)] = &[
    (Selection, "test the cases in turn: `if n = 1 then ... else if n = 2 then ... else ...`"),
    (Counting, "count with `while`: `i := 1; while i <= n do ...; i := i + 1`"),
    (Repeat, WHILE),
    (DoWhile, WHILE),
    (Endless, WHILE),
    (Jump, "a loop ends only when its condition is false; a `bool` variable can be part of that"),
    (Return, "a procedure ends with its last command, and gives a result in a `var` parameter"),
    (Nothing, "leave the branch out, or write an assignment that changes nothing"),
    (Output, IN_OUT),
    (Input, IN_OUT),
    (Blocks, "write `if c then` or `while c do`, and indent the commands"),
    (Call, "write the name of the procedure and its arguments, as in `p(1; n)`"),
    (Value, "a command does something with a value, as in `n := ...`"),
    (Heading, "a program starts with its declarations, or with `in/out` and the variables to read and print"),
    (Import, "a program is one file"),
    (Comments, "a comment runs from `%` to the end of the line"),
    (Class, "a `record` type groups data"),
    (Scope, "a name can be used in all of the block that declares it, and nowhere else"),
    (Variables, VARIABLES),
    (TypeFirst, VARIABLES),
    (Parameters, "write `proc p(x: real; var total: real);`"),
    (FirstValue, "write `var n;`, and assign `n := 0` among the commands"),
    (Constants, "write `const n = 10;`"),
    (Routines, ROUTINES),
    (TypeFirstRoutines, ROUTINES),
    (Types, "write `type Point = record x, y: real end;`"),
    (Arrays, "write `array [1..10] of int`, with the first and the last subscript"),
    (Dimensions, "declare an array of arrays, `array [1..3] of array [1..4] of int`, and select by `a[i][j]`"),
    (Records, "write `record x, y: real end`, and assign the fields one by one"),
    (OtherTypes, "the types are `int`, `real`, `bool`, arrays and records"),
    (Conditional, CONDITIONAL),
    (IfValue, CONDITIONAL),
    (Power, "multiply, as in `n * n`, or write a loop"),
    (Operators, "the binary operators are `+ - * / < <= > >= = <> and or`"),
    (Bits, "multiply or divide by a power of 2; on `bool`s, `<>` is \"exclusive or\""),
    (Cast, "an `int` becomes a `real` by itself, and nothing makes a `real` an `int`"),
    (Reference, "the arguments that are variables come after a `;`, with no mark: `p(1; n)`"),
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    block("function|func|fun NEW", "EPL has no functions").help(ROUTINES),
    block("proc NEW ( ANY ) HERE : TYPE", "a procedure has no result in EPL").help(ROUTINES).perhaps(),
    part("[[ VAR HERE ( ANY ) ]]", "an element of an array is not selected by `( )`").about(Subscripts).perhaps(),
    part("[[ NAME HERE ( ANY ) ]]", "EPL has no functions, so `$1(...)` is no value").help(ROUTINES).perhaps(),
    block("let var|const|proc|type NEW", "EPL has no `let`").help("the declarations come first, and the commands follow with no `in`").skip(Extent::Program, StandIn::Any),
    line("in|out|input|output|inout NEW", "EPL has no `$1` declaration").help(IN_OUT),
    part("else [[ : ]]", "a `:` does not open a block in $L").about(Blocks).write(""),
    part("var NAME [[ , HERE var ]]", "one `var` stands before all the reference parameters").write(",").perhaps(),
    ELSE_IF,
    ROUTINE_PARAMETER,
    EXPONENT,
    BARE_POINT,
    part("( ... ; [[ HERE var ]] PLACE ,|)", "`var` does not mark an argument in EPL").about(Reference).write("").perhaps(),
    part("( var ... [[ HERE ; ... ]] )", "the `var` parameters come last").code(UNEXPECTED_TOKEN).help("write `proc p(a, b; var c, d);`").read(", $6").perhaps(),
    part("NAME : TYPE [[ ; ]] HERE NAME : TYPE ,|;|)", "a `;` stands only before the `var` parameters").code(UNEXPECTED_TOKEN).help("the others are separated by `,`").write(",").perhaps(),
    part("var NAME [[ HERE :=|= VALUE ]] ,", NO_FIRST_VALUE).about(FirstValue).read(""),
    part("var ... , NAME [[ HERE :=|= LITERAL ]] ,|;", NO_FIRST_VALUE).about(FirstValue).read(""),
    line("var NEW [[ HERE :=|= VALUE ]]", NO_FIRST_VALUE).about(FirstValue).read("").perhaps(),
    part(": TYPE [[ HERE :=|= VALUE ]]", NO_FIRST_VALUE).about(FirstValue).read("").perhaps(),
    part("const|;|, NAME [[ HERE : TYPE ]] =|:=", "a constant has the type of its value").about(Constants).write("").perhaps(),
    part("const|;|, NAME =|:= [[ OPERAND HERE +|-|*|/ VALUE ]]", "a constant is a number, `true` or `false`, and cannot be computed").help("write the value itself").read("0").perhaps(),
    line("HERE var|const|type|in/out NEW", "this `$2` comes too late").code(MISPLACED_DECLARATION).help("after any `in/out` come constants, types, variables, procedures and commands, in that order").skip(Extent::Line, StandIn::Command).perhaps(),
    part("=|:= [[ HERE [|{ ANY ]|} ]]", "EPL has no values for whole arrays or records").help("assign the elements one by one"),
    part(":=|(|,|=|<|> [[ HERE + ]] OPERAND", "EPL has no unary plus").help("leave the `+` out").write("").perhaps(),
    part("in/out [[ HERE TYPE ]] NAME", "a declaration does not start with the type in EPL").help("write `in/out a, b;`").read(""),
    part("in/out [[ JOINED : ]]", "no `:` follows `in/out`").write(""),
    part("proc NAME ( ANY ) [[ ~|=|is ]]", "the heading of a procedure ends with `;` in EPL").write(";").firm(),
    part("[[ HERE end ]] . EOL", "a program ends with a `.` alone in EPL").write("").perhaps(),
    part("( ... ; [[ HERE LITERAL ]] ,|)", ONLY_VARIABLES).code(UNEXPECTED_TOKEN).help(MAY_CHANGE).perhaps(),
    part("( ... ; ... [[ PLACE HERE +|-|*|/ VALUE ]] ,|)", ONLY_VARIABLES).code(UNEXPECTED_TOKEN).help(MAY_CHANGE).perhaps(),
    part("NAME|LITERAL|)|] [[ . ]] EOL HERE PLACE|if|while", "a `.` ends the whole program").code(UNEXPECTED_TOKEN).help("commands are separated by `;`").suggest(";").perhaps(),
];

const ONLY_VARIABLES: &str = "only variables can follow the `;` of a call";
const MAY_CHANGE: &str = "the procedure may change them, so put the value in a variable first";
const NO_FIRST_VALUE: &str = "a variable cannot be given a first value in its declaration";
