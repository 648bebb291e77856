//! Places in the program, as the user names them, and the breakpoints that are set at them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use ir_formats::Name;
use ir_formats::formats::code::Instruction;
use septet_vm::Routine;

use super::timeline::Timeline;
use super::{Debugger, stops};

pub struct Place {
    /// Never empty. Two routines may have one name, and a line may be entered in several ways.
    pub addresses: Vec<u32>,
    /// Whether only a call counts as reaching it, and not a loop that goes back to its start.
    is_routine: bool,
    description: String,
}

#[derive(Default)]
pub struct Breakpoints {
    numbered: BTreeMap<usize, Place>,
    latest: usize,
    /// All their addresses, since this is asked before every instruction.
    addresses: BTreeSet<u32>,
}

impl Breakpoints {
    /// The number of the breakpoint that the run has just reached.
    #[inline]
    pub fn reached(&self, timeline: &Timeline) -> Option<usize> {
        let (tam, address) = (timeline.tam(), timeline.tam().cp());
        if !self.addresses.contains(&address) {
            return None;
        }
        let target = timeline.previous().and_then(|from| stops::target(tam.program(), from));
        let has_looped = target == Some(address);
        let is_here =
            |it: &Place| it.addresses.contains(&address) && !(it.is_routine && has_looped);
        self.numbered.iter().find(|(_, place)| is_here(place)).map(|(&number, _)| number)
    }

    pub fn addresses(&self) -> &BTreeSet<u32> {
        &self.addresses
    }

    pub fn delete(&mut self, number: Option<usize>) -> Result<String> {
        let Some(number) = number else {
            *self = Breakpoints { latest: self.latest, ..Breakpoints::default() };
            return Ok("deleted all breakpoints\n".to_owned());
        };
        let place = self.numbered.remove(&number);
        let place = place
            .with_context(|| format!("there is no breakpoint {number}; `break` lists them"))?;
        self.addresses = self.numbered.values().flat_map(|it| &it.addresses).copied().collect();
        Ok(format!("deleted {}", describe(number, &place)))
    }

    fn add(&mut self, place: Place) -> String {
        self.latest += 1;
        self.addresses.extend(&place.addresses);
        describe(self.latest, self.numbered.entry(self.latest).or_insert(place))
    }

    fn list(&self) -> String {
        if self.numbered.is_empty() {
            return "there are no breakpoints\n".to_owned();
        }
        self.numbered.iter().map(|(&number, place)| describe(number, place)).collect()
    }
}

fn describe(number: usize, place: &Place) -> String {
    format!("breakpoint {number} {}\n", place.description)
}

impl Debugger<'_> {
    pub(super) fn add_breakpoint(&mut self, word: &str) -> Result<String> {
        if word.is_empty() {
            return Ok(self.breakpoints.list());
        }
        let place = self.place(word)?;
        Ok(self.breakpoints.add(place))
    }

    /// `Place ::= line | routine | * address`. Without source, a bare number is an address too.
    pub(super) fn place(&self, word: &str) -> Result<Place> {
        match (word.trim_start_matches('*').trim().parse(), &self.inspector.source) {
            (Ok(line), Some(source)) if !word.starts_with('*') => self.line(line, source.lines()),
            (Ok(address), _) => self.address(address),
            (Err(_), _) => self.routine(word),
        }
    }

    /// A line without code stands for the next one that has some.
    fn line(&self, wanted: usize, last: usize) -> Result<Place> {
        ensure!((1..=last).contains(&wanted), "there is no line {wanted}; the last is {last}");
        let lines = self.stops.iter().filter_map(|address| self.inspector.line(address));
        let Some(line) = lines.filter(|&line| line >= wanted).min() else {
            bail!("there is no code at line {wanted} or after it");
        };
        let addresses = self.stops.iter().filter(|&it| self.inspector.line(it) == Some(line));
        let mut description = format!("at line {line}");
        if line != wanted {
            description += &format!(" (no code starts on line {wanted})");
        }
        Ok(Place { addresses: addresses.collect(), is_routine: false, description })
    }

    fn address(&self, address: usize) -> Result<Place> {
        let count = self.inspector.program.instructions.len();
        ensure!(address < count, "there is no address {address}; there are {count} instructions");
        let description = format!("at address {address}");
        Ok(Place { addresses: vec![address as u32], is_routine: false, description })
    }

    fn routine(&self, word: &str) -> Result<Place> {
        let program = self.inspector.program;
        ensure!(!program.routines.is_empty(), "this code has no table of routines; give a number");
        let named = || program.routines.iter().filter(|routine| routine.name != Name::NONE);
        let matching = named().filter(|routine| self.is_called(routine.name, word));
        let addresses: Vec<_> = matching.map(|routine| self.after_prologue(routine)).collect();
        let Some(&first) = addresses.first() else {
            bail!(self.unknown("routine", word, named().map(|routine| routine.name)));
        };
        let description = match addresses.len() {
            1 => format!("in {}", self.whereabouts(first)),
            count => format!("in the {count} routines called {word}"),
        };
        Ok(Place { addresses, is_routine: true, description })
    }

    /// Where a routine has made room for its variables, and has done what its heading asks.
    fn after_prologue(&self, routine: &Routine) -> u32 {
        let program = self.inspector.program;
        let heading = program.tables.name(routine.name).span;
        let is_work = |&address: &u32| match program.instructions.get(address as usize) {
            Some(Instruction::Push { .. }) => false,
            _ => program.span(address).is_none_or(|span| !span.contains(heading)),
        };
        routine.code.clone().find(is_work).unwrap_or(routine.code.start)
    }
}
