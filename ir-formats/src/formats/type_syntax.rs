//! Types as they were written, in postfix, the same in .ir2 and .ir3.
//!
//! The span of a record that completes a type is the whole of that type.

use crate::{Spelling, Type};

operators! {
    #[derive(Copy)]
    pub enum TypeSyntax {
        /// An array of the type before it, with subscripts from 0.
        ArrayType { length: u32 } = 50,
        /// Starts a record type.
        RecordType = 51 Opens,
        /// A field of the type before it. The span is its identifier.
        FieldType { spelling: Spelling } = 52,
        /// Ends a record type.
        EndRecordType = 53 Closes,
        /// Starts the parameters of a routine, which are a scope.
        Signature = 54 Opens,
        /// The routine is a function, with a result of the type before it.
        Returns = 55,
        /// Ends a signature, which is a type.
        EndSignature = 56 Closes,
        /// Stands for a type that was wrong and has been reported.
        MissingType = 57,
        /// A type that a reserved word stands for.
        StandardType { ty: Type } = 58,
        /// The type of the variable, parameter or field just declared, as in `a, b: T`.
        SameType = 59,
        /// Ends a `recursive-type`.
        EndRecursiveType = 60 Closes,
        /// The next record is a constant that is needed before the run.
        Static = 61,
        /// The values between the two static constants before it.
        SubrangeType = 62,
        /// An array with the subscript type and the element type before it.
        IndexedArrayType = 63,
        /// A reference to an array of the type before it.
        HeapArrayType = 64,
        /// A new heap array, with the element type and the length before it.
        NewArray = 65,
        /// Starts an enumeration.
        EnumerationType = 66 Opens,
        /// Ends an enumeration.
        EndEnumerationType = 67 Closes,
        /// A set of the type before it.
        SetType = 68,
        /// The next record declares a variable or routine that has this role.
        Mark { role: Role } = 69,
        /// Ends the declarations of a component, and starts the statement that `init` runs.
        InitialStatement = 70 Divides,
        /// Ends a component, which is a type.
        EndComponent = 71 Closes,
    }
}

words! {
    pub enum Role {
        /// It can be used from outside its component.
        Entry = 0,
        /// It stands for a sequential program.
        Program = 1,
    }
}
