//! Moves forwards. A move is made in slices, so that its owner can show output and take input.
//!
//! A move is about one process. The others run meanwhile as they always would, and a breakpoint
//! that any of them reaches ends the move.

use septet_vm_interface::{Ending, Frame, FrameId, Machine, Pause, Variable};

use crate::{Reason, Result, Session, Stop, refuse};

/// How many instructions are run before the owner gets a turn.
pub(crate) const SLICE: u64 = 1 << 16;

/// The same, where each instruction may cost the evaluation of a condition or a watch.
const CAREFUL_SLICE: u64 = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    Instruction,
    /// To the next line, into calls.
    Step,
    /// To the next line, over calls.
    Next,
    Finish,
    Continue,
}

/// A move that is under way.
#[derive(Debug)]
pub struct Motion {
    how: Move,
    process: u32,
    /// Frames later than this one are passed over.
    level: FrameId,
    /// An instruction of the routine in which the move began.
    origin: u32,
    running: u32,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// A slice has been run, and there is more to do.
    Running,
    /// The next instruction reads. Give it input, and proceed.
    NeedsInput,
    Stopped(Box<Stop>),
}

impl Session {
    /// Begins a move of the process that has this frame.
    pub fn begin(&self, how: Move, frame: &Frame) -> Result<Motion> {
        if let Some(ending) = self.ending() {
            let how = if matches!(ending, Ending::Failed(_)) { "failed" } else { "ended" };
            return refuse(format!(
                "the program has {how}; `back` and `restart` go to earlier moments"
            ));
        }
        if how == Move::Finish && !frame.is_called {
            return refuse("the main program has no caller");
        }
        let running = self.machine().current_process();
        Ok(Motion { how, process: frame.process, level: frame.id, origin: frame.address, running })
    }

    /// Runs one slice of a move.
    pub fn proceed(&mut self, motion: &mut Motion) -> Progress {
        if self.options.is_stopped() {
            return Progress::Stopped(Box::new(Reason::Interrupted.into()));
        }
        self.reset_watches();
        let only_breakpoints = motion.how == Move::Continue && self.watches.is_empty();
        let end = self.now() + SLICE;
        for _ in 0..CAREFUL_SLICE {
            let stride = if only_breakpoints { end - self.now() } else { 1 };
            match self.timeline.run(stride, self.breakpoints.addresses()) {
                Pause::NeedsInput => return Progress::NeedsInput,
                Pause::Ended => return Progress::Stopped(Box::new(Reason::Ended.into())),
                _ => {}
            }
            let is_complete = motion.is_complete(self.machine());
            if let Some(reason) = self.trap().or(is_complete.then_some(Reason::Moved)) {
                let returned = self.returned(motion).filter(|_| is_complete);
                return Progress::Stopped(Box::new(Stop { reason, is_complete, returned }));
            }
            if self.now() == end {
                break;
            }
        }
        Progress::Running
    }

    fn returned(&self, motion: &Motion) -> Option<Variable> {
        if motion.how != Move::Finish {
            return None;
        }
        let function = self.code().routine_name(motion.origin).to_owned();
        Some(Variable::new(function, self.machine().result(motion.origin)?))
    }
}

impl Motion {
    /// Must be asked after each instruction.
    fn is_complete(&mut self, machine: &dyn Machine) -> bool {
        if self.running != machine.current_process() {
            self.running = machine.current_process();
            if machine.process(self.process).is_none_or(|process| process.has_finished) {
                (self.process, self.level) = (self.running, FrameId(u64::MAX));
            }
        }
        if self.running != self.process {
            return false;
        }
        let starts_line = || machine.code().starts_line(machine.address());
        match self.how {
            Move::Instruction => true,
            Move::Step => starts_line(),
            Move::Next => {
                // After a return, the caller's further calls are to be passed over too.
                self.level = self.level.min(machine.frame_id());
                machine.frame_id() == self.level && starts_line()
            }
            Move::Finish => machine.frame_id() < self.level,
            Move::Continue => false,
        }
    }
}
