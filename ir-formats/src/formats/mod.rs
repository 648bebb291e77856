//! The operators of the seven streams, each declared once.
//!
//! Operators that a pass only hands on are declared in a group, which several streams include:
//!
//! | group           | numbers | .ir2 | .ir3 | .ir4 | .ir5 |
//! |-----------------|---------|------|------|------|------|
//! | [`TypeSyntax`]  | 50-79   | yes  | yes  |      |      |
//! | [`Phrase`]      | 80-139  | yes  | yes  | yes  |      |
//! | [`Control`]     | 140-179 | yes  | yes  | yes  | yes  |
//! | [`Layout`]      | 180-199 |      |      | yes  | yes  |
//!
//! Every stream also includes the table records, [`crate::tables::Entry`], from 240.
//! A number never changes its meaning; new operators are appended.

pub mod code;
mod control;
pub mod ir1;
pub mod ir2;
pub mod ir3;
pub mod ir4;
pub mod ir5;
pub mod ir6;
mod layout;
mod phrase;
mod type_syntax;

pub use control::Control;
pub use layout::{Access, Ending, Layout};
pub use phrase::{Binary, Direction, Passing, Phrase, Unary};
pub use type_syntax::{Role, TypeSyntax};

use crate::Stage;
use crate::declare::{Format, Operator, Operators};

macro_rules! formats {
    ($($stream:ident: $stage:ident),+) => {
        $(impl Format for $stream::Op {
            const STAGE: Stage = Stage::$stage;
        })+

        /// The operators of the program's records in this stream.
        pub fn operators(stage: Stage) -> Vec<&'static Operator> {
            match stage {
                $(Stage::$stage => $stream::Op::all().collect(),)+
            }
        }
    };
}

formats!(ir1: Lex, ir2: Syntax, ir3: Name, ir4: Decl, ir5: Body, ir6: Select, code: Assemble);
