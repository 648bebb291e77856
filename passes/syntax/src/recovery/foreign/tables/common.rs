//! What several languages have alike.

use crate::recovery::foreign::catalogue::WRITTEN_OUT;
use crate::recovery::foreign::row::{Row, Topic, Topic::*, part};

/// For the languages that assign with `:=`, where their own tables say nothing else.
#[rustfmt::skip]
pub const ALGOL_FAMILY: &[(Topic, &str)] = &[
    (Exceptions, "test for the case with `if`"),
    (With, "name the record with each field, as in `r.x`"),
    (Blocks, "write `if c then begin ... end else begin ... end`, or `while c do begin ... end`"),
    (Call, "write the name of the procedure and its arguments, as in `p(1)`"),
    (Assignment, "an assignment is written `n := 1`"),
    (ManyTargets, "write an assignment for each variable"),
    (Step, WRITTEN_OUT),
    (Update, WRITTEN_OUT),
    (Import, "a program is one file, and the standard routines need no import"),
    (Pointers, "keep the values in an array, and use subscripts to refer to them"),
    (Subscripts, "write `a[i]`, or for an array of arrays `a[i][j]`"),
    (Power, "multiply, as in `n * n`, or write a function"),
    (Member, "a field is selected by `.`, as in `r.x`"),
];

/// For those whose declarations stand between `let` and `in`.
#[rustfmt::skip]
pub const LET_FAMILY: &[(Topic, &str)] = &[
    (Heading, "a program is one command, most often `let declarations in command`"),
    (Scope, "a name can be used in all of the `let` that declares it, and nowhere else"),
    (OuterCommand, "the body of a procedure is one command, so group several by `begin` and `end`; the commands of a `let` follow its `in`"),
];

pub const ROUTINE_PARAMETER: Row = part(
    "( ANY [[ HERE fun|func|function|proc|procedure NAME ( ANY ) ... ]] ,|;|)",
    "a routine cannot be a parameter in $L",
)
.help("pass a value that says which routine to call")
.read("$5 : _");

pub const EXPONENT: Row =
    part("[[ NUMBER JOINED e -|+ NUMBER ]]", "a real with an exponent needs a decimal point")
        .help("write `$1.0$3$4$5`")
        .read("1");

pub const BARE_POINT: Row = part("[[ HERE . JOINED NUMBER ]]", "a real number starts with a digit")
    .help("write `0.$4`")
    .read("1");

pub const ELSE_IF: Row =
    part("[[ elif|elsif|elseif ]] VALUE then", "$L has no `$1`").write("else if");
