//! The registers, processes, stack and heap of a machine, as a tree of cells.
//!
//! The picture keeps its cells, and [`Picture::update`] gives only those that have changed. However
//! deep the stack and however large a frame, an update looks at only so much; a gap stands for the
//! rest until the reader opens it.

use rustc_hash::{FxHashMap, FxHashSet};
use septet_compiler::machine::{FrameId, Held, Machine, Process};

use super::{Cell, Place};
use crate::numbering::Numbering;

/// The roots. `web/data.js` has the same numbers.
const REGISTERS: Place = 0;
const PROCESSES: Place = 1;
pub(super) const STACK: Place = 2;
const HEAP: Place = 3;

const MOST_PROCESSES: usize = 40;
const MOST_BLOCKS: usize = 48;

/// How many times as much is shown once the reader has opened a gap.
const OPENED: usize = 20;

#[derive(Default)]
pub struct Picture {
    places: Numbering<Key>,
    cells: Vec<Cell>,
    /// What the parts of a value were described from, so that they can be left as they are.
    pub(super) described: FxHashMap<Place, Stamp>,
    pub(super) opened: FxHashSet<Place>,
    changed: Vec<Place>,
    /// About how many nanoseconds the updates have taken, counted so as to be the same each time.
    pub(super) work: u64,
}

/// What makes a cell the same one as in the picture before.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Register(usize),
    Process(u32),
    Frame(u32, FrameId),
    Block(u32),
    Component(u32),
    /// In a frame or block, by its address.
    Word(Place, u32),
    /// In a value, by its index.
    Part(Place, u32),
    /// Some elements of a long array, by the first and the count.
    Group(Place, u32, u32),
    Gap(Place, u32),
}

/// Which value it was, how many parts it had, and the fingerprint of its words.
pub(super) type Stamp = ((i32, Held), u32, u64);

impl Picture {
    /// The cells that are not as they were.
    pub fn update(&mut self, machine: &dyn Machine) -> Vec<(Place, &Cell)> {
        self.registers(machine);
        self.processes(machine);
        self.stack(machine);
        self.heap(machine);
        self.changed.drain(..).map(|place| (place, &self.cells[place as usize])).collect()
    }

    /// From the next update on, shows what this gap or group stands for.
    pub fn open(&mut self, place: Place) {
        self.opened.insert(place);
        self.described.clear();
    }

    pub(super) fn place(&mut self, key: Key) -> Place {
        HEAP + 1 + self.places.number(key)
    }

    pub(super) fn put(&mut self, place: Place, cell: Cell) -> Place {
        const WORK: u64 = 500;
        self.work += WORK;
        if self.cells.len() <= place as usize {
            self.cells.resize_with(place as usize + 1, Cell::default);
        }
        // Another kind of cell has taken the place, and with it the places of the parts.
        if cell.count.is_none() && self.cells[place as usize].count.is_some() {
            self.described.remove(&place);
        }
        if self.cells[place as usize] != cell {
            self.cells[place as usize] = cell;
            self.changed.push(place);
        }
        place
    }

    pub(super) fn add(&mut self, key: Key, cell: Cell) -> Place {
        let place = self.place(key);
        self.put(place, cell)
    }

    pub(super) fn parts_of(&self, place: Place) -> Vec<Place> {
        self.cells.get(place as usize).map(|cell| cell.parts.clone()).unwrap_or_default()
    }

    /// The place of a gap, and how many things to show beside it.
    pub(super) fn allowance(&mut self, gap: Key, usual: usize) -> (Place, usize) {
        let gap = self.place(gap);
        (gap, if self.opened.contains(&gap) { usual * OPENED } else { usual })
    }

    fn registers(&mut self, machine: &dyn Machine) {
        let registers = machine.registers();
        let mut all = Cell::new("root", "");
        // What they mean is said here, since this cell does not change with their values.
        all.note = Vec::from_iter(registers.iter().map(|it| it.meaning)).join("\n");
        for (index, register) in registers.into_iter().enumerate() {
            let mut cell = Cell::new("register", register.name);
            cell.value = register.value.to_string();
            cell.to = register.points_at_data.then_some(register.value);
            all.parts.push(self.add(Key::Register(index), cell));
        }
        self.put(REGISTERS, all);
    }

    /// The first processes and the running one; or none, until the program has started any.
    fn processes(&mut self, machine: &dyn Machine) {
        let mut all = Cell::new("root", "");
        let numbers = if machine.has_processes() { machine.processes() } else { Vec::new() };
        self.work += numbers.len() as u64;
        let current = machine.current_process();
        let (gap, most) = self.allowance(Key::Gap(PROCESSES, 0), MOST_PROCESSES);
        let shown = numbers.iter().enumerate().filter(|&(at, &it)| at < most || it == current);
        for process in shown.filter_map(|(_, &number)| machine.process(number)) {
            let cell = process_cell(machine, &process);
            all.parts.push(self.add(Key::Process(process.number), cell));
        }
        if numbers.len() > all.parts.len() {
            let cell = Cell::gap(numbers.len() - all.parts.len(), "processes");
            all.parts.push(self.put(gap, cell));
        }
        self.put(PROCESSES, all);
    }

    fn heap(&mut self, machine: &dyn Machine) {
        let mut all = Cell::new("root", "");
        let (gap, most) = self.allowance(Key::Gap(HEAP, 0), MOST_BLOCKS);
        let mut blocks = machine.heap(most + 1);
        let has_more = blocks.len() > most;
        blocks.truncate(most);
        for block in &blocks {
            let place = self.place(Key::Block(block.words.start));
            all.parts.push(self.block(machine, place, block));
        }
        if has_more {
            all.parts.push(self.put(gap, Cell::new("gap", "more blocks")));
        }
        self.put(HEAP, all);
    }
}

pub(super) fn process_name(process: &Process) -> String {
    match &process.name {
        Some(name) => name.clone(),
        None if process.number == Process::INITIAL => "initial process".to_owned(),
        None => format!("process {}", process.number),
    }
}

fn process_cell(machine: &dyn Machine, process: &Process) -> Cell {
    let is_running = process.number == machine.current_process() && !process.has_finished;
    let mut cell = Cell::new("process", process_name(process));
    cell.value = process.state.clone();
    if let Some(queue) = &process.queue {
        cell.value += &format!(": `{queue}`");
    } else if is_running {
        (cell.role, cell.value) = ("running", "runs".to_owned());
    }
    if let Some(line) = machine.code().line(process.address).filter(|_| !process.has_finished) {
        cell.note = format!("line {line}");
    }
    cell
}
