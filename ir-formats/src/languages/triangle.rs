//! The rules of Triangle. The other languages say only where they differ from these.

use super::Standard::Routine;
use super::*;

pub const RULES: Rules = Rules {
    title: "Triangle",
    extension: "tri",
    classic: true,

    case_sensitive: true,
    hiding: true,
    recursion: true,
    separate_type_names: false,
    warns_of_unused_variables: true,
    standard: &[
        ("Boolean", Standard::Type(Type::BOOLEAN)),
        ("Integer", Standard::Type(Type::INTEGER)),
        ("Char", Standard::Type(Type::CHARACTER)),
        ("false", Standard::Constant(Type::BOOLEAN, 0)),
        ("true", Standard::Constant(Type::BOOLEAN, 1)),
        ("maxint", Standard::Maxint),
        ("chr", Routine(&[(Mode::Value, Type::INTEGER)], Type::CHARACTER, Primitive::Chr)),
        ("ord", Routine(&[(Mode::Value, Type::CHARACTER)], Type::INTEGER, Primitive::Id)),
        ("eof", Routine(&[], Type::BOOLEAN, Primitive::Eof)),
        ("eol", Routine(&[], Type::BOOLEAN, Primitive::Eol)),
        ("get", Routine(&[(Mode::Var, Type::CHARACTER)], Type::VOID, Primitive::Get)),
        ("put", Routine(&[(Mode::Value, Type::CHARACTER)], Type::VOID, Primitive::Put)),
        ("getint", Routine(&[(Mode::Var, Type::INTEGER)], Type::VOID, Primitive::Getint)),
        ("putint", Routine(&[(Mode::Value, Type::INTEGER)], Type::VOID, Primitive::Putint)),
        ("geteol", Routine(&[], Type::VOID, Primitive::Geteol)),
        ("puteol", Routine(&[], Type::VOID, Primitive::Puteol)),
    ],

    structural_equivalence: true,
    whole_values: true,
    simple_functions: false,
    bare_calls: false,
    fits_arguments: false,
    protects_counter: false,
    precedence: false,
    widening: None,
    unary: &[Overload(Unary::Not, "\\", BOOLEANS, Primitive::Not, Gives::Same)],
    binary: &[
        Overload(Binary::Add, "+", INTEGERS, Primitive::Add, Gives::Same),
        Overload(Binary::Subtract, "-", INTEGERS, Primitive::Sub, Gives::Same),
        Overload(Binary::Multiply, "*", INTEGERS, Primitive::Mult, Gives::Same),
        Overload(Binary::Divide, "/", INTEGERS, Primitive::Div, Gives::Same),
        Overload(Binary::Modulo, "//", INTEGERS, Primitive::Mod, Gives::Same),
        Overload(Binary::Less, "<", INTEGERS, Primitive::Lt, Gives::Boolean),
        Overload(Binary::AtMost, "<=", INTEGERS, Primitive::Le, Gives::Boolean),
        Overload(Binary::AtLeast, ">=", INTEGERS, Primitive::Ge, Gives::Boolean),
        Overload(Binary::Greater, ">", INTEGERS, Primitive::Gt, Gives::Boolean),
        Overload(Binary::Equal, "=", Operands::Alike, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "\\=", Operands::Alike, Primitive::Ne, Gives::Boolean),
        Overload(Binary::And, "/\\", BOOLEANS, Primitive::And, Gives::Same),
        Overload(Binary::Or, "\\/", BOOLEANS, Primitive::Or, Gives::Same),
    ],
    read: &[],
    write: &[],

    notation: Notation {
        integer: "Integer",
        boolean: "Boolean",
        character: "Char",
        null: "nil",
        array: "array {length} of {element}",
        record: "record {fields} end",
        field_separator: ", ",
        procedure: "proc",
        function: "func",
        command: "command",
        conversions: &[
            (Type::CHARACTER, Type::INTEGER, "`ord(...)` gives the code of a character"),
            (Type::INTEGER, Type::CHARACTER, "`chr(...)` gives the character with a code"),
        ],
        marking_var: Some(("write `var` before the argument", "remove the `var`")),
    },
};

pub const MORE_RULES: MoreRules = MoreRules {
    components: false,
    name_is_result: false,
    starting_values: false,
    subranges: false,
};

pub const EXTENDED_RULES: Rules = Rules { title: "extended Triangle", ..RULES };
