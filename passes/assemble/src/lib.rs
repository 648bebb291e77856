//! Pass 7: labels, tables and the error listing.
//!
//! Input: .ir6, with the messages of all the passes among its records.
//! Output: .code, and those messages in source order.
//! Nothing is written until the whole input has been read, and nothing at all after an error.

mod assembler;
mod debug_tables;
mod extensions;
mod labels;
mod outcome;

use ir_formats::formats::ir6;
use ir_formats::listing::{Messages, Options};
use ir_formats::stream::{Held, Reader};
use ir_formats::{Input, Output, Result};

use assembler::Assembler;
use extensions::Listings;
pub use outcome::Outcome;

/// Why a record cannot stand where it does.
type Fault = &'static str;

/// Writes the code, unless the program is rejected. It is for the caller to show the messages.
pub fn run(input: Input, output: Output, options: &Options) -> Result<Outcome> {
    let mut reader = Reader::<ir6::Op>::open(input)?;
    let mut assembler = Assembler::new(reader.header.machine);
    let mut messages = Messages::new(options);
    let mut listings = Listings::default();
    let mut table_records = Held::default();
    let mut fault = None;

    let mut sort_out = |carried| {
        let entry = messages.take(carried)?;
        listings.note(&entry.op);
        Some(entry)
    };
    while let Some(record) = reader.read_holding(&mut table_records, &mut sort_out)? {
        if let Err(reason) = assembler.record(record, &reader) {
            fault.get_or_insert_with(|| reader.malformed(reason));
        }
        assembler.copy_unchanged(&mut reader);
    }

    // The code of a program with errors need not make sense.
    if !messages.has_errors() {
        if let Some(fault) = fault {
            return Err(fault);
        }
        messages.extend(assembler.finish(&reader)?);
    }
    if messages.accept() {
        listings.watch(output, |output| assembler.write(output, &reader, table_records))?;
    }
    Ok(Outcome::new(messages, listings.text, reader.header))
}
