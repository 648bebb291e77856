//! Declarations that pass 4 has worked out, the same in .ir4 and .ir5.

use crate::tables::ComponentKind;
use crate::{Name, Type};

operators! {
    #[derive(Copy)]
    pub enum Layout {
        /// Declares a variable, which starts as zeros.
        Variable { name: Name, ty: Type } = 180,
        /// Declares a routine. It may be called before its body has been seen.
        Routine { name: Name } = 181,
        /// Starts the body of a routine. An entry is one that is called from outside a component.
        Body { name: Name, signature: Type, ending: Ending, entry: bool } = 182 Opens,
        /// A parameter has this offset from the frame; if `indirect`, its address has.
        Parameter { name: Name, ty: Type, offset: i32, indirect: bool } = 183,
        /// Ends a body.
        EndBody = 184 Closes,
        /// Starts a component, whose routines have it where their static link points.
        Component { kind: ComponentKind } = 185 Opens,
        /// A name has this offset in the component; if `indirect`, its address plus 1 has.
        Member { name: Name, ty: Type, offset: u32, indirect: bool } = 186,
        /// Starts the body of the routine that `init` calls, which keeps its arguments as members.
        InitialBody { name: Name, signature: Type } = 187 Opens,
        /// Ends a component.
        EndComponent = 188 Closes,
    }
}

words! {
    /// What happens when a routine reaches the end of its body.
    pub enum Ending {
        /// A procedure returns. A function should have left by `return-value`, and fails.
        Plain = 0,
        /// The function returns what was last stored in `result`, or else zero.
        Result = 1,
        /// The function returns what was last stored in `result`, and fails if nothing was.
        RequiredResult = 2,
    }
}

words! {
    /// What may be done with a place.
    pub enum Access {
        /// It may be read and written.
        ReadWrite = 0,
        /// It may only be read.
        ReadOnly = 1,
        /// It may only be written.
        WriteOnly = 2,
    }
}
