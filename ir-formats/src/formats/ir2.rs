//! .ir2, the output of pass 2: the program in postfix, in one vocabulary for all languages.
//!
//! It is always well formed. A declaration follows its type and value, and a name is in scope
//! from its declaration on. Its span is the identifier.
//!
//! [`crate::grammar`] has the grammar of this stream and of those after it.

use super::{Control, Ending, Phrase, TypeSyntax};
use crate::Spelling;
use crate::tables::{ComponentKind, Mode};

operators! {
    #[derive(Copy)]
    pub enum Op includes Phrase, Control, TypeSyntax {
        /// A use of an identifier as a constant, variable or routine.
        Use { spelling: Spelling } = 1,
        /// A use of an identifier as a type.
        TypeUse { spelling: Spelling } = 2,
        /// Declares a constant with the value before it, and with that value's type.
        Constant { spelling: Spelling } = 3,
        /// Declares a variable of the type before it.
        Variable { spelling: Spelling } = 4,
        /// Declares a name for the type before it.
        TypeDefinition { spelling: Spelling } = 5,
        /// Declares a parameter of the type before it, in the open signature.
        Parameter { mode: Mode, spelling: Spelling } = 6,
        /// Declares a routine with the signature before it. Its body follows in the same scope.
        Routine { spelling: Spelling } = 7,
        /// Starts the body of the scope's first routine that has none yet, with its parameters.
        Body { ending: Ending } = 8 Opens,
        /// Ends a body. The span is the whole routine.
        EndBody = 9 Closes,
        /// Declares a name whose declaration was too broken to tell what it is.
        Unknown { spelling: Spelling } = 10,
        /// Declares a variable with the type and the first value before it.
        InitializedVariable { spelling: Spelling } = 11,
        /// Declares a constant that has storage, with the type and the value before it.
        ReadOnlyVariable { spelling: Spelling } = 12,
        /// Declares a name for the static constant before it.
        Manifest { spelling: Spelling } = 13,
        /// Declares an array with the length and the element type before it.
        DynamicArray { spelling: Spelling } = 14,
        /// Declares a reference to the record type that follows, which may use this name.
        RecursiveType { spelling: Spelling } = 15 Opens,
        /// Declares the next value of the open enumeration.
        Enumerator { spelling: Spelling } = 16,
        /// Declares a constant that counts up from the first value before it to the second.
        ForConstant { spelling: Spelling } = 17 Opens,
        /// Hides outer meanings of a name that this scope will declare; until then a use is wrong.
        Announce { spelling: Spelling } = 18,
        /// Makes a variable of the type before it, whose name stays hidden until `reveal`.
        Reserve { spelling: Spelling } = 19,
        /// Brings the oldest hidden variable into the scope.
        Reveal = 20,
        /// Brings the fields or entries of the place before it into the scope.
        With = 21,
        /// Starts a component type with the signature before it. The spelling, if any, names it.
        Component { kind: ComponentKind, spelling: Spelling } = 22 Opens,
        /// Names an entry routine, perhaps a later one, that a sequential program may call.
        Interface { spelling: Spelling } = 23,
        /// Asks for a listing of the names of the innermost scope.
        ListScope = 24,
    }
}
