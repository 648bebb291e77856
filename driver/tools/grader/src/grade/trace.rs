//! Finds where a student's code first does something other than ours, by running both.
//!
//! Instructions are free, but any code for a program stores, returns and prints the same values in
//! the same order. Those are its deeds. It may store more, in temporaries of its own.

use std::{fmt, io};

use ir_formats::Primitive;
use ir_formats::formats::code::Instruction;
use ir_formats::source::Source;
use septet_vm::{Program, Tam};

use crate::assignment::Case;

/// Feedback is for small programs, so a run is followed only so far.
const MOST_INSTRUCTIONS: usize = 200_000;
const MOST_WORDS: usize = 16;

#[derive(Clone, PartialEq)]
pub enum Deed {
    Stores(Vec<i32>),
    Returns {
        result: Vec<i32>,
        arguments: u32,
    },
    Prints(String),
    Halts,
    Fails,
    /// It was still running when we stopped following it.
    GoesOn,
}

#[derive(Clone)]
pub struct Event {
    pub deed: Deed,
    pub address: u32,
    /// Of the source.
    pub line: usize,
    /// The last `jumpif` since the deed before.
    pub decision: Option<u32>,
}

/// What our code does, and what the student's does in its place.
pub fn first_difference(case: &Case, ours: &[u8], theirs: &[u8]) -> Option<(Event, Event)> {
    let (ours, theirs) = (events(case, ours)?, events(case, theirs)?);
    let mut rest = theirs.as_slice();
    for wanted in ours.into_iter().take_while(|event| event.deed != Deed::GoesOn) {
        let is_temporary = |event: &&Event| {
            matches!(event.deed, Deed::Stores(_))
                && event.line == wanted.line
                && event.deed != wanted.deed
        };
        let skipped = rest.iter().take_while(is_temporary).count();
        match rest.get(skipped) {
            Some(found) if found.deed == wanted.deed => rest = &rest[skipped + 1..],
            _ => return Some((wanted, rest.first()?.clone())),
        }
    }
    None
}

fn events(case: &Case, mut code: &[u8]) -> Option<Vec<Event>> {
    let program = Program::read(&mut code).ok()?;
    let mut tam = Tam::new(&program, &case.tam, case.input.as_slice(), io::sink()).ok()?;
    let source = Source::new(&case.source);
    let (mut events, mut decision) = (Vec::new(), None);
    for count in 1.. {
        let (address, instruction) = (tam.cp(), tam.next_instruction());
        let mut deed = instruction.and_then(|instruction| deed_of(instruction, tam.stack()));
        if tam.step().is_err() {
            deed = Some(Deed::Fails);
        } else if count == MOST_INSTRUCTIONS {
            deed = Some(Deed::GoesOn);
        }
        if let Some(deed) = deed {
            let line = source.line_of(program.span(address).unwrap_or_default().start);
            events.push(Event { deed, address, line, decision: decision.take() });
        } else if let Some(Instruction::Jumpif { .. }) = instruction {
            decision = Some(address);
        }
        if !tam.is_running() || count == MOST_INSTRUCTIONS {
            break;
        }
    }
    Some(events)
}

fn deed_of(instruction: Instruction, stack: &[i32]) -> Option<Deed> {
    let words = |count: u32, under: usize| -> Option<Vec<i32>> {
        let start = stack.len().checked_sub(count as usize + under)?;
        Some(stack[start..].iter().copied().take(MOST_WORDS.min(count as usize)).collect())
    };
    Some(match instruction {
        Instruction::Store { n, .. } => Deed::Stores(words(n, 0)?),
        Instruction::Storei { n } => Deed::Stores(words(n, 1)?),
        Instruction::Return { n, d } => Deed::Returns { result: words(n, 0)?, arguments: d },
        Instruction::Halt => Deed::Halts,
        Instruction::Primitive { primitive } => Deed::Prints(match primitive {
            Primitive::Putint => stack.last()?.to_string(),
            Primitive::Put => format!("{:?}", char::from_u32(*stack.last()? as u32)?),
            Primitive::Puteol => "a line end".to_owned(),
            _ => return None,
        }),
        _ => return None,
    })
}

impl fmt::Display for Deed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let value = |words: &[i32]| match words {
            [] => "nothing".to_owned(),
            [word] => word.to_string(),
            _ => format!("{words:?}"),
        };
        match self {
            Deed::Stores(words) => write!(f, "stores {}", value(words)),
            Deed::Returns { result, arguments } => {
                let words = if *arguments == 1 { "word" } else { "words" };
                write!(f, "returns {} and removes {arguments} {words} of arguments", value(result))
            }
            Deed::Prints(text) => write!(f, "prints {text}"),
            Deed::Halts => write!(f, "halts"),
            Deed::Fails => write!(f, "stops with a failure"),
            Deed::GoesOn => write!(f, "goes on and on"),
        }
    }
}
