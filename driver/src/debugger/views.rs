//! The commands that show the source, the code and the machine. Every answer has a bounded length.

use std::fmt::Write;

use anyhow::{Result, bail, ensure};
use ir_formats::formats::code::Register;
use ir_formats::source::cut;

use super::Debugger;
use crate::inspect::{Activation, Role, Slot, Variable};
use crate::trace;

/// How many lines or instructions are listed on each side of the chosen one.
const CONTEXT: usize = 5;
const LINE_WIDTH: usize = 160;
/// How many frames `stack` draws, and how many rows any other list may have.
const FRAMES: usize = 8;
const ROWS: usize = 40;

impl Debugger<'_> {
    /// `factorial at line 5`
    pub(super) fn whereabouts(&self, address: u32) -> String {
        format!("{} {}", self.inspector.routine_name(address), self.at(address))
    }

    fn at(&self, address: u32) -> String {
        match self.inspector.line(address) {
            Some(line) => format!("at line {line}"),
            None => format!("at address {address}"),
        }
    }

    /// Where the selected process is, with the source line and perhaps the instruction.
    pub(super) fn position(&self, address: u32, shows_instruction: bool) -> String {
        let mut text = format!("in {}", self.whereabouts(address));
        if self.timeline.tam().has_processes() {
            text += &format!(", process {}", self.process);
        }
        text.push('\n');
        let line = self.inspector.line(address);
        text.extend(line.map(|line| self.source_line(line, "")));
        if shows_instruction || line.is_none() {
            text += &self.instruction(address, "");
        }
        text
    }

    fn source_line(&self, line: usize, marks: &str) -> String {
        let text = self.inspector.source.as_ref().map_or("", |source| source.line(line));
        let text = cut(text, LINE_WIDTH).replace(|it: char| it.is_control() && it != '\t', " ");
        format!("{marks:2}{line:4} | {text}").trim_end().to_owned() + "\n"
    }

    fn instruction(&self, address: u32, marks: &str) -> String {
        format!("{marks:2}{address:4}: {}\n", trace::notation(self.inspector.program, address))
    }

    pub(super) fn list(&self, place: &str) -> Result<String> {
        let Some(source) = &self.inspector.source else { return self.code(place) };
        let here = self.selected()?.address;
        let middle = match place.parse() {
            Ok(line) if (1..=source.lines()).contains(&line) => Some(line),
            _ => self.inspector.line(self.address_or(place, here)?),
        };
        let lines = around(middle.unwrap_or(1), 1, source.lines()).map(|line| {
            let is_here = |&address: &u32| self.inspector.line(address) == Some(line);
            let has_breakpoint = self.breakpoints.addresses().iter().any(is_here);
            self.source_line(line, &marks(has_breakpoint, is_here(&here)))
        });
        Ok(lines.collect())
    }

    pub(super) fn code(&self, place: &str) -> Result<String> {
        let here = self.selected()?.address;
        let last = self.inspector.program.instructions.len().saturating_sub(1);
        let addresses = around(self.address_or(place, here)? as usize, 0, last);
        let lines = addresses.map(|address| address as u32).map(|address| {
            let has_breakpoint = self.breakpoints.addresses().contains(&address);
            self.instruction(address, &marks(has_breakpoint, address == here))
        });
        Ok(lines.collect())
    }

    fn address_or(&self, place: &str, here: u32) -> Result<u32> {
        Ok(if place.is_empty() { here } else { self.place(place)?.addresses[0] })
    }

    pub(super) fn select(&mut self, process: u32, frame: usize) -> Result<String> {
        let Some(activation) = self.activations(self.known(Some(process))?).nth(frame) else {
            bail!("there is no frame {frame}; `backtrace` lists them");
        };
        (self.process, self.frame) = (process, frame);
        Ok(format!("#{frame} {}", self.position(activation.address, false)))
    }

    /// The process with this number, or else the selected one.
    fn known(&self, process: Option<u32>) -> Result<u32> {
        let process = process.unwrap_or(self.process);
        let exists = self.activations(process).next().is_some();
        ensure!(exists, "there is no process {process}; `processes` lists them");
        Ok(process)
    }

    pub(super) fn processes(&self) -> String {
        let tam = self.timeline.tam();
        abridged(
            || tam.processes(),
            |process| {
                let is_running = tam.is_running() && process.number == tam.current_process();
                let state =
                    if is_running { "is running".to_owned() } else { process.state.to_string() };
                let mark = if process.number == self.process { '>' } else { ' ' };
                let place = self.whereabouts(process.address);
                format!("{mark} process {} {state}, in {place}\n", process.number)
            },
        )
    }

    pub(super) fn backtrace(&self, process: Option<u32>) -> Result<String> {
        let process = self.known(process)?;
        let frames = || self.activations(process).enumerate();
        Ok(abridged(frames, |(number, activation)| self.heading(number, &activation)))
    }

    /// `#1 factorial(n = 3) at line 5`
    fn heading(&self, number: usize, activation: &Activation) -> String {
        let mut call = self.inspector.routine_name(activation.address);
        if activation.links.is_some() && !self.inspector.program.routines.is_empty() {
            let arguments = self.slots(activation).into_iter().filter_map(|slot| match slot.role {
                Role::Argument(it) => Some(format!("{} = {}", it.name, cut(&it.value, 40))),
                _ => None,
            });
            write!(call, "({})", cut(&arguments.collect::<Vec<_>>().join(", "), LINE_WIDTH)).ok();
        }
        format!("#{number} {call} {}\n", self.at(activation.address))
    }

    fn slots(&self, activation: &Activation) -> Vec<Slot> {
        self.inspector.slots(self.timeline.tam(), activation)
    }

    pub(super) fn locals(&self) -> Result<String> {
        let here = self.selected()?;
        let own = self.slots(&here).into_iter().filter_map(|slot| match slot.role {
            Role::Argument(variable) | Role::Local(variable) => Some(variable),
            _ => None,
        });
        let variables: Vec<_> = own.chain(self.members(&here)).collect();
        ensure!(!variables.is_empty(), "this frame has no named words");
        Ok(abridged(|| variables.iter(), |variable| declaration(variable) + "\n"))
    }

    /// The top of the stack comes first, as in the book's pictures.
    pub(super) fn stack(&self, process: Option<u32>) -> Result<String> {
        let process = self.known(process)?;
        let first = if process == self.process { self.frame } else { 0 };
        let mut frames = self.activations(process).enumerate().skip(first);
        let mut text = String::new();
        for (number, activation) in frames.by_ref().take(FRAMES) {
            text += &self.heading(number, &activation);
            let slots = self.slots(&activation);
            let rows = || slots.iter().rev().flat_map(rows_of);
            text += &abridged(rows, |(address, slot)| self.row(address, slot, &activation));
        }
        if let Some((number, _)) = frames.next() {
            text += &format!("... `frame {number}` and `stack` show the frames below\n");
        }
        Ok(text)
    }

    /// The address, the same as an instruction would give it, the word there, and what it is for.
    fn row(&self, address: u32, slot: &Slot, activation: &Activation) -> String {
        let register = if activation.links.is_some() { Register::LB } else { Register::SB };
        let place = format!("{}[{register}]", i64::from(address) - i64::from(activation.base));
        let word = match slot.words.len() {
            length if length != 1 && slot.role != Role::Temporary => format!("{length} words"),
            _ => self.timeline.tam().data()[address as usize].to_string(),
        };
        let purpose = match &slot.role {
            Role::Argument(variable) => format!("argument {}", declaration(variable)),
            Role::Local(variable) => declaration(variable),
            Role::StaticLink => "static link".to_owned(),
            Role::DynamicLink => "dynamic link".to_owned(),
            Role::ReturnAddress => "return address".to_owned(),
            Role::Temporary => String::new(),
        };
        format!("{address:8} {place:>9} {word:>11}  {purpose}").trim_end().to_owned() + "\n"
    }

    pub(super) fn registers(&self) -> Result<String> {
        let tam = self.timeline.tam();
        let mut registers = vec![
            (Register::CP, "the next instruction"),
            (Register::SB, "the base of the stack"),
            (Register::ST, "the first free word above the stack"),
            (Register::LB, "the base of the latest frame"),
        ];
        // The links of a component's routine end at the component, which is no frame.
        let program = self.inspector.program;
        let level = program.routine_at(tam.cp()).map_or(0, |routine| routine.level);
        let links = (1..level.min(7)).take(if program.members.is_empty() { 6 } else { 1 });
        registers.extend(links.map(|links| (Register::frame(links), "by the static links")));
        registers.extend([
            (Register::HT, "the top of the heap, which grows down"),
            (Register::HB, "the base of the heap"),
        ]);
        let lines = registers.into_iter().filter_map(|(register, meaning)| {
            Some(format!("{register} = {:<10} {meaning}\n", tam.register(register)?))
        });
        Ok(lines.collect())
    }
}

/// A variable takes one row, and each word without a name takes its own.
fn rows_of(slot: &Slot) -> impl Iterator<Item = (u32, &Slot)> {
    let rows = if slot.role == Role::Temporary { slot.words.len() } else { 1 };
    (slot.words.start..slot.words.start + rows as u32).rev().map(move |address| (address, slot))
}

fn declaration(Variable { name, ty, value, refers_to }: &Variable) -> String {
    let place = refers_to.map_or(String::new(), |address| format!(" (at address {address})"));
    format!("{name}: {ty} = {value}{place}")
}

fn marks(has_breakpoint: bool, is_here: bool) -> String {
    [if has_breakpoint { '*' } else { ' ' }, if is_here { '>' } else { ' ' }].iter().collect()
}

fn around(middle: usize, first: usize, last: usize) -> impl Iterator<Item = usize> {
    middle.saturating_sub(CONTEXT).max(first)..=(middle + CONTEXT).min(last)
}

/// The rows of a list, without its middle if it is long.
fn abridged<I: Iterator>(items: impl Fn() -> I, row: impl Fn(I::Item) -> String) -> String {
    const LAST: usize = ROWS / 4;
    let omitted = items().count().saturating_sub(ROWS);
    let mut items = items();
    let mut text: String = items.by_ref().take(ROWS - LAST).map(&row).collect();
    if omitted > 0 {
        text += &format!("... {omitted} more ...\n");
    }
    text + &items.skip(omitted).map(&row).collect::<String>()
}
