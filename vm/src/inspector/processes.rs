//! Processes by the names of their variables, with what they wait for.

use ir_formats::Type;
use ir_formats::tables::Shape;
use septet_vm_interface::Process;

use super::View;
use crate::State;

impl View<'_> {
    pub fn process(self, number: u32) -> Option<Process> {
        let state = self.tam.scheduler.processes.get(&number)?.state;
        let latest = self.tam.frames_of(number).next()?;
        let is_running =
            state == State::Ready && self.tam.is_running() && number == self.tam.current_process();
        let words = if is_running { "is running".to_owned() } else { state.to_string() };
        let mut process = Process::new(number, words, state == State::Finished, latest.address);
        if number != Process::INITIAL {
            // The static link of its first frame is the process itself.
            let first = self.tam.frames_of(number).last()?;
            process.name = self.path_to(first.base, false);
        }
        // The argument of `enter`, or the first of `delay`, still lies just above its stack.
        if matches!(state, State::AtGate | State::Delayed) {
            process.queue = self.path_to(latest.top, state == State::Delayed);
        }
        Some(process)
    }

    /// Those that have not finished, if the program has started any.
    pub fn waiting(self) -> Vec<Process> {
        if !self.tam.has_processes() {
            return Vec::new();
        }
        let unfinished = self.tam.processes().filter(|process| process.state != State::Finished);
        unfinished.filter_map(|process| self.process(process.number)).collect()
    }

    /// A path such as `forks[2].q` to the queue or component whose address is in this word. All
    /// of them lie within the variables of the main program.
    fn path_to(self, word: u32, is_queue: bool) -> Option<String> {
        let (program, index) = (&self.code.program, self.code.index());
        let types = &program.tables.types;
        let wanted = i32::try_from(self.word(word.into())?).ok()?;
        let main = self.tam.frames_of(Process::INITIAL).last()?;
        let local = index.live_below(program, self.standpoint(main.address), wanted)?;
        let mut path = self.code.spell(local.name);
        let (mut ty, mut offset) = (local.ty, wanted.abs_diff(local.offset));
        // A type's parts come before it, so this ends.
        while offset < types.size(ty) {
            let (part, start) = match *types.shape(ty) {
                _ if is_queue && ty == Type::QUEUE => return Some(path),
                Shape::Component { .. } if !is_queue && offset == 0 => return Some(path),
                Shape::Component { ref members, .. } => {
                    let member = members
                        .iter()
                        .find(|it| offset.checked_sub(it.offset).is_some_and(|at| at < it.size))?;
                    path += &format!(".{}", self.code.spell(member.name));
                    (member.ty, member.offset)
                }
                Shape::Record { ref fields } => {
                    let field =
                        fields[..fields.partition_point(|it| it.offset <= offset)].last()?;
                    path += &format!(".{}", program.tables.spelling(field.spelling));
                    (field.ty, field.offset)
                }
                Shape::Array { element, subscript, low, .. } => {
                    let index = offset / types.size(element);
                    let subscript = self.tam.show(&[low.wrapping_add(index as i32)], subscript);
                    path += &format!("[{subscript}]");
                    (element, index * types.size(element))
                }
                _ => return None,
            };
            ty = part;
            offset -= start;
        }
        None
    }
}
