//! Lists a program as three-address operations and machine code, under the lines of its source.

use std::fmt::Write;

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::source::{Source, cut};
use septet_form::{Line, Op, Piece};

use super::routines::Routines;
use super::tier;
use crate::{Options, Program};

/// An instruction of the processor, and the line of its piece that it does the work of.
#[derive(Clone)]
#[cfg_attr(not(native), allow(dead_code))]
pub struct Listed {
    pub text: String,
    pub line: Option<usize>,
    pub rare: bool,
}

/// It is empty if the piece has not been compiled.
pub type MachineCode = Vec<Listed>;

/// The text of `driver dump --show native`: each routine, as if all of them had become hot.
pub fn native_listing(program: &Program) -> String {
    let store_size = Options::default().words(program.header.machine);
    let mut routines = Routines::new(program, store_size);
    let (mut pieces, mut text) = (Vec::new(), String::new());
    for start in starts(program) {
        if start > 0 && !routines.verifier.is_unseen(start as usize) {
            continue;
        }
        let translated = routines.translate(start, start == 0).filter(|()| !program.stack_only);
        routines.index();
        let piece = routines.whole(start).or_else(|| routines.part(start, 0..u32::MAX));
        match translated.and(piece) {
            Some(piece) => pieces.push(piece),
            None => _ = writeln!(text, "{} is left to the plain engine.\n", name(program, start)),
        }
    }
    let source = Source::new(&program.header.text);
    for (piece, code) in pieces.iter().zip(tier::machine_code(program, store_size, &pieces)) {
        let mut page = Page { program, source: &source, piece, text: &mut text, source_line: 0 };
        page.piece(&code);
    }
    text.trim_end().to_owned() + "\n"
}

/// The main program, and then each address that is called or made a closure of.
fn starts(program: &Program) -> Vec<u32> {
    let called = program.instructions.iter().filter_map(|instruction| match *instruction {
        Instruction::Call { d, r: Register::CB, .. }
        | Instruction::Loada { d, r: Register::CB } => d.try_into().ok(),
        _ => None,
    });
    let mut starts: Vec<u32> = called.chain([0]).collect();
    starts.sort_unstable();
    starts.dedup();
    starts
}

fn name(program: &Program, start: u32) -> String {
    match program.routine_at(start).map(|routine| program.tables.spell(routine.name)) {
        _ if start == 0 => "The main program".to_owned(),
        Some(name) if !name.is_empty() => format!("The routine `{name}` at {start}"),
        _ => format!("The routine at {start}"),
    }
}

struct Page<'a> {
    program: &'a Program,
    source: &'a Source<'a>,
    piece: &'a Piece,
    text: &'a mut String,
    /// The line of the source that was shown last.
    source_line: usize,
}

impl Page<'_> {
    /// The operations are in their own order, each with its instructions. So the offsets show where
    /// Cranelift has moved something.
    fn piece(&mut self, code: &[Listed]) {
        let remark = if code.is_empty() { ", which is only interpreted" } else { "" };
        *self.text += &format!("{}{remark}\n", name(self.program, self.piece.start));
        let first = self.piece.lines.iter().position(|line| line.address == self.piece.start);
        let (mut usual, mut rare) = (vec![Vec::new(); self.piece.lines.len()], Vec::new());
        let mut line = first.unwrap_or(0);
        for instruction in code {
            // One that Cranelift has added belongs with the one before it.
            line = instruction.line.unwrap_or(line);
            if instruction.rare { rare.push(instruction) } else { usual[line].push(instruction) }
        }
        for (&line, instructions) in self.piece.lines.iter().zip(usual) {
            self.operation(line);
            self.instructions(&instructions);
        }
        if !rare.is_empty() {
            *self.text += "  Out of line, for when a check fails or the code must stop:\n";
            self.instructions(&rare);
        }
        self.text.push('\n');
    }

    fn operation(&mut self, Line { address, op, .. }: Line) {
        let span = self.program.span(address).filter(|_| !self.source.text().is_empty());
        if let Some(number) = span.map(|span| self.source.line_of(span.start))
            && std::mem::replace(&mut self.source_line, number) != number
        {
            let line = cut(self.source.line(number).trim(), 100).replace(char::is_control, " ");
            *self.text += &format!("  # {number}: {line}\n");
        }
        *self.text += &match op {
            Op::Label { .. } => format!("  {address}: {op}\n"),
            _ => format!("      {op}\n"),
        };
    }

    fn instructions(&mut self, instructions: &[&Listed]) {
        for instruction in instructions {
            *self.text += &format!("            {}\n", instruction.text);
        }
    }
}
