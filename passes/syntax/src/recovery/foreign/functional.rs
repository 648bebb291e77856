//! The constructs of functional languages, and of the functional side of Python. They are tried
//! before the rest of the catalogue, to which they look like pointers, operators or enumerations.

use ir_formats::codes::syntax::MISSING_PARENTHESES;

use super::row::{Row, Topic::*, block, line, part};

#[rustfmt::skip]
pub const ROWS: &[Row] = &[
    line("NAME :: TYPE|[|(", "$L has no type signatures: the types stand in the declaration itself").about(Routines).firm(),
    part("var|const|(|, NAME [[ :: ]] TYPE", "a type follows a single `:` in $L").about(Variables).read(":").firm(),
    block("func|fun NEW ( ANY ) : TYPE BAR", "a function has no guards in $L").about(Conditional),
    block("proc|func|fun|procedure|function NEW ( HERE LITERAL )", "a parameter is a name with a type, and cannot be a pattern").help("declare the routine once, and test the value of its parameter"),
    block("proc|func|fun|procedure|function NEW HERE NAME : TYPE :|=|~", "the parameters of `$2` need parentheses").code(MISSING_PARENTHESES).about(Routines),
    part("( NAME : TYPE [[ ) HERE ( ]] NAME :", "all the parameters stand in one pair of parentheses").write(","),
    block("func|fun|function NEW ( ANY ) : ( TYPE ,", ONE_RESULT).help("give the others through `var` parameters of a procedure"),
    block("TYPE HERE , TYPE NEW ( ANY ) {", ONE_RESULT).help(OTHER_RESULTS),
    block("HERE ( TYPE , ... ) NEW ( ANY ) {", ONE_RESULT).help(OTHER_RESULTS),
    part("return VALUE [[ HERE , VALUE ]] ;", ONE_RESULT).help(OTHER_RESULTS).read(""),
    part(":|~|= [[ ( TYPE ,|* ANY ) ]]", "$L has no tuple types").about(Records),
    line("( PLACE , ANY ) :=|=", "$L has no tuples").about(ManyTargets),
    part(":|~|= [[ TYPE -> TYPE ]]", "$L has no function types, and no `->`").about(OtherTypes),
    part("[[ HERE where ]] const|var|func|fun|NAME", "$L has no `where`").help("declare the names before what uses them").read(";").perhaps(),
    block("data|newtype NEW =|~", "$L has no `$1` declaration").about(OtherTypes),
    part("type NAME ~|= [[ NAME BAR ... ]] END", "$L has no enumerations").about(OtherTypes),
    part("[[ lambda ... : VALUE ]]", ANONYMOUS).about(Routines),
    part("(|, [[ func|fun|proc|function ( ANY ) ... ]] ,|)", ANONYMOUS).help("declare the routine first, and pass it by its name"),
    part("[[ \\|fn|fun NAME ->|=> VALUE ]]", ANONYMOUS).about(Routines).firm(),
    part("~|:=|=|(|, [[ ( NAME ) ->|=> VALUE ]]", ANONYMOUS).about(Routines).firm(),
    part("[[ [ VALUE for ANY ] ]]", COMPREHENSION).help(IN_A_LOOP),
    part("[[ [ ... BAR NAME <- ANY ] ]]", COMPREHENSION).help(IN_A_LOOP),
    part(":=|= [[ [ LITERAL .. OPERAND ] ]]", "a range is not a value in $L").help(IN_A_LOOP),
    part(":=|~|=|(|, [[ [] ]] END|)|,", "an array cannot be empty: it has a fixed length, and never grows").about(Arrays),
    part("VAR|] [[ ++ ]] VAR|[", "`++` does not join arrays in $L").help(IN_A_LOOP).read("+"),
    part("VAR [[ !! OPERAND ]]", "an element of an array is not selected by `!!`").about(Subscripts).read(""),
    part("[[ `div`|`mod`|`rem` ]]", "a name in backquotes is not an operator in $L").about(Operators).read("*").firm(),
    line("PROC $ VALUE", "the arguments of `$1` need parentheses").code(MISSING_PARENTHESES).write("$1($3)"),
    block("if VALUE then ANY EOL BAR VALUE then", BARRED).about(Selection),
    block("if VALUE then OPERAND BAR VALUE then", BARRED).about(Selection),
    block("if VALUE then PLACE := OPERAND BAR VALUE then", BARRED).about(Selection),
    block("if ... -> ANY BAR|[]", BARRED).about(Selection),
];

const ONE_RESULT: &str = "a function has only one result in $L";
const OTHER_RESULTS: &str = "put the others in an array, or in global variables";
const ANONYMOUS: &str = "$L has no functions without a name";
const COMPREHENSION: &str = "$L has no list comprehensions";
const IN_A_LOOP: &str = "assign the elements one by one, in a loop";
const BARRED: &str = "an `if` has no list of guarded branches in $L";
