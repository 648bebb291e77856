//! Pass 5: checking. Reads .ir4 and writes .ir5.

mod septet;

use std::collections::HashMap;

use septet::TABLES;

fn main() {
    let (records, mut output) = septet::read();
    let (mut spellings, mut names) = (HashMap::new(), HashMap::new());
    // The primitive of each open call, and how many arguments it has had. Nothing is checked yet.
    let mut calls: Vec<(String, usize)> = Vec::new();
    for record in &records {
        output.span = record.span;
        match record.op.as_str() {
            "spelling" => {
                spellings.insert(record.number(0), record.text(1));
                output.copy(record);
            }
            "name" => {
                names.insert(record.number(0), record.number(1));
                output.copy(record);
            }
            "integer" => output.emit(format!("literal {}", record.number(0))),
            "use-standard" => calls.push((spellings[&names[&record.number(0)]].clone(), 0)),
            "call-procedure" => {}
            "argument" => calls.last_mut().expect("a call is open").1 += 1,
            "end-call" => {
                let (primitive, count) = calls.pop().expect("a call is open");
                output.emit(format!("apply {primitive} {count}"));
            }
            op if TABLES.contains(&op) => output.copy(record),
            _ => todo!("{record:?}"),
        }
    }
    output.write("ir5");
}
