//! Breakpoints: places at which a run stops, always or on a condition.

use std::collections::BTreeMap;
use std::fmt;

use septet_vm_interface::{Addresses, Code, Machine, Timeline};

use crate::{Expression, Place, Reason, Result};

#[derive(Clone, Debug)]
pub struct Breakpoint {
    place: Place,
    condition: Option<Expression>,
}

impl Breakpoint {
    /// The names of the condition are looked up each time the place is reached.
    pub fn new(code: &dyn Code, place: Place, condition: Option<&str>) -> Result<Breakpoint> {
        let condition = condition.map(|text| Expression::parse(text, code)).transpose()?;
        Ok(Breakpoint { place, condition })
    }

    pub fn place(&self) -> &Place {
        &self.place
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool> {
        let Some(condition) = &self.condition else { return Ok(true) };
        match machine.frames(machine.current_process()).next() {
            Some(frame) => condition.holds_in(machine, &frame),
            None => Ok(true),
        }
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.place.description)?;
        match &self.condition {
            Some(condition) => write!(f, " if {condition}"),
            None => Ok(()),
        }
    }
}

#[derive(Default)]
pub struct Breakpoints {
    numbered: BTreeMap<usize, Breakpoint>,
    /// All their addresses, since this is asked before every instruction.
    addresses: Addresses,
}

impl Breakpoints {
    /// The breakpoint that the run has just reached.
    pub fn reached(&self, timeline: &Timeline) -> Option<Reason> {
        let (machine, address) = (timeline.machine(), timeline.machine().address());
        if !self.addresses.contains(address) {
            return None;
        }
        let target = timeline.previous().and_then(|from| machine.code().jump_target(from));
        let has_looped = target == Some(address);
        for (&number, breakpoint) in &self.numbered {
            let Place { addresses, is_routine, .. } = &breakpoint.place;
            if addresses.contains(&address) && !(*is_routine && has_looped) {
                match breakpoint.holds(machine) {
                    Ok(true) => return Some(Reason::Breakpoint(number)),
                    Ok(false) => {}
                    Err(refusal) => return Some(Reason::BadCondition(number, refusal)),
                }
            }
        }
        None
    }

    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    pub fn each_address(&self) -> impl Iterator<Item = u32> {
        self.numbered.values().flat_map(|it| &it.place.addresses).copied()
    }

    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        self.numbered.keys().copied()
    }

    pub fn get(&self, number: usize) -> Option<&Breakpoint> {
        self.numbered.get(&number)
    }

    pub fn insert(&mut self, number: usize, breakpoint: Breakpoint) {
        self.numbered.insert(number, breakpoint);
        self.addresses = self.each_address().collect();
    }

    pub fn remove(&mut self, number: usize) {
        self.numbered.remove(&number);
        self.addresses = self.each_address().collect();
    }
}
