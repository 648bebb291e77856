//! .ir3, the output of pass 3: as .ir2, with each identifier resolved to the name it means.
//!
//! Only fields keep their spellings, for what they mean depends on a type.

use super::{Control, Ending, Phrase, TypeSyntax};
use crate::Name;
use crate::tables::{ComponentKind, Mode};

operators! {
    #[derive(Copy)]
    pub enum Op includes Phrase, Control, TypeSyntax {
        /// A use of a constant, variable or routine.
        Use { name: Name } = 1,
        /// A use of a type.
        TypeUse { name: Name } = 2,
        /// Declares a constant with the value before it, and with that value's type.
        Constant { name: Name } = 3,
        /// Declares a variable of the type before it.
        Variable { name: Name } = 4,
        /// Declares a name for the type before it.
        TypeDefinition { name: Name } = 5,
        /// Declares a parameter of the type before it, in the open signature.
        Parameter { mode: Mode, name: Name } = 6,
        /// Declares a routine with the signature before it.
        Routine { name: Name } = 7,
        /// Starts the body of a routine.
        Body { name: Name, ending: Ending } = 8 Opens,
        /// Ends a body.
        EndBody = 9 Closes,
        /// Declares a variable with the type and the first value before it.
        InitializedVariable { name: Name } = 11,
        /// Declares a constant that has storage, with the type and the value before it.
        ReadOnlyVariable { name: Name } = 12,
        /// Declares a name for the static constant before it.
        Manifest { name: Name } = 13,
        /// Declares an array with the length and the element type before it.
        DynamicArray { name: Name } = 14,
        /// Declares a reference to the record type that follows.
        RecursiveType { name: Name } = 15 Opens,
        /// Declares the next value of the open enumeration.
        Enumerator { name: Name } = 16,
        /// Declares a constant that counts up from the first value before it to the second.
        ForConstant { name: Name } = 17 Opens,
        /// Declares a name for the place before it, through which its fields are now selected.
        With { name: Name } = 21,
        /// Starts a component type with the signature before it; `initial` names its statement.
        Component { kind: ComponentKind, initial: Name } = 22 Opens,
    }
}
