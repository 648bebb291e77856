//! Pass 7: labels, tables and the error listing.
//!
//! Input: .ir6, with the messages of all the passes among its records.
//! Output: .code, and those messages in source order.
//! Nothing is written until the whole input has been read, and nothing at all after an error.

mod assembler;
mod book;
mod debug_tables;
mod labels;
mod messages;
mod outcome;
mod recovery;

use ir_formats::formats::ir6;
use ir_formats::listing::Options;
use ir_formats::stream::{Carried, Held, Reader};
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Input, Output, Result};

use assembler::Assembler;
use messages::Messages;
pub use outcome::Outcome;

/// Writes the code, unless the program is rejected. It is for the caller to show the messages.
pub fn run(input: Input, output: Output, options: &Options) -> Result<Outcome> {
    let mut reader = Reader::<ir6::Op>::open(input)?;
    let mut assembler = Assembler::new(reader.header.machine);
    let mut messages = Messages::new(options);
    let mut entries = Held::default();
    let (mut listings, mut lists_code) = (String::new(), false);
    let mut fault = None;
    let mut sort_out = |carried| {
        let entry = match carried {
            Carried::Entry(entry) => entry,
            Carried::Annotation(annotation) => return messages.annotate(annotation),
            _ => return,
        };
        match &entry.op {
            Entry::Error { .. } | Entry::Warning { .. } => {
                return messages.extend(Diagnostic::from_entry(entry));
            }
            Entry::Listing { text } => listings.extend([text.trim_end(), "\n"]),
            Entry::ListCode => lists_code = true,
            _ => {}
        }
        entries.push(entry.op, entry.span);
    };
    while let Some(record) = reader.read_all(&mut sort_out)? {
        if let Err(reason) = assembler.take(record, || reader.position()) {
            fault.get_or_insert_with(|| reader.malformed(reason));
        }
    }

    // The code of a program with errors need not make sense.
    if !messages.has_errors() {
        fault.map_or(Ok(()), Err)?;
        messages.extend(assembler.finish(reader.position())?);
    }
    let accepted = messages.accept();
    let entries = entries.records_in(&reader.tables);
    if accepted && lists_code {
        let mut code = Vec::new();
        assembler.write(&mut code, &reader.header, entries)?;
        listings += &outcome::code_listing(&code)?;
        output.write_all(&code).and_then(|()| output.flush())?;
    } else if accepted {
        assembler.write(output, &reader.header, entries)?;
    } else {
        drop(entries);
    }
    Ok(Outcome::new(messages, listings, reader.header))
}
