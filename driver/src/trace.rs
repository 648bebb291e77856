//! `--trace`: runs a program on the plain engine, and writes a line for each instruction.
//!
//! A line goes to standard error once its instruction has run, and shows the stack that it left.

use std::fmt::Write as _;
use std::io::{self, Read, Write};

use ir_formats::source::cut;
use septet_vm::hmtc::is_later_part;
use septet_vm::{Error, Options, Program, Tam, object};

use crate::inspect::Inspector;

/// How many words of the stack are shown.
const TOP: usize = 8;

/// Gives what became of the run, and the steps that it took.
pub fn run(
    program: &Program,
    options: &Options,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> (Result<(), Error>, u64) {
    match Tam::new(program, options, input, output) {
        Ok(mut tam) => (follow(&mut tam), tam.steps()),
        Err(error) => (Err(error), 0),
    }
}

fn follow(tam: &mut Tam) -> Result<(), Error> {
    let inspector = Inspector::new(tam.program());
    while tam.is_running() {
        let (process, address) = (tam.current_process(), tam.cp());
        let mut line = String::new();
        if tam.has_processes() {
            write!(line, "process {process}  ").ok();
        }
        if inspector.source.is_some() {
            let number = inspector.line(address).map(|number| format!("line {number}"));
            write!(line, "{:9}", number.unwrap_or_default()).ok();
        }
        let mut result = tam.step();
        while tam.is_running() && tam.cp() > address && is_later_part(tam.program(), tam.cp()) {
            result = tam.step();
        }
        let instruction = notation(tam.program(), address);
        writeln!(line, "{address:4}: {instruction:<26} {}", top_of_stack(tam, process)).ok();
        // Neither is held back, so that the two come in their true order.
        io::stderr().write_all(line.as_bytes()).map_err(Error::Output)?;
        result?;
        tam.flush()?;
    }
    Ok(())
}

/// `[... 3 4 5]`, with the top last. The instruction may have given the turn to another process.
fn top_of_stack(tam: &Tam, process: u32) -> String {
    let stack = match tam.current_process() == process {
        true => Some(tam.stack()),
        false => tam
            .processes()
            .find(|it| it.number == process)
            .and_then(|it| tam.data().get(it.stack.start as usize..it.stack.end as usize)),
    };
    let stack = stack.unwrap_or_default();
    let (hidden, top) = stack.split_at(stack.len().saturating_sub(TOP));
    let words: Vec<_> = top.iter().map(i32::to_string).collect();
    format!("[{}{}]", if hidden.is_empty() { "" } else { "... " }, words.join(" "))
}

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
