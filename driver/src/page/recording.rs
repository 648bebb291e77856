//! Runs the program on the plain engine, and records the state after each instruction.
//!
//! A state is a vector of integers: registers, then the numbers of the cells on the stack. Only
//! the places that a step changes are kept. The recording stops at its limits, and says so.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use ir_formats::formats::code::Register;
use ir_formats::stream::Described;
use ir_formats::{Failure, Span, listing};
use septet_vm::{Error, Program, State, Tam, object};
use serde::Serialize;

use super::components::Components;
use super::stack::{self, Cell};
use super::streams::{Row, meaning};
use super::texts::{Numbering, Texts};
use crate::failure;
use crate::inspect::Inspector;
use crate::options::Options;

const MOST_STEPS: usize = 50_000;

/// About how many bytes of the page the steps may take, and how many the program's output.
const MOST_BYTES: usize = 4 << 20;
const MOST_OUTPUT: usize = 100_000;

/// The stack is described anew at each step, so this bounds the time that a large one takes.
const MOST_DESCRIBED: usize = 128 << 20;

/// How many integers of a state come before its cells.
const FIELDS: usize = 7;

#[derive(Default, Serialize)]
pub struct Run {
    code: Vec<Row>,
    /// The registers that never change.
    fixed: Vec<(String, i64)>,
    /// For each state: its length, then pairs of a place and its new value.
    deltas: Vec<Vec<i64>>,
    cells: Numbering<Cell>,
    /// The processes, each with what it is doing.
    rosters: Numbering<Vec<(u32, String)>>,
    output: String,
    ending: Ending,
}

struct Recorder<'a> {
    run: Run,
    /// The latest state.
    state: Vec<i64>,
    /// How much of the page the steps have taken.
    bytes: usize,
    /// The size of all the cells of all the states.
    described: usize,
    inspector: Inspector<'a>,
    components: Components<'a>,
    written: &'a Written,
    texts: &'a mut Texts,
}

#[derive(Default, Serialize)]
struct Ending {
    kind: &'static str,
    summary: String,
    text: String,
}

/// What the program has written, which the recorder reads while the machine holds the pen.
#[derive(Default)]
struct Written {
    text: RefCell<Vec<u8>>,
    /// Its length as JavaScript counts.
    units: std::cell::Cell<usize>,
}

pub fn record(program: &Program, input: impl Read, options: &Options, texts: &mut Texts) -> Run {
    let (inspector, components) = (Inspector::new(program), Components::new(program));
    let run = Run { code: code(program, &inspector, texts), ..Run::default() };
    let (written, state) = (&Written::default(), Vec::new());
    let mut recorder =
        Recorder { run, state, bytes: 0, described: 0, inspector, components, written, texts };

    let mut machine = crate::load::for_machine(options);
    machine.stack_dumps = false;
    let result = Tam::new(program, &machine, input, written).and_then(|tam| recorder.follow(tam));
    if recorder.state.is_empty() {
        // There was no machine, for want of memory. Its registers would have been zero.
        recorder.run.rosters.number(Vec::new());
        recorder.push(vec![0; FIELDS]);
    }
    let ending = match result {
        Ok(ending) => ending,
        Err(Error::Output(_)) => Ending::cut(&format!("{MOST_OUTPUT} bytes of output")),
        Err(Error::Fault(fault)) => {
            let mut text = failure::message(program, &fault, &listing::Options::plain());
            if fault.failure == Failure::Input && options.input.is_none() {
                text += "\nThis run had no input. Give it some with `--input FILE`.";
            }
            Ending { kind: "failed", summary: format!("Ends in failure: {}", fault.failure), text }
        }
    };
    let output = String::from_utf8_lossy(&written.text.borrow()).into_owned();
    Run { output, ending, ..recorder.run }
}

impl Recorder<'_> {
    fn follow(&mut self, mut tam: Tam) -> Result<Ending, Error> {
        let fixed = [Register::SB, Register::HB, Register::CB, Register::CT, Register::PB];
        self.run.fixed = fixed.map(|it| (it.to_string(), tam.register(it).unwrap_or(0))).into();
        self.observe(&tam);
        while tam.is_running() {
            if self.run.deltas.len() > MOST_STEPS {
                return Ok(Ending::cut(&format!("{MOST_STEPS} steps")));
            }
            if self.bytes > MOST_BYTES {
                return Ok(Ending::cut(&format!("{} MiB of changes", MOST_BYTES >> 20)));
            }
            if self.described > MOST_DESCRIBED {
                return Ok(Ending::cut(&format!("{} MiB of stacks in all", MOST_DESCRIBED >> 20)));
            }
            let (address, result) = (tam.cp(), tam.step().and_then(|()| tam.flush()));
            // A failing instruction changes nothing, but a deadlock comes after one that has.
            if result.is_ok() || tam.cp() != address {
                self.observe(&tam);
            }
            result?;
        }
        let (summary, text) = ("Ends normally".to_owned(), "The program has halted.".to_owned());
        Ok(Ending { kind: "halted", summary, text })
    }

    fn observe(&mut self, tam: &Tam) {
        let [cp, lb, st, ht] = [Register::CP, Register::LB, Register::ST, Register::HT]
            .map(|register| tam.register(register).unwrap_or(0));
        let roster = keep(roster(tam), &mut self.run.rosters, &mut self.bytes);
        let (process, written) = (tam.current_process().into(), self.written.units.get() as i64);
        let fields: [i64; FIELDS] = [cp, lb, st, ht, process, roster, written];
        let cells = stack::cells(tam, &self.inspector, &self.components, self.texts);
        self.described += cells.iter().map(Cell::size).sum::<usize>();
        let cells = cells.into_iter().map(|cell| keep(cell, &mut self.run.cells, &mut self.bytes));
        let state = fields.into_iter().chain(cells).collect();
        self.push(state);
    }

    fn push(&mut self, state: Vec<i64>) {
        let changes = state.iter().enumerate().filter(|&(at, it)| self.state.get(at) != Some(it));
        let pairs = changes.flat_map(|(at, &value)| [at as i64, value]);
        let delta: Vec<_> = [state.len() as i64].into_iter().chain(pairs).collect();
        self.bytes += json_bytes(&delta);
        self.run.deltas.push(delta);
        self.state = state;
    }
}

/// The number of an item, whose size is counted if it is new.
fn keep<T>(item: T, known: &mut Numbering<T>, bytes: &mut usize) -> i64
where
    T: Eq + std::hash::Hash + Serialize,
{
    let number = known.find(&item).unwrap_or_else(|| {
        *bytes += json_bytes(&item);
        known.number(item)
    });
    number.into()
}

fn json_bytes(item: &impl Serialize) -> usize {
    serde_json::to_vec(item).map_or(0, |json| json.len())
}

/// The first processes and the running one; or none, until the program has started any.
fn roster(tam: &Tam) -> Vec<(u32, String)> {
    const MOST_PROCESSES: usize = 40;
    let current = tam.current_process();
    let all = tam.processes().take_while(|_| tam.has_processes()).enumerate();
    let shown = all.filter(|(at, process)| *at < MOST_PROCESSES || process.number == current);
    let described = shown.map(|(_, process)| match process.state {
        State::Ready if process.number == current && tam.is_running() => (current, "runs".into()),
        state => (process.number, state.to_string()),
    });
    described.collect()
}

/// The instructions in the book's notation, under the names of their routines.
fn code(program: &Program, inspector: &Inspector, texts: &mut Texts) -> Vec<Row> {
    let mut rows = Vec::new();
    for (address, instruction) in (0..).zip(&program.instructions) {
        if program.routine_at(address).is_some_and(|routine| routine.code.start == address) {
            let name = stack::routine_name(inspector, address);
            rows.push(Row::new(Span::default(), 0, ["heading", &name, ""], texts));
        }
        let meaning = meaning(&Described::of(instruction, &program.tables));
        let parts = ["instruction", &object::notation(*instruction), &meaning];
        rows.push(Row::new(program.span(address).unwrap_or_default(), 0, parts, texts));
    }
    rows
}

impl Ending {
    fn cut(limit: &str) -> Ending {
        let text = format!(
            "The recording is cut here, at its limit of {limit}. The program has not ended: \
             `driver debug` can follow it further."
        );
        Ending { kind: "cut", summary: "The recording is cut".to_owned(), text }
    }
}

impl Write for &Written {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text = self.text.borrow_mut();
        let bytes = &bytes[..bytes.len().min(MOST_OUTPUT - text.len())];
        // In UTF-8 the first byte of a character tells whether it takes two units.
        let units = bytes.iter().map(|&byte| match byte {
            0x80..0xc0 => 0,
            0xf0.. => 2,
            _ => 1,
        });
        self.units.set(self.units.get() + units.sum::<usize>());
        text.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
