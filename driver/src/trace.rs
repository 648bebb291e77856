//! Instructions as the debugger shows them.

use ir_formats::source::cut;
use septet_vm::{Program, object};

/// The instruction at an address in the book's notation, or in HMTC's if that is how it came.
pub fn notation(program: &Program, address: u32) -> String {
    match (program.instructions.get(address as usize), program.span(address)) {
        (Some(_), Some(span)) if program.stack_only => {
            cut(span.text(&program.header.text), 60).into_owned()
        }
        (Some(&instruction), _) => object::notation(instruction),
        (None, _) => "(past the end of the code)".to_owned(),
    }
}
