//! TAM behind the interface that all our machines have.
//!
//! Input: a [`Program`], and a [`Tam`] that stands between two instructions. Output: the same in
//! the terms of the source. Neither the program's tables nor the words of the store are trusted.

mod code;
mod endings;
mod frames;
mod heap;
mod index;
mod live;
mod names;
mod parts;
mod processes;
mod stops;

use std::sync::Arc;

use septet_vm_interface::Code;

use crate::{Options, Program, Tam};
use code::{Inspector, Loaded};

/// A program as the tools take it. Of the options, those that only TAM has count: the engine and
/// the input rules. The others are given with each run.
pub fn load(program: Program, options: &Options) -> Box<dyn Code> {
    Box::new(Loaded(Arc::new(Inspector::new(program, options))))
}

/// A machine, with what is known about its program.
#[derive(Clone, Copy)]
struct View<'a> {
    tam: &'a Tam<'a>,
    code: &'a Loaded,
}

impl View<'_> {
    /// The word at a data address.
    fn word(self, address: i64) -> Option<i64> {
        self.tam.data().get(usize::try_from(address).ok()?).map(|&word| word.into())
    }
}
