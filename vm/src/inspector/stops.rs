//! The instructions at which a line begins to run: where `step` and breakpoints stop.
//!
//! The line table alone will not do. The `return` after a conditional has the line of one branch
//! whichever was taken, and the store of an assignment goes back to the line where it began. Such
//! instructions are *quiet*. A stop is any other that control can reach from a different line,
//! through quiet instructions only. Every loop gets a stop too, even one on a single line.

use std::collections::BTreeSet;

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, Register};
use septet_vm_interface::Code;

use super::code::Loaded;
use crate::{Program, hmtc};

/// The line from which control arrives at an instruction.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Line(usize),
    /// Several lines, or a call.
    Elsewhere,
}

/// For each address, whether it is a stop.
pub fn find(code: &Loaded) -> Vec<bool> {
    let program = &code.program;
    let addresses = 0..hmtc::length(program);
    let mut stops = line_starts(&lines_of_loud_instructions(code), program);
    for from in addresses.clone() {
        if let Some(to) = target(program, from).filter(|&to| to <= from)
            && stops.range(to..=from).next().is_none()
        {
            stops.insert(to);
        }
    }
    addresses.map(|address| stops.contains(&address)).collect()
}

/// The line of each instruction that is not quiet.
fn lines_of_loud_instructions(code: &Loaded) -> Vec<Option<usize>> {
    use Instruction::{Halt, Jump, Pop, Push, Return};
    let program = &code.program;
    let instructions = || program.instructions.iter().zip(0..);
    let is_upkeep = |it: &Instruction| {
        matches!(it, Push { .. } | Pop { .. } | Return { .. } | Halt | Jump { .. })
    };
    let working = instructions().filter(|(instruction, _)| !is_upkeep(instruction));
    let busy: BTreeSet<_> = working.filter_map(|(_, address)| code.line(address)).collect();
    let lines = instructions().map(|(instruction, address): (_, u32)| {
        let (line, span) = (code.line(address)?, program.span(address)?);
        let before = address.checked_sub(1).filter(|&before| goes_on(program, before));
        let operand = before.and_then(|before| program.span(before));
        let is_quiet = match instruction {
            Jump { .. } if detour(program, address).is_none() => true,
            // A label of HMTC's.
            Instruction::Primitive { primitive: Primitive::Skip } if program.stack_only => true,
            // Upkeep of the frame may stand far from the rest of its line.
            _ if is_upkeep(instruction) => busy.contains(&line),
            _ => operand.is_some_and(|operand| operand != span && span.contains(operand)),
        };
        (!is_quiet).then_some(line)
    });
    lines.collect()
}

/// Carries origins along the flow of control. That of an instruction changes at most twice.
fn line_starts(lines: &[Option<usize>], program: &Program) -> BTreeSet<u32> {
    let mut origins = vec![None; lines.len()];
    let entries = program.routines.iter().map(|routine| routine.code.start).chain([0]);
    let mut arrivals: Vec<_> = entries.map(|entry| (entry, Origin::Elsewhere)).collect();
    while let Some((address, origin)) = arrivals.pop() {
        let Some(known) = origins.get_mut(address as usize) else { continue };
        let origin = if known.is_none_or(|it| it == origin) { origin } else { Origin::Elsewhere };
        if known.replace(origin) != Some(origin) {
            let onward = lines[address as usize].map_or(origin, Origin::Line);
            let next = goes_on(program, address).then_some(address + 1);
            arrivals
                .extend(next.into_iter().chain(target(program, address)).map(|to| (to, onward)));
        }
    }
    let starts = lines.iter().zip(origins).zip(0..).filter_map(|((&line, origin), address)| {
        (origin? != Origin::Line(line?)).then_some(address)
    });
    starts.collect()
}

/// Whether the instruction after this one may run next in the same frame.
fn goes_on(program: &Program, address: u32) -> bool {
    use Instruction::{Halt, Jump, Jumpi, Return};
    match program.instructions[address as usize] {
        Jump { .. } => detour(program, address).is_some(),
        instruction => !matches!(instruction, Jumpi | Return { .. } | Halt),
    }
}

/// Where the instruction at this address may jump to.
pub fn target(program: &Program, address: u32) -> Option<u32> {
    // Of HMTC's longer instructions only `JUMPIFNZ` jumps, in its second part.
    let (address, may_jump) =
        detour(program, address).map_or((address, true), |it| (it + 1, false));
    match *program.instructions.get(address as usize)? {
        Instruction::Jump { d, r: Register::CB } if may_jump => d.try_into().ok(),
        Instruction::Jumpif { d, r: Register::CB, .. } => d.try_into().ok(),
        _ => None,
    }
}

/// Where one of HMTC's instructions goes on, if it is several of ours.
fn detour(program: &Program, address: u32) -> Option<u32> {
    match *program.instructions.get(address as usize)? {
        Instruction::Jump { d, .. } if program.stack_only => {
            Some(d as u32).filter(|&to| to > hmtc::length(program) && program.home(to) == address)
        }
        _ => None,
    }
}
