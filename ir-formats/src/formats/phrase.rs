//! Expressions and simple commands before they are checked, the same from .ir2 to .ir4.
//!
//! The span of a record that completes an operand or a command is the whole of that phrase.

use crate::arithmetic::Real;
use crate::{Primitive, Spelling, StringIndex};

operators! {
    #[derive(Copy)]
    pub enum Phrase {
        /// An integer literal.
        Integer { value: i32 } = 80,
        /// A character literal.
        Character { value: char } = 81,
        /// Stands for a value or place that was wrong and has been reported.
        Missing = 82,
        /// The value of the place before it.
        Value = 83,
        /// A field of the place before it. The span is the field's identifier.
        Field { spelling: Spelling } = 84,
        /// Starts a subscript of the place before it.
        Subscript = 85 Opens,
        /// The element that the subscript selects.
        Index = 86 Closes,
        /// Applies an operator to the value before it.
        Unary { operator: Unary } = 87,
        /// Applies an operator to the two values before it.
        Binary { operator: Binary } = 88,
        /// An array of the last `count` values.
        ArrayValue { count: u32 } = 89,
        /// Names the value before it as a field. The span is the field's identifier.
        FieldValue { spelling: Spelling } = 90,
        /// A record of the last `count` fields.
        RecordValue { count: u32 } = 91,
        /// Starts a call, as a command, of the routine before it.
        CallProcedure = 92 Opens,
        /// Starts a call, as an expression, of the routine before it.
        CallFunction = 93 Opens,
        /// Passes the value, place or routine before it.
        Argument { passing: Passing } = 94,
        /// Ends the arguments and makes the call.
        EndCall = 95 Closes,
        /// Assigns a value to the place after it.
        Store = 96,
        /// The place before it is going to be assigned.
        Target = 97,
        /// Assigns the last `count` values to the `count` targets before them.
        Assign { count: u32 } = 98,
        /// A real literal.
        Real { value: Real } = 100,
        /// `true` or `false`, where those are reserved words.
        Boolean { value: bool } = 101,
        /// A string literal, as an array of characters.
        StringLiteral { string: StringIndex } = 102,
        /// The reference to nothing.
        Null = 103,
        /// The set with no members.
        EmptySet = 104,
        /// Adds the value before it to the set before that.
        Include = 105,
        /// Evaluates what follows only if the value before it is true.
        AndThen = 106 Opens,
        /// Evaluates what follows only if the value before it is false.
        OrElse = 107 Opens,
        /// Ends an `and-then` or `or-else`.
        EndCondition = 108 Closes,
        /// The place of the result of the innermost routine.
        Result = 109,
        /// The place before it is going to count the rounds of a `for`.
        Counter = 110,
        /// Stores the first value in the counter at once, before the last is evaluated.
        From = 111,
        /// Counts from the first value before it to the second.
        For { direction: Direction } = 112 Opens,
        /// The next arm is for the constant before it.
        Label = 113,
        /// Adds 1 to the place before it.
        Increment = 114,
        /// Takes 1 from the place before it.
        Decrement = 115,
        /// Reads into the place before it, in the way that its type has.
        Read = 116,
        /// Writes the value before it, in the way that its type has.
        Write = 117,
        /// Writes a string.
        WriteString { string: StringIndex } = 118,
        /// Writes each simple part of the variable before it, under this name.
        Show { spelling: Spelling } = 119,
        /// Runs a primitive that takes and gives nothing.
        Perform { primitive: Primitive } = 120,
        /// Starts the arguments with which the component before it is initialized.
        Init = 121 Opens,
    }
}

words! {
    pub enum Unary {
        /// Logical negation.
        Not = 0,
        /// The minus sign.
        Minus = 1,
        /// The plus sign.
        Plus = 2,
        /// A cast to the integer type.
        ToInteger = 3,
        /// A cast to the character type.
        ToCharacter = 4,
    }
}

words! {
    pub enum Binary {
        /// Addition.
        Add = 0,
        /// Subtraction, or the difference of sets.
        Subtract = 1,
        /// Multiplication.
        Multiply = 2,
        /// Division, written `/`.
        Divide = 3,
        /// The remainder of a division.
        Modulo = 4,
        /// Less than.
        Less = 5,
        /// Less than or equal, or a subset.
        AtMost = 6,
        /// Greater than or equal, or a superset.
        AtLeast = 7,
        /// Greater than.
        Greater = 8,
        /// Equal.
        Equal = 9,
        /// Not equal.
        NotEqual = 10,
        /// Conjunction that evaluates both sides, or the intersection of sets.
        And = 11,
        /// Disjunction that evaluates both sides, or the union of sets.
        Or = 12,
        /// Exponentiation.
        Power = 13,
        /// Division of integers, written `div`.
        Quotient = 14,
        /// Membership of a set.
        In = 15,
    }
}

words! {
    /// What the call says about an argument.
    pub enum Passing {
        /// It is a value.
        Value = 0,
        /// It is a place, marked as a variable.
        Var = 1,
        /// It is a place that names a routine, marked as a procedure.
        Proc = 2,
        /// It is a place that names a routine, marked as a function.
        Func = 3,
        /// Nothing: it is a value, and if that was fetched from a place, the parameter may take
        /// the place instead.
        Any = 4,
    }
}

words! {
    pub enum Direction {
        /// Counting up.
        Up = 0,
        /// Counting down.
        Down = 1,
    }
}
