//! The text form of a stream: one record a line, for people to read and edit.
//!
//! ```text
//! septet ir1 1
//! language triangle
//! machine standard
//! optimize true
//! source "one.tri"
//! text "puteol()\n"
//!
//! # 1: puteol()
//! spelling 1 "puteol" @0..6
//! identifier 1:puteol @0..6
//! symbol left-parenthesis @6..7
//! symbol right-parenthesis @7..8
//! end
//! ```
//!
//! Both directions follow the descriptions in [`crate::declare`] and know no operator by name.
//! Binary to text to binary gives the same bytes.

mod arguments;
mod parse;
mod print;
mod words;

use std::io::Write;

pub(crate) use parse::{Transcribed, stage_of, transcribe};
pub use print::line;
pub(crate) use print::{escape_unseen, option_value};

use crate::stream::codec::Encoder;
use crate::stream::{END, View, write_start};
use crate::{Input, Output, Record, Result, Span};

/// Writes a stream of any stage, given in either form, as text.
pub fn to_text(input: Input, output: Output) -> Result<()> {
    print::stream(View::open(input)?, output)
}

/// Writes a stream of any stage, given in either form, as binary; or nothing, if it is malformed.
pub fn to_binary(input: Input, output: Output) -> Result<()> {
    let mut view = View::open(input)?;
    let mut encoder = Encoder::default();
    let mut previous = Span::default();
    while let Some(Record { op, span }) = view.read_all()? {
        op.encode(&mut encoder);
        encoder.span_after(previous, span);
        previous = span;
    }
    encoder.byte(END);
    write_start(output, view.stage(), view.header())?;
    output.write_all(&encoder.bytes)?;
    Ok(Write::flush(output)?)
}
