//! .ir4, the output of pass 4: type syntax is gone, and each use carries what was declared.

use super::{Access, Control, Layout, Phrase};
use crate::{Name, Type};

operators! {
    #[derive(Copy)]
    pub enum Op includes Phrase, Control, Layout {
        /// A use of a variable or parameter.
        UseVariable { name: Name, ty: Type, access: Access } = 1,
        /// A use of a name whose type is that of an expression, which pass 5 finds.
        UseInferred { name: Name } = 2,
        /// A use of a constant of an ordinal type whose value is known.
        UseKnown { name: Name, ty: Type, value: i32 } = 3,
        /// A use of a routine or a routine parameter.
        UseRoutine { name: Name, signature: Type } = 4,
        /// A use of a standard routine. One that takes several types has the poison signature.
        UseStandard { name: Name, signature: Type } = 5,
        /// Declares a constant with the value before it, and with that value's type.
        Constant { name: Name } = 6,
        /// Declares a variable or constant with storage, which starts as the value before it.
        Initialize { name: Name, ty: Type } = 7,
        /// Declares an array with the length before it.
        DynamicArray { name: Name, ty: Type } = 8,
        /// Declares a constant that counts up from the first value before it to the second.
        ForConstant { name: Name } = 9 Opens,
        /// Declares a name for the place before it.
        With { name: Name } = 10,
        /// A new heap array of this type, with the length before it.
        NewArray { ty: Type } = 11,
    }
}
