//! Pass 6: from checked operators to the instructions of TAM. Reads .ir5 and writes .ir6.

mod septet;

use septet::TABLES;

fn main() {
    let (records, mut output) = septet::read();
    for record in &records {
        output.span = record.span;
        match record.op.as_str() {
            "literal" => output.emit(format!("loadl {}", record.number(0))),
            "apply" => output.emit(format!("primitive {}", record.args[0])),
            op if TABLES.contains(&op) => output.copy(record),
            _ => todo!("{record:?}"),
        }
    }
    output.emit("halt");
    output.write("ir6");
}
