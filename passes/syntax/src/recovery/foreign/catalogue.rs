//! The constructs that people bring to any of the languages, from Pascal, C, Java, Python and the
//! rest. Of two rows that match at one place the first wins.

use ir_formats::codes::syntax::{
    MISPLACED_COMMAND, MISSING_PARENTHESES, STRAY_SEMICOLON, UNEXPECTED_TOKEN, UNKNOWN_OPERATOR,
    VALUE_AS_COMMAND,
};

use super::functional;
use super::row::{Extent, Row, Topic::*, block, line, part};
use crate::recovery::repair::skip::StandIn;

pub const ROWS: &[&[Row]] =
    &[functional::ROWS, COMPOUND, SIMPLE, PROGRAM, DECLARATIONS, TYPES, EXPRESSIONS, UNKNOWN];

pub const PARENTHESES: &str = "write `()` after the name of a routine that has no parameters";
pub const WRITTEN_OUT: &str = "write the assignment out, with the variable on both sides";
pub const NO_TARGET: &str = "only a variable can stand on the left of an assignment";
const POSTFIX: &str = "a condition stands before its $C in $L, not after it";
const NAMED_ARGUMENT: &str = "an argument is only a value, with no name and `:=` before it";
const IN_ORDER: &str = "give the values in the order of the parameters";
const METHOD: &str = "$L has no methods, and no `.$3(...)`";
const NO_RECEIVER: &str = "a routine is called by its name alone, and is given `$1` as an argument";
const NO_SUCH_COMMAND: &str = "$L has no `$1` $C";

#[rustfmt::skip]
const COMPOUND: &[Row] = &[
    block("for ... HERE INLINE while|where|if VALUE do", "a `for` takes no condition").help("put an `if` in its body, or write a `while` that counts"),
    block("for ... HERE down to", "a `for` is not written with `down to` in $L").about(CountingHeading),
    block("while ( ... ; ... ; ... )", "a `while` has only a condition in its heading").help("give the counter its first value before the loop, and step it in the body").firm(),
    part("else [[ ( VALUE ) ]] begin", "an `else` takes no condition").code(UNEXPECTED_TOKEN).help("to test another, write `else if`").suggest("if $2$3$4 then"),
    block("case|switch|select|match|choose|when ... EOL", NO_SUCH_COMMAND).about(Selection),
    block("case|switch|select|match|choose ... of|{|:|from|when|with", NO_SUCH_COMMAND).about(Selection),
    block("for|foreach NAME|(|var|each|int", "$L has no `$1` loop").about(Counting),
    block("for|foreach ( ANY )", "$L has no `$1` loop").about(Counting),
    block("for HERE (", "$L has no `for (...)` as in C or Java").about(CountingHeading),
    block("for NAME HERE in|from|:=|=|:", "a `for` is not written with `$4` in $L").about(CountingHeading).perhaps(),
    block("for HERE var|int|each|let|TYPE", "a `for` cannot declare its counter").about(CountingHeading),
    block("foreach NAME|(", "$L has no `$1` loop").about(CountingHeading),
    block("for ... step|by OPERAND", "a `for` has no `$3`: it counts by one").about(CountingHeading),
    block("for NAME from|:=|= OPERAND .. OPERAND", "a `for` is not written with `..` in $L").about(CountingHeading),
    block("repeat while|until|do|for|var|forever", "$L has no `$1 $2` loop").about(Endless).perhaps(),
    block("repeat ... times", "$L has no `$1 ... times` loop").about(Endless),
    block("repeat ANY forever", "$L has no `$1 ... $3` loop").about(Endless),
    block("repeat", "$L has no `$1` loop").about(Repeat),
    block("HERE do ANY while|until VALUE ;|end", "$L has no `do ... $4` loop").about(DoWhile),
    block("HERE do ANY while|until", "$L has no `do ... $4` loop").about(DoWhile).perhaps(),
    part("repeat ANY [[ while ]] VALUE END", "a `repeat` ends with `until`, not `while`").help("`until` takes the condition on which the loop stops").read("until").perhaps(),
    block("loop|cycle", "$L has no `$1` $C").about(Endless),
    block("while VALUE loop|repeat EOL", "$L has no `while ... $3`").about(Blocks),
    block("forever do|begin|{", "$L has no `$1` $C").about(Endless),
    block("until VALUE do|{", "$L has no `$1` $C of this form").about(Endless).perhaps(),
    block("unless VALUE then|do", "$L has no `$1` $C").help("write an `if` with the opposite condition").perhaps(),
    block("try", "$L has no exceptions, and no `try`").about(Exceptions),
    block("with PLACE ... do", NO_SUCH_COMMAND).about(With),
    block("if|while VALUE : EOL", "a `:` does not open a block in $L").about(Blocks),
    block("if|while VALUE HERE :", "a `:` does not open a block in $L").about(Blocks).perhaps(),
    block("if|while VALUE HERE {", "braces do not make a block in $L").about(Blocks),
    block("while|if VALUE do|then HERE {", "braces do not make a block in $L").about(Blocks),
    part("else [[ VALUE then ]]", "an `else` takes no condition").code(UNEXPECTED_TOKEN).help("to test another, write `else if`").suggest("if $2 then").perhaps(),
    part("then [[ ; ]] ANY else", "a `;` after `then` ends the `if`").code(STRAY_SEMICOLON).write("").spanning_a_body(),
    part("[[ HERE else ]]", "this `else` belongs to no `if`").code(UNEXPECTED_TOKEN).help("an `else` follows the one $C after the condition of an `if`").read(";").perhaps(),
    part("end [[ HERE NAME ]] ;|.|in", "no name follows `end` in $L").write("").perhaps(),
    line("[[ OPERAND HERE INLINE if|unless VALUE ]] ;|end|EOL", POSTFIX).about(Blocks).perhaps(),
    line("[[ PLACE :=|= VALUE HERE INLINE if|unless VALUE ]] ;|end|EOL", POSTFIX).about(Blocks).perhaps(),
    line("VALUE ? ... :", "`? :` cannot choose between $Cs").about(Blocks).perhaps(),
    part("else|then|do [[ JOINED : ]]", "a `:` does not open a block in $L").write(""),
    part("else [[ HERE then|do ]]", "no `$3` follows `else`").write("").perhaps(),
    part("[[ HERE do ]] EOL ANY end", "`do` does not open a block by itself").help("$Cs are grouped by `begin` and `end`").suggest("begin").perhaps(),
    part("[[ elsif ]] OPERAND HERE ;|end|EOL", "an `elsif` needs a condition").code(UNEXPECTED_TOKEN).help("the last branch starts with `else`").suggest("else").perhaps(),
    part("[[ HERE next NAME ]] END", "a loop has no closing `next` in $L").about(Blocks).read("").perhaps(),
    part("[[ HERE and ]] PROC (", "`and` does not join $Cs").about(Blocks).read(";").firm(),
    part("repeat begin ANY [[ HERE until VALUE end ]]", "`until` stands after the `end` of its body").code(UNEXPECTED_TOKEN).suggest("$7 $5 $6").perhaps(),
];

#[rustfmt::skip]
const SIMPLE: &[Row] = &[
    line("break|continue|exit|leave|next|halt|stop END", NO_SUCH_COMMAND).about(Jump),
    line("exit when|if", NO_SUCH_COMMAND).about(Jump),
    line("goto NAME|NUMBER", NO_SUCH_COMMAND).about(Jump),
    line("label NAME|NUMBER", "$L has no labels").about(Jump),
    line("[[ NAME HERE : ]] ANY goto", "$L has no labels").about(Jump).read("").spanning_a_body(),
    line("[[ HERE NUMBER : ]] ANY goto", "$L has no labels").about(Jump).read("").spanning_a_body(),
    line("return END", NO_SUCH_COMMAND).about(Return),
    line("return VALUE", NO_SUCH_COMMAND).about(Return),
    line("throw|raise|assert NAME|(|new", NO_SUCH_COMMAND).about(Exceptions),
    line("skip|pass|nil|null|nothing|nop END", NO_SUCH_COMMAND).about(Nothing),
    line("cout|std::cout <<", "$L has no `cout <<`").about(Output),
    line("cin|std::cin >>", "$L has no `cin >>`").about(Input),
    line("system.out|console . NAME (", "$L has no `$1.$3`").about(Output),
    line("print|println|printf|puts|echo|write|writeln|output|display OPERAND", "$L has no `$1`").about(Output),
    line("print|println|writeln END", "$L has no `$1`").about(Output),
    line("print|println|printf|puts|writeln|write ( ANY )", "$L has no `$1`").about(Output),
    line("read|readln|input|scan PLACE END", "$L has no `$1`").about(Input),
    line("scanf|readln ( ANY )", "$L has no `$1`").about(Input),
    line("[[ call ]] NAME", "a call does not start with `call` in $L").about(Call).write(""),
    line("[[ set|let ]] PLACE HERE :=|=", "an assignment does not start with `$1`").about(Assignment).read("").perhaps(),
    line("[[ set ]] PLACE :=|=", "an assignment does not start with `set`").about(Assignment).read(""),
    line("PLACE ++ END", "$L has no operator `++`").about(Step).write("$1 := $1 + 1"),
    line("PLACE -- END", "$L has no operator `--`").about(Step).write("$1 := $1 - 1"),
    line("++ PLACE END", "$L has no operator `++`").about(Step).write("$2 := $2 + 1"),
    line("-- PLACE END", "$L has no operator `--`").about(Step).write("$2 := $2 - 1"),
    line("PLACE +=|+:= VALUE", "$L has no operator `$2`").about(Update).write("$1 := $1 + $(3)"),
    line("PLACE -=|-:= VALUE", "$L has no operator `$2`").about(Update).write("$1 := $1 - $(3)"),
    line("PLACE *= VALUE", "$L has no operator `*=`").about(Update).write("$1 := $1 * $(3)"),
    line("PLACE /= VALUE END", "$L has no operator `/=`").about(Update).suggest("$1 := $1 / $(3)"),
    line("PLACE %=|//=|**=|^=|&=|<<=|>>= VALUE", "$L has no operator `$2`").about(Update),
    line("PLACE <- VALUE END", "$L has no operator `<-`").about(Assignment).write("$1 := $3"),
    line("PLACE :=|= PLACE HERE :=|= VALUE", "assignments cannot be chained").about(ManyTargets).firm(),
    line("PLACE HERE , PLACE ... :=|=", "an assignment has only one variable in $L").about(ManyTargets).perhaps(),
    line("VAR ( VALUE ) HERE :=|=", "an element of an array is not selected by `( )`").about(Subscripts).perhaps(),
    line("LITERAL :=|= VALUE", NO_TARGET).code(UNEXPECTED_TOKEN).about(Assignment).skip(Extent::Line, StandIn::Command).perhaps(),
    line("PLACE HERE +|-|*|/ VALUE :=", NO_TARGET).code(UNEXPECTED_TOKEN).about(Assignment).skip(Extent::Line, StandIn::Command).perhaps(),
    line("PROC|writeLine|readLine END", "a call needs parentheses, even without arguments").code(MISSING_PARENTHESES).help(PARENTHESES).write("$1()").perhaps(),
    line("PROC HERE ... END", "the arguments of `$1` need parentheses").code(MISSING_PARENTHESES).write("$1($3)").perhaps(),
    line("NO_COMMAND END", "`$1` is a value, but a $C is needed here").code(VALUE_AS_COMMAND).about(Value).skip(Extent::Line, StandIn::Command).perhaps(),
    line("HERE {|[ ... }|] END", "`$2...$4` is a value, but a $C is needed here").code(VALUE_AS_COMMAND).about(Value).skip(Extent::Line, StandIn::Command).vague(),
    line("FUNC ( ANY ) HERE :=|= VALUE", NO_TARGET).code(UNEXPECTED_TOKEN).about(Assignment).skip(Extent::Line, StandIn::Command).perhaps(),
    line("PROC ( [[ ... NAME HERE := VALUE ... ]] )", NAMED_ARGUMENT).help(IN_ORDER).read("_").firm(),
    part(":=|(|, FUNC ( [[ ... NAME HERE := VALUE ... ]] )", NAMED_ARGUMENT).help(IN_ORDER).firm(),
    part("VAR . VAR [[ HERE ( VALUE ) ]]", "an element of an array is not selected by `( )`").about(Subscripts).read(""),
    line("VAR . NAME HERE ( ANY )", METHOD).help(NO_RECEIVER),
];

#[rustfmt::skip]
const PROGRAM: &[Row] = &[
    line("program|module|unit|package|namespace NAME", "a program has no heading in $L").about(Heading).skip(Extent::Program, StandIn::Any),
    line("import|uses|using|include|#include|require NAME|<|LITERAL", "$L has no `$1`").about(Import),
    line("from NAME import", "$L has no `import`").about(Import),
    line("HERE !|%|-- NAME ... EOL", "`$2` does not start a comment in $L").about(Comments).perhaps(),
    part("[[ HERE !|%|-- NAME NAME ... ]] EOL", "`$2` does not start a comment in $L").about(Comments).read("").perhaps(),
    block("public|private|static|final|abstract ... class NEW", "$L has no classes of this form").about(Class),
    block("class|interface|object NEW", "$L has no classes of this form").about(Class),
    block("public|private|protected static void|TYPE NEW (", "$L has no `$1 $2` routines").about(Routines),
    part("[[ public|private|protected|static|global|local|extern|export|shared|synchronized|inline ]] var|const|proc|func|fun|procedure|function|void|TYPE", "$L has no `$1` declarations").about(Scope).read(""),
    line("global|nonlocal NAME END", "$L has no `$1` declarations").about(Scope),
    stray("HERE PLACE :=|=|++|--"),
    stray("HERE PROC ("),
    stray("HERE if|while|for|begin|repeat|write|writeLine|read|readLine"),
    line("[[ @ JOINED NAME ]] EOL", "$L has no annotations").help("remove this line").read("").firm(),
];

const fn stray(pattern: &'static str) -> Row {
    let row = line(pattern, "a $C cannot stand among declarations").code(MISPLACED_COMMAND);
    row.about(OuterCommand).skip(Extent::Block, StandIn::Declaration).perhaps()
}

#[rustfmt::skip]
const DECLARATIONS: &[Row] = &[
    part("proc|func|fun|procedure|function NAME ( [[ TYPE ]] HERE ,|)", "a parameter needs a name before its type").code(UNEXPECTED_TOKEN).about(Parameters).read("_ : $4"),
    block("def|function|procedure|sub|fn|fun|func|proc|method|routine NEW", "$L has no `$1`: a routine is declared in another way").about(Routines),
    block("procedure|function|proc|func|fun NEW ( ANY ) HERE {|:|;", "a routine is not declared like this in $L").about(Routines).perhaps(),
    block("function|func|fun NEW ( ANY ) : TYPE { ANY }", "braces do not make the body of a function in $L").about(Routines),
    block("void|TYPE NEW ( ANY ) {|~|=|begin", "the type of a routine does not stand before its name in $L").about(TypeFirstRoutines),
    block("struct|enum|union NEW", "$L has no `$1` declaration").about(Types),
    block("record NEW {|EOL", "a record is not declared like this in $L").about(Types).perhaps(),
    block("typedef NEW ~|=", "$L has no `typedef`").about(Types),
    block("typedef ANY NEW END", "$L has no `typedef`").about(Types),
    line("const|final|constant TYPE NEW", "a constant is not declared like this in $L").about(Constants),
    line("#define|final|val|constant NEW", "$L has no `$1`").about(Constants),
    part("const|type NAME [[ ~ ]]", "a definition is written with `=` in $L").write("="),
    part("var|; [[ TYPE NEW ]] ;", TYPE_FIRST).about(TypeFirst).read("$3 : _"),
    line("var TYPE NEW", TYPE_FIRST).about(TypeFirst),
    line("unsigned|signed|long|short TYPE NEW", TYPE_FIRST).about(TypeFirst),
    line("TYPE NEW ,|;|=|:=|[|in", TYPE_FIRST).about(TypeFirst).perhaps(),
    line("TYPE NEW EOL", TYPE_FIRST).about(TypeFirst).perhaps(),
    line("TYPE [ ... ] NEW", TYPE_FIRST).about(TypeFirst),
    line("TYPE * NEW ,|;|=", "$L has no pointers").about(Pointers),
    part("(|,|;|var [[ TYPE NAME ]] ,|)|;", "the type of a parameter comes after its name in $L").about(Parameters).read("$3 : _").perhaps(),
    part("var NAME [[ HERE ~|=|:=|is|as ]] TYPE|array|record", "the type of a variable follows a `:`").write(":"),
    line("var NEW HERE :=|=|~|init VALUE", "a variable needs a type, and cannot take it from a value").about(FirstValue).perhaps(),
    line("var NEW HERE END", "the variable `$2` needs a type").about(Variables).perhaps(),
    line("var NEW , NAME END", "a variable needs a type").about(Variables).vague(),
    part("(|,|var|record|{ [[ NAME ]] HERE , VAR|UNKNOWN", UNTYPED).code(UNEXPECTED_TOKEN).help(TYPED).read("$2 : _"),
    part("(|,|;|var|record [[ NAME ]] HERE )|end", UNTYPED).code(UNEXPECTED_TOKEN).help(TYPED).read("$2 : _").perhaps(),
    part("(|,|var NAME [[ HERE : TYPE ]] ,|)", TYPED_ARGUMENT).code(UNEXPECTED_TOKEN).about(Call).write("").perhaps(),
    part("(|,|;|var NAME : [[ TYPE HERE :=|=|~ VALUE ]] ,|)", NO_DEFAULT).help(EVERY_ARGUMENT).read("$4").perhaps(),
    part("(|, TYPE [[ NAME HERE = VALUE ]] ,|)", NO_DEFAULT).help(EVERY_ARGUMENT).read("$3").perhaps(),
    part("[[ NAME : HERE var ]] TYPE|array|record", "`var` stands before the name of a parameter").code(UNEXPECTED_TOKEN).write("var $1:").perhaps(),
    part("func|fun|function [[ TYPE NAME ( ANY ) ]]", "the type of a result follows the parameters").about(Routines).write("$3($5): $2"),
    part("NAME : ... [[ , ]] HERE end|)", "a `,` cannot follow the last item of a list").code(UNEXPECTED_TOKEN).write("").perhaps(),
    line("let|dim|declare|auto NEW HERE =|:=|~|:", "a variable is not declared like this in $L").about(Variables).perhaps(),
    line("dim|declare|auto|variable NEW", "$L has no `$1`").about(Variables),
    part(") [[ ->|=>|returns|return ]] TYPE", "`$2` does not give the type of a result in $L").about(Routines).read(":"),
    block("type NEW extends|inherits", INHERITANCE).help(REPEAT_THEM),
    part("class|monitor|record [[ extends|inherits NAME ]]", INHERITANCE).help(REPEAT_THEM).read(""),
    part("(|, [[ HERE const|final|val ]] NAME : TYPE ,|)|;", "a parameter is not marked `$3` in $L").write(""),
    part(") [[ throws NAME ]]", "$L has no exceptions, and no `throws`").about(Exceptions).read(""),
    line("var NEW HERE :=|= VALUE : TYPE", "the type of a variable stands directly after its name").about(Variables),
];

const INHERITANCE: &str = "a type cannot inherit from another in $L";
const REPEAT_THEM: &str = "declare all its parts in the type itself";
const NO_DEFAULT: &str = "a parameter has no default value in $L";
const EVERY_ARGUMENT: &str = "give every argument in every call";
const UNTYPED: &str = "`$2` needs a type of its own";
const TYPED: &str = "a parameter or field is declared with its type, after a `:`";
pub const TYPED_ARGUMENT: &str = "an argument is written without its type";
pub const ONE_DIMENSION: &str = "an array has only one dimension in $L";
const TYPE_FIRST: &str = "a declaration does not start with the type in $L";

#[rustfmt::skip]
const TYPES: &[Row] = &[
    part("[[ array [ ... , ... ] of TYPE ]]", ONE_DIMENSION).about(Dimensions),
    part("[[ array NUMBER ,|*|x|by NUMBER of TYPE ]]", ONE_DIMENSION).about(Dimensions),
    part(":|~|=|of [[ TYPE [ NUMBER , NUMBER ] ]]", ONE_DIMENSION).about(Dimensions),
    part("array [[ HERE [ ... ] ]] of", "an array has a plain length in $L, with no brackets or bounds").about(Length).read("1"),
    part("array [[ HERE ]] of", "the length of the array is missing").code(UNEXPECTED_TOKEN).about(Length).read("1"),
    part(":|~|= [[ TYPE [ OPERAND .. OPERAND ] ]]", "an array type is not written like this in $L").about(Arrays),
    part(":|~|= [[ NAME < ... > ]]", "$L has no generic types").about(Arrays).perhaps(),
    part(":|~|= [[ array ... of record ANY end ]]", "an array type is not written like this in $L").about(Arrays).vague(),
    part(":|~|=|:= [[ array ... of NAME|TYPE ]]", "an array type is not written like this in $L").about(Arrays).vague(),
    part(":|~|of [[ TYPE [ ... ] ]]", "an array type is not written like this in $L").about(Arrays).vague(),
    part(": [[ [ ... ] ]] END", "an array type is not written like this in $L").about(Arrays).vague(),
    part(": [[ [ ... ] TYPE ]]", "an array type is not written like this in $L").about(Arrays).vague(),
    part("var [[ NAME [ ... ] ]] :", "the length of an array is part of its type, not of its name").about(Arrays).read("$2"),
    part(":|~|=|of [[ record ANY end ]]", "a record type is not written like this in $L").about(Records).vague(),
    part(":|~|=|of [[ struct|record { ANY } ]]", "a record type is not written like this in $L").about(Records),
    part(":|~|=|of [[ { NAME : ANY } ]]", "a record is not written like this in $L").about(Records).vague(),
    part(":|~|=|of [[ ^|*|&|@|ref|access TYPE|NAME ]] END", "$L has no pointers").about(Pointers),
    part(":|~|=|of [[ pointer to NAME|TYPE ]]", "$L has no pointers").about(Pointers),
    part(":|~|=|of [[ set|file|list of NAME|TYPE ]]", "$L has no `$2` types").about(OtherTypes),
    part(":|~|= [[ LITERAL .. LITERAL|NAME ]]", "$L has no subrange types").about(OtherTypes),
    part(":|~|= [[ HERE (|{ NAME , ANY )|} ]] END", "$L has no enumerations").about(OtherTypes),
    part(": TYPE [[ JOINED ? ]] END|,|)", "$L has no optional types").about(Pointers).read(""),
];

#[rustfmt::skip]
const EXPRESSIONS: &[Row] = &[
    part("HERE ? VALUE : VALUE", "$L has no operator `? :`").about(Conditional).read(""),
    part("HERE if VALUE else VALUE", "$L has no `... if ... else ...` expression").about(Conditional).read("").perhaps(),
    part(":=|=|( [[ HERE if VALUE then VALUE else VALUE ]]", "`if` cannot give a value in $L").about(IfValue).perhaps(),
    part("[ VALUE [[ HERE , VALUE ]] ]", "each subscript has its own brackets").about(Dimensions).write("][$5").perhaps(),
    part("NAME|LITERAL|)|] [[ => ]] OPERAND", "$L has no operator `=>`").write(">=").firm(),
    part("NAME|LITERAL|)|] [[ =< ]] OPERAND", "$L has no operator `=<`").write("<=").firm(),
    part("if|while|( OPERAND [[ HERE is|equals|eq|ne|lt|gt|le|ge|in ]] OPERAND", "$L has no operator `$4`").about(Operators).read("<").perhaps(),
    part("[ VALUE [[ :|.. VALUE ]] ]", "$L has no slices of arrays").help("take the elements one by one").read("").perhaps(),
    part("[[ NUMBER JOINED UNKNOWN ]]", "`$1$3` is neither a number nor a name").code(UNEXPECTED_TOKEN).help("an integer is written in decimal digits alone").perhaps(),
    part("[[ FUNC HERE NUMBER|VAR ... ]] )|END", "the arguments of `$1` need parentheses").code(MISSING_PARENTHESES).about(Call).perhaps(),
    part("(|,|=|:=|[ [[ ++|-- PLACE ]]", "`$2` cannot be part of an expression").help("make it a $C of its own, before or after").perhaps(),
    part("[[ ===|!== ]] OPERAND", "$L has no operator `$1`").about(Operators).read("<").firm(),
    part("[[ ** ]] OPERAND", "$L has no operator `**`").code(UNKNOWN_OPERATOR).about(Power).read("*").firm(),
    part("[[ ^ ]] OPERAND", "$L has no operator `^`").code(UNKNOWN_OPERATOR).about(Power).read("*"),
    part("NAME|LITERAL|)|] [[ <<|>>|xor|shl|shr ]] OPERAND", "$L has no operator `$2`").about(Bits).read("*").firm(),
    part("NAME|NUMBER|)|] [[ #|$|@ ]] NAME|NUMBER|(", "$L has no operator `$2`").about(Operators).read("*"),
    part("[[ ( TYPE ) ]] OPERAND", "$L has no cast `($2)`").about(Cast).read("").perhaps(),
    part("[[ HERE TYPE ( ANY ) ]]", "$L has no cast `$2(...)`").about(Cast).perhaps(),
    part("PROC ( ... [[ HERE : NUMBER ]] ,|)", "an argument has no field width in $L").help("write any spaces by themselves").read(""),
    line("PROC ( ... [[ HERE var|in|out ]] PLACE ,|)", MARKED_ARGUMENT).about(Reference).read("").perhaps(),
    part("FUNC ( ... [[ HERE var|in|out ]] PLACE ,|)", MARKED_ARGUMENT).about(Reference).read("").perhaps(),
    part("(|, [[ HERE &|@|ref|out|inout|var ]] NAME", "`$3` does not mark an argument or parameter in $L").about(Reference).read("").perhaps(),
    part("(|, [[ &|@ NAME ]]", "`$2` does not mark an argument or parameter in $L").about(Reference).read("$3"),
    part("(|,|; [[ ref|out|inout|byref HERE PLACE ]] :|,|)", "`$2` does not mark an argument or parameter in $L").about(Reference).read("$4"),
    part("[[ PLACE ->|^. NAME ]]", "$L has no pointers, and no `$2`").about(Member),
    part("[[ new NAME|TYPE (|[ ... )|] ]]", "$L has no `$1`").about(Pointers),
    part(":=|= [[ new NAME ]] END", "$L has no `new`").about(Pointers),
    part(":=|~|=|(|, [[ { HERE LITERAL ANY } ]]", "$L has no list of values in braces").about(Aggregates).perhaps(),
    part(":=|~|= [[ ( VALUE HERE , ANY ) ]]", "$L has no list of values in parentheses").about(Aggregates).perhaps(),
    part("[[ NUMBER HERE JOINED VAR ]]", "an operator is missing between `$1` and `$4`").code(UNEXPECTED_TOKEN).suggest("$1 * $4").perhaps(),
    part("TYPE [[ & ]] NAME ,|)", "`$2` does not mark an argument or parameter in $L").about(Reference).read(""),
    part("[[ PLACE ++|-- ]] )|]|;|,|END", "`$2` cannot be part of an expression").help("make it a $C of its own, before or after"),
    part("[[ VAR . NAME HERE ( ANY ) ]]", METHOD).help(NO_RECEIVER),
    part("FUNC ( ANY ) [[ HERE . NAME ]]", NO_PARTS).code(UNEXPECTED_TOKEN).help(NAME_IT).read("+ _"),
    part("FUNC ( ANY ) [[ HERE [ VALUE ] ]]", NO_PARTS).code(UNEXPECTED_TOKEN).help(NAME_IT).read("+ _").perhaps(),
    part("(|, VAR [[ [] ]] ,|)", "a whole array is passed by its name alone").write(""),
    part("/\\|\\/|&&|BARS|and|or [[ HERE <|<=|>|>=|=|==|!=|\\=|<> ]] OPERAND", "`$3` has no left operand").code(UNEXPECTED_TOKEN).help("each comparison needs both its sides, even if one is the same as before").read("_ $3").perhaps(),
    part("NAME|LITERAL|)|] [[ not in OPERAND ]]", "$L has no operator `not in`").about(Operators).read(""),
    part("NAME|LITERAL|)|] [[ between OPERAND and OPERAND ]]", "$L has no operator `between`").help("compare with each bound, and join the two comparisons").read(""),
    part("if|while VALUE [[ HERE , VALUE ]] then|do", COMMA_AS_AND).about(Operators).read("").perhaps(),
    part("if|while ( VALUE [[ HERE , VALUE ]] )", COMMA_AS_AND).about(Operators).read("").perhaps(),
    part("NUMBER [[ HERE JOINED , JOINED NUMBER ]] END", "a number is written without commas").code(UNEXPECTED_TOKEN).read(""),
    part(":=|=|~|(|,|if|while [[ BAR ... BAR ]]", "bars do not give the absolute value in $L").help("test whether the value is below 0"),
    part("[[ NUMBER|) HERE JOINED ( ]]", "an operator is missing between `$1` and `(`").code(UNEXPECTED_TOKEN).suggest("$1 * $4").perhaps(),
    part("[[ ( HERE * JOINED NAME ) ]] .", "$L has no `*` before a pointer").about(Member).read("$5"),
    part(":=|=|(|, [[ HERE * JOINED NAME ]]", "$L has no `*` before a pointer").about(Pointers).read("$5").perhaps(),
    part("(|, var [[ HERE LITERAL ]] ,|)", "only a variable can follow `var` in a call").code(UNEXPECTED_TOKEN).help("the routine may change it, so put the value in a variable first").perhaps(),
    part(":=|=|( [[ HERE if VALUE then return VALUE else return VALUE ]]", "`if` cannot give a value in $L").about(IfValue),
    part("[[ ( PLACE HERE := VALUE ) ]] +|-|*|/|<|>|=|==|!=|\\=|<>", "an assignment gives no value in $L").code(UNEXPECTED_TOKEN).help("make it a $C of its own, before this one").firm(),
    part("NUMBER [[ x ]] NUMBER", "a product is written with `*`").write("*"),
];

const MARKED_ARGUMENT: &str = "`$5` does not mark an argument in $L";
const NO_PARTS: &str = "no field or element can be selected from the result of a call";
const NAME_IT: &str = "put the result in a variable, and select from that";
const COMMA_AS_AND: &str = "a `,` does not join conditions";
pub const NO_SUCH_WORD: &str = "$L has no $C or declaration that starts with `$1`";

/// The constructs that no other row knows.
#[rustfmt::skip]
const UNKNOWN: &[Row] = &[
    block("WORD HERE", NO_SUCH_WORD).code(UNEXPECTED_TOKEN).perhaps(),
    block("UNKNOWN", NO_SUCH_WORD).code(UNEXPECTED_TOKEN).vague(),
];
