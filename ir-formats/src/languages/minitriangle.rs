//! The rules of MiniTriangle.

use super::Standard::Routine;
use super::*;

pub const RULES: Rules = Rules {
    title: "MiniTriangle",
    extension: "mt",
    classic: false,

    separate_type_names: true,
    standard: &[
        ("Boolean", Standard::Type(Type::BOOLEAN)),
        ("Integer", Standard::Type(Type::INTEGER)),
        ("Character", Standard::Type(Type::CHARACTER)),
        ("false", Standard::Constant(Type::BOOLEAN, 0)),
        ("true", Standard::Constant(Type::BOOLEAN, 1)),
        ("minint", Standard::Constant(Type::INTEGER, i32::MIN)),
        ("maxint", Standard::Maxint),
        ("neg", Routine(&[(Mode::Value, Type::INTEGER)], Type::INTEGER, Primitive::NegWrap)),
        ("getint", Routine(&[(Mode::Out, Type::INTEGER)], Type::VOID, Primitive::GetintLine)),
        ("putint", Routine(&[(Mode::Value, Type::INTEGER)], Type::VOID, Primitive::PutintLine)),
        ("getchr", Routine(&[(Mode::Out, Type::CHARACTER)], Type::VOID, Primitive::Get)),
        ("putchr", Routine(&[(Mode::Value, Type::CHARACTER)], Type::VOID, Primitive::Put)),
        ("skip", Routine(&[], Type::VOID, Primitive::Skip)),
        // Nottingham's present course calls `putint` so.
        ("printint", Routine(&[(Mode::Value, Type::INTEGER)], Type::VOID, Primitive::PutintLine)),
    ],

    precedence: true,
    unary: &[
        Overload(Unary::Not, "!", BOOLEANS, Primitive::Not, Gives::Same),
        Overload(Unary::Minus, "-", INTEGERS, Primitive::NegWrap, Gives::Same),
    ],
    binary: &[
        Overload(Binary::Add, "+", INTEGERS, Primitive::AddWrap, Gives::Same),
        Overload(Binary::Subtract, "-", INTEGERS, Primitive::SubWrap, Gives::Same),
        Overload(Binary::Multiply, "*", INTEGERS, Primitive::MultWrap, Gives::Same),
        Overload(Binary::Divide, "/", INTEGERS, Primitive::DivFloor, Gives::Same),
        Overload(Binary::Power, "^", INTEGERS, Primitive::Power, Gives::Same),
        Overload(Binary::Less, "<", INTEGERS, Primitive::Lt, Gives::Boolean),
        Overload(Binary::AtMost, "<=", INTEGERS, Primitive::Le, Gives::Boolean),
        Overload(Binary::AtLeast, ">=", INTEGERS, Primitive::Ge, Gives::Boolean),
        Overload(Binary::Greater, ">", INTEGERS, Primitive::Gt, Gives::Boolean),
        Overload(Binary::Equal, "==", INTEGERS, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "!=", INTEGERS, Primitive::Ne, Gives::Boolean),
        Overload(Binary::And, "&&", BOOLEANS, Primitive::And, Gives::Same),
        Overload(Binary::Or, "||", BOOLEANS, Primitive::Or, Gives::Same),
    ],

    notation: Notation {
        character: "Character",
        array: "{element}[{length}]",
        record: "{{fields}}",
        function: "fun",
        conversions: &[],
        marking_var: None,
        ..triangle::RULES.notation
    },
    ..triangle::RULES
};

pub const MORE_RULES: MoreRules = MoreRules { starting_values: true, ..triangle::MORE_RULES };
