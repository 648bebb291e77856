//! Pass 2: syntax analysis, by recursive descent with key sets.
//!
//! Reads tokens (.ir1) and writes the program in postfix (.ir2). The output follows the grammar
//! of [`ir_formats::formats::ir2`] whatever the tokens are, so no later pass meets a syntax error.
//!
//! - `triangle` has one function for each rule of Triangle's grammar. Start there.
//! - `parser` is what all grammars stand on: the tokens, the output, and recovery by key sets.
//! - `repair` mends small mistakes in the tokens before the grammar sees them.

#[macro_use]
mod keys;

mod climbing;
mod grammar;
mod parser;
mod phrases;
mod repair;
mod token;

mod minitriangle;
mod parva;
mod triangle;

mod concurrent_pascal;
mod epl;
mod pascal_family;

use ir_formats::{Input, Language, Output, Streams, limits};

use grammar::Grammar;
use parser::Parser;

/// Turns .ir1 into .ir2. A mistake in the program is a record of the output, not an `Err`.
pub fn run(input: Input, output: Output) -> ir_formats::Result<()> {
    limits::with_deep_stack(|| {
        let streams = Streams::open(input, output)?;
        let grammar = grammar_of(streams.header().language);
        let mut parser = Parser::new(streams, grammar);
        repair::mend(&mut parser);
        parser.parse()
    })
}

fn grammar_of(language: Language) -> &'static Grammar {
    match language {
        Language::Triangle => &triangle::GRAMMAR,
        Language::TriangleExtended => &triangle::extended::GRAMMAR,
        Language::Minitriangle => &minitriangle::GRAMMAR,
        Language::Parva => &parva::GRAMMAR,

        Language::ConcurrentPascal => &concurrent_pascal::GRAMMAR,
        Language::Epl => &epl::GRAMMAR,
    }
}
