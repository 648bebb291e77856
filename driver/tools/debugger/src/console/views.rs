//! The commands that show the source, the code and the machine. Every answer has a bounded length.

use ir_formats::source::cut;
use septet_vm_interface::{Frame, Role, Slot, Target, Variable};

use super::{Answer, Console, refuse};
use crate::Place;
use crate::places::{at, whereabouts};

/// How many lines or instructions are listed on each side of the chosen one.
const CONTEXT: usize = 5;
const LINE_WIDTH: usize = 160;
/// How many frames `stack` draws, and how many rows any other list may have.
const FRAMES: usize = 8;
const ROWS: usize = 40;

impl Console<'_> {
    /// Where the selected process is, with the source line and perhaps the instruction.
    pub(super) fn position(&self, address: u32, shows_instruction: bool) -> String {
        let mut text = format!("in {}", whereabouts(self.code, address));
        if self.session.machine().has_processes() {
            text += &format!(", process {}", self.process);
        }
        text.push('\n');
        let line = self.code.line(address);
        text.extend(line.map(|line| self.source_line(line, "")));
        if shows_instruction || line.is_none() {
            text += &self.instruction(address, "");
        }
        text
    }

    fn source_line(&self, line: usize, marks: &str) -> String {
        let text = cut(self.source.line(line), LINE_WIDTH);
        let text = text.replace(|it: char| it.is_control() && it != '\t', " ");
        format!("{marks:2}{line:4} | {text}").trim_end().to_owned() + "\n"
    }

    fn instruction(&self, address: u32, marks: &str) -> String {
        let text = self.code.instruction(address).map(|instruction| instruction.text);
        let text = text.as_deref().unwrap_or("(past the end of the code)");
        format!("{marks:2}{address:4}: {text}\n")
    }

    pub(super) fn print(&self, expression: &str) -> Answer {
        if expression.is_empty() {
            return refuse("`print` takes a name, or an expression such as `a[j + 1].x`");
        }
        Ok(format!("{expression} = {}\n", self.session.evaluate(expression, &self.selected()?)?))
    }

    pub(super) fn list(&self, place: &str) -> Answer {
        if !self.code.has_source() {
            return self.list_code(place);
        }
        let here = self.selected()?.address;
        let middle = match place.parse() {
            Ok(line) if (1..=self.source.lines()).contains(&line) => Some(line),
            _ => self.code.line(self.address_or(place, here)?),
        };
        let lines = around(middle.unwrap_or(1), 1, self.source.lines()).map(|line| {
            let is_here = |address| self.code.line(address) == Some(line);
            let has_breakpoint = self.session.breakpoints.each_address().any(is_here);
            self.source_line(line, &marks(has_breakpoint, is_here(here)))
        });
        Ok(lines.collect())
    }

    pub(super) fn list_code(&self, place: &str) -> Answer {
        let here = self.selected()?.address;
        let (all, wanted) = (self.code.addresses(), self.address_or(place, here)?);
        let middle = all.partition_point(|&address| address < wanted);
        let addresses = around(middle, 0, all.len()).filter_map(|index| all.get(index));
        let lines = addresses.map(|&address| {
            let has_breakpoint = self.session.breakpoints.addresses().contains(address);
            self.instruction(address, &marks(has_breakpoint, address == here))
        });
        Ok(lines.collect())
    }

    fn address_or(&self, place: &str, here: u32) -> crate::Result<u32> {
        Ok(if place.is_empty() { here } else { Place::named(self.code, place)?.addresses[0] })
    }

    pub(super) fn select(&mut self, process: u32, frame: usize) -> Answer {
        let address = self.session.frame(process, frame)?.address;
        (self.process, self.frame) = (process, frame);
        Ok(format!("#{frame} {}", self.position(address, false)))
    }

    /// The process with this number, or else the selected one.
    fn known(&self, process: Option<u32>) -> crate::Result<u32> {
        Ok(self.session.process(process.unwrap_or(self.process))?.number)
    }

    pub(super) fn processes(&self) -> String {
        let machine = self.session.machine();
        let row = |number| {
            let Some(process) = machine.process(number) else { return String::new() };
            let mark = if number == self.process { '>' } else { ' ' };
            let place = whereabouts(self.code, process.address);
            format!("{mark} process {number} {}, in {place}\n", process.state)
        };
        abridged(|| machine.processes().into_iter(), row)
    }

    pub(super) fn backtrace(&self, process: Option<u32>) -> Answer {
        let process = self.known(process)?;
        let frames = || self.session.machine().frames(process).enumerate();
        Ok(abridged(frames, |(number, frame)| self.heading(number, &frame)))
    }

    /// `#1 factorial(n = 3) at line 5`
    fn heading(&self, number: usize, frame: &Frame) -> String {
        format!("#{number} {} {}\n", self.session.call(frame), at(self.code, frame.address))
    }

    pub(super) fn locals(&self) -> Answer {
        let variables = self.session.machine().variables(&self.selected()?);
        if variables.is_empty() {
            return refuse("this frame has no named words");
        }
        Ok(abridged(|| variables.iter(), |variable| declaration(variable) + "\n"))
    }

    /// The top of the stack comes first, as in the book's pictures.
    pub(super) fn stack(&self, process: Option<u32>) -> Answer {
        let process = self.known(process)?;
        let first = if process == self.process { self.frame } else { 0 };
        let mut frames = self.session.machine().frames(process).enumerate().skip(first);
        let mut text = String::new();
        for (number, frame) in frames.by_ref().take(FRAMES) {
            text += &self.heading(number, &frame);
            let slots = self.session.slots(&frame);
            let rows = || slots.iter().rev().flat_map(|slot| self.rows_of(slot));
            text += &abridged(rows, |(address, slot)| self.row(address, slot, &frame));
        }
        if let Some((number, _)) = frames.next() {
            text += &format!("... `frame {number}` and `stack` show the frames below\n");
        }
        Ok(text)
    }

    /// A variable takes one row, and each word without a name takes its own.
    fn rows_of<'s>(&self, slot: &'s Slot) -> impl Iterator<Item = (u32, &'s Slot)> + use<'s> {
        let rows = if slot.role == Role::Temporary { slot.words.len() as u32 } else { 1 };
        let grows_down = self.code.stack_grows_down();
        let offsets = (0..rows).map(move |row| if grows_down { row } else { rows - 1 - row });
        offsets.map(move |offset| (slot.words.start + offset, slot))
    }

    /// The address, the same as an instruction would give it, the word there, and what it is for.
    fn row(&self, address: u32, slot: &Slot, frame: &Frame) -> String {
        let machine = self.session.machine();
        let place = machine.address_in(frame, address);
        let word = match slot.words.len() {
            length if length != 1 && slot.role != Role::Temporary => format!("{length} words"),
            _ => machine.word(address).unwrap_or_default(),
        };
        let purpose = match &slot.role {
            Role::Argument(variable) => format!("argument {}", declaration(variable)),
            Role::Local(variable) => declaration(variable),
            role @ (Role::StaticLink(Some(target)) | Role::DynamicLink(Some(target))) => {
                format!("{}{}", role.name(), self.destination(*target, frame.process))
            }
            role => role.name().to_owned(),
        };
        format!("{address:8} {place:>9} {word:>11}  {purpose}").trim_end().to_owned() + "\n"
    }

    /// Where a link leads. Its value does not say, since two frames may have one base.
    fn destination(&self, target: Target, process: u32) -> String {
        let Target::Frame(id) = target else { return " to the component".to_owned() };
        let number = self.session.machine().frames(process).position(|frame| frame.id == id);
        number.map_or(String::new(), |number| format!(" to #{number}"))
    }

    pub(super) fn registers(&self) -> String {
        let registers = self.session.machine().registers().into_iter();
        registers.map(|it| format!("{} = {:<10} {}\n", it.name, it.value, it.meaning)).collect()
    }
}

fn declaration(Variable { name, value, refers_to, .. }: &Variable) -> String {
    let place = refers_to.map_or(String::new(), |address| format!(" (at address {address})"));
    format!("{name}: {} = {}{place}", value.ty, value.text)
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
