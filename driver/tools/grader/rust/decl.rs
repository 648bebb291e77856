//! Pass 4: from declarations to types, sizes and offsets. Reads .ir3 and writes .ir4.

mod septet;

use std::collections::HashMap;

use septet::Output;

const FIRST_TYPE: usize = 9;

fn main() {
    let (records, mut output) = septet::read();
    let (mut spellings, mut names) = (HashMap::new(), HashMap::new());
    let mut types = Vec::new();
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
            "use" if spellings[&names[&record.number(0)]] == "putint" => {
                let signature = intern("2 routine [ [ value 1 ] ] 5", &mut types, &mut output);
                output.emit(format!("use-standard {} {signature}", record.number(0)));
            }
            "use" | "type-use" | "constant" | "signature" => todo!("{record:?}"),
            _ => output.copy(record),
        }
    }
    output.write("ir4");
}

/// The index of the type with this size and shape. A new one gets a `type` record.
fn intern(ty: &str, types: &mut Vec<String>, output: &mut Output) -> usize {
    let at = types.iter().position(|known| known == ty).unwrap_or_else(|| {
        output.emit(format!("type {} {ty}", FIRST_TYPE + types.len()));
        types.push(ty.to_owned());
        types.len() - 1
    });
    FIRST_TYPE + at
}
