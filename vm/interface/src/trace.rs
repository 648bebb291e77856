//! `--trace`: runs a program, and writes a line for each instruction.
//!
//! A line is written once its instruction has run, and shows the state that it left.

use std::fmt::Display;
use std::io::{self, Read, Write};

use crate::{Code, Ending, Machine, Notice, Options, Outcome};

/// How many words of the stack are shown.
const TOP: usize = 8;

/// Like [`Code::run`], with the lines going to `log`.
pub fn trace(
    code: &dyn Code,
    options: &Options,
    input: Box<dyn Read>,
    output: Box<dyn Write>,
    log: &mut dyn Write,
) -> Outcome {
    let mut machine = match code.start(options, input, output) {
        Ok(machine) => machine,
        Err(failure) => return Outcome::new(Ending::Failed(failure), 0),
    };
    let ending = follow(machine.as_mut(), options, log).unwrap_or_else(Ending::Unwritable);
    let mut outcome = Outcome::new(ending, machine.steps());
    if machine.has_processes() {
        let processes = machine.processes().into_iter().filter_map(|it| machine.process(it));
        outcome.waiting = processes.filter(|process| !process.has_finished).collect();
    }
    outcome
}

fn follow(machine: &mut dyn Machine, options: &Options, log: &mut dyn Write) -> io::Result<Ending> {
    loop {
        let (process, address) = (machine.current_process(), machine.address());
        if options.is_stopped() {
            let notice = Notice::interrupted(machine.code(), address);
            return Ok(Ending::Interrupted(notice.calls(machine.code(), machine.callers(process))));
        }
        let mut line = String::new();
        if machine.has_processes() {
            line += &format!("process {process}  ");
        }
        if machine.code().has_source() {
            let number = machine.code().line(address).map(|number| format!("line {number}"));
            line += &format!("{:9}", number.unwrap_or_default());
        }
        let ending = machine.step();
        let instruction = machine.code().instruction(address);
        let text = instruction.as_ref().map_or("(past the end of the code)", |it| &it.text);
        line += &format!("{address:4}: {text:<26} {}\n", machine.state(process));
        // Neither is held back, so that the two come in their true order.
        log.write_all(line.as_bytes())?;
        if let Some(ending) = ending {
            return Ok(ending);
        }
        machine.flush()?;
    }
}

/// `[... 3 4 5]`, from the words of a stack, the top one first.
pub fn top_of_stack(words: impl Iterator<Item = impl Display>) -> String {
    let mut shown: Vec<_> = words.take(TOP + 1).map(|word| word.to_string()).collect();
    if let Some(hidden) = shown.get_mut(TOP) {
        "...".clone_into(hidden);
    }
    shown.reverse();
    format!("[{}]", shown.join(" "))
}
