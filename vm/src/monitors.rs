//! What processes wait for: the gates and queues of monitors, and the typewriter.
//!
//! A gate is a word of the store, 1 while it is open. It stays shut as it passes from one
//! process to another. A queue is a word that holds the number of a delayed process, or 0.

use crate::error::{Result, fail};
use crate::{State, Tam};

const OPEN: i32 = 1;
const SHUT: i32 = 0;

// The ordinal numbers that `io` knows: a device, its operations, and how they can end.
const TYPEWRITER: i32 = 0;
const INPUT: i32 = 0;
const OUTPUT: i32 = 1;
const MOVE: i32 = 2;
const CONTROL: i32 = 3;
const COMPLETE: i32 = 0;
const TRANSMISSION: i32 = 2;
const FAILURE: i32 = 3;

const BELL: u8 = 7;

impl Tam<'_> {
    pub(crate) fn enter(&mut self, gate: i32) -> Result {
        if self.content(gate)? == OPEN {
            return self.assign(gate, &[SHUT]);
        }
        self.scheduler.gates.entry(gate).or_default().push_back(self.scheduler.current);
        self.scheduler.at_gates += 1;
        self.scheduler.running().awaited = gate as u32;
        self.suspend(State::AtGate)
    }

    pub(crate) fn leave(&mut self, gate: i32) -> Result {
        match self.scheduler.gates.get_mut(&gate).and_then(|waiters| waiters.pop_front()) {
            Some(process) => {
                self.scheduler.at_gates -= 1;
                self.scheduler.wake(process);
            }
            None => self.assign(gate, &[OPEN])?,
        }
        Ok(())
    }

    pub(crate) fn delay(&mut self, queue: i32, gate: i32) -> Result {
        let (process, occupant) = (self.scheduler.current, self.content(queue)?);
        if occupant != 0 {
            fail!(Queue, "process {process} cannot wait in a queue that holds process {occupant}");
        }
        self.assign(queue, &[process as i32])?;
        self.leave(gate)?;
        self.scheduler.running().awaited = queue as u32;
        self.suspend(State::Delayed)
    }

    /// The primitive `continue`.
    pub(crate) fn resume(&mut self, queue: i32, gate: i32) -> Result {
        let occupant = self.content(queue)? as u32;
        if occupant == 0 {
            return self.leave(gate);
        }
        if self.scheduler.processes.get(&occupant).is_none_or(|it| it.state != State::Delayed) {
            fail!(BadCode, "the queue holds {occupant}, which is no delayed process");
        }
        self.scheduler.wake(occupant);
        self.assign(queue, &[0])
    }

    /// Whether the `io` whose arguments are on the stack might make its process wait.
    #[cfg(native)]
    pub(crate) fn io_may_wait(&self) -> bool {
        let request = self.store[..self.st].last_chunk().map(|&[request, _device]| request);
        request.and_then(|request| self.content(request).ok()) != Some(OUTPUT)
    }

    pub(crate) fn io(&mut self) -> Result {
        let [buffer, request, device] = self.pop_all()?;
        let request = self.object(request, 2)?.start;
        let mut status = COMPLETE;
        let mut waits = None;
        match (device, self.store[request]) {
            (TYPEWRITER, OUTPUT) => self.terminal.write(&[self.content(buffer)? as u8])?,
            (TYPEWRITER, INPUT) => {
                while self.hear_bell()? {}
                match self.terminal.raw_byte()? {
                    Some(byte @ ..=127) => self.assign(buffer, &[byte.into()])?,
                    Some(_) => {
                        self.assign(buffer, &[b'?'.into()])?;
                        status = TRANSMISSION;
                    }
                    None => waits = Some(State::AwaitingInput),
                }
            }
            (TYPEWRITER, MOVE) => {}
            (TYPEWRITER, CONTROL) => {
                self.scheduler.bell_waiters.push(self.scheduler.current);
                waits = Some(State::AwaitingBell);
            }
            _ => status = FAILURE,
        }
        self.store[request + 1] = status;
        waits.map_or(Ok(()), |state| self.suspend(state))
    }

    /// If the bell is next in the input, drops it and wakes those who wait for it.
    pub(crate) fn hear_bell(&mut self) -> Result<bool> {
        let rings = self.terminal.take_if(BELL)?;
        if rings {
            self.scheduler.wake_all(|scheduler| &mut scheduler.bell_waiters);
        }
        Ok(rings)
    }
}
