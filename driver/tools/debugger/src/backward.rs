//! Moves backwards.
//!
//! A machine cannot run in reverse. So a stretch of the past is run again, and the last moment in
//! it that suits the move is taken. If there is none, a stretch twice as long before it is tried.

use septet_vm_interface::Time;

use crate::{Move, Reason, Result, Session, Stop, refuse};

const FIRST_STRETCH: Time = 1 << 10;

impl Session {
    /// Goes back to the instruction or the line of a process before this one, or for
    /// [`Move::Continue`] to the latest stop at a breakpoint or a watch; or else to the start.
    pub fn go_back(&mut self, how: Move, process: u32) -> Result<Stop> {
        if self.now() <= self.start {
            return refuse("this is the start of the run");
        }
        let (mut last, mut length) = (self.now() - 1, FIRST_STRETCH);
        while last > self.start {
            let first = last.saturating_sub(length).max(self.start);
            let found = self.latest_between(first, last, how, process);
            if self.options.is_stopped() {
                self.timeline.go_to(last);
                return Ok(Reason::Interrupted.into());
            }
            if let Some((time, reason)) = found {
                let here = self.go_to(time).reason;
                let reason = if how == Move::Continue { reason } else { here };
                return Ok(Stop { is_complete: true, ..reason.into() });
            }
            (last, length) = (first, length * 2);
        }
        Ok(self.go_to(self.start))
    }

    /// The latest moment after `first`, and not after `last`, that suits the move.
    fn latest_between(
        &mut self,
        first: Time,
        last: Time,
        how: Move,
        process: u32,
    ) -> Option<(Time, Reason)> {
        self.timeline.go_to(first);
        self.reset_watches();
        let mut found = None;
        for time in first + 1..=last {
            if self.options.is_stopped() {
                break;
            }
            self.timeline.step();
            let machine = self.machine();
            let reason = match how {
                Move::Continue => self.trap(),
                _ if machine.current_process() != process => None,
                Move::Instruction => Some(Reason::Moved),
                _ => machine.code().starts_line(machine.address()).then_some(Reason::Moved),
            };
            if let Some(reason) = reason {
                found = Some((time, reason));
            }
        }
        found
    }
}
