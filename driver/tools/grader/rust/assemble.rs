//! Pass 7: from labels to addresses. Reads .ir6 and writes .code.

mod septet;

use septet::TABLES;

fn main() {
    let (records, mut output) = septet::read();
    for record in &records {
        output.span = record.span;
        match record.op.as_str() {
            "label" | "jump" | "jumpif" | "call" | "load-label" => todo!("{record:?}"),
            // These are only for the debugger.
            "routine" | "end-routine" | "local" | "end-locals" => {}
            op if TABLES.contains(&op) => {}
            _ => output.copy(record),
        }
    }
    output.write("code");
}
