//! The rules of Parva.

use super::*;

pub const RULES: Rules = Rules {
    title: "Parva",
    extension: "pav",
    classic: false,

    hiding: false,
    warns_of_unused_variables: false,
    standard: &[
        ("max", Standard::Generic(Generic::Max)),
        ("MAX", Standard::Generic(Generic::Max)),
        ("min", Standard::Generic(Generic::Min)),
        ("MIN", Standard::Generic(Generic::Min)),
    ],

    protects_counter: true,
    precedence: true,
    widening: Some((Type::CHARACTER, Type::INTEGER, Primitive::Id)),
    unary: &[
        Overload(Unary::Not, "!", BOOLEANS, Primitive::Not, Gives::Same),
        Overload(Unary::Minus, "-", INTEGERS, Primitive::NegWrap, Gives::Same),
        Overload(Unary::Plus, "+", INTEGERS, Primitive::Id, Gives::Same),
        Overload(Unary::ToInteger, "(int)", INTEGERS, Primitive::Id, Gives::Same),
        Overload(Unary::ToCharacter, "(char)", INTEGERS, Primitive::Id, Gives::Character(255)),
    ],
    binary: &[
        Overload(Binary::Add, "+", INTEGERS, Primitive::AddWrap, Gives::Same),
        Overload(Binary::Subtract, "-", INTEGERS, Primitive::SubWrap, Gives::Same),
        Overload(Binary::Multiply, "*", INTEGERS, Primitive::Mult, Gives::Same),
        Overload(Binary::Divide, "/", INTEGERS, Primitive::DivWrap, Gives::Same),
        Overload(Binary::Modulo, "%", INTEGERS, Primitive::Rem, Gives::Same),
        Overload(Binary::Less, "<", INTEGERS, Primitive::Lt, Gives::Boolean),
        Overload(Binary::AtMost, "<=", INTEGERS, Primitive::Le, Gives::Boolean),
        Overload(Binary::AtLeast, ">=", INTEGERS, Primitive::Ge, Gives::Boolean),
        Overload(Binary::Greater, ">", INTEGERS, Primitive::Gt, Gives::Boolean),
        Overload(Binary::Equal, "==", INTEGERS, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "!=", INTEGERS, Primitive::Ne, Gives::Boolean),
        Overload(Binary::Equal, "==", Operands::Alike, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "!=", Operands::Alike, Primitive::Ne, Gives::Boolean),
    ],
    read: &[
        (Type::INTEGER, Primitive::GetWordInteger),
        (Type::BOOLEAN, Primitive::GetWordAnswer),
        (Type::CHARACTER, Primitive::GetByte),
    ],
    write: &[
        (Type::INTEGER, Primitive::PutSpacedInteger),
        (Type::BOOLEAN, Primitive::PutPaddedBoolean),
        (Type::CHARACTER, Primitive::PutByte),
    ],

    notation: Notation {
        integer: "int",
        boolean: "bool",
        character: "char",
        null: "null",
        procedure: "void",
        function: "function",
        command: "statement",
        conversions: &[(
            Type::INTEGER,
            Type::CHARACTER,
            "a cast, `(char)`, gives the character with a code",
        )],
        marking_var: None,
        ..triangle::RULES.notation
    },
    ..triangle::RULES
};

pub const MORE_RULES: MoreRules = MoreRules { starting_values: true, ..triangle::MORE_RULES };
