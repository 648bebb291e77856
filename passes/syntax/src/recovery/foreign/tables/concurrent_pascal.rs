//! Concurrent Pascal.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol;

use super::common::{ALGOL_FAMILY, BARE_POINT, ELSE_IF, EXPONENT, ROUTINE_PARAMETER};
use crate::recovery::foreign::row::{Extent, OWN, Row, Table, Topic, Topic::*, block, line, part};
use crate::recovery::repair::skip::StandIn;

pub const TABLE: Table = Table {
    command: "_ := _",
    declarations: &["$1 : _", "$1 = _", "var $1 : _", "procedure $1 ( _ : _ ) ; begin end"],
    instead: &[INSTEAD, ALGOL_FAMILY],
    rows: &[ROWS],
    forms: FORMS,
    trap: None,
};

const ROUTINES: &str = "write `procedure p(n: integer); begin ... end;` or `function f(n: integer): integer; begin f := ... end;`";
const VARIABLES: &str = "write `var n: integer;` before the `begin`";
const CONDITIONAL: &str = "use a statement: `if a > b then m := a else m := b`";

#[rustfmt::skip]
const FORMS: &[(Symbol, &str)] = &[
    (Symbol::Var, "variables are declared as `var n, m: integer;`"),
    (Symbol::Const, "a constant is declared as `const n = 10;`"),
    (Symbol::Type, "a type is declared as `type index = 1..10;`"),
    (Symbol::Procedure, "a procedure is declared as `procedure p(n: integer; var m: integer); begin ... end;`"),
    (Symbol::Function, "a function is declared as `function f(n: integer): integer; begin ... end;`"),
    (Symbol::Array, "an array type is written `array (.1..10.) of integer`"),
    (Symbol::Record, "a record type is written `record x, y: integer; c: char end`"),
    (Symbol::If, "an `if` is written `if condition then statement else statement`"),
    (Symbol::While, "a `while` is written `while condition do statement`"),
    (Symbol::For, "a `for` is written `for i := 1 to n do statement`"),
    (Symbol::Case, "a `case` is written `case n of 1: ...; 2, 3: ... end`"),
];

#[rustfmt::skip]
const INSTEAD: &[(Topic, &str)] = &[
    (CountingHeading, "write `for i := 1 to n do statement`, or with `downto`; `i` is a variable"),
    (DoWhile, "write `repeat statements until condition`"),
    (Endless, "the loops are `cycle ... end`, `while c do ...`, `repeat ... until c` and `for i := 1 to n do ...`"),
    (Jump, "a loop ends only by its condition; a boolean variable can be part of that"),
    (Return, "a routine ends with its last statement; a function gets its result by `f := value`"),
    (Output, "output goes through `io`, one character at a time"),
    (Input, "input comes through `io`, one character at a time"),
    (With, OWN),
    (Value, "a statement does something with a value, as in `n := ...`; a function gets its result by `f := ...`"),
    (Comments, "write `\" a comment \"`"),
    (Class, "write `type name = class ... begin ... end;`"),
    (Scope, "what is marked `entry` can be used from outside a component, and nothing else"),
    (OuterCommand, "statements stand between `begin` and `end`, after all the declarations"),
    (Variables, VARIABLES),
    (TypeFirst, VARIABLES),
    (Parameters, "write `procedure p(n: integer; var total: integer);`"),
    (FirstValue, "write `var n: integer;`, and after `begin` assign `n := 0`"),
    (Constants, "write `const n = 10;`"),
    (Routines, ROUTINES),
    (TypeFirstRoutines, ROUTINES),
    (Types, "write `type point = record x, y: integer end;` or `type colour = (red, green);`"),
    (Arrays, "write `array (.1..10.) of integer`"),
    (Aggregates, "assign the elements one by one"),
    (Conditional, CONDITIONAL),
    (IfValue, CONDITIONAL),
    (Subscripts, "write `a(.i.)`"),
    (Operators, "the binary operators are `+ - * / div mod < <= > >= = <> in and or`"),
    (Bits, "multiply or divide by a power of 2; on booleans, `<>` is \"exclusive or\""),
    (Cast, "convert with `ord`, `chr`, `conv` and `trunc`"),
    (Reference, "a parameter is marked `var` in the heading, and its argument has no mark"),
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    block("switch|select|match|choose VALUE", "$L has no `$1` statement").help("write `case n of 1: ...; 2, 3: ... end`"),
    block("cobegin|parbegin|spawn|fork", "$L has no `$1`").help("declare a variable of a `process` type, and start it with `init`"),
    block("HERE monitor|process|class NEW", "a $2 is a type in $L").help("write `type $3 = $2 ... begin ... end;`, and declare a variable of it").perhaps(),
    block("HERE let", "$L has no `let`").help("declarations stand before the `begin` of their routine or component"),
    part(":= [[ new NAME ]] END", "$L has no `new`").help(NO_NEW),
    part(":= [[ new NAME ( ANY ) ]] END", "$L has no `new`").help(NO_NEW),
    ELSE_IF,
    ROUTINE_PARAMETER,
    EXPONENT,
    BARE_POINT,
    part("end ; [[ HERE end ]] ;", "a component needs an initial statement before its `end`").code(UNEXPECTED_TOKEN).help("`init` runs that statement, which may be empty: `begin end`").suggest("begin $4").perhaps(),
    part("cycle [[ HERE do begin ]]", "no `do` follows `cycle`").help("write `cycle ... end`, with no `begin`").read("").firm(),
    part("cycle [[ HERE do ]]", "no `do` follows `cycle`").help("write `cycle ... end`").write("").firm(),
    part("[[ cycle begin ]] ANY end end ; HERE", "a `cycle` has an `end` of its own, so its body needs no `begin`").code(UNEXPECTED_TOKEN).suggest("$1").spanning_a_body(),
    block("HERE const|type|procedure|function NEW", "a declaration cannot stand among statements").code(MISPLACED_DECLARATION).help("move it in front of the `begin` of its routine or component").skip(Extent::Block, StandIn::Command).perhaps(),
    line("[[ entry procedure|function ]]", "`entry` comes after `$2`").write("$2 $1"),
    part("const|; NAME [[ HERE : TYPE ]] =", "a constant has the type of its value").about(Constants).write("").perhaps(),
    part("const|; NAME = [[ OPERAND HERE +|-|*|/|div|mod VALUE ]]", "a constant is a name or a literal, and cannot be computed").help("write the value itself").perhaps(),
    part("..|(. [[ NAME|NUMBER HERE +|-|*|div VALUE ]] ..|.)|]|;", "a bound is a name or a literal, and cannot be computed").help("define a constant for it").perhaps(),
    part("[[ LITERAL HERE .. LITERAL ]] :", "a label of a `case` cannot be a range").help("list the values: `1, 2, 3: ...`").read("$1"),
    part("(.|, [[ VALUE HERE .. VALUE ]] .)|]|,", "a set cannot be given by a range").help("list its members, or compare: `(1 <= n) and (n <= 9)`"),
    part("record|; [[ HERE case ... of ANY ]] end", "a record has no variants in $L").help("give it all the fields").read("_ : _").perhaps(),
    part(":|= [[ string [ ... ] ]]", "$L has no type `$2`").help("a string is an `array (.1..n.) of char`"),
    part("[[ file of NAME ]]", "$L has no files").help("input and output go through `io`"),
    part("LITERAL|NAME : ... [[ HERE else|otherwise ]]", "a `case` has no arm for all other values").help(OTHER_VALUES).read("; 0 :").perhaps(),
    block("function NEW ( ANY ) HERE ;", NO_RESULT_TYPE).code(UNEXPECTED_TOKEN).about(Routines),
    block("function entry NEW ( ANY ) HERE ;", NO_RESULT_TYPE).code(UNEXPECTED_TOKEN).about(Routines),
    part("of|; [[ HERE case|when ]] LITERAL|NAME :|,", "no `$3` stands before a label of a `case`").write(""),
    part("of|;|, LITERAL|NAME [[ ->|=> ]]", "a label of a `case` ends with `:`").write(":").firm(),
    part("of|;|, LITERAL|NAME [[ BAR ]] LITERAL|NAME", "the labels of a `case` are separated by `,`").write(",").firm(),
    part("LITERAL|NAME : PLACE := ... ; [[ NAME HERE := ]]", "an arm of a `case` holds only one statement").code(UNEXPECTED_TOKEN).help("group several by `begin` and `end`").read("0 : $7 :=").perhaps(),
    line("[[ NAME . HERE init ]]", "`init` is a statement, and stands before its variable").write("$4 $1"),
    line("[[ init HERE ( NAME ) ]]", "the variable after `init` has no parentheses").write("$1 $4"),
    block("constructor|destructor NAME", "$L has no `$1`").help("the statements at the end of a component are run by `init`"),
    part("[[ HERE entry ]] NAME (|;", "`entry` only marks a `procedure` or `function`").code(UNEXPECTED_TOKEN).suggest("procedure $2").perhaps(),
    part(": [[ NAME HERE ( ANY ) ]] ;", "a variable is declared with no arguments").help("a component is given its arguments by `init v(...)`").perhaps(),
];

const NO_NEW: &str =
    "declare a variable of the type; a class, monitor or process is then started by `init v`";
const NO_RESULT_TYPE: &str = "a function needs the type of its result";
pub const OTHER_VALUES: &str =
    "list them as labels, or test first: `if v in (.a, b.) then case ... else ...`";
