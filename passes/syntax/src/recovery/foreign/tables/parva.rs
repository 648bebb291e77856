//! Parva.

use ir_formats::codes::syntax::*;
use ir_formats::formats::ir1::Symbol;

use super::minitriangle::LOGIC;
use crate::recovery::foreign::catalogue::{
    NO_SUCH_WORD, NO_TARGET, ONE_DIMENSION, PARENTHESES, TYPED_ARGUMENT, WRITTEN_OUT,
};
use crate::recovery::foreign::row::{Extent, Row, Table, Topic, Topic::*, block, line, part};
use crate::recovery::foreign::traps::{AFTER_OPERAND, Trap};
use crate::recovery::repair::skip::StandIn;

pub const TABLE: Table = Table {
    command: "_ = _ ;",
    declarations: &["int $1 ;"],
    instead: &[INSTEAD],
    rows: &[ROWS],
    forms: FORMS,
    trap: Some(Trap { mark: "//", follows: AFTER_OPERAND, like: Symbol::Slash, help: DIVISION }),
};

const DIVISION: &str = "`a / b` divides, and the remainder is `a % b`";
const ROUTINES: &str = "write `int twice(int n) { ... }`, or with `void` if there is no result";
const VARIABLES: &str = "the type comes first: `int n;` or `int n = 0;`";
const TYPES: &str = "the types are `int`, `bool`, `char` and arrays of these, such as `char[]`";
const CONDITIONAL: &str = "use a statement: `if (a > b) m = a; else m = b;`";
const ARRAYS: &str = "write `int[] a = new int[10];`, and assign the elements one by one";

#[rustfmt::skip]
const FORMS: &[(Symbol, &str)] = &[
    (Symbol::Void, "a function is declared as `int add(int a, int b) { ... }`"),
    (Symbol::Const, "a constant is declared as `const n = 10;`"),
    (Symbol::Int, "variables are declared as `int n, m = 0;`, and an array as `int[] a;`"),
    (Symbol::New, "an array is made by `new int[10]`"),
    (Symbol::If, "an `if` is written `if (condition) statement else statement`"),
    (Symbol::While, "a `while` is written `while (condition) statement`"),
    (Symbol::For, "a `for` is written `for i = 1 to n statement`"),
];

#[rustfmt::skip]
const INSTEAD: &[(Topic, &str)] = &[
    (Selection, "test the cases in turn: `if (n == 1) ... elsif (n == 2) ... else ...`"),
    (CountingHeading, "declare the counter first, and write `for i = 0 to n - 1 { ... }`"),
    (Repeat, "write `do { ... } while (condition);`, which goes on while the condition is true"),
    (Endless, "the loops are `while (c) ...`, `do ... while (c);` and `for i = 1 to n ...`"),
    (Jump, "`break` leaves a loop, `return` a function and `halt` the program; to skip the rest of a round, put it under an `if`"),
    (Nothing, "to do nothing, write `{ }`"),
    (Output, "output is written by `write(\"n is\", n);` and `writeLine();`"),
    (Input, "input is read by `read(n);`"),
    (Exceptions, "test for the case with `if`, and stop with `halt;`"),
    (Blocks, "write `if (c) { ... } else { ... }`, or `while (c) { ... }`"),
    (Call, "write the name of the function and its arguments, as in `f(1);`"),
    (Assignment, "an assignment is written `n = 1;`"),
    (ManyTargets, "write `a, b = 0, 0;`"),
    (Update, WRITTEN_OUT),
    (Value, "a statement does something with a value, as in `n = ...;`, `write(...);` or `return ...;`"),
    (Heading, "a program is a list of declarations, and starts at `void main() { ... }`"),
    (Import, "a program is one file, and `read` and `write` need no import"),
    (Comments, "a comment runs from `//` to the end of the line"),
    (Class, "functions stand by themselves, and the program starts at `void main() { ... }`"),
    (Scope, "a name can be used from its declaration to the end of its block"),
    (OuterCommand, "put it inside a function, such as `void main() { ... }`"),
    (Variables, VARIABLES),
    (Constants, "write `const n = 10;`, with no type"),
    (Routines, ROUTINES),
    (Types, TYPES),
    (Pointers, TYPES),
    (Conditional, CONDITIONAL),
    (IfValue, CONDITIONAL),
    (Power, "multiply, as in `n * n`, or write a function"),
    (Operators, "the binary operators are `+ - * / % < <= > >= == != && ||`"),
    (Bits, "multiply or divide by a power of 2; on `bool`s, `!=` is \"exclusive or\""),
    (Cast, "the only casts are `(int)` and `(char)`"),
    (Reference, "arguments are copied; `read(n)` needs no mark, and a function can change the elements of an array"),
    (Member, TYPES),
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    part("} [[ HERE MAIN ( ) ; ]]", "`main` is not called: the program starts there by itself").code(MISPLACED_COMMAND).write("").firm(),
    part("NAME|NUMBER|)|] [[ = JOINED ! ]] OPERAND", "Parva has no operator `=!`").suggest("!=").firm(),
    part("[[ STRING HERE %|*|<< OPERAND ]]", "no operator applies to a string in Parva").help(ITEMS),
    line("[[ function|func|def|fun ]] void|TYPE NAME (", "no `$1` stands before the type of a function").write(""),
    line("[[ HERE [] TYPE ]] NAME", "`[]` follows the type of the elements").write("$3[]"),
    line("VAR [[ HERE [] ]] = new", "a whole array is assigned by its name alone").write(""),
    line("int MAIN ( void )", "a program starts at `void main()` in Parva").help("`main` has no result to `return`, and nothing stands in its parentheses").read("$1 $2()"),
    part("[[ NAME . max_value|maxvalue ]]", "Parva has no `$1.$3`").help("declare it yourself: `const maxInt = 2147483647;`"),
    line("PLACE HERE +|-|*|/ OPERAND = VALUE ;", NO_TARGET).code(UNEXPECTED_TOKEN).about(Assignment).skip(Extent::Line, StandIn::Command).perhaps(),
    part("[[ unsigned|signed|long|short int|char|long ]]", "Parva has no type `$1 $2`").help(TYPES).read("int"),
    line("float|double|real NEW =|;|,", NO_SUCH_TYPE).help(NO_REALS),
    line("string|str NEW =|;|,", NO_SUCH_TYPE).help(NO_STRINGS),
    line("float|double|real|long|short|byte|unsigned|string|str|character [] NEW =|;|,", NO_SUCH_TYPE).help(TYPES),
    part("new [[ TYPE ]] [", "Parva has no type `$2`").help(TYPES).read("int"),
    part("[[ float|double|real ]] NAME", NO_SUCH_TYPE).help(NO_REALS).read("int"),
    part("[[ string|str ]] NAME", NO_SUCH_TYPE).help(NO_STRINGS).read("int"),
    part("[[ float|double|real|long|short|byte|unsigned|string|str|character ]] NAME|[]", NO_SUCH_TYPE).help(TYPES).read("int"),
    part("const NAME = [[ HERE - NUMBER ]]", "a constant is a literal, which has no sign").code(UNEXPECTED_TOKEN).help(COMPUTED).read("0"),
    part("const NAME = [[ VALUE ]] ;|,", "a constant is a literal, and cannot be computed").code(UNEXPECTED_TOKEN).help(COMPUTED).read("0").perhaps(),
    part("(|, [[ TYPE NAME HERE [] ]] ,|)", "`[]` belongs to the type, not to the name").write("$2[] $3"),
    part("(|, [[ HERE NAME ]] ,|)", "`$3` needs a type of its own").code(UNEXPECTED_TOKEN).help("write `int add(int a, int b)`").read("int $3").perhaps(),
    part("(|, [[ HERE TYPE ]] VAR ,|)", TYPED_ARGUMENT).code(UNEXPECTED_TOKEN).about(Call).write("").perhaps(),
    part("=|(|, [[ HERE read|readLine ( ANY ) ]]", "`$3` gives no value").code(UNEXPECTED_TOKEN).about(Input).firm(),
    part("STRING [[ HERE + ]]", JOINED).help(ITEMS).suggest(","),
    part("[[ + ]] HERE STRING", JOINED).help(ITEMS).suggest(","),
    part("else [[ HERE ( ]] ANY ) NAME|{|write|writeLine|return", "an `else` takes no condition").code(UNEXPECTED_TOKEN).help("to test another, write `elsif (...)` or `else if (...)`").suggest("if $3").perhaps().spanning_a_body(),
    part("void|int|bool|char NAME ( ANY ) [[ HERE ; ]] {", "no `;` follows the heading of a function").code(STRAY_SEMICOLON).write(""),
    line("const [[ TYPE ]] NAME", "a constant has the type of its value in Parva").about(Constants).write(""),
    line("var|let NEW", "Parva has no `$1`").about(Variables),
    line("NEW : TYPE", "the type does not come after the name in Parva").about(Variables),
    part("(|, [[ NAME : TYPE ]]", "the type does not come after the name in Parva").about(Routines).read("int $2"),
    part("( [[ void ]] )", "a function without parameters has empty parentheses").write(""),
    block("HERE INDENTED void|int|bool|char NEW ( ANY ) {", "a function cannot be declared inside another").code(MISPLACED_DECLARATION).help("move it in front of the function that uses it").skip(Extent::Block, StandIn::Command),
    part("to|downto VALUE [[ do ]] { ANY } ANY HERE", "no `do` follows the heading of a loop").write("").spanning_a_body(),
    line("void|int|bool|char NAME ( ANY ) HERE ;", "Parva has no prototypes").help("declare each function whole, before those that call it").perhaps(),
    block("HERE NEW ( ANY ) {", "a function needs the type of its result, or `void`").about(Routines).skip(Extent::Block, StandIn::Declaration).perhaps(),
    line("halt [[ ( ANY ) ]]", "`halt` takes no argument").help("write any message with `write(...);` and then `halt;`").read(""),
    line("write|writeLine|read|readLine HERE OPERAND ... ;", "the items of `$1` need parentheses").code(MISSING_PARENTHESES).write("$1($3$4);").perhaps(),
    part("write|read [[ ( HERE ) ]]", "`$1` needs at least one item").help("to end a line, write `writeLine();`").read("(_)").perhaps(),
    part("[[ NAME . length|size|count ( ) ]]", "Parva has no `.$3`").help(LENGTH),
    part("[[ NAME . length|size|count ]]", "Parva has no `.$3`").help(LENGTH),
    line("system.out|console . NAME (", "Parva has no `$1.$3`").about(Output),
    line("system|sys . exit (", "Parva has no `$1.$3`").help("`halt;` ends the run"),
    part("[[ NAME . NAME ( ANY ) ]]", "Parva has no objects, and no `.$3`").help(OBJECTS),
    part("[[ NAME . NAME ]]", "Parva has no records or objects, and no `.$3`").help(TYPES),
    part("= [[ HERE {|[ ANY }|] ]] ;|,", "Parva has no values for whole arrays").help(ARRAYS),
    line("int|bool|char [][]|[,] NEW", ONE_DIMENSION).help(ROWS_IN_ONE),
    part("[[ NAME [ ... ] HERE [ ... ] ]]", ONE_DIMENSION).help(ROWS_IN_ONE),
    part("[[ NAME [ VALUE HERE , ... ] ]]", ONE_DIMENSION).help(ROWS_IN_ONE).perhaps(),
    line("int|bool|char [ VALUE ] NEW", "the length of an array is not part of its type").help(ARRAYS),
    line("int|bool|char * NEW", "Parva has no pointers").about(Pointers).perhaps(),
    line("[[ until ]] (", "a `do` loop ends with `while`, not `until`").about(Repeat).read("while"),
    part("} [[ until ]] (", "a `do` loop ends with `while`, not `until`").about(Repeat).read("while").firm(),
    block("if HERE VALUE then", "Parva has no `if ... then`").about(Blocks),
    line("WORD VAR ;", NO_SUCH_WORD).code(UNEXPECTED_TOKEN).perhaps(),
    part("(|, [[ HERE ref|out TYPE NAME ]]", "`$3` does not mark a parameter in Parva").about(Reference).read("$4 $5"),
    part("[[ HERE else ]]", "a `;` ends every statement, even before `else`").code(UNEXPECTED_TOKEN).write("; else").perhaps(),
    line("UNKNOWN NEW = new", "Parva has no classes, and no type `$1`").help(OBJECTS),
    part("[[ new NAME ( ANY ) ]]", "Parva has no classes, and no type `$2`").help(OBJECTS),
    part("if ( ANY ) [[ ; ]] ANY HERE else", "a `;` after its condition ends the `if`").code(STRAY_SEMICOLON).write("").spanning_a_body(),
    part("[[ new TYPE [] { ANY } ]]", "Parva has no values for whole arrays").help(ARRAYS),
    part("void [[ NAME ]] HERE {", "a function has parentheses, even without parameters").code(MISSING_PARENTHESES).help(PARENTHESES).write("$2()"),
    line("UNKNOWN NEW =|;|,", "Parva has no type `$1`").help(TYPES).perhaps(),
    part("new TYPE [[ HERE ( VALUE ) ]]", "the length of a new array stands in square brackets").write("[$5]"),
    part("[[ endif|fi|endwhile|od|done|wend|endfor ]] END", "Parva has no closing word `$1`").about(Blocks).read(""),
    part("[[ elif|elseif ]] (", "Parva has no `$1`").write("elsif"),
    part("=|==|!=|return|(|, [[ HERE STRING ]]", "a string can stand only among the items of `write` and `read`").help(NO_STRINGS).perhaps(),
    part("if|while|(|&&|= [[ not ]] OPERAND", "Parva has no operator `not`").help(LOGIC).write("!"),
    part("[[ , HERE int|bool|char ]] NAME =|,|;", "a declaration has its type only once, at its start").code(UNEXPECTED_TOKEN).suggest("; $3").perhaps(),
    part("(|, [[ HERE const|final ]] TYPE NAME ,|)", "a parameter is not marked `$3` in Parva").write(""),
    line("[[ HERE void ]] PROC ( ANY ) ;", "a call does not start with `void`").code(UNEXPECTED_TOKEN).write("").perhaps(),
    block("TYPE NEW ( ANY ) HERE =|=>", "the body of a function is a block").help("write `{ return ...; }`").perhaps(),
    part("} [[ HERE ; ]]", "no `;` follows the `}` of a function").code(STRAY_SEMICOLON).write("").perhaps(),
    part("if|while [[ ( ANY ) HERE &&|BARS VALUE ]]", "the whole condition stands in one pair of parentheses").code(MISSING_PARENTHESES).write("($2$3$4 $6 $7)"),
    part("if|while ( [[ HERE TYPE NAME = VALUE ]]", "a variable cannot be declared in a condition").code(MISPLACED_DECLARATION).help("declare it before the `$1`"),
    part("return [[ HERE = ]]", "`return` is a statement, not a variable").write("").perhaps(),
    part("break [[ HERE NAME|NUMBER ]] ;", "`break` leaves only the innermost loop, and takes no label").read("").perhaps(),
    part("= [[ HERE TYPE ]] [", "an array is made by `new`").code(UNEXPECTED_TOKEN).write("new $3").perhaps(),
    part("new TYPE [[ [] ( VALUE ) ]]", "the length of a new array stands in square brackets").write("[$5]"),
    part("[[ malloc|calloc ( ANY ) ]]", "Parva has no `$1`").help(ARRAYS),
    line("NAME < TYPE ... > NEW", "Parva has no generic types, and no `$1`").help(ARRAYS),
    part("=|(|,|+|-|return [[ HERE int|char ( ANY ) ]]", "the type of a cast stands in parentheses").write("($3) $(5)"),
    part("[[ f JOINED STRING ]]", "Parva has no format strings").help(ITEMS),
    part("[[ , end|sep = STRING ]]", "Parva has no named arguments").help("`write` stays on its line, and `writeLine` ends it").read(""),
    part("NAME|)|] [[ : NUMBER ]] ,|)", "an item of `write` has no width in Parva").help("write the spaces as a string").read("").firm(),
];

const NO_SUCH_TYPE: &str = "Parva has no type `$1`";
const NO_REALS: &str =
    "the only numbers are whole ones; count in a smaller unit, such as hundredths";
const NO_STRINGS: &str = "a character stands in single quotes, a `char[]` holds several, and a string can only be written out";
const COMPUTED: &str = "write the value itself, or use a variable";
const JOINED: &str = "`+` does not join strings in Parva";
const ITEMS: &str = "write the items with commas between them: `write(\"n is\", n)`";
const OBJECTS: &str = "a function is called by its name alone, as in `max(a, b)` or `read(n)`";
const LENGTH: &str = "an array does not tell its length: keep that in a variable of its own";
const ROWS_IN_ONE: &str = "keep the rows one after another in one array: `a[i * columns + j]`";
