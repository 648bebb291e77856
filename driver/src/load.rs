//! Compiles a FILE into a program for TAM, for the page.

use anyhow::Result;
use septet_compiler::Product;
use septet_vm::Program;

use crate::options::Options;

pub struct Loaded {
    pub program: Option<Program>,
    pub listing: String,
}

pub fn loaded(mut product: Product, options: &Options) -> Result<Loaded> {
    let listing = product.listing.render(&options.listing);
    Ok(Loaded { program: product.take_program()?, listing })
}

pub fn for_machine(options: &Options) -> septet_vm::Options {
    let mut machine = options.for_tam();
    (machine.max_steps, machine.memory, machine.seed) =
        (options.max_steps, options.memory, options.for_run().seed);
    machine
}
