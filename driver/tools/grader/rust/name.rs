//! Pass 3: from spellings to names. Reads .ir2 and writes .ir3.

mod septet;

use std::collections::HashMap;

fn main() {
    let (records, mut output) = septet::read();
    let mut spellings = HashMap::new();
    // From spelling to name. So far there is one scope, that of the standard names.
    let mut names = HashMap::new();
    for record in &records {
        output.span = record.span;
        match record.op.as_str() {
            "spelling" => {
                spellings.insert(record.number(0), record.text(1));
                output.copy(record);
            }
            "use" => {
                let (spelling, next) = (record.number(0), names.len() + 1);
                let name = *names.entry(spelling).or_insert_with(|| {
                    output
                        .emit(format!("name {next} {spelling} {} 0", kind(&spellings[&spelling])));
                    next
                });
                output.emit(format!("use {name}"));
            }
            "block" | "signature" | "type-use" => todo!("{record:?}"),
            _ => output.copy(record),
        }
    }
    output.write("ir3");
}

/// The kind of a standard name.
fn kind(text: &str) -> &'static str {
    match text {
        "putint" => "procedure",
        _ => todo!("the name {text}"),
    }
}
