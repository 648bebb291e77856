//! Places in the program, as the user names them.

use ir_formats::source::Source;
use septet_vm_interface::{Code, NoValue};

use crate::{Result, refuse};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// Never empty. Two routines may have one name, and a line may be entered in several ways.
    pub addresses: Vec<u32>,
    /// Whether only a call counts as reaching it, and not a loop that goes back to its start.
    pub is_routine: bool,
    pub description: String,
}

impl Place {
    /// `Place ::= line | routine | * address`. Without source, a bare number is an address too.
    pub fn named(code: &dyn Code, word: &str) -> Result<Place> {
        match word.trim_start_matches('*').trim().parse() {
            Ok(line) if code.has_source() && !word.starts_with('*') => Place::line(code, line),
            Ok(address) => Place::address(code, address),
            Err(_) => Place::routine(code, word),
        }
    }

    /// A line without code stands for the next one that has some.
    pub fn line(code: &dyn Code, wanted: usize) -> Result<Place> {
        let last = Source::new(&code.header().text).lines();
        if !(1..=last).contains(&wanted) {
            return refuse(format!("there is no line {wanted}; the last is {last}"));
        }
        let mut addresses = code.addresses();
        addresses.retain(|&address| code.starts_line(address));
        let lines = addresses.iter().filter_map(|&address| code.line(address));
        let Some(line) = lines.filter(|&line| line >= wanted).min() else {
            return refuse(format!("there is no code at line {wanted} or after it"));
        };
        addresses.retain(|&address| code.line(address) == Some(line));
        let mut description = format!("at line {line}");
        if line != wanted {
            description += &format!(" (no code starts on line {wanted})");
        }
        Ok(Place { addresses, is_routine: false, description })
    }

    pub fn address(code: &dyn Code, wanted: usize) -> Result<Place> {
        let all = code.addresses();
        let Some(&address) = all.iter().find(|&&address| address as usize == wanted) else {
            return refuse(match all.iter().find(|&&address| address as usize > wanted) {
                Some(next) => format!("no instruction starts at {wanted}; the next is at {next}"),
                None => {
                    format!("there is no address {wanted}; there are {} instructions", all.len())
                }
            });
        };
        let description = format!("at address {address}");
        Ok(Place { addresses: vec![address], is_routine: false, description })
    }

    pub fn routine(code: &dyn Code, word: &str) -> Result<Place> {
        if code.routines().is_empty() {
            return refuse("this code has no table of routines; give a number");
        }
        let named = || code.routines().iter().filter(|routine| routine.has_identifier);
        let matching = named().filter(|routine| code.is_same_name(&routine.name, word));
        let addresses: Vec<_> = matching.map(|routine| routine.body).collect();
        let description = match addresses[..] {
            [] => return Err(NoValue::unknown("routine", word, named().map(|it| &*it.name)).into()),
            [only] => format!("in {}", whereabouts(code, only)),
            _ => format!("in the {} routines called {word}", addresses.len()),
        };
        Ok(Place { addresses, is_routine: true, description })
    }
}

/// `factorial at line 5`
pub fn whereabouts(code: &dyn Code, address: u32) -> String {
    format!("{} {}", code.routine_name(address), at(code, address))
}

pub fn at(code: &dyn Code, address: u32) -> String {
    match code.line(address) {
        Some(line) => format!("at line {line}"),
        None => format!("at address {address}"),
    }
}
