//! The state of the machine, and the checked ways to reach its cells.
//!
//! A cell holds a double, in which every integer of 32 bits is exact. In `frames` the variables
//! are on the stack, whose addresses start at 1; in `storage` they are in the main storage, whose
//! addresses start at 0. The stack and the storage together have at most `memory` cells.

use std::ops::Range;

use septet_vm_common::{
    Fault, Field, Flow, Interpreter, Link, Result, Terminal, TypeId, Types, fail,
};
use septet_vm_interface::Register;

use crate::instructions::{Instruction, Variant};

/// The cells above the variables of the outermost level, where a frame would have its links.
pub const LINK_CELLS: usize = 3;

pub struct Program {
    pub variant: Variant,
    /// Instruction 1 comes first.
    pub code: Vec<Instruction>,
    /// The variables that are printed after the run, and the cells that they take.
    pub variables: Vec<Field>,
    pub cells: usize,
    pub types: Types,
    /// Whether they are also read before it.
    pub reads: bool,
    /// The cells of the main storage that compiled code is known to use.
    pub reserved: usize,
}

#[derive(Clone)]
pub struct Am {
    pub variant: Variant,
    /// It is 0 until the input has been read, and again when the run has ended.
    pub pc: usize,
    pub fp: i32,
    pub ir: i32,
    /// SP is its length.
    pub stack: Vec<f64>,
    /// As far as it has been written.
    pub storage: Vec<f64>,
    memory: usize,
    main_base: u32,
}

impl Am {
    pub fn push(&mut self, value: f64) -> Result {
        self.check_room("the stack", 1)?;
        self.stack.push(value);
        Ok(())
    }

    /// The top N cells, in the order in which they were pushed. They stay where they are.
    pub fn top<const N: usize>(&self) -> Result<[f64; N]> {
        self.check_held(N)?;
        Ok(std::array::from_fn(|index| self.stack[self.stack.len() - N + index]))
    }

    pub fn check_held(&self, count: usize) -> Result {
        let held = self.stack.len();
        if count > held {
            let cells = if count == 1 { "cell" } else { "cells" };
            fail!(
                BadCode,
                "stack underflow: this takes {count} {cells}, and the stack holds {held}"
            );
        }
        Ok(())
    }

    /// The cells that the stack gains are zeros.
    pub fn set_sp(&mut self, sp: i32) -> Result {
        let Ok(sp) = usize::try_from(sp) else { fail!(BadCode, "SP cannot be {sp}") };
        self.check_room("the stack", sp.saturating_sub(self.stack.len()))?;
        self.stack.resize(sp, 0.0);
        Ok(())
    }

    fn check_room(&self, area: &str, count: usize) -> Result {
        if count > self.memory - self.stack.len() - self.storage.len() {
            let cells = if count == 1 { "cell" } else { "cells" };
            let text =
                format!("{area} cannot grow by {count} {cells} in a store of {}", self.memory);
            return Err(Fault::Full(text).into());
        }
        Ok(())
    }

    /// The place of a cell in the stack or the storage, once `popped` cells have been popped.
    fn index(&self, address: i32, popped: usize) -> Result<usize> {
        let sp = self.stack.len() - popped;
        match (self.variant, usize::try_from(address)) {
            (Variant::Frames, Ok(address @ 1..)) if address <= sp => Ok(address - 1),
            (Variant::Frames, _) => fail!(BadCode, "there is no cell {address}: SP is {sp}"),
            (Variant::Storage, Ok(address)) => {
                self.check_room("the storage", (address + 1).saturating_sub(self.storage.len()))?;
                Ok(address)
            }
            (Variant::Storage, _) => fail!(BadCode, "there is no cell {address}: the first is 0"),
        }
    }

    pub fn load(&self, address: i32, popped: usize) -> Result<f64> {
        let index = self.index(address, popped)?;
        let cells = if self.variant == Variant::Frames { &self.stack } else { &self.storage };
        Ok(cells.get(index).copied().unwrap_or(0.0))
    }

    /// Pops some cells, and then stores a value.
    pub fn store(&mut self, address: i32, value: f64, popped: usize) -> Result {
        let index = self.index(address, popped)?;
        self.stack.truncate(self.stack.len() - popped);
        let cells =
            if self.variant == Variant::Frames { &mut self.stack } else { &mut self.storage };
        cells.resize(cells.len().max(index + 1), 0.0);
        cells[index] = value;
        Ok(())
    }

    /// The address of the first variable.
    pub fn first_address(&self) -> i32 {
        (self.variant == Variant::Frames).into()
    }
}

/// Cells as the lecture writes them, such as `1:0:5`. Of many, the last are shown.
fn row(cells: &[f64]) -> String {
    const MOST: usize = 40;
    let (hidden, shown) = cells.split_at(cells.len().saturating_sub(MOST));
    let shown: Vec<_> = shown.iter().map(|&cell| Types::show(TypeId::INTEGER, cell)).collect();
    match (hidden, &shown[..]) {
        (_, []) => "ε".to_owned(),
        ([], _) => shown.join(":"),
        _ => format!("...:{}", shown.join(":")),
    }
}

// The tools know one kind of address. To them, the data stack of `storage` follows the storage.
impl Interpreter for Am {
    type Program = Program;

    const NAME: &str = "AM";
    const STACK_GROWS_DOWN: bool = false;
    const LINKS: &[(i32, Link)] =
        &[(-2, Link::Static), (-1, Link::ReturnAddress), (0, Link::Dynamic)];

    fn new(program: &Program, memory: u32) -> Result<Am> {
        let (variant, memory) = (program.variant, memory as usize);
        let (stack, storage) = (Vec::new(), Vec::new());
        let mut am = Am { variant, pc: 0, fp: 0, ir: 0, stack, storage, memory, main_base: 0 };
        if variant == Variant::Frames {
            let cells = program.cells.saturating_add(LINK_CELLS);
            am.check_room("the stack", cells)?;
            am.stack = vec![0.0; cells];
            (am.fp, am.main_base) = (cells as i32, cells as u32);
        } else {
            let cells = program.cells.max(program.reserved);
            am.check_room("the storage", cells)?;
            am.storage = vec![0.0; cells];
        }
        Ok(am)
    }

    /// Reading the input counts as an instruction at address 0.
    #[inline]
    fn step(&mut self, program: &Program, terminal: &mut Terminal) -> Result<Flow> {
        let before = self.pc;
        self.pc += 1;
        let result = match before.checked_sub(1).and_then(|index| program.code.get(index)) {
            Some(&instruction) => self.execute(instruction, program),
            None => self.read_variables(program, terminal).and(Ok(Flow::Next)),
        };
        let result = match result {
            Ok(_) if self.pc == 0 || self.pc > program.code.len() => {
                self.print_variables(program, terminal).and(Ok(Flow::Halt))
            }
            result => result,
        };
        if result.is_err() {
            self.pc = before;
        }
        result
    }

    fn address(&self) -> u32 {
        self.pc as u32
    }

    fn registers(&self) -> Vec<Register> {
        let mut registers = vec![Register::code("PC", self.pc as i64, "the next instruction")];
        if self.variant == Variant::Frames {
            registers.extend([
                Register::data("SP", self.stack.len() as i64, "the top cell of the stack"),
                Register::data("FP", self.fp.into(), "the dynamic link of the current frame"),
                Register::data("IR", self.ir.into(), "the index register, for other frames"),
            ]);
        }
        registers
    }

    fn word(&self, address: u32) -> Option<f64> {
        let index = (address as usize).checked_sub(self.first_address() as usize)?;
        match index.checked_sub(self.storage.len()) {
            Some(index) => self.stack.get(index).copied(),
            None => Some(self.storage[index]),
        }
    }

    fn stack(&self) -> Range<u32> {
        let first = self.first_address() as u32;
        first..first + (self.storage.len() + self.stack.len()) as u32
    }

    fn main_base(&self) -> u32 {
        self.main_base
    }

    fn address_in(&self, base: u32, address: u32) -> String {
        match (self.variant, (address as usize).checked_sub(self.storage.len())) {
            (Variant::Frames, _) if address == base => "<FP>".to_owned(),
            (Variant::Frames, _) => format!("<FP{:+}>", i64::from(address) - i64::from(base)),
            (Variant::Storage, None) => format!("cell {address}"),
            (Variant::Storage, Some(height)) => format!("stack {}", height + 1),
        }
    }

    /// PC and the stack; in `storage`, then the storage.
    fn state(&self) -> String {
        match self.variant {
            Variant::Frames => format!("{:2}  {}", self.pc, row(&self.stack)),
            Variant::Storage => {
                format!("{:2}  {}  | {}", self.pc, row(&self.stack), row(&self.storage))
            }
        }
    }

    fn size(&self) -> usize {
        2 * (self.stack.len() + self.storage.len())
    }
}
