//! The rules of EPL.

use super::*;

pub const RULES: Rules = Rules {
    title: "EPL",
    extension: "epl",
    classic: false,

    standard: &[],

    whole_values: false,
    precedence: true,
    widening: Some((Type::INTEGER, Type::REAL, Primitive::Float)),
    unary: &[
        Overload(Unary::Not, "not", BOOLEANS, Primitive::Not, Gives::Same),
        Overload(Unary::Minus, "-", INTEGERS, Primitive::NegFull, Gives::Same),
        Overload(Unary::Minus, "-", REALS, Primitive::NegReal, Gives::Same),
    ],
    binary: &[
        Overload(Binary::Add, "+", INTEGERS, Primitive::AddFull, Gives::Same),
        Overload(Binary::Subtract, "-", INTEGERS, Primitive::SubFull, Gives::Same),
        Overload(Binary::Multiply, "*", INTEGERS, Primitive::MultFull, Gives::Same),
        Overload(Binary::Divide, "/", INTEGERS, Primitive::DivFull, Gives::Same),
        Overload(Binary::Less, "<", INTEGERS, Primitive::Lt, Gives::Boolean),
        Overload(Binary::AtMost, "<=", INTEGERS, Primitive::Le, Gives::Boolean),
        Overload(Binary::AtLeast, ">=", INTEGERS, Primitive::Ge, Gives::Boolean),
        Overload(Binary::Greater, ">", INTEGERS, Primitive::Gt, Gives::Boolean),
        Overload(Binary::Equal, "=", INTEGERS, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "<>", INTEGERS, Primitive::Ne, Gives::Boolean),
        Overload(Binary::Add, "+", REALS, Primitive::AddReal, Gives::Same),
        Overload(Binary::Subtract, "-", REALS, Primitive::SubReal, Gives::Same),
        Overload(Binary::Multiply, "*", REALS, Primitive::MultReal, Gives::Same),
        Overload(Binary::Divide, "/", REALS, Primitive::DivReal, Gives::Same),
        Overload(Binary::Less, "<", REALS, Primitive::LtReal, Gives::Boolean),
        Overload(Binary::AtMost, "<=", REALS, Primitive::LeReal, Gives::Boolean),
        Overload(Binary::AtLeast, ">=", REALS, Primitive::GeReal, Gives::Boolean),
        Overload(Binary::Greater, ">", REALS, Primitive::GtReal, Gives::Boolean),
        Overload(Binary::Equal, "=", REALS, Primitive::EqReal, Gives::Boolean),
        Overload(Binary::NotEqual, "<>", REALS, Primitive::NeReal, Gives::Boolean),
        Overload(Binary::Equal, "=", BOOLEANS, Primitive::Eq, Gives::Boolean),
        Overload(Binary::NotEqual, "<>", BOOLEANS, Primitive::Ne, Gives::Boolean),
    ],
    read: &[
        (Type::INTEGER, Primitive::GetWordInteger),
        (Type::REAL, Primitive::GetWordReal),
        (Type::BOOLEAN, Primitive::GetWordBoolean),
    ],

    notation: Notation {
        integer: "int",
        boolean: "bool",
        array: "array[{subscript}] of {element}",
        field_separator: "; ",
        conversions: &[],
        marking_var: Some((
            "reference arguments come after a `;`, as in `P(a; b)` or `P(; a, b)`",
            "value arguments come before the `;`",
        )),
        ..triangle::RULES.notation
    },
    ..triangle::RULES
};

pub const MORE_RULES: MoreRules =
    MoreRules { starting_values: true, subranges: true, ..triangle::MORE_RULES };
