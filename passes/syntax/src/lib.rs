//! Pass 2: syntax analysis, by recursive descent with key sets.
//!
//! Reads tokens (.ir1) and writes the program in postfix (.ir2). The output follows the grammar
//! of [`ir_formats::formats::ir2`] whatever the tokens are, so no later pass meets a syntax error.
//!
//! `commands`, `expressions` and `declarations` have one function for each rule of Triangle. Its
//! comment gives the rule, and after `=>` the records that it writes. They stand on `parser`.
//!
//! The two folders need not be opened. `extensions` has the other languages, and `recovery` words
//! the errors and repairs the tokens. The rules call it by these names:
//!
//! - `guard::...(p, rule)` runs the rule, and writes a placeholder instead if it met an error.
//! - `mistakes::...` reports a well-known mistake, if it is there, and gets past it.
//! - `lints::...` warns of what is correct but was hardly meant.

#[macro_use]
mod keys;

mod commands;
mod declarations;
mod expressions;
mod extensions;
mod parser;
mod recovery;
mod token;

use ir_formats::{Input, Output, Streams, limits};

/// Turns .ir1 into .ir2. A mistake in the program is a record of the output, not an `Err`.
pub fn run(input: Input, output: Output) -> ir_formats::Result<()> {
    limits::with_deep_stack(|| {
        let streams = Streams::open(input, output)?;
        let grammar = extensions::grammar_of(streams.header().language);
        let mut parser = parser::Parser::new(streams, grammar);
        (grammar.program)(&mut parser);
        recovery::parse_again_if_wrong(&mut parser);
        parser.finish()
    })
}
