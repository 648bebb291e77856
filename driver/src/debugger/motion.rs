//! The commands that move the run, forwards and backwards.
//!
//! A move is about the process that is selected when it starts. The others run meanwhile as they
//! always would, and a breakpoint that any of them reaches ends the move.

use anyhow::{Result, bail, ensure};
use ir_formats::Type;
use septet_vm::{Frame, State, Tam};

use super::Debugger;
use super::timeline::Timeline;
use crate::failure;

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Instruction,
    Step,
    Next,
    Finish,
    Continue,
}

/// The stack grows upwards, so a later call has a greater depth. The first may have base 0 too.
type Depth = (u32, bool);

fn depth(frame: Frame) -> Depth {
    (frame.base, frame.linked)
}

fn has_finished(tam: &Tam, process: u32) -> bool {
    !tam.processes().any(|it| it.number == process && it.state != State::Finished)
}

impl Debugger<'_> {
    /// Runs up to the first line.
    pub(super) fn begin(&mut self) -> String {
        while !self.stops.contains(self.timeline.tam().cp()) && self.timeline.tick() {}
        self.start = self.timeline.now();
        self.arrive(false)
    }

    /// One of HMTC's instructions may be several of ours, and is then a line's worth.
    pub(super) fn smallest_move(&self) -> Move {
        if self.inspector.program.stack_only { Move::Step } else { Move::Instruction }
    }

    pub(super) fn forward(&mut self, how: Move, times: usize) -> Result<String> {
        if !self.timeline.tam().is_running() {
            let how = if self.timeline.fault().is_some() { "failed" } else { "ended" };
            bail!("the program has {how}; `back` and `restart` go to earlier moments");
        }
        let returning = self.selected()?;
        ensure!(how != Move::Finish || returning.links.is_some(), "the main program has no caller");
        // A breakpoint on the very first line has not been reported yet.
        let is_there = how == Move::Continue
            && self.moves.is_empty()
            && self.breakpoints.reached(&self.timeline).is_some();
        self.moves.push(self.timeline.now());
        let mut is_done = true;
        for _ in usize::from(is_there)..times {
            is_done = self.advance(how);
            let goes_on = is_done || how == Move::Continue;
            if !goes_on || !self.timeline.tam().is_running() || self.timeline.is_interrupted() {
                break;
            }
        }
        let result = (how == Move::Finish && is_done).then(|| self.result_of(returning.address));
        Ok(result.flatten().unwrap_or_default() + &self.arrive(how == Move::Instruction))
    }

    /// Makes one move. False if a breakpoint, Ctrl-C or the end of the run came first.
    fn advance(&mut self, how: Move) -> bool {
        let selected = self.timeline.tam().frames_of(self.process).nth(self.frame);
        let mut level = selected.map(depth);
        self.frame = 0;
        let mut running = self.timeline.tam().current_process();
        while self.timeline.tick() && !self.timeline.is_interrupted() {
            let tam = self.timeline.tam();
            if running != tam.current_process() {
                running = tam.current_process();
                if how != Move::Continue && has_finished(tam, self.process) {
                    (self.process, level) = (running, Some((u32::MAX, true)));
                }
            }
            let is_at_stop = || self.stops.contains(tam.cp());
            let depth = || tam.frames().next().map(depth);
            let is_done = running == self.process
                && match how {
                    Move::Instruction => true,
                    Move::Step => is_at_stop(),
                    Move::Next => {
                        // After a return, the caller's further calls are to be passed over too.
                        level = level.min(depth());
                        depth() == level && is_at_stop()
                    }
                    Move::Finish => depth() < level,
                    Move::Continue => false,
                };
            if self.breakpoints.reached(&self.timeline).is_some() || is_done {
                return is_done;
            }
        }
        false
    }

    /// What the function that holds this address has just left on the stack.
    fn result_of(&self, address: u32) -> Option<String> {
        let (tam, program) = (self.timeline.tam(), self.inspector.program);
        let types = &program.tables.types;
        let (_, ty) = types.signature(program.routine_at(address)?.signature)?;
        let start = tam.stack().len().checked_sub(types.size(ty) as usize)?;
        let (name, value) =
            (self.inspector.routine_name(address), tam.show(&tam.stack()[start..], ty));
        (ty != Type::VOID).then(|| format!("{name} returned {value}\n"))
    }

    pub(super) fn undo(&mut self, moves: usize) -> Result<String> {
        let kept = self.moves.len().saturating_sub(moves);
        let Some(&time) = self.moves.get(kept) else { bail!("this is the start of the run") };
        self.moves.truncate(kept);
        self.timeline.go_to(time)?;
        Ok(self.arrive(false))
    }

    pub(super) fn restart(&mut self) -> Result<String> {
        self.moves.clear();
        self.timeline.go_to(self.start)?;
        Ok(self.arrive(false))
    }

    pub(super) fn backward(&mut self, how: Move) -> Result<String> {
        ensure!(self.timeline.now() > self.start, "this is the start of the run");
        let is_wanted = |timeline: &Timeline| match how {
            Move::Continue => self.breakpoints.reached(timeline).is_some(),
            _ if timeline.tam().current_process() != self.process => false,
            _ => how == Move::Instruction || self.stops.contains(timeline.tam().cp()),
        };
        self.timeline.go_back_to(self.start, is_wanted)?;
        let now = self.timeline.now();
        self.moves.retain(|&began| began <= now);
        Ok(self.arrive(how == Move::Instruction))
    }

    /// Selects the frame that runs next, and says where the run stands and why.
    fn arrive(&mut self, shows_instruction: bool) -> String {
        let tam = self.timeline.tam();
        (self.process, self.frame) = (tam.current_process(), 0);
        if let Some(fault) = self.timeline.fault() {
            return failure::message(self.inspector.program, fault, self.listing)
                + "the program has failed; `print` and `stack` still work, and `back step` goes back\n";
        }
        if !tam.is_running() {
            return "the program has ended\n".to_owned();
        }
        let reason = match self.breakpoints.reached(&self.timeline) {
            Some(number) => format!("breakpoint {number}, "),
            None if self.timeline.is_interrupted() => "\ninterrupted ".to_owned(),
            None => String::new(),
        };
        reason + &self.position(tam.cp(), shows_instruction || !self.stops.contains(tam.cp()))
    }
}
