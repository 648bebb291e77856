//! Pass 1: characters to tokens.
//!
//! Input: the bytes of a source file, as an editor saved them.
//! Output: .ir1, with the decoded text in its header and one record for each token.
//! Invariant: any bytes at all give a well-formed stream. A mistake is reported once, and is followed
//! by the token that the writer meant or, where that is not clear, by `Invalid`.
//!
//! Read `triangle`, which has a function for each kind of token, and then `scanner`, which moves
//! through the text. `recovery` deals with mistakes, and `extensions` with the other languages.

mod characters;
mod extensions;
mod options;
mod recovery;
mod scanner;
mod spellings;
mod triangle;

use std::io::{self, Read};

use ir_formats::limits::SOURCE_BYTES;
use ir_formats::stream::Writer;
use ir_formats::{Header, Language, Output, Result};

pub use extensions::{comments, reserved_words};
pub use options::{Flags, OptionError, Options};
pub use recovery::mend;
use scanner::Scanner;

/// Writes the tokens of `source`. It fails only if the output cannot be written.
pub fn run(source: Vec<u8>, options: Options, output: Output) -> Result<()> {
    let Options { language, machine, optimize, source_name } = options;
    let (text, refusal) = match recovery::clean_text(source, extensions::end_mark(language)) {
        Ok(text) => (text, None),
        Err(refusal) => (String::new(), Some(refusal)),
    };
    let header = Header { language, machine, optimize, source_name, text };
    let mut scanner = Scanner::new(&header, Writer::create(output, &header)?);
    match (refusal, language) {
        (Some(refusal), _) => scanner.reject(refusal.diagnostic()),
        (None, Language::Triangle) => triangle::scan(&mut scanner, triangle::RESERVED),
        (None, _) => extensions::scan(&mut scanner),
    }
    scanner.finish()
}

/// The text of a file as this pass would scan it. `None` if the file is binary or too large.
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    recovery::clean_text(bytes, None).ok()
}

/// Reads a source, but no more of it than [`run`] needs to see that it is over the limit.
pub fn read_source(input: impl Read) -> io::Result<Vec<u8>> {
    let mut source = Vec::new();
    input.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut source)?;
    Ok(source)
}
