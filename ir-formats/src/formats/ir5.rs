//! .ir5, the output of pass 5: the program is checked, and every operator is specific.
//!
//! An operand is a value or a place. After an error record, the operands need not add up.

use super::{Control, Layout};
use crate::arithmetic::Real;
use crate::{Name, Primitive, StringIndex, Type};

operators! {
    #[derive(Copy)]
    pub enum Op includes Control, Layout {
        /// A value of one word.
        Literal { value: i32 } = 1,
        /// The place of a constant, variable or parameter.
        Place { name: Name } = 2,
        /// The value at the place before it.
        Fetch { ty: Type } = 3,
        /// The part of the place before it that starts at this offset.
        Offset { words: u32 } = 4,
        /// The element of the place of this array type that the value after that place selects.
        Index { array: Type } = 5,
        /// The address of the place before it, as a value.
        Address = 6,
        /// Stores a value in the place after it.
        Store = 7,
        /// Stores the last `count` values in the `count` places before them, from left to right.
        Assign { count: u32 } = 8,
        /// Applies a primitive to the last `count` values.
        Apply { primitive: Primitive, count: u32 } = 9,
        /// Joins the last `count` values into one.
        Aggregate { count: u32 } = 10,
        /// Calls a routine or routine parameter with the arguments before it.
        Call { name: Name, signature: Type } = 11,
        /// A routine or routine parameter as a value.
        Closure { name: Name } = 12,
        /// A primitive as a value.
        PrimitiveClosure { primitive: Primitive } = 13,
        /// Declares a constant with the value before it.
        Constant { name: Name, ty: Type } = 14,
        /// Declares a variable that starts as the value before it.
        Initialize { name: Name, ty: Type } = 15,
        /// A real value.
        RealLiteral { value: Real } = 16,
        /// The characters of a string, as an array.
        Characters { string: StringIndex } = 17,
        /// The place of the result of the function.
        ResultPlace = 18,
        /// The place at the address before it.
        Dereference = 19,
        /// Moves the value before it to the heap, and gives its address.
        Allocate = 20,
        /// The value at the place before it, which stays to be assigned.
        FetchAgain { ty: Type } = 21,
        /// Cuts the value before it to this size, or pads it with zeros.
        Resize { words: u32 } = 22,
        /// Declares a name for the place before it.
        With { name: Name, ty: Type } = 23,
        /// Declares a constant that counts up from the first value before it to the second.
        ForConstant { name: Name } = 24 Opens,
        /// Counts in a place between two values: it starts if `enter` holds between them, goes on
        /// while `again` holds between the place and the second, and moves by `step` with 1.
        For { enter: Primitive, again: Primitive, step: Primitive } = 25 Opens,
        /// The next arm is for this value.
        CaseLabel { value: i32 } = 26,
        /// The address of the component that the running routine belongs to.
        ThisComponent = 27,
        /// Calls a routine of the component whose address comes before the arguments.
        CallEntry { name: Name, signature: Type } = 28,
        /// As `call-entry`, in a new process.
        StartProcess { name: Name, signature: Type } = 29,
        /// Stands for an operand that was wrong and has been reported.
        Missing = 30,
    }
}
